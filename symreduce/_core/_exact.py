"""Reading numbers of any type exactly."""

import math
import operator
from collections.abc import Iterable
from typing import Any

from symreduce._core._errors import InputError, excerpt


def whole_multiples(numbers: Iterable[Any]) -> list[int]:
    """Return the numbers times the least whole number that makes them all whole."""
    from fractions import Fraction

    numbers = list(numbers)
    if all(type(number) is int for number in numbers):
        return numbers
    exact = []
    for number in numbers:
        try:
            exact.append(
                Fraction(*number.as_integer_ratio())
                if hasattr(number, "as_integer_ratio")
                else Fraction(operator.index(number))
            )
        except (TypeError, ValueError, OverflowError):
            raise InputError(f"a weight must be a finite number, not {excerpt(number)}") from None
    scale = math.lcm(*{each.denominator for each in exact})
    return [int(each * scale) for each in exact]
