"""The geometry of a matrix model: its cells, their order of significance, and which slices are interchangeable.

A slice holds the cells with one index on one axis: a row on axis 0, a column on axis 1. Cells are numbered row by row,
with the last axis running fastest, whatever their order of significance.
"""

import math
import re
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import product
from typing import Any

from symreduce._core import InputError, check_degree, check_family_size, chosen, excerpt, whole_number
from symreduce.symmetry._group import Group, group_of, known_swaps
from symreduce.symmetry._permutations import Permutation, inverse
from symreduce.symmetry._swaps import SliceSwaps
from symreduce.symmetry._symmetry import Symmetry, of_variables
from symreduce.symmetry._variables import Shape, Variables

ShapeLike = str | Sequence[int]
Order = str | Sequence[int]
AxisName = int | str
Blocks = Mapping[Any, Iterable[Iterable[int]]]  # by axis

ORDERS = ("rowwise", "columnwise", "snake", "snake-columns")
SYMMETRIES = ("transpose", "rotation")
MAX_AXES = 12
_AXIS_NAMES = ("rows", "columns")
_SHAPE = re.compile(r"\s*(?:matrix\s*:)?\s*([0-9]{1,18}(?:\s*[x×,]\s*[0-9]{1,18})+)\s*", re.IGNORECASE)


@dataclass(frozen=True)
class Layout:
    shape: tuple[int, ...]
    significance: Permutation
    # For each axis, its classes of interchangeable indices, singletons too, each with the most significant first.
    blocks: tuple[tuple[tuple[int, ...], ...], ...]
    symmetry: str | None

    @cached_property
    def coordinates(self) -> list[tuple[int, ...]]:
        return list(product(*map(range, self.shape)))

    @cached_property
    def rank(self) -> Permutation:
        return inverse(self.significance)

    @cached_property
    def slices(self) -> list[list[list[int]]]:
        """The cells by axis and index. Cells at the same place in two slices differ on that axis alone."""
        cells: list[list[list[int]]] = [[[] for _ in range(size)] for size in self.shape]
        for cell, indices in enumerate(self.coordinates):
            for axis, index in enumerate(indices):
                cells[axis][index].append(cell)
        return cells

    @cached_property
    def fastest_axis(self) -> int:
        """The axis along which the order of significance starts."""
        first, second = (self.coordinates[self.significance[place % len(self.rank)]] for place in (0, 1))
        return max((axis for axis, index in enumerate(first) if index != second[axis]), default=0)

    def cell(self, indices: Iterable[int]) -> int:
        number = 0
        for index, size in zip(indices, self.shape, strict=True):
            number = number * size + index
        return number

    def block_of(self, axis: int, index: int) -> tuple[int, ...]:
        return next(block for block in self.blocks[axis] if index in block)

    @property
    def description(self) -> Variables:
        return Variables(len(self.significance), None, self.significance, Shape("matrix", self.shape))

    @property
    def swaps(self) -> tuple[SliceSwaps, ...]:
        blocks = ((axis, block) for axis, blocks in enumerate(self.blocks) for block in blocks)
        return tuple(SliceSwaps(self.shape, axis, block) for axis, block in blocks if len(block) > 1)

    def swap(self, axis: int, first: int, second: int) -> Symmetry:
        """The exchange of two slices."""
        one, other = self.slices[axis][first], self.slices[axis][second]
        return Symmetry(dict(zip(one + other, other + one, strict=True)))

    def turn(self) -> Permutation:
        """The transposition or the quarter turn of a square matrix."""
        last = self.shape[0] - 1
        return tuple(self.cell((c, r if self.symmetry == "transpose" else last - r)) for r, c in self.coordinates)

    def group(self) -> Group:
        generators = [each.cycle(points) for each in self.swaps for points in (range(each.size), (0, 1))]
        order = math.prod(math.factorial(len(block)) for blocks in self.blocks for block in blocks)
        name = str(self.description.shape)
        if any(len(blocks) > 1 for blocks in self.blocks):
            name += " in blocks"
        if self.symmetry and self.shape[0] > 1:
            generators, order, name = (
                [*generators, of_variables(self.turn())],
                2 * order,
                f"{name} with {self.symmetry}",
            )
        return group_of(self.description, generators, name=name, order=order, swaps=self.swaps)


