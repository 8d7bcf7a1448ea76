"""The solution counts of the papers, beside ours.

Usage: python benchmarks/search_counts.py [TEXT ...]   (only the cases whose name holds one of the texts)
"""

import sys
from collections.abc import Iterator
from functools import partial
from typing import NamedTuple

from _harness import print_table, timed

from symreduce.search import problem, solve


class Case(NamedTuple):
    problem: str
    method: str
    expected: int
    ordering: str = "lex"
    precedence: bool = False
    decomposed: bool = False

    def __str__(self) -> str:
        options = [self.ordering] * (self.ordering != "lex") + ["precedence"] * self.precedence
        return " ".join([self.problem, self.method, *options, *["decomposed"] * self.decomposed])


# DoubleLex, SwapNext and SwapAny: Huang and Lee, Tables 2 to 4. Those of free are Gecode's; Table 2 gives millions.
LEX_SCHEMES = {
    "free:3,3,2": (45, 37, 36),
    "free:4,4,2": (650, 366, 330),
    "free:5,5,2": (24_520, 8_659, 6_779),
    "free:3,3,3": (1_169, 844, 752),
    "free:4,4,4": (21_907_055, 13_706_707, 9_370_489),
    "eccld:7,7,2": (115_296, 46_405, 31_304),
    "bibd:7,35,15,3,5": (64_601, 16_744, 16_744),
}
# Lex and reflex: Lee and Zhu 2016, Tables 1 to 4. They write ECCLD as (length, distance, words).
REFLEX_MATRICES = {
    "free:3,6,4": (23_363_134, 6_853_275),
    "free:4,4,5": (64_568_170, 24_012_832),
    "eccld:5,5,6": (839_073, 411_138),
    "eccld:4,6,4": (2_789_051, 1_545_486),
}
# The paper's lex column adds inequalities that precedence already implies, so ours is precedence alone.
REFLEX_BOARDS = {"nnqueens:7": (4, 2), "latin:7": (171_200, 85_600)}
# Models A, B and C: Frisch, Jefferson and Miguel, Table 1.
MOLNAR = {"molnar:3,9": (5, 3, 3), "molnar:3,10": (6, 4, 4), "molnar:3,11": (7, 5, 5), "molnar:4,5": (19, 13, 13)}
QUEENS = {8: 12, 9: 46, 10: 92, 11: 341, 12: 1_787}


def cases() -> Iterator[Case]:
    for name, counts in LEX_SCHEMES.items():
        yield from map(partial(Case, name), ("doublelex", "swapnext", "swapany"), counts)
    yield Case("eccld:7,7,2", "allperm", 73_943)
    for name, counts in MOLNAR.items():
        yield from map(partial(Case, name), ("doublelex", "antimultiset", "allperm"), counts)
    for name, pair in REFLEX_MATRICES.items():
        for ordering, count in zip(("lex", "reflex"), pair, strict=True):
            yield Case(name, "swapnext", count, ordering, precedence=name.startswith("free"))
    for name, (plain, halved) in REFLEX_BOARDS.items():
        yield Case(name, "none", plain, precedence=True)
        yield Case(name, "transpose", halved, "reflex", precedence=True)
    for n, count in QUEENS.items():
        yield Case(f"queens:{n}", "sbds", count)
    # Lee and Zhu 2014, section 7.4.
    yield Case("covering:2,4,4,16", "resbds-c", 2_250, decomposed=True)
    yield Case("covering:2,4,4,16", "resbds-c", 2_076)
    yield Case("covering:2,4,4,16", "lresbds-c", 2_100)


def main(texts: list[str]) -> None:
    rows = []
    for case in cases():
        if texts and not any(text in str(case) for text in texts):
            continue
        model = problem(
            case.problem,
            method=case.method,
            ordering=case.ordering,
            precedence=case.precedence,
            decomposed=case.decomposed,
        )
        result, _, cpu_seconds = timed(partial(solve, model, goal="all"))
        verdict = "same" if result.solutions == case.expected else "DIFFERENT"
        counts = (f"{count:,}" for count in (case.expected, result.solutions))
        rows.append((case, *counts, verdict, f"{result.failures:,}", f"{cpu_seconds:.2f}"))
        print(case, verdict, file=sys.stderr)
    print_table(("case", "published", "ours", "", "failures", "CPU s"), rows)


if __name__ == "__main__":
    main(sys.argv[1:])
