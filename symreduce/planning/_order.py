"""The order of a factor's variables, and the polarity of each."""

from collections.abc import Callable, Iterator, Sequence
from itertools import islice

import numpy as np

from symreduce.planning import _tuning as tuning
from symreduce.planning._guide import LiteralGuide
from symreduce.symmetry import Axis, Cells, Factor

Cell = list[int]


def literal_order(factor: Factor, guide: LiteralGuide, careful: bool = True) -> list[int]:
    """Return one literal of each variable, most significant first, cell by cell.

    The literal is the one from which more follows, such as "this pigeon is in this hole". A matrix comes before a
    single line, since it tells apart the points of two axes at once. Next comes the cell that the model constrains most
    in both directions, and then, if `careful`, always the one that is tied most to those before.
    """
    axes, others = list(factor.axes), list(factor.others)
    wide = [axis for axis in axes if len(axis.cuts) >= len(factor.variables) / 3]
    large = [axis for axis in wide if axis.size > 2]
    if len(large) == 1:
        # Beside one large axis, a reflection of the whole would only tie unrelated lines into one cell.
        others += [axis.swaps[0] for axis in wide if axis.size == 2]
        axes = [axis for axis in axes if axis.size > 2 or axis not in wide]
    layout = Cells(axes)
    main = {number for number, axis in enumerate(axes) if axis in large}

    def polarity(variable: int) -> int:
        return variable if guide.force(variable) >= guide.force(-variable) else -variable

    def standing(cell: list[int]) -> tuple[float, ...]:
        is_matrix = len(main) > 1 and len(main.intersection(layout.moving(cell[0]))) > 1
        forces = sorted((guide.force(cell[0]), guide.force(-cell[0])))
        return guide.leads(cell[0]), is_matrix, *forces, len(cell)

    cells = sorted(layout.all(factor.variables, others, polarity), key=standing, reverse=True)
    cells, later = _partitions_first(cells, axes, guide)
    if careful and len(cells) > 2:
        home = {abs(literal): number for number, cell in enumerate(cells) for literal in cell}
        height = max((axes[n].size for n in main), default=0)
        placed = tightest_first([cell[0] for cell in cells], list(map(len, cells)), home.get, guide, height)
        cells = [cells[number] for number in dict.fromkeys([*placed, *range(len(cells))])]
    if careful and len(axes) == 1 and _is_on_ordered_pairs(axes[0], cells[0]):
        # Sorting the first line forces a literal only where the model constrains that line, be it a row or a column.
        readings = cells[0], layout.cell(axes[0].swaps[0][cells[0][0]])
        cells[0] = max(readings, key=lambda cell: _tie(cell[: axes[0].size - 1], guide))
    order = [literal for cell in cells + later for literal in cell]
    return sorted(order, key=lambda literal: not guide.leads(literal)) if guide.leading else order


def _is_on_ordered_pairs(axis: Axis, cell: Sequence[int]) -> bool:
    """Say whether a cell, which starts with its first literal, is the arcs of a directed graph on the axis."""
    is_turned = abs(axis.swaps[0].get(cell[0], cell[0])) != abs(cell[0])
    return is_turned and len(cell) == axis.size * (axis.size - 1) and axis.cuts.get(cell[0]) == [0, 1]


def _tie(line: Sequence[int], guide: LiteralGuide) -> float:
    ties = guide.neighbours(abs(line[0]))
    return sum(ties.get(abs(literal), 0.0) for literal in line[1:])


def _partitions_first(cells: list[Cell], axes: Sequence[Axis], guide: LiteralGuide) -> tuple[list[Cell], list[Cell]]:
    """Split off the cells that put a thing at no more than one point of an axis, if there are any.

    Only if those come first does sorting the points fix most of them.
    """
    widest = max(axes, key=lambda axis: len(axis.cuts), default=None)
    if widest is None:
        return cells, []
    pairs = [(x, widest.swaps[widest.cuts[x][0]][x] if x in widest.cuts else x) for x, *_ in cells]
    is_first = guide.of_model.are_exclusive(*np.array(pairs).T).tolist()
    is_first = [own and guide.leads(x) == guide.leads(cells[0][0]) for own, (x, _) in zip(is_first, pairs, strict=True)]
    first, later = ([cell for cell, own in zip(cells, is_first, strict=True) if own == side] for side in (True, False))
    return (first, later) if first else (cells, [])


def tightest_first(
    firsts: Sequence[int], sizes: Sequence[int], home: Callable[[int], int | None], guide: LiteralGuide, height: int
) -> list[int]:
    """Return the numbers of the cells that should come first, each the one that is tied most to those before.

    A cell is given by its first literal and its size, and `home` gives a variable's cell. Lines of `height` variables
    are worth a search for the best start.
    """
    ties, start = _CellTies(firsts, sizes, home, guide), 0
    if 2 < height < len(sizes) and not guide.leading:
        starts = range(min(len(sizes), tuning.STARTS_TIMES_HEIGHT // height + 1))
        start = max(starts, key=lambda start: ties.tightness(start, height * (height + 1)))
    return [number for number, _ in islice(ties.greedy(start), tuning.CAREFULLY_PLACED)]


class _CellTies:
    """How tightly the model ties cells to one another. In a colouring, the tightest cells are a clique's vertices."""

    def __init__(
        self, firsts: Sequence[int], sizes: Sequence[int], home: Callable[[int], int | None], guide: LiteralGuide
    ) -> None:
        self._firsts, self._sizes, self._home, self._guide = firsts, sizes, home, guide
        self._known: dict[int, dict[int, float]] = {}

    def tightness(self, start: int, variable_count: int) -> float:
        total = 0.0
        for number, tie in islice(self.greedy(start), tuning.CAREFULLY_PLACED):
            counted = min(self._sizes[number], variable_count)
            total += counted * (tie + self._of(number).get(number, 0.0) / 2)
            if not (variable_count := variable_count - counted):
                break
        return total

    def greedy(self, number: int) -> Iterator[tuple[int, float]]:
        """Yield each cell in turn that is tied most to those before, with that tie."""
        firsts, guide = self._firsts, self._guide
        placed, ties = set[int](), {number: 0.0}
        unplaced = (number for number in range(len(firsts)) if number not in placed)
        while True:
            placed.add(number)
            yield number, ties.pop(number)
            for other, tie in self._of(number).items():
                if other not in placed:
                    ties[other] = ties.get(other, 0.0) + tie
            if (spare := next(unplaced, None)) is not None:
                ties.setdefault(spare, 0.0)
            if not ties:
                return
            eligible = [other for other in ties if guide.leads(firsts[other])] if guide.leading else []
            most = max(map(ties.__getitem__, eligible or ties))
            number = min(other for other in eligible or ties if ties[other] == most)

    def _of(self, number: int) -> dict[int, float]:
        """Return the tie of one variable of each cell to the whole of this cell."""
        if number not in self._known:
            own, totals = abs(self._firsts[number]), dict[int, float]()
            for variable, tie in self._guide.neighbours(own).items():
                if variable != own and (other := self._home(variable)) is not None:
                    totals[other] = totals.get(other, 0.0) + tie
            size = self._sizes[number]
            self._known[number] = {other: tie * size / self._sizes[other] for other, tie in totals.items()}
        return self._known[number]
