package dev.sprox.tables.survey;

import dev.sprox.scoring.table.Input;
import dev.sprox.tables.source.Source;
import dev.sprox.tables.text.Words;

/** Whether 01/02/2024 is in February. */
public final class DateOrder {
  private DateOrder() {}

  /**
   * The setting decides, then any date that reads one way only, then the order of the training
   * table. Empty if the order makes no difference.
   */
  public static String of(ColumnProfile column, Source source, String name, String trained) {
    Boolean stated = source.reading().dayFirst;
    if (stated != null) {
      return stated ? Input.DAY_FIRST : Input.MONTH_FIRST;
    } else if (column.datesDayFirst != column.datesMonthFirst) {
      return column.datesDayFirst > column.datesMonthFirst ? Input.DAY_FIRST : Input.MONTH_FIRST;
    } else if (column.firstText.matches("\\d\\d?\\..*")) {
      return Input.DAY_FIRST;
    } else if (trained.isEmpty() && column.datesDiffer) {
      throw source.error(
          "column "
              + name
              + ": "
              + Words.quote(column.firstText)
              + " may have the day or the month first; say which with Table.dayFirst(true) or Table.dayFirst(false)");
    }
    return trained;
  }
}