def make_layout(
    shape: ShapeLike, order: Order = "rowwise", blocks: Blocks | None = None, symmetry: str | None = None
) -> Layout:
    sizes = _sizes(shape)
    check_family_size(math.prod(sizes))
    significance = variable_order(sizes, order)
    if not isinstance(blocks, Mapping | None):
        raise InputError(f'blocks are given by axis, like {{"rows": [[0, 1], [2, 3]]}}, not {excerpt(blocks)}')
    given = {axis_number(axis, len(sizes)): listed for axis, listed in (blocks or {}).items()}
    if len(given) < len(blocks or {}):
        raise InputError("the blocks of one axis are given twice")
    partitions = []
    for axis, size in enumerate(sizes):
        stride = math.prod(sizes[axis + 1 :])
        appearance = list(dict.fromkeys([cell // stride % size for cell in significance]))
        partitions.append(_partition(axis, given.get(axis, [range(size)]), appearance))
    if symmetry is not None:
        symmetry = chosen("extra symmetry", symmetry, SYMMETRIES)
        if len(sizes) != 2 or sizes[0] != sizes[1] or any(len(partition) > 1 for partition in partitions):
            raise InputError(f"{symmetry} symmetry needs a square matrix with all rows and all columns interchangeable")
    return Layout(sizes, significance, tuple(partitions), symmetry)


def replace_order(layout: Layout, order: Order) -> Layout:
    return make_layout(layout.shape, order, dict(enumerate(layout.blocks)), layout.symmetry)


def matrix_group(
    shape: ShapeLike, *, order: Order = "rowwise", blocks: Blocks | None = None, symmetry: str | None = None
) -> Group:
    """The symmetries of a matrix model, for `symreduce.reduce` or `measure`. The parameters are those of `build`.

    Examples
    --------
    >>> matrix_group((2, 3, 4)).order
    288
    >>> matrix_group("4x3", blocks={"rows": [[0, 1], [2, 3]]}).order
    24
    """
    return make_layout(shape, order, blocks, symmetry).group()


def known_layout(group: Group) -> Layout | None:
    """A layout with the same classes, if the group was made from a matrix and does nothing but permute its slices."""
    shape, swaps = group.description.shape, [each for each in known_swaps(group) if isinstance(each, SliceSwaps)]
    if shape is None or not swaps or group.order != math.prod(math.factorial(each.size) for each in swaps):
        return None
    blocks = {axis: [each.indices for each in swaps if each.axis == axis] for axis in range(len(shape.sizes))}
    return make_layout(shape.sizes, blocks=blocks)


def is_shape(source: object) -> bool:
    if isinstance(source, str):
        return _SHAPE.fullmatch(source) is not None
    return isinstance(source, tuple | list) and bool(source) and all(hasattr(size, "__index__") for size in source)


def parse_shape(shape: ShapeLike) -> tuple[int, ...]:
    """The sizes of a matrix that is small enough for the schemes."""
    sizes = _sizes(shape)
    check_degree(math.prod(sizes))
    return sizes


def _sizes(shape: ShapeLike) -> tuple[int, ...]:
    sizes: Iterable[object] = shape if isinstance(shape, Iterable) else ()
    if isinstance(shape, str):
        match = _SHAPE.fullmatch(shape)
        sizes = map(int, re.findall("[0-9]+", match[1])) if match else ()
    checked = tuple(whole_number("a matrix's size", size, least=1) for size in sizes)
    if not 2 <= len(checked) <= MAX_AXES:
        raise InputError(f"a shape has 2 to {MAX_AXES} sizes, like matrix:3x4 or matrix:2x3x4, not {excerpt(shape)}")
    return checked


def variable_order(shape: tuple[int, ...], order: Order) -> Permutation:
    """The cells, most significant first."""
    count = math.prod(shape)
    if not isinstance(order, str):
        listed = tuple(whole_number("a variable", cell) for cell in order) if isinstance(order, Iterable) else ()
        if sorted(listed) != list(range(count)):
            raise InputError(f"an order must list each of the {count} variables once")
        return listed
    name = chosen("variable order", order, ORDERS)
    axes = range(len(shape))[:: -1 if "column" in name else 1]
    cells = [0]
    for axis in axes:
        stride = math.prod(shape[axis + 1 :])
        forwards = range(0, shape[axis] * stride, stride)
        directions = (forwards, forwards[::-1] if "snake" in name else forwards)
        cells = [start + step for place, start in enumerate(cells) for step in directions[place % 2]]
    return tuple(cells)


def axis_number(axis: AxisName, count: int) -> int:
    if isinstance(axis, str):
        return _AXIS_NAMES.index(chosen("axis", axis, _AXIS_NAMES))
    if whole_number("an axis", axis) >= count:
        raise InputError(f"there is no axis {excerpt(axis)}: the matrix has {count}, counted from 0")
    return int(axis)


def axis_name(axis: int) -> str:
    return _AXIS_NAMES[axis] if axis < len(_AXIS_NAMES) else f"slices of dimension {axis + 1}"


def _partition(axis: int, blocks: Iterable[Iterable[int]], appearance: list[int]) -> tuple[tuple[int, ...], ...]:
    try:
        listed = [[whole_number("an index", index) for index in block] for block in blocks]
    except TypeError:
        raise InputError(f"blocks are lists of indices, like [[0, 1], [2, 3]], not {excerpt(blocks)}") from None
    owner = {index: number for number, block in enumerate(listed) for index in block}
    if max(owner, default=0) >= len(appearance):
        raise InputError(f"a block reaches past the {len(appearance)} {axis_name(axis)}")
    if len(owner) < sum(map(len, listed)):
        raise InputError(f"the blocks of the {axis_name(axis)} overlap")
    members: dict[int, list[int]] = {}
    for index in appearance:
        members.setdefault(owner.get(index, -1 - index), []).append(index)
    return tuple(map(tuple, members.values()))
