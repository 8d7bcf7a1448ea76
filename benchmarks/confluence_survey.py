"""Survey both shipped libraries in one process, and write the manual's table and chart. All times are CPU times.

Usage: python benchmarks/confluence_survey.py CHECKPOINT [LIBRARY ...]

A second run goes on from the checkpoint. With a LIBRARY, only its figures are printed and the manual is left alone.
"""

import csv
import math
import random
import sys
import time
from collections import Counter
from importlib import import_module
from pathlib import Path
from types import SimpleNamespace
from typing import Any
from unittest.mock import patch

from _harness import print_table, timed

import symreduce
from symreduce._core import Deadline, Journal, _deadline
from symreduce.confluence import Analysis, cell_text, decide, fixpoints_of
from symreduce.confluence.surveys._record import MAX_OPTIONS_COUNTED
from symreduce.confluence.verdict._minimum import minimum_of
from symreduce.confluence.verdict._verdict import LocalRefutation
from symreduce.reduction import reduce_to_fixpoint
from symreduce.reports.figures._style import COLOURS, new_figure, save_figure, style_axes

Row = dict[str, Any]

DOCS = Path(__file__).parents[1] / "docs"
COLUMNS = ("group", "order", "verdict", "algorithm_d", "fixpoints", "pairs", "constraints", "most_pairs", "shared")
DEGREES = {"transitive": range(2, 16), "primitive": range(2, 51)}
SECONDS_FOR_VERDICT = 120
# A group whose fixpoints are too large to list is reduced in a second, shuffled order, if it has no more elements.
MAX_PAIRS_LISTED = 2000
MAX_ORDER_SHUFFLED = 3000


def seconds_for_listing(group: symreduce.Group) -> float:
    return 10 if group.degree <= 10 else 0.5


def examine(group: symreduce.Group) -> Row:
    analysis = Analysis(group, Deadline(SECONDS_FOR_VERDICT), threads=1)
    result, _, seconds = timed(lambda: decide(analysis, SECONDS_FOR_VERDICT))
    is_local = isinstance(result, LocalRefutation)
    row = {"group": str(group), "degree": group.degree, "order": group.order, "verdict": result.verdict}
    row |= {"algorithm_d": None if is_local else result.algorithm_d, "seconds": round(seconds, 2)}
    if analysis.known_reduction is None:
        return row
    return row | spread(analysis, [analysis.reduction.constraints, *(() if is_local else result.witnesses)], result)


def spread(analysis: Analysis, seen: list[symreduce.LexSet], result: symreduce.Confluence) -> Row:
    """The smallest and the largest fixpoint found, and the constraints that all found ones share."""
    group, deadline = analysis.source, analysis.deadline
    assert isinstance(group, symreduce.Group)
    is_all = is_minimum = result.verdict == "confluent"
    count, shared, most = 1 if is_all else 2, set(seen[0]), 0
    if not is_all and seen[0].pair_count <= MAX_PAIRS_LISTED:
        with deadline.within(seconds_for_listing(group) / deadline.remaining()):
            minimum = minimum_of(analysis)
            seen, is_minimum = [*seen, minimum.constraints], bool(minimum.proved_minimum)
        with deadline.within(seconds_for_listing(group) / deadline.remaining()):
            found = fixpoints_of(analysis, MAX_OPTIONS_COUNTED)
            count, is_all, shared = max(count, found.count), found.complete, set(found.common)
            seen, is_minimum = [*seen, next(iter(found))], is_minimum or is_all
            most = found.common.pair_count + sum(choice[-1].pair_count for choice in found.choices)
    elif not is_all and group.order <= MAX_ORDER_SHUFFLED:
        inputs = symreduce.leaders(group, rule1=True).constraints
        shuffled = symreduce.LexSet(group.description, random.Random(0).sample(inputs, len(inputs)))
        seen = [*seen, reduce_to_fixpoint(shuffled, threads=1).constraints]
    elif not is_all:
        return {"pairs": seen[0].pair_count, "constraints": len(seen[0])}
    smallest = min(seen, key=lambda fixpoint: (fixpoint.pair_count, len(fixpoint)))
    return {
        "fixpoints": max(count, len(set(map(frozenset, seen)))),
        "all_fixpoints": is_all,
        "pairs": smallest.pair_count,
        "constraints": len(smallest),
        "proved_minimum": is_minimum,
        "most_pairs": max(most, *(fixpoint.pair_count for fixpoint in seen)),
        "shared": len(shared.intersection(*seen)),
    }


