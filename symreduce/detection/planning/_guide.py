"""What the choice of a variable order and of polarities wants to know about a model."""

from collections.abc import Mapping
from functools import cached_property
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    import numpy as np
    from numpy.typing import NDArray

    from symreduce.formats import Formula


class Guide:
    """A guide ranks the literals of a model. This one knows no model, and prefers nothing.

    Attributes
    ----------
    size : int
        The number of the model's constraints.
    leading : frozenset of int
        Variables that come before all others, such as those of a projection.
    """

    size = 0
    leading: frozenset[int] = frozenset()

    def force(self, literal: int) -> float:
        """How much follows from making the literal true."""
        return 0.0

    def neighbours(self, variable: int) -> Mapping[int, float]:
        """The variables that share constraints with this one, and how tightly."""
        return {}


class _ClauseGuide(Guide):
    """A clause of k literals counts for 2 ** -k, the share of assignments that it forbids."""

    def __init__(self, formula: "Formula") -> None:
        self._formula = formula
        self.size = formula.clause_count
        self.leading = frozenset(() if formula.projection is None else formula.projection.tolist())

    def force(self, literal: int) -> float:
        return self._forces[self._formula.variable_count - literal]

    def neighbours(self, variable: int) -> Mapping[int, float]:
        import numpy as np

        starts = self._formula.starts
        keys = self._occurrences
        first, last = np.searchsorted(keys, [variable << 32, variable + 1 << 32])
        clauses = keys[first:last] & 0xFFFFFFFF
        lengths = starts[clauses + 1] - starts[clauses]
        positions = np.repeat(starts[clauses] - np.cumsum(lengths) + lengths, lengths) + np.arange(lengths.sum())
        others, where = np.unique(abs(self._formula.literals[positions]), return_inverse=True)
        ties = np.bincount(where, np.repeat(_share(lengths), lengths))
        return dict(zip(others.tolist(), ties.tolist(), strict=True))

    @cached_property
    def _occurrences(self) -> "NDArray[np.int64]":
        """Each occurrence as its variable in the high half and its clause in the low half, ascending."""
        import numpy as np

        keys = abs(self._formula.literals).astype(np.int64) << 32
        keys |= np.repeat(np.arange(self.size), np.diff(self._formula.starts))
        keys.sort()
        return keys

    @cached_property
    def _forces(self) -> list[float]:
        import numpy as np

        formula, lengths = self._formula, np.diff(self._formula.starts)
        shares = np.repeat(_share(lengths), lengths)
        sums = np.bincount(formula.literals + formula.variable_count, shares, 2 * formula.variable_count + 1)
        forces: list[float] = sums.tolist()
        return forces


def _share(lengths: "NDArray[np.int64]") -> "NDArray[np.float64]":
    # Sums of these are exact, so they do not depend on the order of the clauses.
    shares: NDArray[np.float64] = 0.5 ** lengths.clip(max=24)
    return shares


def clause_guide(formula: "Formula") -> Guide:
    return _ClauseGuide(formula)
