"""Lay the variables out along the axes."""

from collections.abc import Callable, Iterable, Sequence

from symreduce.symmetry.structure._axis import Axis
from symreduce.symmetry.structure._signed import Signed, movers

# No array has more axes. Thousands of swaps may move one literal, but then most of them move it alike.
_MOST_AXES = 32


class Cells:
    """A cell is an orbit of the axes, read as an array: row by row, with one literal of each variable.

    The swaps of neighbouring points then compare like with like, whatever the variables' numbers and signs.
    """

    def __init__(self, axes: Sequence[Axis]) -> None:
        self._axes = axes
        self._numbers_at: dict[int, list[int]] = {}
        if len(axes) > 4:
            for number, axis in enumerate(axes):
                for literal in axis.cuts:
                    self._numbers_at.setdefault(literal, []).append(number)

    def moving(self, literal: int) -> list[int]:
        """The numbers of the axes that move a literal."""
        if self._numbers_at:
            return self._numbers_at.get(literal, [])
        return [number for number, axis in enumerate(self._axes) if literal in axis.cuts]

    def first(self, literal: int) -> int:
        """The literal of the same cell that is first along every axis."""
        done = -1
        while later := [number for number in self.moving(literal) if number > done]:
            done = later[0]
            if self._axes[done].size > 2:
                literal = self._axes[done].first_in_orbit(literal)
        return literal

    def cell(self, first: int) -> list[int]:
        """The cell that starts with this literal. An axis varies more slowly than those that were found before it."""
        found: dict[int, int] = {}
        self._extend(found, first, len(self._axes), 0, set())
        return list(found.values())

    def _extend(self, found: dict[int, int], first: int, below: int, depth: int, visited: set[tuple[int, int]]) -> None:
        numbers = [number for number in self.moving(first) if number < below and depth < _MOST_AXES]
        if not numbers:
            found.setdefault(abs(first), first)
        elif (first, numbers[-1]) not in visited:
            visited.add((first, numbers[-1]))
            for literal in self._axes[numbers[-1]].orbit(first):
                if numbers[-1]:
                    self._extend(found, literal, numbers[-1], depth + 1, visited)
                else:
                    found.setdefault(abs(literal), literal)

    def all(
        self, variables: Iterable[int], others: Sequence[Signed] = (), polarity: Callable[[int], int] = int
    ) -> list[list[int]]:
        """Cells that hold each variable once. `others` carry the first literal of one cell, as `polarity` signs it,
        to the next."""
        cells: list[list[int]] = []
        placed: set[int] = set()
        at = movers(others)
        for variable in variables:
            starts = [] if variable in placed else [polarity(variable)]
            for start in starts:
                if abs(start) not in placed:
                    cell = [literal for literal in self.cell(self.first(start)) if abs(literal) not in placed]
                    cells.append(cell if start in cell or -start in cell else [*cell, start])
                    placed.update(map(abs, cells[-1]))
                    starts += [others[position][cells[-1][0]] for position in at.get(cells[-1][0], ())]
        return cells
