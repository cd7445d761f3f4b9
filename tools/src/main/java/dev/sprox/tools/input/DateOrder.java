package dev.sprox.tools.input;

import dev.sprox.scoring.table.Input;

/** Whether 01/02/2024 is in February. */
final class DateOrder {
  private DateOrder() {}

  /**
   * The flag decides, then any date that reads one way only, then the order of the training table.
   * Empty if the order makes no difference.
   */
  static String of(ColumnProfile column, Source source, String name, String trained) {
    Boolean stated = source.inputs().flags().dayFirst;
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
              + " may have the day or the month first; say which with --day-first or --no-day-first");
    }
    return trained;
  }
}
