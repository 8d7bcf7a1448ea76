"""Constants among a user's variables."""

import operator
from collections.abc import Sequence
from typing import Any

from symreduce._core import InputError


def as_constant(value: Any) -> int | None:
    """Return `value` as a Python int if it is a Python or numpy integer or Boolean."""
    if type(value).__module__ == "numpy":
        value = value.item()
    return operator.index(value) if isinstance(value, int) else None


def plain(terms: Sequence[Any]) -> list[Any]:
    """Return `terms` with every constant as a Python int."""
    return [term if (constant := as_constant(term)) is None else constant for term in terms]


def not_a_variable(position: int, value: object, expected: str) -> InputError:
    return InputError(f"variable {position + 1} is of type {type(value).__name__}; expected {expected}")
