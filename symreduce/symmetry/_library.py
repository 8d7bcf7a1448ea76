"""The transitive and primitive groups, in GAP's numbering."""

import json
import math
from collections.abc import Callable, Iterable, Iterator
from functools import cache
from pathlib import Path
from typing import Any

from symreduce._core import InputError, LimitError, check_degree, excerpt, unknown_name, whole_number
from symreduce.symmetry._gap_process import ask_gap
from symreduce.symmetry._group import Group, with_known_order

LIBRARIES = ("transitive", "primitive")

# One group as `groups/export.g` writes it: degree, number, name, order and 1-based generators.
Record = dict[str, Any]


def library_groups(
    library: str,
    degrees: int | Iterable[int] | None = None,
    *,
    min_order: int | None = None,
    max_order: int | None = None,
) -> list[Group]:
    """The groups of a library, by degree and then by number.

    Parameters
    ----------
    library : "transitive" or "primitive"
    degrees : int or iterable of int, optional
        By default all that ship with symreduce: 2 to 15, and 2 to 50. Others need GAP on the PATH.
    min_order, max_order : int, optional
        Inclusive bounds on the number of elements.

    Raises
    ------
    InputError
        If the library or a degree is unknown.
    MissingDependencyError
        If a degree needs GAP and there is none.

    Examples
    --------
    >>> [str(group) for group in library_groups("transitive", 4, max_order=8)]
    ['transitive:4,1', 'transitive:4,2', 'transitive:4,3']
    """
    return [group for group, _ in library_entries(library, degrees, min_order=min_order, max_order=max_order)]


def library_entries(
    library: str, degrees: int | Iterable[int] | None, *, min_order: int | None, max_order: int | None
) -> Iterator[tuple[Group, str]]:
    """As `library_groups`, with the name that GAP prints for each."""
    library = _library_name(library)
    if degrees is None:
        degrees = _shipped(library)
    wanted = [_checked_degree(library, each) for each in (degrees if isinstance(degrees, Iterable) else [degrees])]
    passes = order_filter(min_order, max_order)
    # Highest first, so that a degree which GAP lacks is refused before the long work on the others.
    records = {degree: _records(library, degree) for degree in sorted(set(wanted), reverse=True)}
    for degree in wanted:
        yield from ((_group(library, record), record["name"]) for record in records[degree] if passes(record["order"]))


def order_filter(min_order: int | None, max_order: int | None) -> Callable[[int], bool]:
    """A test of whether an order lies within the inclusive bounds."""
    least = 1 if min_order is None else whole_number("the least order", min_order)
    most = math.inf if max_order is None else whole_number("the greatest order", max_order, least=max(least, 1))
    return lambda order: least <= order <= most


def library_group(library: str, degree: int, number: int) -> Group:
    if _checked_degree(library, degree) in _shipped(library):
        records = _records(library, degree)
        count, found = len(records), records[max(number - 1, 0) : number]
    else:
        count, found = _from_gap(library, degree, number)
    if not found:
        raise InputError(
            f"there is no {library} group number {excerpt(number)} of degree {degree}: they run from 1 to {count}"
        )
    return _group(library, found[0])


def groups_named(name: str) -> list[tuple[str, int, int]]:
    """The library, degree and number of each shipped group that GAP prints under this name."""
    wanted = "".join(name.casefold().split())
    return [
        (library, record["degree"], record["number"])
        for library in LIBRARIES
        for records in _shipped(library).values()
        for record in records
        if wanted and "".join(record["name"].casefold().split()) == wanted
    ]


def _library_name(library: str) -> str:
    if str(library).casefold() not in LIBRARIES:
        raise unknown_name("library", library, LIBRARIES)
    return library.casefold()


def _checked_degree(library: str, degree: int) -> int:
    degree = whole_number(f"the degree of a {library} group", degree, least=2)
    check_degree(degree)
    return degree


def _records(library: str, degree: int) -> list[Record]:
    return _shipped(library).get(degree) or _from_gap(library, degree, None)[1]


def _from_gap(library: str, degree: int, number: int | None) -> tuple[int, list[Record]]:
    shipped = f"symreduce ships the {library} groups up to degree {max(_shipped(library))}"
    answer = ask_gap(_data_folder() / "export.g", library, degree, number, context=shipped)
    if answer["count"] is None:
        raise LimitError(f"{shipped}, and this GAP installation has none of degree {degree}. Give generators instead")
    return answer["count"], answer["groups"]


def _group(library: str, record: Record) -> Group:
    generators = [[image - 1 for image in images] for images in record["generators"]]
    name = f"{library}:{record['degree']},{record['number']}"
    return with_known_order(Group(record["degree"], generators, name=name), record["order"])


def _data_folder() -> Path:
    installed = Path(__file__).with_name("data")
    return installed if installed.is_dir() else Path(__file__).parents[2] / "groups"


@cache
def _shipped(library: str) -> dict[int, list[Record]]:
    by_degree: dict[int, list[Record]] = {}
    for record in json.loads((_data_folder() / f"{library}.json").read_bytes())["groups"]:
        by_degree.setdefault(record["degree"], []).append(record)
    return by_degree
