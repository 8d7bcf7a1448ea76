"""The variables that a user hands over, in whatever they keep them, as a flat list of their system's items."""

from collections.abc import Mapping, Set
from contextlib import suppress
from itertools import chain
from operator import itemgetter
from typing import TYPE_CHECKING, Any, NamedTuple

from symreduce._core import MAX_NESTING, Deadline, InputError
from symreduce.api._rows import as_rows
from symreduce.breaks import flat_variables, flattened, is_nested, nested_lists
from symreduce.checking import row_points
from symreduce.symmetry import Variables, group_of, one_hot_group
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


class Fit(NamedTuple):
    """A group with the items on which it acts. With `widths`, each item stands for a row of its variables."""

    group: "Group"
    items: list[Any]
    widths: tuple[int, ...] | None = None


def fitted(reading: Reading, given: Any, group: "Group") -> Fit:
    """Fit a group to the given items, or to the model's first: as it is, on one-hot Booleans, or row by row."""
    description = group.description
    is_one_hot = description.sizes is not None and description.first_points[-1] > description.count
    try:
        items = (reading.default_items(group) or []) if given is None else flat_items(reading, given, group)
        if given is not None or (description.domain or 2) <= 2 or not _are_booleans(reading, items):
            return Fit(group, items)
        failure = None
    except InputError as error:
        failure = error
    # Each of these has another number of items, so at most one fits.
    with suppress(InputError):
        if is_one_hot and _are_booleans(reading, flat := _so_many(reading, given, description.first_points[-1])):
            return Fit(one_hot_group(group), flat)
    with suppress(InputError):
        if (widths := description.widths) and not reading.has_numbered_variables and not _negates_rows(group, widths):
            is_named = _has_names(given) or isinstance(given, str)
            flat = (None if is_named else as_rows(given, description)) or _so_many(reading, given, len(widths))
            row_points(widths, reading.subject(flat, Deadline()).domains)
            return Fit(group, flat, widths)
    if failure is not None:
        raise failure
    return Fit(group, items)


def _so_many(reading: Reading, given: Any, count: int) -> list[Any]:
    """Return exactly so many items, row by row. A dict with tuples or numbers as keys is read in their order."""
    plain = group_of(Variables(count), [])
    if given is None:
        return reading.default_items(plain) or []
    if isinstance(given, Mapping):
        with suppress(TypeError):
            given = (
                given if all(isinstance(key, str) for key in given) else dict(sorted(given.items(), key=itemgetter(0)))
            )
    return flat_variables(flat_items(reading, given, None), plain.description)


def _are_booleans(reading: Reading, items: list[Any]) -> bool:
    return all(
        each.lowest >= 0 and each.highest <= 1 for each in reading.subject(items, Deadline()).domains if each.intervals
    )


def _negates_rows(group: "Group", widths: tuple[int, ...]) -> bool:
    is_in_row = [width > 1 for width in widths for _ in range(width)]
    return any(is_in_row[variable] for each in group.symmetries for variable in each.value_maps)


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
