package dev.sprox.tables.source;

import dev.sprox.scoring.table.MissingValues;
import dev.sprox.tables.text.Numbers;
import java.nio.charset.Charset;
import java.util.Set;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** What a file's content leaves open. Only {@link #with} changes the fields, on a copy. */
public final class ReadSpec implements Cloneable {
  public @Nullable Boolean header;
  public @Nullable String separator;
  public Numbers.@Nullable Mark decimal;
  public @Nullable Boolean dayFirst;
  public @Nullable Charset encoding;
  public Set<Long> skippedLines = Set.of();
  public MissingValues missingValues = MissingValues.NONE;
  public boolean missingAsZero;
  public long maxExpansion = Limits.EXPANSION;

  /** For text that could be LIBSVM or a table. */
  public @Nullable Format textFormat;

  /** Hears what was assumed about a file, a line at a time. */
  public Consumer<String> notes = _ -> {};

  public boolean oneThread;

  /** Whether cells are read as they were for an encoding of version 1. */
  public boolean firstVersion;

  public ReadSpec with(Consumer<ReadSpec> change) {
    try {
      ReadSpec copy = (ReadSpec) clone();
      change.accept(copy);
      return copy;
    } catch (CloneNotSupportedException e) {
      throw new IllegalStateException(e);
    }
  }
}
