"""Breaks for a domain size and for a budget.

python benchmarks/domains.py [TABLE [SOURCE ...]]      TABLE is speed, minimum, complete or budget
"""

import json
import sys
from collections.abc import Callable, Sequence
from functools import partial

from _harness import SYMREDUCE, print_table, run_process, timed
from _plain_domain import plain_break

import symreduce
from symreduce import LexSet
from symreduce._core._deadline import Deadline
from symreduce._native._images import Constraints
from symreduce.reduction._terms import Terms
from symreduce.reduction.complete._tables import some_solutions


def count_solutions(lexset: LexSet, values: int) -> int:
    """By testing prefixes of assignments, which uses neither the group nor the orderly argument."""
    constraints = Constraints(lexset.degree, [each.pairs for each in lexset])
    rows, is_whole = some_solutions(Terms(lexset.degree).top(values), constraints, 2**28, Deadline())
    if not is_whole:
        raise RuntimeError("too many solutions to count")
    return len(rows)


def checked_count(source: str, lexset: LexSet, values: int) -> str:
    solutions, classes = count_solutions(lexset, values), symreduce.load(source).count_classes(values)
    if solutions != classes:
        raise RuntimeError(f"{source} has {classes} classes, but its break leaves {solutions} solutions")
    return f"{solutions:,}"


def speed(sources: Sequence[str]) -> None:
    """Both in this process, on one thread, in CPU seconds. Ours is the median of five runs."""
    rows = []
    for source in sources or ("matrix:5x5", "primitive:12,2", "graph:7"):
        plain = timed(partial(plain_break, symreduce.load(source)))
        runs = [timed(partial(symreduce.reduce, source, domain=2, threads=1)) for _ in range(5)]
        ours = sorted(runs, key=lambda run: run.cpu_seconds)[2]
        for lexset in (plain.value, ours.value.constraints):
            checked_count(source, lexset, 2)
        sizes = len(plain.value), len(ours.value.constraints), ours.value.lower_bound
        ratio = plain.cpu_seconds / ours.cpu_seconds
        rows.append([source, *sizes, f"{plain.cpu_seconds:.1f}", f"{ours.cpu_seconds:.3f}", f"{ratio:.0f}"])
    print_table(["source", "plain size", "our size", "lower bound", "plain s", "our s", "ratio"], rows)


def whole_commands(options: Sequence[str], default: Sequence[str], cases: Sequence[str]) -> None:
    """A case is SOURCE, or SOURCE/VALUES for more than two values."""
    rows = []
    for case in cases or default:
        source, _, values = case.partition("/")
        run = run_process([*SYMREDUCE, "reduce", source, "--domain", values or "2", *options, "--format", "json"])
        result, lexset = json.loads(run.stdout), symreduce.load(run.stdout)
        sizes = len(lexset), result["lower_bound"], f"{lexset.pair_count:,}"
        costs = f"{run.seconds:.1f}", f"{run.cpu_seconds:.1f}", f"{run.peak_megabytes:.0f}"
        rows.append([source, lexset.domain, *sizes, checked_count(source, lexset, lexset.domain), *costs])
    print_table(["source", "values", "constraints", "lower bound", "pairs", "solutions", "s", "CPU s", "MB"], rows)


def budget(cases: Sequence[str]) -> None:
    """A case is SOURCE/BUDGET/VALUES."""
    rows = []
    for case in cases or ("matrix:5x5/24/2", "graph:8/50/2", "matrix:10x10/200/2", "graph:20/200/2", "graph:20/200/"):
        source, size, values = case.split("/")
        domain = ["--domain", values] if values else []
        run = run_process([*SYMREDUCE, "reduce", source, "--budget", size, *domain, "--format", "json"])
        result, lexset = json.loads(run.stdout), symreduce.load(run.stdout)
        is_exact, scored = result["survivors_exact"], result["survivors_domain"]
        solutions = f"{count_solutions(lexset, scored):,}" if is_exact else ""
        per_class = f"{result['survivors_per_class']:.3f}" if is_exact else f"about {result['survivors_per_class']:.2g}"
        costs = f"{run.seconds:.1f}", f"{run.cpu_seconds:.1f}", f"{run.peak_megabytes:.0f}"
        rows.append([source, size, scored, f"{lexset.pair_count:,}", solutions, per_class, *costs])
    print_table(["source", "budget", "values", "pairs", "solutions", "per class", "s", "CPU s", "MB"], rows)


SMALL = ("graph:5", "graph:6", "graph:7", "graph:8", "matrix:3x3", "matrix:4x4", "matrix:4x5", "matrix:5x5")
LARGE = ("matrix:5x5", "graph:8", "matrix:6x6", "graph:9", "matrix:4x4/3", "graph:6/3", "matrix:4x4/4", "graph:5/4")
TABLES: dict[str, Callable[[Sequence[str]], None]] = {
    "speed": speed,
    "minimum": partial(whole_commands, ["--minimum"], (*SMALL, "primitive:12,2")),
    "complete": partial(whole_commands, [], LARGE),
    "budget": budget,
}

if __name__ == "__main__":
    if not set(sys.argv[1:2]) <= set(TABLES):
        sys.exit(__doc__)
    for name in sys.argv[1:2] or TABLES:
        TABLES[name](sys.argv[2:])
