"""Variables in a dict: by name, by a graph's node or edge, or by the cell of a matrix."""

from collections import Counter
from collections.abc import Callable, Hashable, Iterable, Mapping
from itertools import product
from numbers import Integral
from typing import Any

from symreduce._core import InputError, excerpt
from symreduce.breaks.arrays._edges import EDGE_KINDS, edges_of_cells, is_same_variable
from symreduce.symmetry import Shape, Variables, has_default_names

# The point that a dict's key stands for, if any.
Reading = Callable[[Any], int | None]


def by_label(variables: Mapping[Any, Any], description: Variables) -> list[Any]:
    """The variables by point, from a dict by the description's keys or by its names."""
    readings = [[point_of(key) for key in variables] for point_of in _readings(description)]
    points = min(readings, key=lambda each: each.count(None))
    if None in points:
        raise _stranger(list(variables)[points.index(None)], description)
    if any(None not in other and other != points for other in readings):
        raise InputError("the dict's keys are both names and nodes, of different variables. Give a list instead")
    found: dict[int | None, tuple[Any, Any]] = {}
    for point, (key, variable) in zip(points, variables.items(), strict=True):
        first_key, first = found.setdefault(point, (key, variable))
        if not is_same_variable(first, variable):
            raise InputError(
                f"the keys {excerpt(first_key)} and {excerpt(key)} stand for one variable, but hold different ones"
            )
    for point in range(description.count):
        if point not in found:
            raise InputError(f"the dict has no variable for {excerpt(_label(point, description))}")
    return [found[point][1] for point in range(description.count)]


def _readings(description: Variables) -> list[Reading]:
    named = {name: point for point, name in enumerate(description.names)}
    if description.keys is not None:
        return [{key: point for point, keys in enumerate(description.keys) for key in keys}.get, named.get]
    # A stored break keeps only the names that its graph's nodes and edges gave it.
    return [lambda key: next((named[name] for name in _spellings(key) if name in named), None)]


def _spellings(key: Any) -> list[str]:
    if not isinstance(key, tuple | frozenset) or not key:
        return [str(key)]
    ends = [str(end) for end in key]
    return [str(key), "-".join(ends), "-".join([*ends[1::-1], *ends[2:]])]


def _label(point: int, description: Variables) -> Hashable:
    return description.keys[point][0] if description.keys else description.names[point]


def _stranger(key: Any, description: Variables) -> InputError:
    if description.keys is None and has_default_names(description.names):
        cells = f", by position in {description.shape}" if description.shape else ""
        return InputError(
            f"the source does not name its variables, so give a list or a dict by x1, x2, ...{cells}, not a dict "
            f"with the key {excerpt(key)}. load(source, names=...) names them"
        )
    known = [_label(point, description) for point in range(min(description.count, 20))]
    return InputError(f"the source has no variable {excerpt(key)}; it has {excerpt(known)}")


def by_position_in_shape(variables: Mapping[Any, Any], shape: Shape) -> list[Any]:
    """The variables by point, from a dict by pairs of vertices or by a matrix's indices, which may be any labels."""
    if shape.kind in EDGE_KINDS:
        return _by_edge(variables, shape)
    sizes = shape.sizes
    for key in variables:
        if not isinstance(key, tuple) or len(key) != len(sizes):
            raise InputError(f"a cell of {shape} is a tuple of {len(sizes)} indices, not {excerpt(key)}")
    axes = [_in_order(labels) for labels in zip(*variables, strict=True)]
    # A symmetry may relabel or swap two axes together, so equal labels must be in one order.
    axes = [next(first for first in axes if set(first) == set(axis)) for axis in axes]
    if tuple(map(len, axes)) != sizes:
        given = "x".join(str(len(axis)) for axis in axes)
        raise InputError(f"the break is for {shape}, but the keys of the variables span {given}")
    if missing := [cell for cell in product(*axes) if cell not in variables]:
        raise InputError(f"the break is for {shape}, but there is no variable for the cell {excerpt(missing[0])}")
    return [variables[cell] for cell in product(*axes)]


def _by_edge(variables: Mapping[Any, Any], shape: Shape) -> list[Any]:
    for key in variables:
        if len(key) != 2 or (isinstance(key, frozenset) and shape.kind != "graph"):
            raise InputError(f"an edge of {shape} is a tuple of two vertices, not {excerpt(key)}")
    vertices = _in_order(end for key in variables for end in key)
    if (len(vertices),) != shape.sizes:
        raise InputError(f"the break is for {shape}, but the keys of the variables have {len(vertices)} vertices")
    if shape.kind == "tournament":  # the order in which every key is an arc from the lower vertex, if there is one
        arcs_out = Counter(tail for tail, head in variables if tail != head)
        vertices.sort(key=lambda vertex: -arcs_out[vertex])
    number = {vertex: position for position, vertex in enumerate(vertices)}
    return edges_of_cells({(number[u], number[v]): each for (u, v), each in variables.items()}, shape, vertices)


def _in_order(labels: Iterable[Any]) -> list[Any]:
    """Integers ascending, and other labels as they first appear."""
    distinct = list(dict.fromkeys(labels))
    return sorted(distinct) if all(isinstance(label, Integral) for label in distinct) else distinct
