"""Reading a formula and finding its group, beside bliss alone on the same graph. Fails if their orders differ.

python benchmarks/detection.py [--bliss-seconds S] [FILE ...]
"""

import argparse
import math
import os
import tempfile
from collections.abc import Iterator
from pathlib import Path

import _formulas
from _harness import timed

from symreduce._core import Deadline, OutOfTime
from symreduce.detection._bliss import bliss_groups
from symreduce.detection._detect import detect
from symreduce.model._graph import ModelGraph
from symreduce.model._model import NeutralModel
from symreduce.model.bulk._formula import Formula
from symreduce.systems.sat._dimacs_reader import read_dimacs

HEADINGS = ("Formula", "Clauses", "Order", "Reading", "Detection", "bliss alone")


def problems() -> Iterator[_formulas.Problem]:
    yield _formulas.pigeonhole(50)
    yield _formulas.matching(31)
    yield _formulas.tseitin(100)
    yield _formulas.ramsey(3, 6, 18)
    yield _formulas.clique_colouring(30, 10)
    yield _formulas.colouring(10**5)
    yield _formulas.colouring(10**6)
    yield _formulas.random_formula(10**6)


def order_by_bliss(formula: Formula, seconds: float) -> int | None:
    deadline = Deadline(seconds)
    try:
        graph = ModelGraph(NeutralModel.of_formula(formula), [formula.clause_set(deadline)], deadline, [], True).graph
        return math.prod(order for _, order in bliss_groups([graph], deadline)) if len(graph.colours) else 1
    except OutOfTime:
        return None


def children_seconds() -> float:
    times = os.times()
    return times.children_user + times.children_system


def row(name: str, path: Path, bliss_seconds: float) -> tuple[str, ...]:
    formula = timed(lambda: read_dimacs(path))
    start = children_seconds()
    found = timed(lambda: detect(NeutralModel.of_formula(formula.value), Deadline(60), most_unused=0))
    between = children_seconds()
    bliss = timed(lambda: order_by_bliss(formula.value, bliss_seconds))
    order = found.value.order
    if not found.value.shortfall and bliss.value not in (None, order):
        raise SystemExit(f"{name}: bliss finds another order")
    return (
        name,
        f"{formula.value.clause_count:,}",
        f"{order:,}" if order < 10**6 else f"10^{math.log10(order):.0f}",
        f"{formula.cpu_seconds:.2f}",
        f"{found.cpu_seconds + between - start:.2f}" if not found.value.shortfall else "over 60",
        f"{bliss.cpu_seconds + children_seconds() - between:.2f}" if bliss.value else f"over {bliss_seconds:g}",
    )


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("files", nargs="*", type=Path, help="DIMACS files to use instead of the generated formulas")
    parser.add_argument("--bliss-seconds", type=float, default=60)
    options = parser.parse_args()
    rows = [row(path.name, path, options.bliss_seconds) for path in options.files]
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "formula.cnf")
        for problem in () if options.files else problems():
            path.write_text(_formulas.dimacs(_formulas.shuffled(problem).clauses))
            rows.append(row(problem.name, path, options.bliss_seconds))
    for cells in (HEADINGS, ("---", *["---:"] * (len(HEADINGS) - 1)), *rows):
        print(f"| {' | '.join(cells)} |")


if __name__ == "__main__":
    main()
