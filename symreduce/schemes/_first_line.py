"""AllPerm and its relatives: the most significant line of a matrix against the lines that can take its place.

A line holds the cells that differ on one axis only; in row-wise order the first line is the first row. The lex leader
starts with the least line that any symmetry can bring to the front, in its least arrangement. All constraints here are
consequences of that, so they are safe beside any lex-leader constraints for the same order of the variables.
"""

from collections.abc import Iterator
from itertools import product, takewhile

from symreduce.breaks import OrderConstraint, Ordering, trusted_order
from symreduce.symmetry import Layout


def against_parallel_lines(layout: Layout, ordering: Ordering) -> Iterator[OrderConstraint]:
    """The first row against every other row of its block."""
    axis, head = _head(layout)
    corner = layout.coordinates[head[0]]
    choices = [layout.block_of(other, index) for other, index in enumerate(corner)]
    along, choices[axis] = choices[axis], (corner[axis],)
    for start in product(*choices):
        if start != corner:
            yield _compared(ordering, head, _line(layout, start, axis, along))


def against_crossing_lines(layout: Layout, ordering: Ordering) -> Iterator[OrderConstraint]:
    """The first row of a square matrix against every column under transposition, and the outer two under rotation."""
    axis, head = _head(layout)
    indices = layout.blocks[axis][0]
    for index in indices if layout.symmetry == "transpose" else (indices[0], indices[-1]):
        constraint = _compared(ordering, head, _line(layout, (index, index), 1 - axis, layout.blocks[1 - axis][0]))
        if constraint.left != constraint.right:
            yield constraint


def _head(layout: Layout) -> tuple[int, tuple[int, ...]]:
    """The axis of the first line, and the most significant cells as long as they stay in one block of that line."""
    axis, corner = layout.fastest_axis, layout.coordinates[layout.significance[0]]
    line = set(_line(layout, corner, axis, layout.block_of(axis, corner[axis])))
    return axis, tuple(takewhile(line.__contains__, layout.significance))


def _line(layout: Layout, through: tuple[int, ...], axis: int, indices: tuple[int, ...]) -> tuple[int, ...]:
    return tuple(layout.cell((*through[:axis], index, *through[axis + 1 :])) for index in indices)


def _compared(ordering: Ordering, head: tuple[int, ...], line: tuple[int, ...]) -> OrderConstraint:
    if ordering == "lex":
        return trusted_order(ordering, head, line[: len(head)])
    # A head that is cut short has no anti-multiset form.
    return trusted_order(ordering if len(head) == len(line) else "allperm", head, line)
