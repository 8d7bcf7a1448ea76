"""The order of a factor's variables, and the polarity of each."""

from collections.abc import Iterator
from itertools import islice

from symreduce.detection.planning._guide import Guide
from symreduce.symmetry import Cells, Factor

# A lex constraint decides within its first few positions, so only the first cells are placed with care.
_CAREFULLY_PLACED = 48
_STARTS_TIMES_HEIGHT = 1000
_LOOKAHEAD_CELLS = 1000
_MANY_LINES = 8


def literal_order(factor: Factor, guide: Guide, careful: bool = True) -> list[int]:
    """One literal of each variable, most significant first, cell by cell.

    The literal is the one from which more follows, such as "this pigeon is in this hole". A matrix comes before a
    single line, since it tells apart the points of two axes at once. Next comes the cell that the model constrains most
    in both directions, and then, if `careful`, always the one that is tied most to those before.
    """
    axes, others = list(factor.axes), list(factor.others)
    wide = [axis for axis in axes if len(axis.cuts) >= len(factor.variables) / 3]
    large = [axis for axis in wide if axis.size > 2]
    if len(large) == 1 and len(factor.variables) > _MANY_LINES * large[0].size:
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
        return abs(cell[0]) in guide.leading, is_matrix, *forces, len(cell)

    cells = sorted(layout.all(factor.variables, others, polarity), key=standing, reverse=True)
    if careful and len(cells) > 2:
        cells = _Ties(cells, guide).tightest_first(max((axes[n].size for n in main), default=0))
    return sorted(
        (literal for cell in cells for literal in cell), key=lambda literal: abs(literal) not in guide.leading
    )


class _Ties:
    """How tightly the model ties cells to one another. In a colouring, the tightest cells are a clique's vertices."""

    def __init__(self, cells: list[list[int]], guide: Guide) -> None:
        self._cells = cells
        self._guide = guide
        self._home = {abs(literal): number for number, cell in enumerate(cells) for literal in cell}
        self._known: dict[int, dict[int, float]] = {}

    def tightest_first(self, height: int) -> list[list[int]]:
        """The cells, reordered. Lines of `height` variables are worth a search for the best start."""
        cells, start = self._cells, 0
        if height > 2 and len(cells) > max(height, _MANY_LINES) and not self._guide.leading:
            starts = range(min(len(cells), _STARTS_TIMES_HEIGHT // height + 1))
            start = max(starts, key=lambda start: self._tightness(start, height * (height + 1)))
        placed = dict(islice(self._greedy(start), _CAREFULLY_PLACED))
        return [cells[number] for number in placed] + [cell for n, cell in enumerate(cells) if n not in placed]

    def _tightness(self, start: int, variable_count: int) -> float:
        total = 0.0
        for number, tie in islice(self._greedy(start), _CAREFULLY_PLACED):
            counted = min(len(self._cells[number]), variable_count)
            total += counted * (tie + self._of(number).get(number, 0.0) / 2)
            if not (variable_count := variable_count - counted):
                break
        return total

    def _greedy(self, number: int) -> Iterator[tuple[int, float]]:
        """Each cell in turn that is tied most to those before, with that tie."""
        cells, leading = self._cells, self._guide.leading
        placed, ties = set[int](), {number: 0.0}
        unplaced = (number for number in range(len(cells)) if number not in placed)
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
            eligible = [other for other in ties if abs(cells[other][0]) in leading] if leading else []
            most = max(map(ties.__getitem__, eligible or ties))
            number = self._most_central({other for other in eligible or ties if ties[other] == most})

    def _most_central(self, equals: set[int]) -> int:
        """Of cells that are tied equally, the one that shares constraints with most of the others."""
        if len(equals) < 3 or len(self._cells) > _LOOKAHEAD_CELLS:
            return min(equals)
        return max(sorted(equals)[:_CAREFULLY_PLACED], key=lambda number: len(equals & self._of(number).keys()))

    def _of(self, number: int) -> dict[int, float]:
        """The tie of one variable of each cell to the whole of this cell."""
        if number not in self._known:
            own, totals = abs(self._cells[number][0]), dict[int, float]()
            for variable, tie in self._guide.neighbours(own).items():
                if variable != own and (other := self._home.get(variable)) is not None:
                    totals[other] = totals.get(other, 0.0) + tie
            size = len(self._cells[number])
            self._known[number] = {other: tie * size / len(self._cells[other]) for other, tie in totals.items()}
        return self._known[number]
