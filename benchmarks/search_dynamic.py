"""The four experiments of Lee and Zhu (CP 2014): incNGs against decomposed nogoods, and both against static breaks.

Usage: python benchmarks/search_dynamic.py [queens] [graceful] [bibd] [covering] [--chart FILE]
"""

import argparse
import sys
from functools import partial
from typing import TYPE_CHECKING, NamedTuple

from _harness import print_table, timed

from symreduce import LexSet
from symreduce.reports.figures._style import COLOURS, new_figure, save_figure, style_axes
from symreduce.schemes._build import build
from symreduce.search import Model, problem, solve
from symreduce.search._catalogue import FAMILIES, build_problem
from symreduce.search._methods import BreakOptions

if TYPE_CHECKING:
    from matplotlib.axes import Axes


class Experiment(NamedTuple):
    title: str
    sizes: tuple[str, ...]
    dynamic: tuple[str, ...]
    static: tuple[str, ...]
    value_order: str = "min"


class Measurement(NamedTuple):
    solutions: int
    failures: int
    cpu_seconds: float


# By sizes, method and whether the nogoods are decomposed.
Results = dict[tuple[str, str, bool], Measurement]

COMPLETE_AND_PARTIAL = ("sbds", "parsbds", "resbds", "lresbds")
FOR_MATRICES = ("parsbds", "resbds", "lresbds", "resbds-c", "lresbds-c")
EXPERIMENTS = {
    "queens": Experiment("Queens", ("11", "12", "13", "14"), COMPLETE_AND_PARTIAL, ("complete",)),
    "graceful": Experiment("Graceful graphs", ("3,3", "5,2", "4,3", "6,2"), COMPLETE_AND_PARTIAL, ("puget",)),
    "bibd": Experiment(
        "BIBD",
        ("9,24,8,3,2", "7,28,12,3,4", "7,35,15,3,5", "7,42,18,3,6"),
        FOR_MATRICES,
        ("doublelex", "swapnext"),
        value_order="max",
    ),
    "covering": Experiment(
        "Covering arrays", ("3,4,2,12", "2,4,3,10", "2,3,3,12", "2,4,4,16"), FOR_MATRICES, ("doublelex", "swapnext")
    ),
}
COLOUR_OF = dict(zip((*COMPLETE_AND_PARTIAL, "resbds-c", "lresbds-c"), COLOURS, strict=False))
REPEATED_BELOW_SECONDS = 0.5


def descending(name: str, method: str) -> Model:
    """The static break with its sides exchanged: it keeps the greatest solutions, as the largest value first does."""
    model, rows, _ = build_problem(name, BreakOptions(), optimize=False)
    ascending = build((len(rows), len(rows[0])), method)
    assert isinstance(ascending, LexSet)
    exchanged = [[(right, left) for left, right in constraint] for constraint in ascending]
    model.post(LexSet(ascending.variables, exchanged), [cell for row in rows for cell in row])
    return model


def measure(model: Model, value_order: str) -> Measurement:
    run = partial(solve, model, goal="all", value_order=value_order)
    result, _, seconds = timed(run)
    if seconds < REPEATED_BELOW_SECONDS:
        seconds = min(seconds, timed(run).cpu_seconds, timed(run).cpu_seconds)
    return Measurement(result.solutions, result.failures, seconds)


def run_experiment(family: str) -> Results:
    experiment, results = EXPERIMENTS[family], {}
    variants = [(method, decomposed) for method in experiment.dynamic for decomposed in (False, True)]
    for sizes in experiment.sizes:
        name = f"{family}:{sizes}"
        print(name, file=sys.stderr)
        for method, decomposed in variants + [(method, False) for method in experiment.static]:
            if method in experiment.static and experiment.value_order == "max":
                model = descending(name, method)
            else:
                model = problem(name, method=method, decomposed=decomposed)
            results[sizes, method, decomposed] = measure(model, experiment.value_order)
    return results


def table_rows(family: str, results: Results) -> list[list[str]]:
    rows = []
    for (sizes, method, decomposed), own in results.items():
        if decomposed:
            continue
        row = [f"{family}:{sizes} {method}", f"{own.solutions:,}", f"{own.failures:,}", f"{own.cpu_seconds:.3f}"]
        if clauses := results.get((sizes, method, True)):
            row += [f"{clauses.solutions:,}", f"{clauses.failures:,}", f"{clauses.cpu_seconds:.3f}"]
            row.append(f"{clauses.cpu_seconds / own.cpu_seconds:.2f}")
        rows.append(row + [""] * (8 - len(row)))
    return rows


def draw(axes: "Axes", family: str, results: Results) -> None:
    experiment = EXPERIMENTS[family]

    def plot(method: str, decomposed: bool, style: str, colour: str, label: str | None) -> None:
        seconds = [results[sizes, method, decomposed].cpu_seconds for sizes in experiment.sizes]
        axes.plot(experiment.sizes, seconds, style, color=colour, label=label, linewidth=1.3, markersize=9)

    for method in experiment.dynamic:
        plot(method, False, "-", COLOUR_OF[method], method)
        plot(method, True, "--", COLOUR_OF[method], None)
    for method, colour in zip(experiment.static, ("black", "#888888"), strict=False):
        plot(method, False, "+-", colour, f"{method} (static)")
    axes.set(title=experiment.title, xlabel=FAMILIES[family].parameters)
    axes.set(yscale="log", ylabel="CPU seconds, all solutions", xmargin=0.1)
    axes.legend(frameon=False, fontsize="small")
    style_axes(axes)


def chart(measured: dict[str, Results], path: str) -> None:
    columns, rows = min(2, len(measured)), (len(measured) + 1) // 2
    figure = new_figure(5.5 * columns, 4.5 * rows)
    figure.suptitle("Solid: incNGs. Dashed: decomposed nogoods.")
    for number, (family, results) in enumerate(measured.items(), 1):
        draw(figure.add_subplot(rows, columns, number), family, results)
    save_figure(figure, path)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("families", nargs="*", metavar="FAMILY", help=", ".join(EXPERIMENTS))
    parser.add_argument("--chart", metavar="FILE", help="a png, svg or pdf file")
    arguments = parser.parse_args()
    if unknown := set(arguments.families) - set(EXPERIMENTS):
        parser.error(f"unknown family {min(unknown)}")
    measured = {family: run_experiment(family) for family in arguments.families or EXPERIMENTS}
    headings = ("case", "solutions", "failures", "CPU s", "decomposed: solutions", "failures", "CPU s", "ratio")
    print_table(headings, [row for family, results in measured.items() for row in table_rows(family, results)])
    if arguments.chart:
        chart(measured, arguments.chart)


if __name__ == "__main__":
    main()
