"""A random sample of the assignments that a growing set of constraints allows, by multilevel splitting."""

import math
import random

from symreduce._core import Deadline
from symreduce._native._images import Assignments
from symreduce.breaks import Pairs
from symreduce.reduction.complete._candidates import Candidates

ROWS = 16384
_MAX_BITS = 2**24
_SWEEPS = 8
_REFILL_BELOW = 0.6


class Population:
    """Each new constraint thins the rows; copies of the rest then wander apart until the sample is fresh again."""

    def __init__(
        self, candidates: Candidates, values: int, rng: random.Random, deadline: Deadline, size: int = ROWS
    ) -> None:
        self._candidates = candidates
        self._rng = rng
        self._deadline = deadline
        self._size = max(512, min(size, _MAX_BITS // max(1, candidates.degree * values.bit_length())))
        self.constraints: list[Pairs] = []
        # The product of the shares that survived each step estimates the number of solutions.
        sizes = candidates.terms.domains(values)
        self.log_count = math.fsum(map(math.log, sizes))
        # Every constraint allows all zeros. Without value maps it allows the top too, from which a walk spreads sooner.
        terms = candidates.terms
        self.rows = self._solution = terms.table(values, [0] * terms.count) if terms.sizes else terms.top(values)
        # A draw outside the domain leaves a value as it was, so it takes several sweeps to forget the start.
        self._refill(self.rows, sweeps=1 if values.bit_count() == 1 and len(set(sizes)) < 2 else 16)

    def add(self, constraint: Pairs) -> None:
        self.constraints.append(constraint)
        kept = self.rows.satisfying(self._candidates.packed([constraint]))
        self.log_count += math.log(max(len(kept), 0.5) / len(self.rows))
        self.rows = kept
        if not kept:
            self._refill(self._solution, sweeps=4 * _SWEEPS)
        elif len(kept) < _REFILL_BELOW * self._size:
            self._refill(kept, sweeps=_SWEEPS)

    def _refill(self, rows: Assignments, sweeps: int) -> None:
        rows, packed = rows.sample(self._size, self._rng.getrandbits(64)), self._candidates.packed(self.constraints)
        for _ in range(sweeps):
            self._deadline.check()
            rows.wander(packed, 1, self._rng.getrandbits(64))
        self.rows = rows
