"""Clarabel's answer to a problem, as the objective of a feasible point."""

import warnings

import cvxpy as cp
import numpy as np
import scipy.sparse as sp
from problems import Problem

FEASIBLE = 1e-11


def upper_bound(problem: Problem) -> float:
    """F at Clarabel's point, which bounds the optimum however accurate that is; infinite if it found none."""
    intercept = problem.number("intercept", 1) == 1
    centres = np.median(problem.x, axis=0) * intercept
    x = problem.x - centres
    scales = np.where(np.abs(x).max(axis=0) > 0, np.sqrt((x**2).mean(axis=0)), 1)
    scaled, shift = cp.Variable((x.shape[1], problem.outputs)), cp.Variable((1, problem.outputs))
    margins = cp.Variable((len(x), problem.outputs))
    w = sp.diags(1 / scales) @ scaled
    fitted = sp.csr_array(x / scales) @ scaled + np.ones((len(x), 1)) @ shift
    constraints = [margins == fitted + problem.per_row("offsets", 0)[:, None]]
    constraints += [shift == 0] if not intercept or problem.loss == "cox" else []
    lower, upper = problem.per_column("lower", -np.inf)[:, None], problem.per_column("upper", np.inf)[:, None]
    constraints += [scaled >= lower * scales[:, None]] if np.isfinite(lower).all() else []
    constraints += [scaled <= upper * scales[:, None]] if np.isfinite(upper).all() else []
    a, c = problem.equalities()
    constraints += [a @ w[:, 0] == c] if len(c) else []
    objective = loss(problem, margins, constraints) + penalty(problem, w)
    try:
        with warnings.catch_warnings(action="ignore"):
            cp.Problem(cp.Minimize(objective), constraints).solve(
                solver=cp.CLARABEL, max_iter=100, max_threads=1, accept_unknown=True, canon_backend=cp.SCIPY_CANON_BACKEND
            )
    except cp.SolverError:
        return np.inf
    if scaled.value is None or shift.value is None:
        return np.inf
    weights = np.clip(scaled.value / scales[:, None], lower, upper)
    for _ in range(20 if len(c) else 0):
        room = np.minimum(1 / scales, np.minimum(weights - lower, upper - weights)[:, 0])
        weights[:, 0] += room * np.linalg.lstsq(a * room, c - a @ weights[:, 0])[0]
        weights = np.clip(weights, lower, upper)
    value = problem.objective(weights, (shift.value[0] - centres @ weights) * intercept)
    return value if problem.violation(weights) <= FEASIBLE and np.isfinite(value) else np.inf


def penalty(problem: Problem, w: cp.Expression) -> cp.Expression:
    l1, l2 = problem.strengths()
    terms = [strength * cp.norm(w[columns], "fro") for strength, columns in problem.groups() if strength > 0]
    terms += [cp.sum(cp.abs((sp.diags(l1) @ w)[l1 > 0]))] if l1.any() else []
    terms += [cp.sum_squares(sp.diags(np.sqrt(l2 / 2)) @ w)] if l2.any() else []
    centres, holds = problem.prior()
    terms += [cp.sum_squares(cp.multiply(np.sqrt(holds / 2), w - centres))] if holds.any() else []
    terms += [cp.sum(cp.abs(sp.csr_array(problem.differences()) @ w))] if problem.differences().any() else []
    return sum(terms, cp.Constant(0))


def loss(problem: Problem, margins: cp.Variable, constraints: list[cp.Constraint]) -> cp.Expression:
    kept = np.flatnonzero(problem.shares > 0)
    if problem.loss == "cox":
        kept = kept[np.argsort(-problem.y[kept])]
    shares, y, m, given = problem.shares[kept], problem.y[kept], margins[kept, 0], problem.parameters
    size = cp.pos(cp.abs(y - m) - given["epsilon"]) if "epsilon" in given else y - m
    match problem.loss:
        case "logistic":
            return shares @ cp.logistic(-cp.multiply(y, m))
        case "hinge" | "squared-hinge":
            return shares @ cp.pos(1 - cp.multiply(y, m)) ** (1 if problem.loss == "hinge" else 2)
        case "squared":
            return shares @ size**2 / 2
        case "absolute":
            return shares @ cp.abs(size)
        case "huber":
            return shares @ cp.huber(size, given["huber-delta"]) / 2
        case "quantile":
            return shares @ cp.maximum(given["quantile"] * size, (given["quantile"] - 1) * size)
        case "poisson":
            return shares @ (y.mean() * cp.exp(m - np.log(y.mean())) - cp.multiply(y, m))
        case "gamma":
            return shares @ (cp.exp(np.log(y) - m) + m)
        case "tweedie":
            p = given["tweedie-power"]
            return shares @ cp.exp((2 - p) * m) / (2 - p) + (shares * y)[y > 0] @ cp.exp((1 - p) * m[y > 0]) / (p - 1)
        case "negative-binomial":
            theta = given["dispersion"]
            return (shares * y) @ cp.logistic(-m - np.log(theta)) + shares @ cp.logistic(m + np.log(theta)) / theta
        case "multinomial":
            return shares @ (cp.log_sum_exp(margins[kept], axis=1) - margins[kept, y.astype(int)])
    # From the latest time back, each risk set's log-sum bounds the one before it and one more row.
    logs, own = cp.Variable(len(y)), m + np.log(shares)
    constraints += [logs[0] >= own[0], cp.exp(logs[:-1] - logs[1:]) + cp.exp(own[1:] - logs[1:]) <= 1]
    last_tied = np.searchsorted(-y, -y, side="right") - 1
    return (shares * problem.terms["events"][kept]) @ (logs[last_tied] - m)
