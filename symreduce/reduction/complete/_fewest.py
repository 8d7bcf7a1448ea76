"""Choosing few constraints, as a set cover whose rows are added when a cover misses them.

A row is a non-leader with every constraint of the source that rejects it. Any bound for some of the rows is a bound for
the whole problem, and a smallest cover of some rows that proves complete is a smallest complete set.
"""

from collections.abc import Iterable
from dataclasses import dataclass, replace

from symreduce._native._images import Cover
from symreduce.breaks import Pairs
from symreduce.reduction._terms import Row
from symreduce.reduction.complete._exact_cover import ExactCover
from symreduce.reduction.complete._non_leaders import NonLeaders


@dataclass
class BestSoFar:
    """The best that is known at any moment, so that the work can stop at any moment."""

    constraints: list[Pairs]
    complete: bool = False
    lower_bound: int = 0


@dataclass(frozen=True)
class Effort:
    """Limits that count work rather than time, which keeps results the same on every machine."""

    rounds: int
    row_length: int
    entries: int  # of the rows, and of the attempts at rows that proved too long
    reads: int  # for each bound in each round
    total_entries: int  # summed over the rounds
    solver_calls: int
    table_tests: int  # of a known non-leader against a constraint, summed over the rounds

    def for_size(self, constraints: int) -> "Effort":
        """A large set has a row for each member at least, so its limits grow with it."""
        scale = max(1, constraints // _ORDINARY_SIZE)
        entries = max(self.entries, min(scale * self.entries, _MAX_ENTRIES))
        return replace(self, entries=entries, reads=scale * self.reads, total_entries=scale * self.total_entries)


QUICK = Effort(
    rounds=24, row_length=2**17, entries=2**21, reads=2**20, total_entries=2**23, solver_calls=2**13, table_tests=2**38
)
THOROUGH = Effort(
    rounds=500, row_length=2**20, entries=2**24, reads=2**25, total_entries=2**28, solver_calls=2**30, table_tests=2**44
)
_SHORT_ROW = 2**11
_ORDINARY_SIZE = 512
_MAX_ENTRIES = 2**25


class _Rows:
    """The cover problem so far. Once its entries are spent it takes only short rows."""

    def __init__(self, non_leaders: NonLeaders, effort: Effort) -> None:
        self.cover = Cover()
        self._non_leaders = non_leaders
        self._effort = effort
        self._seen: set[tuple[int, ...]] = set()
        self._wasted = 0

    def add(self, rows: Iterable[Row]) -> bool:
        """Returns whether the problem grew."""
        before = len(self.cover)
        for row in map(tuple, rows):
            self._non_leaders.deadline.check()
            if row not in self._seen:
                self._seen.add(row)
                is_spent = self.cover.entries + self._wasted > self._effort.entries
                limit = _SHORT_ROW if is_spent else self._effort.row_length
                if not self._non_leaders.candidates.add_to_cover(self.cover, row, limit):
                    self._wasted += limit
        return len(self.cover) > before


def drop_redundant(non_leaders: NonLeaders, constraints: list[Pairs]) -> tuple[list[Pairs], list[Row]]:
    """A complete subset of a complete set, and non-leaders that show its members to be needed."""
    while True:
        before = sorted(constraints, key=len, reverse=True)
        constraints, witnesses = non_leaders.cut(before, all_or_nothing=True)
        if non_leaders.is_listed or len(constraints) == len(before) or not non_leaders.repair(constraints):
            return constraints[::-1], witnesses


def shrink(non_leaders: NonLeaders, best: BestSoFar, *, exact: bool, enough: int = 0) -> None:
    """Make a complete set smaller and its lower bound larger, until they meet, or `enough` constraints do."""
    candidates, deadline = non_leaders.candidates, non_leaders.deadline
    effort = (THOROUGH if exact else QUICK).for_size(len(best.constraints))
    solver = ExactCover(deadline)
    problem, entries = _Rows(non_leaders, effort), 0
    if not candidates.can_cover:
        best.lower_bound = int(non_leaders.values > 1)
        return
    best.constraints, rows = drop_redundant(non_leaders, best.constraints)
    best.lower_bound = max(best.lower_bound, min(1, len(best.constraints)))
    current, improved = best.constraints, False
    for done in range(effort.rounds):
        is_settled = len(best.constraints) <= max(best.lower_bound, enough) or best.lower_bound > enough > 0
        is_spent = entries > effort.total_entries or done * len(non_leaders.known) * len(current) > effort.table_tests
        if is_settled or is_spent or not (problem.add(rows) or improved):
            return
        deadline.report(f"fewest constraints: {best.lower_bound} to {len(best.constraints)}", done)
        numbers = candidates.numbers(current)
        entries += problem.cover.entries
        kernel = problem.cover.kernel(numbers, 4 * effort.reads)
        best.lower_bound = max(best.lower_bound, kernel.lower_bound(effort.reads))
        numbers = kernel.search(numbers, best.lower_bound, effort.reads, done)
        if exact and len(numbers) >= len(best.constraints) > best.lower_bound:
            numbers, best.lower_bound = solver.improve(kernel, numbers, best.lower_bound)
        if best.lower_bound == len(best.constraints) or non_leaders.solver_calls > effort.solver_calls:
            return
        current = [candidates.numbered(number) for number in numbers]
        rows = non_leaders.repair(current)
        current, needed = drop_redundant(non_leaders, current)
        rows += needed
        if improved := len(current) < len(best.constraints):
            best.constraints = current
