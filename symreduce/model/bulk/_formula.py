"""A SAT or MaxSAT formula, in arrays that hold millions of clauses."""

import operator
from collections import Counter
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field, replace
from itertools import chain, pairwise

import numpy as np
from numpy.typing import NDArray

from symreduce._core import Deadline, InputError, LimitError, excerpt, iterable, starts_of, whole_number
from symreduce._native._clauses import ClauseSet
from symreduce.symmetry import MAX_SAT_VARIABLES

MAX_CLAUSES = 500_000_000
MAX_WEIGHT = 2**63 - 1
# The weight of a hard clause.
HARD = 2**64 - 1


@dataclass(frozen=True, eq=False)
class FileForm:
    """What a DIMACS file holds beside its formula, so that it can be written again as it was."""

    # The WCNF format of 2022 has no header.
    has_header: bool = True
    # The weight that marks hard clauses in the older WCNF format.
    top: int | None = None
    # Whole lines, and for each the number of clauses before it, or -1 before the header.
    comments: bytes = b""
    comment_places: NDArray[np.int64] = field(default_factory=lambda: np.zeros(0, np.int64))


@dataclass(frozen=True, eq=False)
class Formula:
    """A formula is a list of clauses, exactly as they were given. Clause i is ``literals[starts[i]:starts[i + 1]]``."""

    variable_count: int
    literals: NDArray[np.int32]
    starts: NDArray[np.int64]
    # None for a CNF.
    weights: NDArray[np.uint64] | None = None
    # The ascending variables onto which solutions are projected, or None for all.
    projection: NDArray[np.int32] | None = None
    label: str = "the formula"
    # None for a formula that no file held.
    layout: FileForm | None = None
    # The soft clauses' weights if some are too large for `weights`, which then holds their ranks.
    large_weights: Counter[frozenset[int]] | None = None

    @classmethod
    def from_clauses(
        cls,
        clauses: Iterable[Iterable[int]],
        *,
        variable_count: int = 0,
        weights: Sequence[int | None] | None = None,
        projection: Iterable[int] | None = None,
    ) -> "Formula":
        """The formula of these lists of DIMACS literals. A weight of None makes its clause hard."""
        rows = [_listed(clause) for clause in iterable("the clauses", clauses)]
        literals = _literal_array(list(chain.from_iterable(rows)))
        starts = np.cumsum([0, *map(len, rows)], dtype=np.int64)
        shown = None if projection is None else np.unique(np.abs(_literal_array(list(projection))))
        count = max(
            whole_number("the number of variables", variable_count),
            int(np.abs(literals).max(initial=0)),
            0 if shown is None else int(shown.max(initial=0)),
        )
        if count > MAX_SAT_VARIABLES:
            raise past_variable_limit(excerpt(count))
        if weights is not None and len(weights) != len(rows):
            raise InputError(f"{len(weights)} weights were given for {len(rows)} clauses")
        weighed = None if weights is None else np.array([_checked_weight(weight) for weight in weights], np.uint64)
        return cls(count, literals, starts, weighed, shown)

    @property
    def clause_count(self) -> int:
        return len(self.starts) - 1

    def clauses(self) -> list[list[int]]:
        literals = self.literals.tolist()
        return [literals[start:end] for start, end in pairwise(self.starts.tolist())]

    def chosen(self, is_chosen: NDArray[np.bool_]) -> "Formula":
        """Return the formula of some of the clauses."""
        lengths, weights = np.diff(self.starts), None if self.weights is None else self.weights[is_chosen]
        literals = self.literals[np.repeat(is_chosen, lengths)]
        return replace(self, literals=literals, starts=starts_of(lengths[is_chosen]), weights=weights, layout=None)

    def with_hard(self, literals: NDArray[np.int32], starts: NDArray[np.int64]) -> "Formula":
        """Return the formula followed by more hard clauses."""
        weights = None if self.weights is None else np.append(self.weights, np.full(len(starts) - 1, HARD, np.uint64))
        starts = np.append(self.starts, self.starts[-1] + starts[1:])
        return replace(self, literals=np.append(self.literals, literals), starts=starts, weights=weights, layout=None)

    def hard_part(self) -> "Formula":
        """Return the hard clauses as a CNF."""
        return self if self.weights is None else replace(self.chosen(self.weights == HARD), weights=None)

    def hard_clauses(self) -> list[list[int]]:
        return self.hard_part().clauses()

    def soft_clauses(self) -> Counter[frozenset[int]]:
        """Return the total weight of each soft clause."""
        if self.large_weights is not None:
            return self.large_weights
        weights = Counter[frozenset[int]]()
        if self.weights is not None:
            for clause, weight in zip(self.clauses(), self.weights.tolist(), strict=True):
                if weight != HARD:
                    weights[frozenset(clause)] += weight
        return weights

    def clause_set(self, deadline: Deadline) -> ClauseSet:
        return ClauseSet(self.literals, self.starts, self.weights, deadline.report)


def past_variable_limit(number: str) -> LimitError:
    return LimitError(f"{number} is past the limit of {MAX_SAT_VARIABLES:,} variables")


def _listed(clause: Iterable[int]) -> list[int]:
    if type(clause) is list:
        return clause
    if isinstance(clause, str | bytes | dict) or not isinstance(clause, Iterable):
        raise InputError(f"a clause must be a list of literals, not {excerpt(clause)}")
    return list(clause)


def _literal_array(literals: list[int]) -> NDArray[np.int32]:
    if set(map(type, literals)) - {int}:
        for literal in literals:
            if not isinstance(literal, int | np.integer) or isinstance(literal, bool):
                raise InputError(f"a literal must be a whole number, not {excerpt(literal)}")
        literals = list(map(operator.index, literals))
    if literals and (greatest := max(max(literals), -min(literals))) > MAX_SAT_VARIABLES:
        raise past_variable_limit(excerpt(greatest))
    array = np.array(literals, np.int32)
    if not array.all():
        raise InputError("0 is not a literal: variables count from 1, and a list needs no 0 at its end")
    return array


def _checked_weight(weight: int | None) -> int:
    if weight is None:
        return HARD
    if (number := whole_number("a weight", weight)) > MAX_WEIGHT:
        raise LimitError(f"the weight {excerpt(number)} is past the limit of 2^63 - 1")
    return number
