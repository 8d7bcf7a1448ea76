"""Whole numbers of any length. `str` and `int` take quadratic time, and refuse more than 4,300 digits."""

from collections.abc import Iterable
from functools import cache

# Below the least limit that Python can be given.
_SHORT = 600


def decimal_text(number: int) -> str:
    """The digits of a number that is not negative."""
    import decimal

    exact = decimal.Context(prec=decimal.MAX_PREC, Emax=decimal.MAX_EMAX)
    power_of_two = cache(lambda bits: exact.power(2, bits))

    def converted(value: int, bits: int) -> decimal.Decimal:
        if bits <= _SHORT:
            return decimal.Decimal(value)
        half = bits // 2
        high, low = converted(value >> half, bits - half), converted(value & ((1 << half) - 1), half)
        return exact.fma(high, power_of_two(half), low)

    return str(converted(number, number.bit_length()))


def decimal_value(digits: str) -> int:
    """The inverse of `decimal_text`."""
    if len(digits) <= _SHORT:
        return int(digits)
    half = len(digits) // 2
    power_of_five: int = 5**half
    return (decimal_value(digits[:-half]) * power_of_five << half) + decimal_value(digits[-half:])


def long_product(factors: Iterable[int]) -> int:
    """The product of very many numbers, taken in pairs so that few of the multiplications are long."""
    row = [1, *factors]
    while len(row) > 1:
        row = [one * other for one, other in zip(row[::2], [*row[1::2], 1], strict=False)]
    return row[0]
