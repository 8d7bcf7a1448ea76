"""What a lex constraint on a neutral model compares."""

from collections.abc import Mapping, Set
from typing import NamedTuple, Protocol


class Column(NamedTuple):
    """A column is a variable's value, or whether it has a given `value`. Reflecting it reverses its order."""

    variable: int
    value: int | None = None
    is_reflected: bool = False


class Lowering(Protocol):
    """What moving a hint needs of a break."""

    @property
    def moved(self) -> Set[int]:
        """The variables that the break's group moves."""

    def lowered(self, values: Mapping[int, int]) -> dict[int, int]:
        """An image of an assignment of those variables that the break allows."""
