package dev.sprox.run;

import dev.sprox.Options;
import dev.sprox.Progress;
import dev.sprox.parallel.Workers;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.MethodType;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * What {@link Options} say, for an entry point outside their package.
 *
 * @param threads as the user gave them, or 0
 */
public record Controls(
    Supplier<Workers> workers,
    int threads,
    double tolerance,
    double maxEpochs,
    long seed,
    long memoryBudget,
    @Nullable Consumer<? super Progress> listener) {

  public static Controls of(Options options) {
    try {
      MethodHandles.Lookup inside =
          MethodHandles.privateLookupIn(Options.class, MethodHandles.lookup());
      MethodType type = MethodType.methodType(Controls.class, Options.class);
      return (Controls)
          inside
              .findStatic(inside.findClass("dev.sprox.OptionsBridge"), "controls", type)
              .invokeExact(options);
    } catch (RuntimeException | Error e) {
      throw e;
    } catch (Throwable e) {
      throw new LinkageError("the engine's classes do not match", e);
    }
  }
}
