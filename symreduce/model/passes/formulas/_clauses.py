"""The form in which the passes over a formula hand it on."""

from __future__ import annotations

from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from symreduce._core import Deadline, row_sums, starts_of
from symreduce._native._clauses import ClauseSet
from symreduce._native._lifting import Occurrences


class Count(NamedTuple):
    """A constraint that the number of true literals is one for which `allowed` has a 1."""

    literals: list[int]
    allowed: bytes

    @property
    def is_parity(self) -> bool:
        return b"\0\0" not in self.allowed and b"\1\1" not in self.allowed

    @property
    def is_gate(self) -> bool:
        """Whether it is a parity, or cares only whether all or none of its literals are true."""
        return self.is_parity or len(set(self.allowed[1:-1])) == 1


class Weighted(NamedTuple):
    """A bound on a weighted sum, which is known by what it allows, since many sets of weights say the same.

    Literals of one rank can change places. Two with the same `diagram` say the same of their literals, in order.
    """

    literals: list[int]
    diagram: bytes
    ranks: list[int]

    @property
    def is_gate(self) -> bool:
        return False


@dataclass(frozen=True, eq=False)
class HardPart:
    """A formula's hard clauses, and the counts that have replaced others of them.

    A pass returns this very object if it has nothing to do. Otherwise the solutions of its result are those of this,
    less the variables that it took out. It takes out none for which `is_kept`, which is indexed by positive literal.
    """

    clauses: ClauseSet
    is_kept: NDArray[np.bool_]
    counts: tuple[Count | Weighted, ...] = ()

    @cached_property
    def is_needed(self) -> NDArray[np.bool_]:
        """For each positive literal, whether something other than these clauses reads its variable."""
        is_needed = self.is_kept.copy()
        is_needed[abs(self.counted)] = True
        return is_needed

    @cached_property
    def occurrences(self) -> Occurrences:
        return Occurrences(self.clauses.codes, self.clauses.starts, self.is_needed[self.clauses.variables])

    @cached_property
    def counted(self) -> NDArray[np.int32]:
        """The literals of all the counts."""
        return np.array([literal for count in self.counts for literal in count.literals], np.int32)

    def literals_of(self, codes: NDArray[np.uint32]) -> NDArray[np.int32]:
        variables = self.clauses.variables[codes >> 1]
        literals: NDArray[np.int32] = np.where(codes & 1, -variables, variables)
        return literals

    def has_any(self, is_entry: NDArray[Any]) -> NDArray[np.bool_]:
        """Return for each clause whether one of its literals is such an entry."""
        return row_sums(is_entry, self.clauses.starts) > 0

    def rewritten(
        self,
        deadline: Deadline,
        *,
        without: NDArray[np.bool_] | None = None,
        literals: NDArray[np.int32] | None = None,
        added: tuple[NDArray[Any], NDArray[Any]] | None = None,
    ) -> HardPart:
        """Drop some clauses, replace the literals, of which 0 is false, and add clauses as literals and lengths."""
        starts, literals = self.clauses.starts, self.clauses.literals if literals is None else literals
        stays = np.ones(len(starts) - 1, bool) if without is None else ~without
        is_entry = np.repeat(stays, np.diff(starts)) & (literals != 0)
        literals, lengths = literals[is_entry], row_sums(is_entry, starts)[stays]
        if added is not None:
            literals, lengths = np.append(literals, added[0].astype(np.int32)), np.append(lengths, added[1])
        return replace(self, clauses=ClauseSet(literals, starts_of(lengths), None, deadline.report))
