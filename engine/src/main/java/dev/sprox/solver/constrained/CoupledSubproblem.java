package dev.sprox.solver.constrained;

import dev.sprox.constraint.CoupledPenalty;
import dev.sprox.parallel.Workspace;

/**
 * One Newton step: minimise gradient·d + dᵀHd/2 + penalty(origin + d) over the working set.
 *
 * @param point starts at the origin, and receives the answer
 * @param multipliers starts as a guess, and receives those of the answer
 * @param epochLimit the epoch at which to stop, however far the work has come
 */
@SuppressWarnings("ArrayRecordComponent") // Shared on purpose, and never compared.
record CoupledSubproblem(
    SubproblemHessian hessian,
    CoupledPenalty penalty,
    double[] gradient,
    double[] origin,
    double[] point,
    double[] multipliers,
    double epochLimit,
    Workspace workspace) {}
