"""Seeded random problems with awkward columns, and their objective."""

from dataclasses import dataclass, field

import numpy as np
from numpy.typing import NDArray
from scipy.special import logsumexp, xlogy

Array = NDArray[np.float64]

BINARY = ("logistic", "hinge", "squared-hinge")
COUNTS = ("poisson", "tweedie", "negative-binomial")
LOSSES = (*BINARY, *COUNTS, "squared", "absolute", "huber", "quantile", "gamma", "multinomial", "cox")
PENALTIES = ("l1", "l2", "net", "group", "sparse-group", "fused", "fused-l1", "generalized", "none")
CLASSES = 3


@dataclass
class Problem:
    """The terms are named as in the Java API, and one that is absent is zero or has no effect."""

    loss: str
    x: Array
    y: Array
    parameters: dict[str, float] = field(default_factory=dict)
    terms: dict[str, Array] = field(default_factory=dict)
    traits: list[str] = field(default_factory=list)

    def number(self, name: str, default: float = 0.0) -> float:
        return float(self.terms[name][0]) if name in self.terms else default

    def per_row(self, name: str, default: float) -> Array:
        return self.terms.get(name, np.full(len(self.y), default))

    def per_column(self, name: str, default: float) -> Array:
        return self.terms.get(name, np.full(self.x.shape[1], default))

    @property
    def outputs(self) -> int:
        return CLASSES if self.loss == "multinomial" else 1

    @property
    def shares(self) -> Array:
        weights = self.per_row("rowWeights", 1)
        return weights / weights.sum()

    def strengths(self) -> tuple[Array, Array]:
        """Each column's l1 and l2."""
        factors, spreads = self.per_column("penaltyFactors", 1), np.ones(self.x.shape[1])
        if "standardize" in self.terms:
            means = self.shares @ self.x
            spreads = np.sqrt(self.shares @ (self.x - means) ** 2)
            spreads[spreads <= 1e-10 * np.abs(means)] = 1
        return self.number("l1") * factors * spreads, self.number("l2") * factors * spreads**2 * (self.prior()[1][:, 0] == 0)

    def prior(self) -> tuple[Array, Array]:
        """Each weight's centre, and the strength that holds it there."""
        zeros = np.zeros(self.x.shape[1] * self.outputs)
        centres, precisions = (self.terms.get(name, zeros).reshape(-1, self.outputs) for name in ("priorCentres", "priorPrecisions"))
        return centres, self.number("priorWeight") * precisions / self.per_row("rowWeights", 1).sum()

    def groups(self) -> list[tuple[float, NDArray[np.intp]]]:
        """Each group's strength and columns."""
        names, factors = self.terms.get("groups", np.zeros(0)), self.per_column("penaltyFactors", 1)
        members = [np.flatnonzero(names == name) for name in np.unique(names)]
        return [(self.number("groupL1") * factors[columns[0]], columns) for columns in members]

    def equalities(self) -> tuple[Array, Array]:
        """A and c of A·w = c, with the sum."""
        columns = self.x.shape[1]
        a = self.terms.get("equalities", np.zeros(0)).reshape(-1, columns)
        c = self.terms.get("targets", np.zeros(0))
        return (np.vstack([a, np.ones(columns)]), np.append(c, self.number("sum"))) if "sum" in self.terms else (a, c)

    def differences(self) -> Array:
        """D of the term ‖D·w‖₁, with its strength."""
        columns = self.x.shape[1]
        if "fused" in self.terms:
            return self.number("fused") * np.diff(np.eye(columns), axis=0)
        return self.number("generalizedL1") * self.terms.get("penaltyMatrix", np.zeros(0)).reshape(-1, columns)

    def violation(self, weights: Array) -> float:
        """The largest miss of a bound, or of an equality relative to its terms."""
        a, c = self.equalities()
        misses = np.abs(a @ weights[:, 0] - c) / np.maximum(1, np.abs(a) @ np.abs(weights[:, 0]))
        below, above = self.per_column("lower", -np.inf) - weights.T, weights.T - self.per_column("upper", np.inf)
        return float(max(misses.max(initial=0), below.max(), above.max()))

    def objective(self, weights: Array, intercepts: Array) -> float:
        """F, with margins in extended precision. The weights have one column for each output."""
        margins = self.x.astype(np.longdouble) @ weights + intercepts + self.per_row("offsets", 0)[:, None]
        l1, l2 = self.strengths()
        centres, holds = self.prior()
        kept = self.shares > 0
        return float(
            self.shares[kept] @ self.losses(margins.astype(float))[kept]
            + l1 @ np.abs(weights).sum(axis=1)
            + l2 @ (weights**2).sum(axis=1) / 2
            + (holds * (weights - centres) ** 2).sum() / 2
            + sum(strength * np.linalg.norm(weights[columns]) for strength, columns in self.groups())
            + np.abs(self.differences() @ weights).sum()
        )

    def losses(self, margins: Array) -> Array:
        y, m, given = self.y, margins[:, 0], self.parameters
        size = np.maximum(0, np.abs(y - m) - given.get("epsilon", 0))
        match self.loss:
            case "logistic":
                return np.logaddexp(0, -y * m)
            case "hinge" | "squared-hinge":
                return np.maximum(0, 1 - y * m) ** (1 if self.loss == "hinge" else 2)
            case "squared" | "absolute":
                return size if self.loss == "absolute" else size**2 / 2
            case "huber":
                inner = np.minimum(size, given["huber-delta"])
                return inner * (size - inner / 2)
            case "quantile":
                return np.maximum(given["quantile"] * (y - m), (given["quantile"] - 1) * (y - m))
            case "poisson":
                return np.exp(m) - y * m
            case "gamma":
                return y * np.exp(-m) + m
            case "tweedie":
                p = given["tweedie-power"]
                return np.exp((2 - p) * m) / (2 - p) + np.where(y > 0, y * np.exp((1 - p) * m), 0) / (p - 1)
            case "negative-binomial":
                return (y + 1 / given["dispersion"]) * np.logaddexp(0, m + np.log(given["dispersion"])) - y * m
            case "multinomial":
                return logsumexp(margins, axis=1) - margins[np.arange(len(y)), y.astype(int)]
        at_risk = (y >= y[:, None]) * self.per_row("rowWeights", 1)
        return self.terms["events"] * (logsumexp(np.where(at_risk > 0, m, -np.inf), b=at_risk, axis=1) - m)

    def saturated(self) -> float:
        """F₀, the mean loss if every row were fitted exactly."""
        if self.loss in (*COUNTS, "gamma"):
            return float(self.shares @ self.losses(np.log(np.maximum(self.y, 1e-300))[:, None]))
        if self.loss == "cox":
            weights = self.per_row("rowWeights", 1)
            tied = np.bincount(np.unique(self.y, return_inverse=True)[1], weights * self.terms["events"])
            return float(xlogy(tied, tied).sum() / weights.sum())
        return 0.0


