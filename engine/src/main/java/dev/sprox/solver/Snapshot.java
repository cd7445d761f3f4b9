package dev.sprox.solver;

import dev.sprox.Progress;
import java.time.Duration;
import java.util.OptionalDouble;

/** The state of a run at one moment. */
public record Snapshot(
    String solver, double epochs, double objective, OptionalDouble gap, Duration elapsed)
    implements Progress {}
