"""Measures how often the group behind a counter is found, what that costs, and what a solver gains.

python benchmarks/hidden.py [found | sums | solving | growth | overhead]
"""

import sys
import warnings
from collections import Counter
from collections.abc import Callable
from functools import partial
from math import factorial
from statistics import median

from _counted import ENCODINGS, HELD_OUT, TUNED, choices, golfers, margins, pigeons, regular_graphs
from _formulas import Problem, covering_array, latin_square, pigeonhole, ramsey, random_formula, shuffled, tseitin
from _formulas import colouring as plain_colouring
from _harness import print_table, timed
from _weighted import HELD_OUT_SUMS, TUNED_SUMS, WEIGHTED_ENCODINGS
from pysat.solvers import Cadical195

from symreduce import UnprovedSymmetryWarning, break_symmetry, find_symmetry
from symreduce._core import Deadline
from symreduce.detection import detect, find_group
from symreduce.model import Formula, NeutralModel, lifted

MOST_CONFLICTS = 100_000


def neutral(problem: Problem) -> NeutralModel:
    return NeutralModel.of_formula(Formula.from_clauses(problem.clauses))


def order(problem: Problem, search: Callable = find_group) -> int:
    return search(neutral(problem), Deadline(), most_unused=0).order


def least_seconds(call: Callable[[], object], repeats: int = 3) -> float:
    return min(timed(call).cpu_seconds for _ in range(repeats))


def costs(problem: Problem, repeats: int = 3) -> tuple[float, float, float]:
    """The CPU seconds of detection on the clauses alone, of the passes, and of the whole of detection."""
    model = neutral(problem)
    clauses = model.formula.clause_set(Deadline())
    calls = [partial(detect, model), partial(lifted, model, clauses), partial(find_group, model)]
    return tuple(least_seconds(partial(call, Deadline()), repeats) for call in calls)


def found() -> None:
    """A case counts as found if the order is that of the direct encoding, whose detection needs no pass."""
    rows, misses = [], []
    for label, families in (("tuned", TUNED), ("held out", HELD_OUT)):
        tally, ratios = Counter[tuple[str, str]](), {encoding: list[float]() for encoding in ENCODINGS}
        for family in (make() for make in families):
            expected = order(family.direct(), detect)
            assert expected % family.order == 0, family.name
            for encoding in ENCODINGS:
                for problem in [plain, shuffled(plain, 1)] if (plain := family.encoded(encoding)) else []:
                    is_found, kind = order(problem) == expected, "plain" if problem is plain else "shuffled"
                    tally.update([(encoding, "cases"), *[(encoding, kind)] * is_found])
                    tally[encoding, "before"] += order(problem, detect) == expected
                    misses += [f"{problem.name}: {encoding}"] * (not is_found)
                    before, passes, _ = costs(problem, 1)
                    ratios[encoding].append(passes / before)
        rows += [
            [
                label,
                x,
                tally[x, "cases"] // 2,
                *(tally[x, key] for key in ("plain", "shuffled", "before")),
                f"{median(ratios[x]):.1f}",
            ]
            for x in ENCODINGS
        ]
    print_table(["families", "encoding", "count", "plain", "shuffled", "without passes", "passes / detection"], rows)
    print("missed:", *misses or ["none"], sep="\n  ")


def sums() -> None:
    """A case counts as found if the order is a multiple of the one that the problem has by its own argument."""
    rows, misses = [], []
    for encoding in WEIGHTED_ENCODINGS:
        rows.append([encoding])
        for families in (TUNED_SUMS, HELD_OUT_SUMS):
            tally, ratios = Counter[bool](), []
            for family in (make() for make in families):
                for problem in (plain := family.encoded(encoding), shuffled(plain, 1)):
                    tally[problem is plain] += (is_found := order(problem) % family.order == 0)
                    misses += [f"{problem.name}: {encoding}"] * (not is_found)
                before, passes, _ = costs(problem, 1)
                ratios.append(passes / before)
            rows[-1] += [f"{tally[True]}, {tally[False]} of {len(families)}", f"{median(ratios):.1f}"]
    print_table(["encoding", "tuned: plain, shuffled", "passes / detection", "held out", "passes / detection"], rows)
    print("missed:", *misses or ["none"], sep="\n  ")


def conflicts(clauses: list[list[int]]) -> str:
    with Cadical195(bootstrap_with=clauses) as solver:
        solver.conf_budget(MOST_CONFLICTS)
        return "open" if solver.solve_limited() is None else f"{solver.accum_stats()['conflicts']:,}"


def solving() -> None:
    """CaDiCaL's conflicts with no break, with the detected group, and with the direct encoding's group named."""
    rows = []
    warnings.simplefilter("ignore", UnprovedSymmetryWarning)
    for family in (pigeons(12), pigeons(6, 3), regular_graphs(15, 3), margins(11, 10, 4, 4), golfers(4, 3, 5)):
        group = find_symmetry(family.direct().clauses)
        for encoding in ("seqcounter", "totalizer", "cardnetwrk"):
            plain = family.encoded(encoding)
            detected, named, mixed = list(plain.clauses), list(plain.clauses), shuffled(plain, 1).clauses
            break_symmetry(detected), break_symmetry(mixed), break_symmetry(named, symmetry=group, time_limit=10)
            rows.append([family.name, encoding, *map(conflicts, (plain.clauses, named, detected, mixed))])
    print_table(["formula", "encoding", "no break", "named", "detected", "detected, shuffled"], rows)


def growth() -> None:
    rows = []
    for encoding, per_row in (("seqcounter", 165), ("totalizer", 230), ("cardnetwrk", 400)):
        for size in (10**4, 10**5, 10**6):
            problem = shuffled(choices(size // per_row).encoded(encoding))
            assert order(problem) % factorial(12) == 0
            before, passes, whole = costs(problem, 1)
            rows.append([encoding, f"{len(problem.clauses):,}", *(f"{x:.3f}" for x in (before, passes, whole))])
    print_table(["encoding", "clauses", "plain detection", "passes", "all"], rows)


def overhead() -> None:
    rows = []
    problems = [
        pigeonhole(10),
        pigeonhole(60),
        ramsey(4, 4, 18),
        latin_square(12),
        covering_array(12, 15),
        tseitin(500),
    ]
    for problem in (*problems, plain_colouring(300_000), random_formula(300_000)):
        before, _, whole = costs(problem)
        reading = least_seconds(partial(neutral, problem))
        rows.append(
            [
                problem.name,
                f"{len(problem.clauses):,}",
                f"{before:.4f}",
                f"{whole:.4f}",
                f"{whole / before:.2f}",
                f"{(whole + reading) / (before + reading):.2f}",
            ]
        )
    print_table(["formula", "clauses", "plain detection", "with the passes", "ratio", "ratio with reading"], rows)


if __name__ == "__main__":
    for name in sys.argv[1:] or ("found", "sums", "solving", "growth", "overhead"):
        {"found": found, "sums": sums, "solving": solving, "growth": growth, "overhead": overhead}[name]()
