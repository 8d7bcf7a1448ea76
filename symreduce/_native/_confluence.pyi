from collections.abc import Sequence
from typing import TypeAlias

_Pair: TypeAlias = tuple[int, int]

class LevelClosure:
    """Closures under a set of constraints on at most 256 variables.

    A level has a byte for each variable, with the least variable of its class. An order has bit `a * degree + b` set
    when a <= b, low bytes first. A row is the order that it waits for, and then three bytes for each tie: its two
    variables, and whether the later ties wait for their equality.
    """

    def __init__(self, degree: int, constraints: Sequence[Sequence[_Pair]]) -> None: ...
    def cut(self, lengths: Sequence[tuple[int, int]]) -> None:
        """From now on the constraints of these ascending indices have only so many pairs, and all others are whole."""

    def above(self, level: bytes, equal: Sequence[_Pair]) -> bytes:
        """The classes once the level's classes and these pairs are equal."""

    def order_of(self, level: bytes) -> bytes:
        """All that follows from the equalities of the level."""

    def close(
        self, level: bytes, order: bytes, equal: Sequence[_Pair], rows: Sequence[bytes], goal: _Pair | None
    ) -> bytes:
        """What follows within the level's classes from the order, the pairs and the rows; or part, with the goal."""
