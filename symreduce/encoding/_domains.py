"""The values that a variable may take."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from dataclasses import dataclass

from symreduce._core import LimitError, rough

MAX_LISTED_VALUES = 1000


@dataclass(frozen=True)
class Domain:
    """A set of integers as ascending, disjoint, closed intervals, so that a wide one costs nothing."""

    intervals: tuple[tuple[int, int], ...]

    @classmethod
    def between(cls, lowest: int, highest: int) -> Domain:
        return cls(((lowest, highest),))

    @classmethod
    def of(cls, values: Iterable[int]) -> Domain:
        return cls.union(cls.between(value, value) for value in values)

    @classmethod
    def union(cls, domains: Iterable[Domain]) -> Domain:
        merged: list[tuple[int, int]] = []
        for low, high in sorted({interval for domain in domains for interval in domain.intervals}):
            if merged and low <= merged[-1][1] + 1:
                merged[-1] = (merged[-1][0], max(merged[-1][1], high))
            else:
                merged.append((low, high))
        return cls(tuple(merged))

    @property
    def lowest(self) -> int:
        return self.intervals[0][0]

    @property
    def highest(self) -> int:
        return self.intervals[-1][1]

    @property
    def size(self) -> int:
        return sum(high - low + 1 for low, high in self.intervals)

    def floor(self, value: int) -> int:
        """The greatest member that is at most `value`, which is not below `lowest`."""
        return next(min(high, value) for low, high in reversed(self.intervals) if low <= value)

    def __iter__(self) -> Iterator[int]:
        if self.size > MAX_LISTED_VALUES:
            raise LimitError(
                f"this encoding takes the values one by one, and {rough(self.size)} are past its limit of "
                f"{MAX_LISTED_VALUES:,}; narrow the domains, or use lex constraints in CP-SAT, CPMpy or MiniZinc"
            )
        return (value for low, high in self.intervals for value in range(low, high + 1))