def generate(seed: int) -> Problem:
    """Any 117 consecutive seeds pair every loss with every penalty that it takes."""
    random = np.random.default_rng(seed)
    rows, columns = round(log_uniform(random, 10, 400)), round(log_uniform(random, 2, 600))
    loss, penalty = LOSSES[seed % len(LOSSES)], PENALTIES[seed % len(PENALTIES)]
    if loss == "multinomial" and penalty in ("fused", "fused-l1", "generalized"):
        penalty = str(random.choice(PENALTIES[:5]))
    if penalty == "none":
        columns = min(columns, rows // 5)
    problem = Problem(loss, np.zeros((rows, columns)), np.zeros(rows), traits=[loss, penalty, f"{rows}x{columns}"])
    signal = draw_columns(problem, random)
    draw_labels(problem, signal, random)
    draw_penalty(problem, penalty, random)
    draw_constraints(problem, random)
    problem.traits += [name for name in problem.terms if name[0] in "opsr" or name in ("lower", "upper", "equalities")]
    if chance(problem, random, "prior", 0.25):
        draw_prior(problem, random)
    return problem


def log_uniform(random: np.random.Generator, low: float, high: float) -> float:
    return float(np.exp(random.uniform(np.log(low), np.log(high))))


def chance(problem: Problem, random: np.random.Generator, trait: str, probability: float) -> bool:
    drawn = random.random() < probability
    problem.traits += [trait] * drawn
    return drawn


def draw_columns(problem: Problem, random: np.random.Generator) -> Array:
    """Fills X, and returns a signal of unit size for each class."""
    rows, columns = problem.x.shape
    x = random.normal(size=(rows, columns))
    if chance(problem, random, "correlated", 0.4):
        x = x * log_uniform(random, 0.03, 0.7) + random.normal(size=(rows, 3))[:, random.integers(3, size=columns)]
    if chance(problem, random, "sparse", 0.3):
        x = (x if random.random() < 0.5 else 1) * (random.random(x.shape) < random.uniform(0.05, 0.5)) * 1.0
    used = random.integers(columns, size=8)
    signal = (x - x.mean(axis=0))[:, used] @ random.normal(size=(8, CLASSES))
    if chance(problem, random, "outliers", 0.2):
        x[random.integers(rows, size=3), random.integers(columns, size=3)] = random.choice([100, -999, 9999])
    if chance(problem, random, "uncentred", 0.3):
        x += (random.random(columns) < 0.5) * 10 ** random.uniform(0, 3, columns)
    if chance(problem, random, "unscaled", 0.4):
        x *= 10 ** random.uniform(-3, 3, columns)
    if chance(problem, random, "duplicated", 0.25):
        x[:, random.integers(columns, size=1 + columns // 10)] = x[:, random.integers(columns, size=1 + columns // 10)]
    problem.x = x
    return signal / np.maximum(signal.std(axis=0), 1e-9)


def draw_labels(problem: Problem, signal: Array, random: np.random.Generator) -> None:
    rows, loss, terms = len(signal), problem.loss, problem.terms
    m = signal[:, 0]
    if loss != "multinomial" and random.random() < 0.2:
        terms["offsets"] = random.normal(size=rows)
        m = m + terms["offsets"]
    if random.random() < 0.3:
        terms["rowWeights"] = random.lognormal(size=rows) * ((random.random(rows) > 0.1) | (np.arange(rows) < CLASSES))
    if loss != "cox" and chance(problem, random, "no-intercept", 0.25):
        terms["intercept"] = np.zeros(1)
    if loss in BINARY:
        problem.y = np.sign(m + random.logistic(size=rows))
        problem.y[:2] = -1, 1
    elif loss == "multinomial":
        problem.y = np.argmax(signal + random.gumbel(size=signal.shape), axis=1).astype(float)
        problem.y[:CLASSES] = range(CLASSES)
    elif loss in (*COUNTS, "gamma"):
        means = np.exp(np.clip(m, -4, 4) / 2) * log_uniform(random, 0.5, 5000 if random.random() < 0.3 else 5)
        problem.y = random.gamma(2, means / 2) if loss == "gamma" else random.poisson(means) + (np.arange(rows) == 0) * 1.0
    elif loss == "cox":
        problem.y = np.ceil(random.exponential(np.exp(-m)) * random.choice([5, 1000]))
        terms["events"] = ((random.random(rows) < 0.7) | (np.arange(rows) < CLASSES)) * 1.0
    else:
        noise = random.standard_t(3, size=rows) * log_uniform(random, 0.03, 1)
        problem.y = (m + noise + random.choice([0, 0, 10])) * random.choice([1, 1, 1, 1e-2, 1e3])
    unit = float(problem.y.std())
    problem.parameters = {
        "huber": {"huber-delta": unit * log_uniform(random, 0.01, 2)},
        "quantile": {"quantile": random.uniform(0.05, 0.95)},
        "tweedie": {"tweedie-power": random.uniform(1.1, 1.9)},
        "negative-binomial": {"dispersion": log_uniform(random, 0.05, 5)},
    }.get(loss, {})
    if loss in ("squared", "absolute") and chance(problem, random, "epsilon", 0.4):
        problem.parameters["epsilon"] = unit * log_uniform(random, 0.01, 0.5)


def draw_penalty(problem: Problem, penalty: str, random: np.random.Generator) -> None:
    """Strengths are relative to the gradient of a typical column, from strong to very weak."""
    columns, terms = problem.x.shape[1], problem.terms
    slope = max(float(problem.y.std()), 1e-3) if problem.loss in ("squared", "poisson") else 1.0
    size = float(np.median(problem.x.std(axis=0))) + 1e-3
    if penalty in ("l1", "l2", "net", "fused-l1") and random.random() < 0.2:
        terms["standardize"], size = np.ones(1), 1.0
    names = {
        "net": ("l1", "l2"),
        "group": ("groupL1",),
        "sparse-group": ("groupL1", "l1", "l2")[: random.integers(2, 4)],
        "fused-l1": ("fused", "l1"),
        "generalized": ("generalizedL1", "l2")[: random.integers(1, 3)],
        "none": (),
    }.get(penalty, (penalty,))
    for name in names:
        terms[name] = np.array([log_uniform(random, 1e-4, 0.3) * size * (size if name == "l2" else slope)])
    owners = np.arange(columns)
    if "groupL1" in terms:
        owners = random.integers(1 + columns // random.integers(2, 12), size=columns)
        terms["groups"] = owners.astype(float)
    if "generalizedL1" in terms:
        eye = np.eye(columns)
        edges = eye[random.integers(columns, size=columns)] - eye
        terms["penaltyMatrix"] = (np.diff(eye, 2, axis=0) if columns > 2 and random.random() < 0.5 else edges).ravel()
    if names and random.random() < 0.25:
        free = random.random(columns + 1) < min(0.2, len(problem.y) / 20 / columns)
        terms["penaltyFactors"] = (random.lognormal(size=columns + 1) * ~free)[owners]


def draw_prior(problem: Problem, random: np.random.Generator) -> None:
    """Its margins are modest, and its precisions those of far fewer or far more rows. Some columns have none."""
    rows, columns = problem.x.shape
    shape, sizes = (columns, problem.outputs), np.abs(problem.x).max(axis=0)[:, None] + 1e-3
    known = random.random((columns, 1)) < (random.choice([0.7, 1]) if "none" not in problem.traits else 1)
    problem.terms["priorCentres"] = (random.normal(size=shape) * (random.random(shape) < 0.8) / sizes / np.sqrt(columns)).ravel()
    problem.terms["priorPrecisions"] = (known * random.lognormal(size=shape) * sizes**2 * rows * log_uniform(random, 1e-4, 10)).ravel()
    problem.terms["priorWeight"] = np.array([log_uniform(random, 0.1, 10)])


def draw_constraints(problem: Problem, random: np.random.Generator) -> None:
    """The constraints hold at a point whose margins are modest."""
    columns, terms = problem.x.shape[1], problem.terms
    inside = random.random(columns) / (np.abs(problem.x).max(axis=0) + 1e-3) / np.sqrt(columns)
    if random.random() < 0.35:
        reach = log_uniform(random, 0.05, 100)
        lower, upper = [(0, np.inf), (-reach, reach), (0, reach), (-2 * inside, 3 * inside)][random.integers(4)]
        terms["lower"], terms["upper"] = lower + np.zeros(columns), upper + np.zeros(columns)
        inside = np.minimum(inside, terms["upper"] / 2)
    if "groupL1" not in terms and problem.outputs == 1:
        if random.random() < 0.2:
            terms["sum"] = np.array([inside.sum() if "lower" in terms else random.choice([0, inside.sum()])])
        if random.random() < 0.15:
            shape = (random.integers(1, 2 + min(columns // 3, 10)), columns)
            a = random.normal(size=shape) * (random.random(shape) < random.choice([0.3, 1]))
            terms["equalities"], terms["targets"] = a.ravel(), a @ inside
