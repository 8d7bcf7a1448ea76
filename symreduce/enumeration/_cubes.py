"""The pieces into which a search is cut."""

from collections.abc import Iterable
from dataclasses import dataclass

from symreduce.enumeration._problem import Row

# The rows that have a 1 at each positive entry's position and a 0 at each negative one's. Positions count from 1.
Cube = tuple[int, ...]


@dataclass(frozen=True)
class Stint:
    """A stint searches a cube for about so many seconds, for at most `quota` leaders beside the `known` ones."""

    cube: Cube
    known: frozenset[Row]
    quota: int
    seconds: float


@dataclass(frozen=True)
class Harvest:
    """A stint's new leaders, and whether its cube has no others.

    If it may have, `pivot` is a position on which it can be split. A solver that is `crowded` with clauses needs that.
    """

    rows: list[Row]
    finished: bool
    pivot: int | None
    crowded: bool


def halves(cube: Cube, pivot: int) -> tuple[Cube, Cube]:
    return (*cube, pivot), (*cube, -pivot)


def rows_in(cube: Cube, rows: Iterable[Row]) -> frozenset[Row]:
    mask = sum(1 << abs(entry) - 1 for entry in cube)
    ones = sum(1 << entry - 1 for entry in cube if entry > 0)
    return frozenset([row for row in rows if row & mask == ones])
