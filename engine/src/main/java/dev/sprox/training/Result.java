package dev.sprox.training;

import dev.sprox.Status;
import dev.sprox.data.ColumnMap;
import dev.sprox.data.Schemas;
import dev.sprox.kernels.memory.Doubles;
import dev.sprox.loss.LossSpec;
import dev.sprox.model.Posterior;
import dev.sprox.model.Prior;
import dev.sprox.parallel.Workers;
import dev.sprox.scoring.internal.ModelParts;
import dev.sprox.scoring.internal.StoredLoss;
import dev.sprox.solver.Snapshot;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * How a solve ended. The arrays and the workers are usable only until the session goes on or
 * closes.
 *
 * @param problem at the strengths that were solved
 * @param labelGaps empty but for one against the rest
 * @param prior in these classes
 */
@SuppressWarnings("ArrayRecordComponent")
public record Result(
    ProblemSpec problem,
    double[] classes,
    Doubles weights,
    ColumnMap columns,
    double[] intercepts,
    Map<String, String> training,
    Status status,
    Snapshot end,
    Workers workers,
    double[] labelGaps,
    @Nullable Prior prior,
    @Nullable Curvatures curvatures) {
  public ModelParts toModel() {
    LossSpec loss = problem.loss;
    Posterior posterior = new Posterior(columns, intercepts.length, prior, workers);
    return new ModelParts(
        new StoredLoss(loss.name(), loss.link(), loss.values()),
        classes.clone(),
        problem.data.storage().multiLabel() || (prior != null && prior.multiLabel()),
        intercepts.clone(),
        posterior.weights(weights),
        labelGaps,
        Schemas.stored(problem.data.schema()),
        training,
        curvatures == null
            ? null
            : posterior.precisions(
                curvatures.precisions(),
                curvatures.totalWeight() * problem.l2,
                problem.priorWeight));
  }
}
