"""The constraint of a source that rejects the most of some assignments."""

from collections.abc import Sequence

from symreduce._core import Deadline
from symreduce._native._images import Assignments, Constraints, Elements
from symreduce.breaks import Pairs
from symreduce.reduction.budget._moves import Moves, find_moves
from symreduce.reduction.complete._candidates import AnyCandidates, GroupCandidates, SetCandidates
from symreduce.symmetry import Partition, Permutation

_LISTED_ENTRIES = 1_200_000
_SEARCHED_ROWS = 48
_ELEMENTS_PER_ROW = 8
_SEARCH_EFFORT = 1000
_STEPS = 400
_CLIMBS = 4


class Proposals:
    """Tries every constraint of a set or a small group. In a large group it climbs from moves and image searches."""

    def __init__(self, candidates: AnyCandidates, deadline: Deadline) -> None:
        self._candidates = candidates
        self._deadline = deadline
        self._pools: list[Constraints] = []
        self._steps: Elements | None = None
        self.moves = Moves([], [])
        if isinstance(candidates, SetCandidates):
            self._pools.append(candidates.all)
            return
        self.moves = find_moves(candidates, deadline)
        if candidates.group.order * candidates.points <= _LISTED_ENTRIES:
            elements = [candidates.tree.element(number) for number in range(1, candidates.group.order)]
            self._pools.append(candidates.terms.elements(elements))
        else:
            self._pools.append(candidates.terms.elements([move for moves in self.moves.classes for move in moves]))
            basic = self.moves.basic
            self._steps = candidates.terms.elements(basic[:: len(basic) // _STEPS + 1])

    def consider(self, constraints: Sequence[Pairs]) -> None:
        """Try these constraints of the source too."""
        self._pools.append(self._candidates.packed(constraints))

    def foundation(self) -> list[Pairs]:
        """The constraints of the shortest basic moves that connect each orbit: DoubleLex, for a matrix."""
        candidates = self._candidates
        if isinstance(candidates, SetCandidates):
            return []
        joined, foundation = Partition(candidates.points), []
        for move in sorted(self.moves.basic, key=_displacement):
            if sum(joined.merge(point, image) for point, image in enumerate(move)):
                foundation.append(candidates.leader(move))
        return foundation

    def best(self, rows: Assignments) -> tuple[Pairs, int]:
        """The best constraint found against shuffled rows, and how many of them it rejects."""
        found = [self._candidates.strongest(rows, pool) for pool in self._pools if pool]
        if isinstance(self._candidates, GroupCandidates) and self._steps is not None:
            if searched := self._searched(self._candidates, rows):
                found.append(self._candidates.strongest(rows, searched))
            found = [self._climb(self._candidates, self._steps, rows, start) for start in found]
        return max(found, key=lambda scored: scored[1], default=((), 0))

    def _searched(self, candidates: GroupCandidates, rows: Assignments) -> Elements:
        elements: list[list[int]] = []
        for index in range(min(len(rows), _SEARCHED_ROWS)):
            elements += candidates.tree.improving(rows.row(index), _ELEMENTS_PER_ROW, _SEARCH_EFFORT) or []
        return candidates.terms.elements(elements)

    def _climb(
        self, candidates: GroupCandidates, steps: Elements, rows: Assignments, best: tuple[Pairs, int]
    ) -> tuple[Pairs, int]:
        for _ in range(_CLIMBS):
            self._deadline.check()
            nearby = self._candidates.strongest(rows, steps.around(candidates.element(best[0])))
            if nearby[1] <= best[1]:
                break
            best = nearby
        return best


def _displacement(move: Permutation) -> int:
    return sum(abs(image - point) for point, image in enumerate(move))
