"""What learning from non-leaders needs of a solver."""

from abc import ABC, abstractmethod
from collections.abc import Generator, Sequence
from typing import NamedTuple

from symreduce.encoding import Chains


class Solution(NamedTuple):
    """The values that were asked for, and any lines that the model prints."""

    values: tuple[int, ...]
    lines: tuple[str, ...] = ()


class ListingSolver(ABC):
    """Lists the solutions of a private copy of a model while lex constraints are added. It may raise `OutOfTime`."""

    # How many solutions cost as much as starting again. With 0 the solver is incremental, and never repeats one.
    restart_cost: int

    @abstractmethod
    def solutions(self, variables: Sequence[int]) -> Generator[Solution, None, None]:
        """Yield these variables' values in each solution. Those that an earlier call gave may be left out."""

    @abstractmethod
    def post(self, constraints: Chains) -> None:
        """Add constraints on the plan's literals, between two calls of `solutions`."""

    def close(self) -> None:  # noqa: B027
        """Free the solver."""
