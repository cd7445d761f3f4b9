"""Writes types.parquet, which TablesTest reads: a column of each kind, in two row groups."""

import datetime
import decimal
from pathlib import Path

import pyarrow as pa
import pyarrow.parquet as pq

table = pa.table(
    {
        "small": pa.array([1, None, -3], pa.int8()),
        "unsigned": pa.array([4_000_000_000, 1, 2], pa.uint32()),
        "a.b": pa.array([0.5, 1.5, float("nan")], pa.float32()),
        "price": pa.array([decimal.Decimal("1.25"), None, decimal.Decimal("-3.10")]),
        "flag": [True, None, False],
        "city": pa.array(["Zürich", None, "Bern"]).dictionary_encode(),
        "list": [[1], [], [2, 3]],
        "day": [datetime.date(2024, 1, 31), datetime.date(2023, 2, 1), None],
        "time": [datetime.datetime(2024, 1, 31, 17, 5), datetime.datetime(2024, 1, 3), None],
        "y": [1, 0, 1],
    }
)
pq.write_table(table, Path(__file__).with_name("types.parquet"), row_group_size=2, store_schema=False)
