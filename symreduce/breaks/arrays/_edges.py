"""The edges of ``graph:N``, ``tournament:N`` and ``digraph:N``, from a triangle or a square matrix."""

import operator
from collections.abc import Hashable, Mapping, Sequence
from itertools import combinations, permutations
from typing import Any

from symreduce._core import InputError, excerpt
from symreduce.breaks.arrays._nesting import flattened
from symreduce.symmetry import Shape

EDGE_KINDS = ("graph", "tournament", "digraph")

# The entry for each pair of vertices that has one, with the vertices counted from 0.
Cells = Mapping[tuple[int, int], Any]


def edges_of_rows(rows: list[Any], shape: Shape) -> list[Any] | None:
    """The variables in the family's order, or None if the rows are only a flat list."""
    while len(rows) == 1 and isinstance(rows[0], list):
        rows = rows[0]
    if all(len(flattened(row)) == 1 for row in rows):
        return None
    (vertices,) = shape.sizes
    if all(isinstance(row, list) and not any(isinstance(entry, list) for entry in row) for row in rows):
        filled = [row for row in rows if row]
        for layout in _layouts(vertices):
            if list(map(len, layout)) == list(map(len, filled)):
                return edges_of_cells(dict(zip(flattened(layout), flattened(filled), strict=True)), shape)
    lengths = {len(flattened(row)) for row in rows}
    if shape.kind == "graph" and len(lengths) == 1 and lengths.pop() * len(rows) == vertices * (vertices - 1) // 2:
        return None  # a rectangle with one entry for each edge is a flat list that was reshaped
    forms = "a square matrix" if shape.kind == "digraph" else "an upper or a lower triangle, or a square matrix"
    raise InputError(
        f"the break is for {shape}, but rows of {excerpt([len(flattened(row)) for row in rows])} variables do not show "
        f"which edge is which. Give a dict by edge, a flat list, or {forms} on {vertices} vertices"
    )


def _layouts(vertices: int) -> list[list[list[tuple[int, int]]]]:
    """The cells in each row of a square and of its two triangles, with and without the diagonal."""
    square = [[(row, column) for column in range(vertices)] for row in range(vertices)]
    parts = (
        [[cell for cell in row if keeps(*cell)] for row in square]
        for keeps in (operator.lt, operator.gt, operator.le, operator.ge, operator.ne)
    )
    return [square, *([row for row in part if row] for part in parts)]


def edges_of_cells(cells: Cells, shape: Shape, labels: Sequence[Hashable] | None = None) -> list[Any]:
    """The variables in the family's order. The diagonal is no part of it, and `labels` name the vertices in errors."""
    (vertices,) = shape.sizes

    def named(pair: tuple[int, int]) -> str:
        return excerpt(pair if labels is None else (labels[pair[0]], labels[pair[1]]))

    if shape.kind == "digraph":
        arcs = list(permutations(range(vertices), 2))
        if missing := [arc for arc in arcs if cells.get(arc) is None]:
            raise InputError(
                f"{shape} has a variable for each direction of an edge, but there is none for {named(missing[0])}. "
                f"With one variable for each pair, use graph:{vertices} or tournament:{vertices}"
            )
        return [cells[arc] for arc in arcs]

    pairs = list(combinations(range(vertices), 2))
    upper, lower = [cells.get(pair) for pair in pairs], [cells.get(pair[::-1]) for pair in pairs]
    # Reversing every arc commutes with relabelling, so a tournament's lower triangle has the group of its upper one.
    for one, other in ((upper, lower), (lower, upper)):
        if all(entry is not None for entry in one) and (all(map(_is_blank, other)) or _is_directed(shape, one)):
            return one
    edges = [back if forth is None else forth for forth, back in zip(upper, lower, strict=True)]
    for pair, edge, back in zip(pairs, edges, lower, strict=True):
        if edge is None:
            raise InputError(f"the break is for {shape}, but there is no variable for the edge {named(pair)}")
        if shape.kind == "graph" and back is not None and not is_same_variable(edge, back):
            raise InputError(
                f"{shape} has one variable for each edge, but {named(pair)} and {named(pair[::-1])} have different "
                f"ones. If the model makes them equal, give one triangle. If it does not, use digraph:{vertices}"
            )
    if shape.kind == "tournament":
        raise InputError(
            f"{shape} needs its arcs to follow one order of the vertices. Give each pair from its lower vertex, "
            "and negate the variables of the pairs that this turns round"
        )
    return edges


def _is_directed(shape: Shape, triangle: Sequence[Any]) -> bool:
    """Whether this triangle of a tournament's variables determines the other, whatever that holds."""
    return shape.kind == "tournament" and not all(map(_is_blank, triangle))


def _is_blank(entry: Any) -> bool:
    """What fills the unused half of a matrix: None, 0, False or NaN."""
    return entry is None or (isinstance(entry, int | float) and (entry == 0 or entry != entry))


def is_same_variable(one: Any, other: Any) -> bool:
    """Solvers overload ``==`` to make a constraint, so only numbers and dicts of literals are compared with it."""
    if one is other:
        return True
    if hasattr(one, "get_bounds"):  # a CPMpy expression is known by its text
        return type(one) is type(other) and str(one) == str(other)
    if isinstance(index := getattr(one, "index", None), int):  # CP-SAT may wrap one variable several times
        return type(one) is type(other) and index == other.index
    plain = [each.item() if type(each).__module__ == "numpy" else each for each in (one, other)]
    return all(isinstance(each, int | Mapping) for each in plain) and bool(plain[0] == plain[1])
