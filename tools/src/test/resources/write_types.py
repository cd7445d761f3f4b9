"""Writes the Parquet fixtures: types.parquet has a column of each kind, in two row groups, and flat.parquet
has every flat type with its Arrow schema, beside the same table as pandas saves it in flat.csv."""

import datetime
import decimal
import random
import uuid
from collections.abc import Callable
from pathlib import Path

import numpy as np
import pyarrow as pa
import pyarrow.parquet as pq

HERE = Path(__file__).parent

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
pq.write_table(table, HERE / "types.parquet", row_group_size=2, store_schema=False)

draw = random.Random(1)


def column(value: Callable[[int], object], kind: pa.DataType) -> pa.Array:
    return pa.array([None if row == 7 else value(draw.randrange(4)) for row in range(24)], kind)


def moment(k: int) -> datetime.datetime:
    return datetime.datetime(2024, 1, 31, 3, 5) + datetime.timedelta(days=50 * k, hours=5 * k)


flat = pa.table(
    {
        "int": column(lambda k: k - 2, pa.int16()),
        "unsigned": column(lambda k: 10115 + k, pa.uint64()),
        "half": column(lambda k: np.float16(k / 10), pa.float16()),
        "float": column(lambda k: k / 10, pa.float32()),
        "double": column(lambda k: [1e-5, 0.1, -7.0, 2.5e20][k], pa.float64()),
        "decimal": column(lambda k: decimal.Decimal(k * 250).scaleb(-2), pa.decimal128(9, 2)),
        "flag": column(lambda k: k > 1, pa.bool_()),
        "word": column(lambda k: ["Łódź", "a, b", 'say "x"', "男"][k], pa.string()),
        "uuid": column(lambda k: uuid.UUID(int=k + 1).bytes, pa.uuid()),
        "day": column(lambda k: moment(k).date(), pa.date32()),
        "clock": column(lambda k: datetime.time(k, 15, 0, 500_000 * (k % 2)), pa.time64("us")),
        "naive": column(moment, pa.timestamp("ms")),
        "zoned": column(moment, pa.timestamp("ns", "America/New_York")),
        "offset": column(moment, pa.timestamp("us", "+05:30")),
        "seconds": column(lambda k: datetime.timedelta(seconds=50_000 * k - 7), pa.duration("s")),
        "nanos": column(lambda k: datetime.timedelta(milliseconds=1500 * k), pa.duration("ns")),
        "y": [draw.gauss(0, 1) for _ in range(24)],
    }
)
pq.write_table(flat, HERE / "flat.parquet")
frame = flat.to_pandas()
frame["uuid"] = [None if value is None else str(value) for value in flat["uuid"].to_pylist()]
frame.to_csv(HERE / "flat.csv", index=False)
