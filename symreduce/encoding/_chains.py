"""Lex constraints on literals, in arrays, and their clauses."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from itertools import chain, pairwise
from typing import Any

import numpy as np
from numpy.typing import NDArray

from symreduce._core import Starts, spans, starts_of
from symreduce._native._clauses import lex_clauses
from symreduce.symmetry import Literals32

# "The left literals are at most the right ones", in lex order with false before true.
LiteralPairs = tuple[tuple[int, int], ...]


@dataclass(frozen=True, eq=False)
class Chains:
    """Lex constraints. Number k compares `left` with `right`, from ``starts[k]`` to ``starts[k + 1]``."""

    starts: Starts
    left: Literals32
    right: Literals32

    @classmethod
    def of(cls, constraints: Sequence[LiteralPairs]) -> Chains:
        flat = np.fromiter(chain.from_iterable(chain.from_iterable(constraints)), np.int32)
        return cls(starts_of(list(map(len, constraints))), flat[::2].copy(), flat[1::2].copy())

    def __len__(self) -> int:
        return len(self.starts) - 1

    def __getitem__(self, number: int) -> LiteralPairs:
        own = slice(self.starts[number], self.starts[number + 1])
        return tuple(zip(self.left[own].tolist(), self.right[own].tolist(), strict=True))

    def __iter__(self) -> Iterator[LiteralPairs]:
        return map(self.__getitem__, range(len(self)))

    @property
    def lengths(self) -> NDArray[np.int64]:
        return np.diff(self.starts)

    def joined(self, other: Chains) -> Chains:
        starts = np.append(self.starts, other.starts[1:] + self.starts[-1])
        return Chains(starts, np.append(self.left, other.left), np.append(self.right, other.right))

    def cut(self, longest: Any, numbers: Any = slice(None)) -> Chains:
        """Return prefixes of the constraints with these numbers, given one greatest length or one for each."""
        lengths = np.minimum(self.lengths[numbers], longest)
        kept = spans(self.starts[:-1][numbers], lengths)
        return Chains(starts_of(lengths), self.left[kept], self.right[kept])

    def encoded(self, top: int, is_number: NDArray[np.bool_] | None = None) -> LexClauses:
        """Return the clauses, with new variables after `top`. A pair that `is_number` compares integers."""
        is_number = np.zeros(len(self.left), bool) if is_number is None else is_number
        literals, starts, last, comparisons, ties, guards, stating = lex_clauses(
            self.starts, self.left, self.right, is_number, top
        )
        return LexClauses(literals, starts, last, comparisons.reshape(-1, 3), ties.reshape(-1, 4), guards, stating)


@dataclass(frozen=True, eq=False)
class LexClauses:
    """The clauses of some lex constraints. The old variables determine the new ones, of which `top` is the last."""

    literals: Literals32
    starts: Starts
    top: int
    # Rows of a new variable, or 0 for true, and two integers. The variable means that the first is at most the second.
    comparisons: Literals32
    # Rows of a new variable and literals a, b and c. It means "a and (b or c)", in which a literal 0 is left out.
    ties: Literals32
    # For each pair, the literal that says that the pairs before it are tied, or 0 if it is a constraint's first.
    guards: Literals32
    # For each pair, the number of the clause that states it, or -1 if an earlier constraint has that clause. Each other
    # clause is part of the definition of the variable with which it starts.
    stating: NDArray[np.int64]

    def clauses(self) -> list[list[int]]:
        literals = self.literals.tolist()
        return [literals[start:end] for start, end in pairwise(self.starts.tolist())]

    def new_values(self, number: Callable[[int], int]) -> dict[int, bool]:
        """Return the new variables' values, given each old literal's number, which is positive if it is true."""
        values = {new: number(left) <= number(right) for new, left, right in self.comparisons.tolist() if new}

        def holds(literal: int) -> bool:
            return values[literal] if literal in values else literal != 0 and number(literal) > 0

        for new, before, one, other in self.ties.tolist():
            values[new] = (before == 0 or holds(before)) and (holds(one) or holds(other))
        return values
