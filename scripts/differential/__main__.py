"""Compares sprox with Clarabel on seeded random problems. It needs numpy, scipy and cvxpy.

    python scripts/differential --count 2000

It fails if any claim is false, or if fewer than 99.5% of the problems converge in time. A problem whose classes
sprox finds separable counts as answered if Clarabel's objective is next to zero too.
"""

import argparse
import hashlib
import re
import shlex
import struct
import subprocess
import sys
from collections import Counter
from dataclasses import dataclass
from pathlib import Path

import numpy as np
from problems import Array, Problem, generate

DRIVER = "bench/run PipedSolves"
PATIENCE = 4  # Seconds on the clock for each second of the processor.
ROUNDING = 1e-9  # Of the objective, between two ways to compute it.
REQUIRED_SHARE = 0.995


@dataclass
class Answer:
    status: str
    note: str
    seconds: float = 0
    objective: float = np.nan
    gap: float = np.nan
    coefficients: Array | None = None


def solve(driver: subprocess.Popen[bytes], problem: Problem) -> Answer:
    assert driver.stdin and driver.stdout
    parameters = {f"loss.{name}": np.array([value]) for name, value in problem.parameters.items()}
    for name, values in {"x": problem.x, "y": problem.y, **parameters, **problem.terms, problem.loss: np.zeros(0)}.items():
        driver.stdin.write(struct.pack(">H", len(name)) + name.encode() + struct.pack(">i", values.size))
        driver.stdin.write(values.astype(">f8").tobytes())
    driver.stdin.write(struct.pack(">H", 0))
    driver.stdin.flush()
    status, note, *rest = driver.stdout.readline().decode().rstrip("\n").split("\t")
    if not rest:
        return Answer(status, note)
    seconds, objective, gap, *coefficients = map(float, rest)
    return Answer(status, note, seconds, objective, gap, np.reshape(coefficients, (-1, problem.outputs)))


def cached_bound(problem: Problem, folder: Path) -> float:
    arrays = b"".join(array.tobytes() for array in (problem.x, problem.y, *problem.terms.values()))
    path = folder / hashlib.sha256(arrays + repr((problem.loss, problem.parameters)).encode()).hexdigest()
    if not path.exists():
        from reference import upper_bound  # cvxpy takes seconds to import.

        folder.mkdir(parents=True, exist_ok=True)
        path.write_text(repr(float(upper_bound(problem))))
    return float(path.read_text())


def judge(problem: Problem, answer: Answer, bound: float, tolerance: float) -> str:
    """The outcome. It starts with FALSE if a claim is."""
    if answer.coefficients is None:
        if "separable" in answer.note:
            return "separable" if bound < 1e-5 or bound == np.inf else "FALSE separation"
        return "error"
    value = problem.objective(answer.coefficients[1:], answer.coefficients[0])
    saturated = problem.saturated()
    slack = ROUNDING * abs(value) + 1e-13
    if not abs(value - answer.objective) <= slack:
        return "FALSE objective"
    if problem.violation(answer.coefficients[1:]) > 1e-9:
        return "FALSE constraint"
    if value - answer.gap > bound + slack:
        return "FALSE gap"
    if answer.status != "CONVERGED":
        return answer.status.lower()
    allowed = tolerance * min(abs(value), value - saturated) + slack
    if value - bound > allowed or answer.gap > allowed:
        return "FALSE convergence"
    return "converged" if bound - value <= allowed + 1e-7 else "converged, beyond Clarabel"


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("seeds", nargs="*", type=int, help="solve just these, and print each")
    parser.add_argument("--first", type=int, default=0, help="the first seed")
    parser.add_argument("--count", type=int, default=2000)
    parser.add_argument("--tol", type=float, default=1e-4)
    parser.add_argument("--seconds", type=float, default=3, help="of processor time for one solve")
    parser.add_argument("--only", default="", help="a pattern of traits, such as hinge or fused")
    parser.add_argument("--cache", type=Path, default=Path.home() / ".cache/sprox-differential")
    parser.add_argument("--no-reference", action="store_true", help="skip Clarabel, to look at convergence alone")
    parser.add_argument("--driver", default=DRIVER, help="the command that starts the JVM")
    args = parser.parse_args()
    outcomes: Counter[str] = Counter()
    times = []
    command = [*shlex.split(args.driver), str(args.tol), str(PATIENCE * args.seconds)]
    with subprocess.Popen(command, stdin=subprocess.PIPE, stdout=subprocess.PIPE) as driver, np.errstate(all="ignore"):
        for seed in args.seeds or range(args.first, args.first + args.count):
            problem = generate(seed)
            traits = " ".join(problem.traits)
            if not re.search(args.only, traits):
                continue
            answer = solve(driver, problem)
            bound = np.inf if args.no_reference else cached_bound(problem, args.cache)
            outcome = judge(problem, answer, bound, args.tol)
            outcome = "slow" if outcome.startswith("converged") and answer.seconds > args.seconds else outcome
            outcomes[outcome] += 1
            times.append(answer.seconds)
            if args.seeds or not outcome.startswith(("converged", "separable")):
                figures = f"{answer.seconds:.2f} s, F {answer.objective:.12g}, gap {answer.gap:.1e}, Clarabel {bound:.8g}"
                print(f"{seed} {outcome}: {traits}; {answer.note}; {figures}", flush=True)
    print(dict(outcomes), "seconds: median {:.3f}, 99% {:.2f}, most {:.2f}".format(*np.percentile(times, [50, 99, 100])))
    answered = sum(count for outcome, count in outcomes.items() if outcome.startswith(("converged", "separable")))
    return int(any(outcome.startswith("FALSE") for outcome in outcomes) or answered < REQUIRED_SHARE * len(times))


if __name__ == "__main__":
    sys.exit(main())
