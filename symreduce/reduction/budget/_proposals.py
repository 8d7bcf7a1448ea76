"""The constraint of a source that rejects the most of some assignments."""

import operator
from collections.abc import Sequence
from itertools import count, islice

from symreduce._core import Deadline
from symreduce._native._images import Assignments, Climber, Constraints, Elements
from symreduce.breaks import Pairs
from symreduce.reduction.budget._moves import Moves, find_moves
from symreduce.reduction.complete._candidates import AnyCandidates, GroupCandidates, SetCandidates
from symreduce.symmetry import Partition, Permutation, orbits, support

_LISTED_ENTRIES = 1_200_000
# Past this many variables, the search of a large group trades a little strength for half of its time.
_FEW_VARIABLES = 100
_SEARCHED_ROWS_AS_LAST_RESORT = 200
_ELEMENTS_PER_ROW = 4
_SEARCH_EFFORT = 1000
_STEPS = 1000


class Proposals:
    """Tries every constraint of a set or a small group. In a large group it climbs from moves and image searches."""

    def __init__(self, candidates: AnyCandidates, deadline: Deadline) -> None:
        self._candidates = candidates
        self._deadline = deadline
        self._pools: list[Constraints] = []
        self._climber: Climber | None = None
        self._row_numbers = count()
        self.moves = Moves()
        if isinstance(candidates, SetCandidates):
            self._pools.append(candidates.all)
            return
        self.moves = find_moves(candidates, deadline)
        if candidates.group.order * candidates.points <= _LISTED_ENTRIES:
            elements = [candidates.tree.element(number) for number in range(1, candidates.group.order)]
            self._pools.append(candidates.terms.elements(elements))
        else:
            pool = candidates.terms.elements([move for moves in self.moves.classes for move in moves])
            basic = self.moves.basic
            self._climber = Climber(candidates.terms.elements(basic[:: len(basic) // _STEPS + 1]), pool)

    @property
    def is_thorough(self) -> bool:
        return self._climber is None or self._candidates.degree <= _FEW_VARIABLES

    def consider(self, constraints: Sequence[Pairs]) -> None:
        """Try these constraints of the source too."""
        self._pools.append(self._candidates.packed(constraints))

    def foundation(self) -> list[Pairs]:
        """The constraints of the shortest basic moves that connect each orbit: DoubleLex, for a matrix."""
        candidates = self._candidates
        if isinstance(candidates, SetCandidates):
            return []
        joined, foundation = Partition(candidates.points), []
        apart = candidates.points - len(orbits(candidates.points, candidates.ranked.generators))
        for move in sorted(self.moves.basic, key=_displacement):
            if apart and (merged := sum(joined.merge(point, move[point]) for point in support(move))):
                foundation.append(candidates.leader(move))
                apart -= merged
        return foundation

    def best(self, rows: Assignments) -> tuple[Pairs, int]:
        """The best constraint found against shuffled rows, and how many of them it rejects."""
        found = [self._candidates.strongest(rows, pool) for pool in self._pools if pool]
        if isinstance(self._candidates, GroupCandidates) and self._climber is not None:
            climbs = 8 if self.is_thorough else 3
            for searched in (climbs, _SEARCHED_ROWS_AS_LAST_RESORT):
                self._deadline.check()
                if climbed := self._climber.best(rows, self._searched(self._candidates, rows, searched), climbs):
                    found.append(self._candidates.strongest(rows, climbed))
                if any(rejected for _, rejected in found):
                    break
        return max(found, key=lambda scored: scored[1], default=((), 0))

    def _searched(self, candidates: GroupCandidates, rows: Assignments, most: int) -> Elements:
        elements: list[list[int]] = []
        # Successive calls get nearly the same rows, so each goes on where the last one stopped.
        for index in islice(self._row_numbers, min(len(rows), most)):
            elements += candidates.tree.improving(rows.row(index % len(rows)), _ELEMENTS_PER_ROW, _SEARCH_EFFORT) or []
        return candidates.terms.elements(elements)


def _displacement(move: Permutation) -> int:
    return sum(map(abs, map(operator.sub, move, range(len(move)))))
