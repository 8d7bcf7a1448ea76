"""From the tokens of the text notation to variables: letters, x1 x2 ..., or names that the text declares."""

import json
import re
from collections.abc import Callable

from symreduce._core import InputError, check_family_size, excerpt, unknown_name
from symreduce.breaks._notation import quoted

_INDEXED = re.compile(r"x(?:_?(\d{1,18})|\[(\d{1,18})\])", re.IGNORECASE | re.ASCII)


Resolver = Callable[[str], list[int]]


def unquoted(token: str) -> str:
    try:
        return str(json.loads(token)) if token.startswith('"') else token
    except ValueError:
        raise InputError(f"{excerpt(token)} is not a valid quoted name") from None


def declared_resolver(variables: tuple[str, ...]) -> Resolver:
    exact = {name: point for point, name in enumerate(variables)}
    folded = {name.casefold(): point for name, point in exact.items()}
    if len(folded) < len(exact):
        folded = {}

    def find(name: str) -> int | None:
        return exact.get(name, folded.get(name.casefold()))

    def resolve(token: str) -> list[int]:
        name = unquoted(token)
        for pieces in ([name], list(token)):
            points = [point for piece in pieces if (point := find(piece)) is not None]
            if len(points) == len(pieces):
                return points
        raise unknown_name("variable", name, map(quoted, variables))

    return resolve


def _letter_points(token: str) -> list[int]:
    if not (token.isascii() and token.isalpha()):
        raise _undeclared(token)
    return [ord(letter) - ord("A") for letter in token.upper()]


def _indexed_points(token: str) -> list[int]:
    if _INDEXED.sub("", token):
        raise _undeclared(token)
    numbers = [int(plain or bracketed) for plain, bracketed in _INDEXED.findall(token)]
    if min(numbers) == 0:
        raise InputError("x0 does not exist: variables are counted from 1")
    check_family_size(max(numbers), "variable ")
    return [number - 1 for number in numbers]


def _undeclared(token: str) -> InputError:
    return InputError(
        f"unknown variable {excerpt(token)}. Write all variables as letters (ABD <= BCE) or all as x1 x2 ..., "
        "or list your own names in order on a line '# variables: ...'"
    )


def default_resolver(sides: list[tuple[int, list[str]]]) -> Resolver:
    """Letters from A, or x1, x2, ...; the first token decides which. Each side comes with its line."""
    if sides and _INDEXED.match(sides[0][1][0]):
        return _indexed_points
    for number, side in sides:
        if len(side) > 1 and max(map(len, side)) > 1:
            raise InputError(f"line {number}: {_undeclared(max(side, key=len))}")
    return _letter_points
