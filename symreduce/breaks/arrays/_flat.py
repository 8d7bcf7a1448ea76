"""A user's variables as a flat list, refused if they are not in the shape that the break was made for."""

from collections.abc import Mapping
from typing import Any

from symreduce._core import InputError, counted
from symreduce.breaks.arrays._edges import EDGE_KINDS, edges_of_rows, is_same_variable
from symreduce.breaks.arrays._labels import by_label, by_position_in_shape
from symreduce.breaks.arrays._nesting import check_rows, flattened, is_nested, is_pandas, nested_lists
from symreduce.symmetry import Variables


def flat_variables(variables: Any, description: Variables) -> list[Any]:
    """The variables by point, checked against a source's count and shape.

    They may be nested lists, an array or a DataFrame, which are read row by row; a triangle or a square matrix of
    edges; or a dict or a Series by name, node, edge or cell.
    """
    if isinstance(variables, Mapping):
        return _of_dict(variables, description)
    if not is_nested(variables):
        raise InputError(
            f"the variables must be a list, a nested list, an array or a dict, not a {type(variables).__name__}"
        )
    shape = description.shape
    if is_pandas(variables, "Series") and (labelled := _of_series(variables, description)) is not None:
        return labelled
    if is_pandas(variables, "DataFrame") and shape and shape.kind in EDGE_KINDS:
        variables = _columns_as_rows(variables)
    rows = nested_lists(variables)
    if shape and shape.kind in EDGE_KINDS and (edges := edges_of_rows(rows, shape)) is not None:
        return edges
    flat = flattened(rows)
    if len(flat) != description.count:
        unmoved = len(flat) > description.count and shape is None
        raise InputError(
            f"the break needs {counted(description.count, 'variable')}, but {len(flat):,} were given"
            + f". If the symmetries fix the others, load the source with degree={len(flat)}" * unmoved
        )
    if shape and shape.kind not in EDGE_KINDS:
        check_rows(rows, shape)
    return flat


def _of_dict(variables: Mapping[Any, Any], description: Variables) -> list[Any]:
    shape = description.shape
    if shape is not None and variables and all(isinstance(key, tuple | frozenset) for key in variables):
        return by_position_in_shape(variables, shape)
    return by_label(variables, description)


def _of_series(series: Any, description: Variables) -> list[Any] | None:
    """A Series by its index where that says which variable is which, and None where it is only a list."""
    index, shape = series.index, description.shape
    if not index.is_unique:
        return None
    entries = dict(zip(index.tolist(), series.tolist(), strict=True))
    if shape is not None and index.nlevels == max(len(shape.sizes), 2):
        return by_position_in_shape(entries, shape)
    try:
        labelled = by_label(entries, description)
    except InputError:
        return None
    if is_pandas(index, "RangeIndex") and not all(map(is_same_variable, labelled, entries.values())):
        raise InputError(
            "the index 0, 1, ... of this Series may count the variables or name the nodes, which are in another order. "
            "Give series.tolist() for the first, or series.to_dict() for the second"
        )
    return labelled


def _columns_as_rows(frame: Any) -> Any:
    """An adjacency table with its columns in the order of its rows."""
    same_labels = frame.index.is_unique and frame.columns.is_unique and set(frame.index) == set(frame.columns)
    return frame.reindex(columns=frame.index) if same_labels else frame
