"""Complete breaks for a domain size.

python benchmarks/domains.py [--released PROGRAM] [TABLE [CASE ...]]
"""

import argparse
import json
import sys
from collections.abc import Callable, Sequence
from functools import partial

from _harness import SYMREDUCE, Run, other_release, print_table, run_process, timed
from _plain_domain import plain_break

import symreduce
from symreduce import LexSet
from symreduce._core._deadline import Deadline
from symreduce._native._images import Constraints
from symreduce.reduction._terms import SourceTerms
from symreduce.reduction.complete._tables import some_solutions

# M24 has too many elements for Burnside's sum, and is known to have 49 orbits on subsets.
PUBLISHED_CLASSES = {("primitive:24,1", 2): 49}


def count_solutions(lexset: LexSet, values: int) -> int:
    """By testing prefixes of assignments, which uses neither the group nor the orderly argument."""
    constraints = Constraints(lexset.degree, [each.pairs for each in lexset])
    rows, is_whole = some_solutions(SourceTerms(lexset.degree).top(values), constraints, 2**28, Deadline())
    if not is_whole:
        raise RuntimeError("too many solutions to count")
    return len(rows)


def checked_count(source: str, lexset: LexSet, values: int) -> str:
    solutions = count_solutions(lexset, values)
    classes = PUBLISHED_CLASSES.get((source, values)) or symreduce.load(source).count_classes(values)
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


def median_run(command: Sequence[str]) -> Run:
    """Of five runs, or one if it takes over a second."""
    runs = [run_process(command)]
    runs += [run_process(command) for _ in range(4 if runs[0].cpu_seconds < 1 else 0)]
    return sorted(runs, key=lambda run: run.cpu_seconds)[len(runs) // 2]


def whole_commands(options: Sequence[str], cases: Sequence[str], released: str | None) -> None:
    """A case is SOURCE, or SOURCE/VALUES for more than two values. Each runs on one thread."""
    rows = []
    for case in cases:
        source, _, values = case.partition("/")
        arguments = ["reduce", source, "--domain", values or "2", *options, "--threads", "1", "--format", "json"]
        run = median_run([*SYMREDUCE, *arguments])
        result, lexset = json.loads(run.stdout), symreduce.load(run.stdout)
        sizes = len(lexset), result["lower_bound"], f"{lexset.pair_count:,}"
        costs = [f"{run.peak_megabytes:.0f}", f"{run.cpu_seconds:.2f}"]
        if released:
            try:
                before = median_run([*other_release(released), *arguments]).cpu_seconds
                costs += [f"{before:.2f}", f"{before / run.cpu_seconds:.1f}"]
            except RuntimeError as error:
                print(error, file=sys.stderr)
                costs += ["failed", ""]
        rows.append([source, lexset.domain, *sizes, checked_count(source, lexset, lexset.domain), *costs])
    headings = ["source", "values", "constraints", "lower bound", "pairs", "solutions", "MB", "CPU s"]
    print_table(headings + ["released", "ratio"] * bool(released), rows)


SMALL = ("graph:5", "graph:6", "graph:7", "graph:8", "matrix:3x3", "matrix:4x4", "matrix:4x5", "matrix:5x5")
LARGE = ("graph:8", "matrix:6x6", "graph:9", "primitive:12,2", "primitive:24,1", "matrix:4x4/4")

if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--released", metavar="PROGRAM", help="another symreduce, to time beside this one")
    parser.add_argument("table", nargs="?", choices=["speed", "minimum", "complete"])
    parser.add_argument("cases", nargs="*", metavar="CASE")
    given = parser.parse_args()
    tables: dict[str, Callable[[], None]] = {
        "speed": partial(speed, given.cases),
        "minimum": partial(whole_commands, ["--minimum"], given.cases or (*SMALL, "primitive:12,2"), given.released),
        "complete": partial(whole_commands, [], given.cases or LARGE, given.released),
    }
    for name in [given.table] if given.table else tables:
        tables[name]()
