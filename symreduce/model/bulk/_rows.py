"""Linear constraints on integer variables, in arrays."""

from __future__ import annotations

from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import NDArray

from symreduce._core import Deadline, Starts, ranks_of_keys, row_sums, starts_of
from symreduce._native._clauses import ClauseSet
from symreduce.symmetry import Literals32


@dataclass(frozen=True, eq=False)
class Rows:
    """Rows that each say ``lowest <= sum of weight * literal <= highest``, if all their conditions hold.

    A positive literal counts how far its variable is above its lowest value, and a negative one how far it is below
    its highest. Weights are positive, except that 0 marks a Boolean literal as a condition. No row repeats a variable.
    """

    starts: Starts
    literals: Literals32
    weights: NDArray[np.int64]
    lowest: NDArray[np.int64]
    highest: NDArray[np.int64]
    # Whether this is one sum that symmetries must keep, and from which a constant may be left out.
    is_objective: bool = field(default=False, kw_only=True)

    @classmethod
    def marking(cls, starts: Starts, literals: NDArray[Any], labels: NDArray[Any], kinds: NDArray[Any]) -> Rows:
        """Make rows that are no constraints. A symmetry must only keep their labels and their kinds."""
        return cls(starts, literals.astype(np.int32), labels.astype(np.int64), *[kinds.astype(np.int64)] * 2)

    def __len__(self) -> int:
        return len(self.lowest)

    def clause_set(self, deadline: Deadline) -> ClauseSet:
        kinds = np.where(self.is_clause, 0, 1 + ranks_of_keys(self.lowest, self.highest)).astype(np.uint64)
        return ClauseSet(
            self.literals, self.starts, kinds, deadline.report, ranks_of_keys(self.weights).astype(np.uint32)
        )

    @cached_property
    def is_clause(self) -> NDArray[np.bool_]:
        """For each row, whether it only asks for one of its literals to be true. `normalised` marks it so."""
        is_clause: NDArray[np.bool_] = (self.lowest == 1) & (self.highest == _CLAUSE)
        return is_clause

    def reaches(self, widths: NDArray[np.int64]) -> NDArray[np.int64]:
        """Return the most that each entry can add to its row, given each variable's highest minus its lowest value."""
        reaches: NDArray[np.int64] = self.weights * widths[abs(self.literals) - 1]
        return reaches

    def chosen(self, rows: NDArray[np.bool_], entries: NDArray[np.bool_] | None = None) -> Rows:
        """Return some of the rows, perhaps with only some of their entries."""
        if rows.all() and (entries is None or entries.all()):
            return self
        kept = np.repeat(rows, np.diff(self.starts)) & (True if entries is None else entries)
        starts = starts_of(row_sums(kept, self.starts)[rows])
        return Rows(
            starts,
            self.literals[kept],
            self.weights[kept],
            self.lowest[rows],
            self.highest[rows],
            is_objective=self.is_objective,
        )

    def joined(self, other: Rows) -> Rows:
        if not len(other):
            return self
        starts = np.append(self.starts, other.starts[1:] + self.starts[-1])
        names = ("literals", "weights", "lowest", "highest")
        return Rows(starts, *(np.append(getattr(self, name), getattr(other, name)) for name in names))

    def normalised(self, widths: NDArray[np.int64]) -> Rows:
        """Return equivalent rows that do not depend on the side of the inequality on which a sum was written.

        Rows that always hold go. Of a row and its mirror image the one with the higher range stays, or both if their
        ranges agree. A row that is a clause takes in its conditions.
        """
        lengths, reaches = np.diff(self.starts), self.reaches(widths)
        totals = row_sums(reaches, self.starts)
        lowest, highest = self.lowest.clip(0), np.where(self.is_clause, totals, np.minimum(self.highest, totals))
        is_kept, mirror = (lowest > 0) | (highest < totals), totals - highest
        is_turned = mirror > lowest
        lowest, highest = np.where(is_turned, mirror, lowest), np.where(is_turned, totals - lowest, highest)
        is_condition = self.weights == 0
        is_clause = (lowest == 1) & (highest == totals) & (row_sums(reaches > 1, self.starts) == 0)
        in_clause = np.repeat(is_clause, lengths)
        is_negated = np.where(is_condition, in_clause, np.repeat(is_turned, lengths))
        rows = Rows(
            self.starts,
            np.where(is_negated, -self.literals, self.literals),
            np.where(in_clause, 1, self.weights),
            lowest,
            np.where(is_clause, _CLAUSE, highest),
        )
        centred = rows.chosen(is_kept & ~is_clause & (lowest == totals - highest))
        twins = replace(centred, literals=np.where(centred.weights == 0, centred.literals, -centred.literals))
        return rows.chosen(is_kept).joined(twins)


# The `highest` of a clause, which no sum reaches.
_CLAUSE = 2**63 - 1
