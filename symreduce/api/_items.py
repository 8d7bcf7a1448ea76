"""The variables that a user hands over, in whatever they keep them, as a flat list of their system's items."""

from collections.abc import Mapping, Set
from itertools import chain
from typing import TYPE_CHECKING, Any

from symreduce._core import MAX_NESTING, InputError
from symreduce.breaks import flat_variables, flattened, is_nested, nested_lists
from symreduce.systems import Reading

if TYPE_CHECKING:
    from symreduce.symmetry import Group


def flat_items(reading: Reading, given: Any, group: "Group | None", *, is_ordered: bool = True) -> list[Any]:
    """Return the items row by row. A string names a variable or an array of the model, and a dict gives its values.

    With a `group`, they are checked against its shape, and a dict of single variables is read by its keys.
    """
    if group is not None and isinstance(given, Mapping) and not any(_is_collection(reading, x) for x in given.values()):
        return flat_variables(given, group.description)
    if group is not None and not isinstance(given, str | Mapping) and not _has_names(given):
        return flat_variables(given, group.description)
    if is_ordered and not _is_collection(reading, given) and not isinstance(given, Mapping):
        raise InputError(
            f"the variables must be a list, a nested list, an array or a dict, not a {type(given).__name__}"
        )
    nested = _nested(reading, list(given.values()) if isinstance(given, Mapping) else given, is_ordered)
    return flattened(nested) if group is None else flat_variables(nested, group.description)


def distinct_items_of(reading: Reading, given: Any) -> list[list[Any]]:
    """Return the variables of each item. A string names an array, whose slices along the first index are the items."""
    if isinstance(given, str):
        return reading.array_named(given)
    if not isinstance(given, Mapping | Set) and not is_nested(given):
        raise InputError(f"distinct must be a list of items, not a {type(given).__name__}")
    entries = given.values() if isinstance(given, Mapping) else given if isinstance(given, Set) else nested_lists(given)
    found = (reading.array_named(x) if isinstance(x, str) else [flattened(_nested(reading, x, False))] for x in entries)
    return list(chain.from_iterable(found))


def _is_collection(reading: Reading, given: Any) -> bool:
    return isinstance(given, str) or is_nested(given) or (isinstance(given, Mapping) and not reading.is_item(given))


def _has_names(given: Any) -> bool:
    return isinstance(given, list | tuple) and any(isinstance(each, str) for each in given)


def _nested(reading: Reading, given: Any, is_ordered: bool, depth: int = 0) -> Any:
    if isinstance(given, str):
        slices = reading.array_named(given)
        return slices if any(len(each) > 1 for each in slices) else flattened(slices)
    if depth >= MAX_NESTING:
        raise InputError(f"the variables are nested more than {MAX_NESTING} deep")
    if isinstance(given, Mapping) and not reading.is_item(given):
        given = list(given.values())
    elif isinstance(given, Set) and not is_ordered:
        given = list(given)
    if not is_nested(given):
        return given
    return [_nested(reading, each, is_ordered, depth + 1) for each in nested_lists(given)]
