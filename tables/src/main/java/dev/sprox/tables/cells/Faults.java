package dev.sprox.tables.cells;

import dev.sprox.SproxException;

/** Takes what is wrong with a table. If it returns, the reading goes on as well as it can. */
public interface Faults {
  Faults REFUSE =
      (fault, _) -> {
        throw fault;
      };

  /** The fix is the arguments that would get past the fault, if any would. */
  void accept(SproxException fault, String... fix);
}
