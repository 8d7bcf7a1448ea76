"""The steps of a plan, in arrays."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from typing import overload

import numpy as np
from numpy.typing import NDArray

from symreduce._core import Starts, starts_of
from symreduce.model import Formula
from symreduce.planning._plan import FixingStep
from symreduce.symmetry import Literals32, SignedMaps

# The grounds of `src/fixing/fixer.hpp`.
IMPLIED, PURE, SYMMETRIC = range(3)


@dataclass(frozen=True, eq=False)
class Steps(Sequence[FixingStep]):
    """Each witness makes its clause's first literal true. Its other `moves` are there only if a proof was announced."""

    literals: Literals32
    starts: Starts
    grounds: NDArray[np.uint8]
    moves: SignedMaps

    @classmethod
    def empty(cls) -> Steps:
        return cls(np.zeros(0, np.int32), np.zeros(1, np.int64), np.zeros(0, np.uint8), SignedMaps.of([]))

    def __len__(self) -> int:
        return len(self.grounds)

    @overload
    def __getitem__(self, place: int) -> FixingStep: ...
    @overload
    def __getitem__(self, place: slice) -> list[FixingStep]: ...
    def __getitem__(self, place: int | slice) -> FixingStep | list[FixingStep]:
        if isinstance(number := range(len(self))[place], range):
            return [self[each] for each in number]
        clause = tuple(self.literals[self.starts[number] : self.starts[number + 1]].tolist())
        if self.grounds[number] == IMPLIED:
            return FixingStep(clause)
        own = slice(self.moves.starts[number], self.moves.starts[number + 1])
        witness = dict(zip(self.moves.variables[own].tolist(), self.moves.images[own].tolist(), strict=True))
        witness[abs(clause[0])] = clause[0] > 0
        return FixingStep(clause, witness)

    def joined(self, other: Steps) -> Steps:
        return Steps(
            np.append(self.literals, other.literals),
            starts_of(np.append(np.diff(self.starts), np.diff(other.starts))),
            np.append(self.grounds, other.grounds),
            SignedMaps.joined([self.moves, other.moves]),
        )


def clauses_of(steps: Sequence[FixingStep]) -> Formula:
    """Return the steps' clauses, without working out a witness."""
    if isinstance(steps, Steps):
        return Formula(int(abs(steps.literals).max(initial=0)), steps.literals, steps.starts)
    return Formula.from_clauses(step.clause for step in steps)
