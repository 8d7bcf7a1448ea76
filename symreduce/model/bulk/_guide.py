"""Which literals matter most to the clauses or rows that a model holds in bulk."""

from collections.abc import Mapping
from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import NDArray

from symreduce._core import distinct_items, owners_of, row_sums, spans
from symreduce.model._domains import Domains
from symreduce.model.bulk._formula import Formula
from symreduce.model.bulk._rows import Rows

# A constraint on more variables than this ties none of them closely.
WIDEST = 24
# So many entries of rows weigh as much as one clause.
_ENTRIES_PER_CLAUSE = 8


class BulkGuide:
    """A clause of k literals counts for 2 ** -k, the share of assignments that it forbids."""

    def __init__(self, block: Formula | Rows, domains: Domains) -> None:
        self._block, self._domains, self._lengths = block, domains, np.diff(block.starts)
        self.size = len(self._lengths) + (len(block.literals) // _ENTRIES_PER_CLAUSE if isinstance(block, Rows) else 0)
        # Sums of these are exact, so they do not depend on the order of the clauses.
        self._shares = 0.5 ** self._lengths.clip(max=WIDEST)

    def forces(self, top: int) -> NDArray[Any]:
        """Return how much follows from making each literal true, from ``-top`` to `top`."""
        block, lengths = self._block, self._lengths
        if isinstance(block, Formula):
            return np.bincount(top - block.literals, np.repeat(self._shares, lengths), 2 * top + 1)
        forces = np.bincount(top - block.literals, np.repeat(self._shares * block.is_clause, lengths), 2 * top + 1)
        sums, (lowest, highest) = block.chosen(~block.is_clause), self._domains.bounds()
        totals = row_sums(sums.reaches(highest - lowest), sums.starts)
        for sign, slack in ((1, sums.highest), (-1, totals - sums.lowest)):
            taken = (sums.weights / np.repeat(slack.clip(1), np.diff(sums.starts))).clip(max=1) ** 2 / 4
            forces += np.bincount(top + sign * sums.literals, taken, 2 * top + 1)
        return forces

    def neighbours(self, variable: int) -> Mapping[int, float]:
        """Return the variables that share constraints with this one, and how tightly. They count from 1."""
        block, keys = self._block, self._occurrences
        first, last = np.searchsorted(keys, [variable << 32, variable + 1 << 32])
        rows = keys[first:last] & 0xFFFFFFFF
        shares = (
            self._shares[rows]
            if isinstance(block, Formula)
            else np.where(block.is_clause[rows], self._shares[rows], 0.25)
        )
        others = abs(block.literals[spans(block.starts[rows], self._lengths[rows])])
        distinct = distinct_items(others)
        ties = np.bincount(np.searchsorted(distinct, others), np.repeat(shares, self._lengths[rows]))
        return dict(zip(distinct.tolist(), ties.tolist(), strict=True))

    @cached_property
    def _occurrences(self) -> NDArray[np.int64]:
        """Each occurrence as its variable in the high half and its row in the low half, ascending."""
        keys: NDArray[np.int64] = abs(self._block.literals).astype(np.int64) << 32
        keys |= owners_of(self._block.starts)
        if isinstance(self._block, Rows):
            keys = keys[np.repeat(self._lengths <= WIDEST, self._lengths)]
        keys.sort()
        return keys
