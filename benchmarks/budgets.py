"""Budgets: the time to choose, what the choice leaves, how true the estimates are, and what a solver gains.

Times are CPU seconds. The table `solver` needs `cadical` on the path.
"""

import argparse
import json
import math
import random
import statistics
import tempfile
from collections.abc import Callable, Iterator, Sequence
from pathlib import Path

import _formulas as formulas
from _harness import SYMREDUCE, other_release, print_table, run_process
from sat import answer, saved

import symreduce
from symreduce import LexSet
from symreduce._core import Deadline
from symreduce.breaks import load_set
from symreduce.reduction.budget._estimate import solution_share
from symreduce.schemes import build, measure

CHOICES = ("graph:18/100", "graph:40/100", "matrix:15x35/100")
LARGE = ("graph:100/200", "matrix:70x70/200", "matrix:1000x1000/100", "graph:1414/100")
COUNTED = ("5x5/doublelex/2", "5x5/swapany/2", "4x4/swapnext/3", "3x12/doublelex/2", "2x30/doublelex/2")
RAMSEY = ("3,6,18", "4,4,18")
SEEDS = 100
SHUFFLES = 5
SOLVER_SECONDS = 900


def log_survivors(lexset: LexSet, values: int, seed: int = 0) -> tuple[float, float] | None:
    """The estimate's logarithm, and the half-width of its interval."""
    pairs = [each.pairs for each in lexset]
    share = solution_share(lexset.degree, values, pairs, None, random.Random(seed), Deadline())
    return share and (share.log + lexset.degree * math.log(values), share.error)


def choosing(cases: Sequence[str], released: str | None) -> None:
    """A case is SOURCE/BUDGET. Both programs' results are judged by today's estimator."""
    rows = []
    for case in cases or CHOICES + LARGE:
        source, budget = case.split("/")
        group = symreduce.load(source)
        arguments = ["reduce", source, "--domain", "2", "--budget", budget, "--threads", "1", "--format", "json"]
        run = run_process([*SYMREDUCE, *arguments])
        interval = json.loads(run.stdout).get("survivors_interval")
        row = [source, budget, " to ".join(f"{end:.3g}" for end in interval or ()) or "-", f"{run.cpu_seconds:.1f}"]
        if released and group.degree <= 4096:
            old = run_process([*other_release(released), *arguments])
            now, then = (log_survivors(load_set(each.stdout), 2) for each in (run, old))
            row.append(f"{old.cpu_seconds / run.cpu_seconds:.0f}")
            row.append(f"{math.exp(then[0] - now[0]):.2g}" if now and then else "-")
        rows.append(row + ["-"] * (6 - len(row)))
    print_table(["Source", "Budget", "Survivors per class", "Seconds", "Times as fast", "Times as strong"], rows)


def estimates(cases: Sequence[str]) -> None:
    """A case is SHAPE/SCHEME/VALUES."""
    rows = []
    for case in cases or COUNTED:
        shape, scheme, values = case.split("/")
        lexset = load_set(build(shape, scheme))
        count = measure(shape, lexset, int(values)).survivors
        found = list(filter(None, (log_survivors(lexset, int(values), seed) for seed in range(SEEDS))))
        ratios = [math.exp(log) / count for log, _ in found]
        covered = sum(abs(log - math.log(count)) <= error for log, error in found)
        spread = f"{min(ratios):.2f} to {max(ratios):.2f}"
        rows.append([case, f"{count:,}", f"{statistics.fmean(ratios):.3f}", spread, f"{covered} of {len(found)}"])
    print_table(["Break", "Survivors", "Mean ratio", "Ratios", "Intervals that hold the count"], rows)


def ramsey_breaks(problem: formulas.Problem, vertices: int) -> Iterator[tuple[str, Path]]:
    """The formula under each break, as a file that lasts until the next is made."""
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        yield "neighbouring swaps", saved(problem, folder, problem.by_hand[0])
        yield "all swaps", saved(problem, folder, problem.by_hand[2])
        for budget in (2 * vertices, 3 * vertices, 6 * vertices, 12 * vertices):
            clauses = [list(clause) for clause in problem.clauses]
            result = symreduce.reduce(f"graph:{vertices}", domain=2, budget=budget)
            symreduce.post(clauses, list(range(1, problem.variable_count + 1)), result.constraints)
            yield f"budget {budget}", saved(problem._replace(clauses=clauses), folder)
        run_process([*SYMREDUCE, "break", str(saved(problem, folder)), "-o", str(folder / "broken.cnf")])
        yield "break", folder / "broken.cnf"


def solver(cases: Sequence[str]) -> None:
    """A case is CLIQUE,INDEPENDENT,VERTICES, and then /BREAK for each break if not all are wanted."""
    rows = []
    for case in cases or RAMSEY:
        sizes, *wanted = case.split("/")
        clique, independent, vertices = map(int, sizes.split(","))
        problem = formulas.ramsey(clique, independent, vertices)
        for name, path in ramsey_breaks(problem, vertices):
            if wanted and name not in wanted:
                continue
            header, *lines = (line for line in path.read_text().splitlines() if not line.startswith("c"))
            answers = []
            for seed in range(SHUFFLES):
                path.write_text("\n".join([header, *random.Random(seed).sample(lines, len(lines)), ""]))
                answers.append(answer(path, None, SOLVER_SECONDS))
                if answers[0].seconds > 10:
                    break
            conflicts = statistics.geometric_mean(max(each.conflicts, 1) for each in answers)
            seconds = statistics.geometric_mean(max(each.seconds, 1e-3) for each in answers)
            figures = [f"{conflicts:,.0f}", f"{seconds:.2f}"] if all(each.verdict for each in answers) else ["-", "-"]
            rows.append([problem.name, name, f"{len(lines) - len(problem.clauses):,}", *figures])
    print_table(["Formula", "Break", "Added clauses", "Conflicts", "Seconds"], rows)


if __name__ == "__main__":
    tables: dict[str, Callable[..., None]] = {"choosing": choosing, "estimates": estimates, "solver": solver}
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("table", choices=tables)
    parser.add_argument("cases", nargs="*", help=" ".join(f"{name}: {each.__doc__}" for name, each in tables.items()))
    parser.add_argument("--released", metavar="PROGRAM", help="another symreduce program to compare with, for choosing")
    options = parser.parse_args()
    tables[options.table](options.cases, *[options.released] * (options.table == "choosing"))
