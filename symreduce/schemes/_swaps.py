"""Constraints from exchanging slices of a matrix: single swaps, and products of two on different axes."""

import math
from collections.abc import Iterator, Mapping, Sequence
from itertools import combinations, product

from symreduce._core import MAX_LISTED_PAIRS, LimitError, rough
from symreduce.breaks import TOTAL_ORDERINGS, OrderConstraint, Ordering, leader, trusted_order
from symreduce.symmetry import Layout


def single_swaps(
    layout: Layout, axis: int, ordering: Ordering, *, reach: int = 1, strict: bool = False
) -> Iterator[OrderConstraint]:
    """Each slice against the next `reach` of its block."""
    for first, second in _index_pairs(layout, axis, reach):
        if ordering in TOTAL_ORDERINGS:
            yield _involution_leader(layout, layout.swap(axis, first, second).moves, ordering, strict)
        else:
            yield trusted_order(ordering, tuple(layout.slices[axis][first]), tuple(layout.slices[axis][second]))


def swap_products(layout: Layout, ordering: Ordering, *, adjacent: bool) -> Iterator[OrderConstraint]:
    """For every two axes, a swap on one together with a swap on the other."""
    _check_size(layout, ordering, adjacent)
    movable = [axis for axis, size in enumerate(layout.shape) if len(layout.blocks[axis]) < size]
    for axes in combinations(movable, 2):
        swaps = [
            [
                layout.swap(axis, *pair).moves
                for pair in _index_pairs(layout, axis, 1 if adjacent else layout.shape[axis])
            ]
            for axis in axes
        ]
        for one, other in product(*swaps):
            # The two overlap in a few cells only, so this is far quicker than a general product.
            both = {**one, **other}
            for cell in one.keys() & other.keys():
                both[cell] = one[other[cell]]
            yield _involution_leader(layout, both, ordering, False)


def _index_pairs(layout: Layout, axis: int, reach: int) -> Iterator[tuple[int, int]]:
    for block in layout.blocks[axis]:
        for place, first in enumerate(block):
            for second in block[place + 1 : place + 1 + reach]:
                yield first, second


def turn_leader(layout: Layout, ordering: Ordering) -> OrderConstraint:
    """The matrix against its transpose or its quarter turn."""
    turn = layout.turn()
    return _leader(layout, leader(turn, layout.significance).left, dict(enumerate(turn)), ordering, False)


def _involution_leader(layout: Layout, images: Mapping[int, int], ordering: Ordering, strict: bool) -> OrderConstraint:
    """Of two cells that change places, only the more significant can decide the comparison."""
    rank = layout.rank
    deciding = sorted([cell for cell in images if rank[cell] < rank[images[cell]]], key=rank.__getitem__)
    return _leader(layout, deciding, images, ordering, strict)


def _leader(
    layout: Layout, deciding: Sequence[int], images: Mapping[int, int], ordering: Ordering, strict: bool
) -> OrderConstraint:
    left = _gray_lines(layout, deciding) if ordering == "gray" else deciding
    return trusted_order(ordering, tuple(left), tuple(map(images.get, left, left)), strict)


def _gray_lines(layout: Layout, deciding: Sequence[int]) -> list[int]:
    """The vector on which the Gray order compares matrices line by line, starting afresh in each line.

    That is a total order whose least member has its lines in Gray order. Sorting the crossing lines in the same way
    would lose classes. A line read twice has an even sum, which is what lets the next one start afresh.
    """
    length = layout.shape[layout.fastest_axis]
    if length == len(layout.rank):  # in a single row, the lines to sort are its cells
        length = 1
    ends = {layout.rank[cell] // length: layout.rank[cell] + 1 for cell in deciding}
    *earlier, last = (layout.significance[line * length : end] for line, end in ends.items())
    return [cell for line in earlier for cell in line * 2] + list(last)


def _check_size(layout: Layout, ordering: Ordering, adjacent: bool) -> None:
    cells = len(layout.rank)
    swaps = [sum(len(b) - 1 if adjacent else math.comb(len(b), 2) for b in blocks) for blocks in layout.blocks]
    pairs = 0
    for (count, size), (other_count, other_size) in combinations(zip(swaps, layout.shape, strict=True), 2):
        length = cells // size + cells // other_size - 2 * cells // (size * other_size)
        pairs += count * other_count * (2 * cells if ordering == "gray" else length)
    if pairs > MAX_LISTED_PAIRS:
        raise LimitError(
            f"the scheme would hold up to {rough(pairs)} pairs, past the limit of {MAX_LISTED_PAIRS:,}. "
            f"Use {'doublelex' if adjacent else 'swapnext'}, or `symreduce reduce --budget`"
        )
