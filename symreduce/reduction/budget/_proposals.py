"""The constraint of a source that rejects the most of some assignments."""

from collections.abc import Sequence

from symreduce._native._images import Assignments, Constraints, Elements
from symreduce.breaks import Pairs
from symreduce.reduction._bounded._watch import Watch
from symreduce.reduction.budget._moves import Moves, find_moves
from symreduce.reduction.complete._candidates import GroupSupply, SetSupply, strongest
from symreduce.symmetry import Partition, Permutation

_LISTED_ENTRIES = 1_200_000
_SEARCHED_ROWS = 48
_ELEMENTS_PER_ROW = 8
_SEARCH_EFFORT = 1000
_STEPS = 400
_CLIMBS = 4


class Proposals:
    """Tries every constraint of a set or a small group. In a large group it climbs from moves and image searches."""

    def __init__(self, supply: GroupSupply | SetSupply, watch: Watch) -> None:
        self._supply = supply
        self._watch = watch
        self._pools: list[Constraints] = []
        self._steps: Elements | None = None
        self.moves = Moves([], [])
        if isinstance(supply, SetSupply):
            self._pools.append(supply.all)
            return
        self.moves = find_moves(supply, watch)
        if supply.group.order * supply.degree <= _LISTED_ENTRIES:
            elements = [supply.tree.element(number) for number in range(1, supply.group.order)]
            self._pools.append(Elements(supply.degree, elements))
        else:
            self._pools.append(Elements(supply.degree, [move for moves in self.moves.classes for move in moves]))
            basic = self.moves.basic
            self._steps = Elements(supply.degree, basic[:: len(basic) // _STEPS + 1])

    def consider(self, constraints: Sequence[Pairs]) -> None:
        """Try these constraints of the source too."""
        self._pools.append(self._supply.packed(constraints))

    def foundation(self) -> list[Pairs]:
        """The constraints of the shortest basic moves that connect each orbit: DoubleLex, for a matrix."""
        supply = self._supply
        if isinstance(supply, SetSupply):
            return []
        joined, foundation = Partition(supply.degree), []
        for move in sorted(self.moves.basic, key=_displacement):
            if sum(joined.merge(point, image) for point, image in enumerate(move)):
                foundation.append(supply.leader(move))
        return foundation

    def best(self, rows: Assignments) -> tuple[Pairs, int]:
        """The best constraint found against shuffled rows, and how many of them it rejects."""
        found = [strongest(rows, pool) for pool in self._pools if pool]
        if isinstance(self._supply, GroupSupply) and self._steps is not None:
            if searched := self._searched(self._supply, rows):
                found.append(strongest(rows, searched))
            found = [self._climb(self._supply, self._steps, rows, start) for start in found]
        return max(found, key=lambda scored: scored[1], default=((), 0))

    def _searched(self, supply: GroupSupply, rows: Assignments) -> Elements:
        elements: list[list[int]] = []
        for index in range(min(len(rows), _SEARCHED_ROWS)):
            elements += supply.tree.improving(rows.row(index), _ELEMENTS_PER_ROW, _SEARCH_EFFORT) or []
        return Elements(supply.degree, elements)

    def _climb(
        self, supply: GroupSupply, steps: Elements, rows: Assignments, best: tuple[Pairs, int]
    ) -> tuple[Pairs, int]:
        for _ in range(_CLIMBS):
            self._watch.check()
            nearby = strongest(rows, steps.around(supply.element(best[0])))
            if nearby[1] <= best[1]:
                break
            best = nearby
        return best


def _displacement(move: Permutation) -> int:
    return sum(abs(image - point) for point, image in enumerate(move))