def survey(checkpoint: str, libraries: list[str]) -> list[Row]:
    journal = Journal(checkpoint, "symreduce.library-survey/1")
    rows = {row["group"]: row for row in journal.entries() if "group" in row}
    journal.restart({}, rows.values())
    groups = [group for name in libraries for group in symreduce.library_groups(name, DEGREES[name])]
    import_module("networkx")  # or the first non-confluent group would pay for loading it
    # Deadlines count CPU time here, so that other load on the machine changes no row.
    with patch.object(_deadline, "time", SimpleNamespace(monotonic=time.process_time)):
        for group in groups:
            if str(group) not in rows:
                rows[str(group)] = examine(group)
                journal.append(rows[str(group)])
    return [rows[str(group)] for group in groups]


def print_figures(rows: list[Row]) -> None:
    def of(library: str, least_degree: int, max_order: float = math.inf) -> list[Row]:
        chosen = (row for row in rows if row["group"].startswith(library))
        return [row for row in chosen if row["degree"] >= least_degree and row["order"] <= max_order]

    sets = {
        "transitive, degree 2 to 15": of("transitive", 2),
        "transitive, degree 11 to 15": of("transitive", 11),
        "primitive, degree 2 to 50": of("primitive", 2),
        "primitive, order up to 100,000": of("primitive", 2, 100_000),
    }
    table = []
    for title, chosen in sets.items():
        if chosen:
            verdicts, slowest = Counter(row["verdict"] for row in chosen), max(chosen, key=lambda row: row["seconds"])
            counts = (verdicts[verdict] for verdict in ("confluent", "non-confluent", "undecided"))
            total = f"{sum(row['seconds'] for row in chosen):.0f}"
            table.append((title, *counts, total, slowest["group"], slowest["seconds"]))
    print_table(("groups", "confluent", "non-confluent", "undecided", "CPU s", "slowest", "its CPU s"), table)


def cell(row: Row, key: str) -> str:
    """As in a survey's table, with the two further columns marked as bounds in the same way."""
    text = cell_text(dict.fromkeys((*COLUMNS, "all_fixpoints", "proved_minimum")) | row, key)
    is_bound = key in row and not row.get("all_fixpoints")
    return {"most_pairs": ">=", "shared": "<="}.get(key, "") * is_bound + text


def draw(rows: list[Row]) -> None:
    figure = new_figure(10.5, 3.8)
    verdicts, spreads = figure.subplots(1, 2)
    decades = [min(len(str(row["order"])), 9) for row in rows]
    below = [0] * 9
    for verdict, colour, hatch in (("confluent", 0, ""), ("non-confluent", 1, "///"), ("undecided", 6, "...")):
        counts = Counter(decade for decade, row in zip(decades, rows, strict=True) if row["verdict"] == verdict)
        if counts:
            heights = [counts[decade] for decade in range(1, 10)]
            verdicts.bar(
                range(1, 10), heights, bottom=below, color=COLOURS[colour], hatch=hatch, ec="white", label=verdict
            )
            below = [sum(both) for both in zip(below, heights, strict=True)]
    verdicts.set_xticks(range(1, 10), [*map(str, range(1, 9)), "more"])
    verdicts.set(title="Verdicts", xlabel="digits in the group's order", ylabel="groups")

    measured = [row for row in rows if row["verdict"] == "non-confluent" and "fixpoints" in row]
    for is_exact, label, look in ((True, "all fixpoints known", "o"), (False, "some known: a lower bound", "^")):
        chosen = [row for row in measured if row["all_fixpoints"] == is_exact]
        excess = [100 * (row["most_pairs"] / row["pairs"] - 1) for row in chosen]
        colour = COLOURS[1 if is_exact else 6]
        spreads.plot([row["pairs"] for row in chosen], excess, look, color=colour, ms=4, mew=0, label=label)
    spreads.set(title="Largest against smallest fixpoint", xscale="log")
    spreads.set(xlabel="pairs in the smallest", ylabel="more pairs in the largest, %")
    for axes in (verdicts, spreads):
        style_axes(axes)
        axes.legend(frameon=False)
    verdicts.xaxis.grid(False)
    save_figure(figure, DOCS / "images" / "library-survey.png")


def main(checkpoint: str, *libraries: str) -> None:
    rows = survey(checkpoint, list(libraries or DEGREES))
    print_figures(rows)
    if not libraries:
        draw(rows)
        with (DOCS / "library-survey.csv").open("w", encoding="utf-8", newline="") as file:
            cells = ([cell(row, key) for key in COLUMNS] for row in rows)
            csv.writer(file, lineterminator="\n").writerows([COLUMNS, *cells])


if __name__ == "__main__":
    if len(sys.argv) < 2 or not set(sys.argv[2:]) <= set(DEGREES):
        sys.exit(__doc__)
    main(*sys.argv[1:])
