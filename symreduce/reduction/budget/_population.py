"""A random sample of the assignments that a growing set of constraints allows."""

import math
import random
from collections.abc import Iterable

from symreduce._core import Deadline
from symreduce._native._images import Assignments, Growth
from symreduce.breaks import Pairs
from symreduce.reduction.complete._candidates import Candidates

ROWS = 16384
_MAX_BITS = 2**24
_REFILL_BELOW = 0.45
_SWEEPS = 32


class Population:
    """Each new constraint thins the rows. When few are left, new ones are grown that owe nothing to the old."""

    rows: Assignments
    log_share: float

    def __init__(
        self,
        candidates: Candidates,
        values: int,
        constraints: Iterable[Pairs],
        rng: random.Random,
        deadline: Deadline,
        size: int = ROWS,
    ) -> None:
        self._candidates = candidates
        self._rng = rng
        self._deadline = deadline
        self._size = max(512, min(size, _MAX_BITS // max(1, candidates.degree * (values - 1).bit_length())))
        self._empty = candidates.terms.table(values)
        self.constraints = list(constraints)
        self._refill()

    def add(self, constraint: Pairs) -> None:
        self.constraints.append(constraint)
        kept = self.rows.satisfying(self._candidates.packed([constraint]))
        if len(kept) < _REFILL_BELOW * self._size:
            self._refill()
        else:
            self.log_share += math.log(len(kept) / len(self.rows))
            self.rows = kept

    def _refill(self) -> None:
        empty = self._empty
        growth = Growth(empty.variables, empty.values, self.constraints, empty.literals)
        self._deadline.check()
        # This share only compares two sets. What is reported comes from samples that chose nothing.
        self.log_share, rows = growth.sample(2 * self._size, self._rng.getrandbits(64))
        self.rows = rows or self._walked()

    def _walked(self) -> Assignments:
        """Where every growth dies, walk from all zeros, which each lex-leader constraint allows."""
        rows = self._candidates.terms.table(self._empty.values, [0] * self._empty.variables).sample(self._size, 0)
        packed = self._candidates.packed(self.constraints)
        for _ in self._deadline.checking(range(_SWEEPS)):
            rows.wander(packed, 1, self._rng.getrandbits(64))
        return rows
