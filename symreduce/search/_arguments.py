"""Checks on the numbers that a user gives to a model."""

import operator
from collections.abc import Iterable, Sequence
from itertools import islice
from typing import Any

from symreduce._core import InputError, LimitError, excerpt
from symreduce._native._search import MAX_SPAN, MAX_VALUE

MAX_VARIABLES = 1_000_000


def integer(what: str, value: Any, limit: int | None = MAX_VALUE) -> int:
    try:
        number = operator.index(value)
    except TypeError:
        raise InputError(f"{what} must be an integer, not {excerpt(value)}") from None
    if limit is not None and abs(number) > limit:
        raise LimitError(f"{what} must lie between -{limit:,} and {limit:,}, not {excerpt(value)}")
    return number


def listed(what: str, items: Any) -> list[Any]:
    if not isinstance(items, Iterable) or isinstance(items, str):
        raise InputError(f"{what} must be a list, not {excerpt(items)}")
    found = list(islice(items, MAX_SPAN + 1))
    if len(found) > MAX_SPAN:
        raise LimitError(f"{what} must have at most {MAX_SPAN:,} entries")
    return found


def integers(what: str, values: Any) -> tuple[int, ...]:
    return tuple(integer(f"each of {what}", value) for value in listed(what, values))


def distinct_integers(what: str, values: Any) -> tuple[int, ...]:
    numbers = integers(what, values)
    if len(set(numbers)) < len(numbers):
        raise InputError(f"{what} must be distinct, not {excerpt(numbers)}")
    return numbers


def domain(values: Any) -> Sequence[int]:
    """The values in ascending order, as a range if they have no gap."""
    if isinstance(values, range) and values.step == 1:
        ascending: Sequence[int] = values
    else:
        ascending = tuple(sorted(set(integers("a domain's values", values))))
    if not ascending:
        raise InputError("a domain needs at least one value")
    low, high = integer("a domain's value", ascending[0]), integer("a domain's value", ascending[-1])
    if high - low >= MAX_SPAN:
        raise LimitError(f"a domain may span at most {MAX_SPAN:,} values, not {low:,} to {high:,}")
    return range(low, high + 1) if len(ascending) == high - low + 1 else ascending
