from collections.abc import Callable
from typing import TypeAlias

import numpy as np
from numpy.typing import NDArray

_Progress: TypeAlias = Callable[[str, int, int | None], object] | None
_Literals: TypeAlias = NDArray[np.int32]

def lex_clauses(
    starts: NDArray[np.int64], left: NDArray[np.int32], right: NDArray[np.int32], is_number: NDArray[np.bool_], top: int
) -> tuple[_Literals, NDArray[np.int64], int, _Literals, _Literals, _Literals, NDArray[np.int64]]:
    """Return the literals, starts, top, comparisons, ties, guards and stating of `src/clauses/lex.hpp`."""

def step_lines(
    literals: _Literals,
    starts: NDArray[np.int64],
    has_witness: NDArray[np.bool_],
    move_starts: NDArray[np.int64],
    variables: _Literals,
    images: _Literals,
    first: int,
    last: int,
    for_veripb: bool,
) -> str:
    """Return the lines of some clauses, whose witnesses' moves are `SignedMaps`; see `src/clauses/step_lines.hpp`."""

class ClauseSet:
    """A formula as a set of sets of literals, without tautologies. Repeated soft clauses add their weights.

    The code of a literal is twice the position of its variable in `variables`, plus 1 if it is negated.
    With `labels`, one for each literal, it is a set of rows, and `weights` numbers their kinds.
    """

    def __init__(
        self,
        literals: NDArray[np.int32],
        starts: NDArray[np.int64],
        weights: NDArray[np.uint64] | None,
        progress: _Progress = None,
        labels: NDArray[np.uint32] | None = None,
    ) -> None: ...
    def preserved_by(
        self,
        starts: NDArray[np.int64],
        variables: NDArray[np.int32],
        images: NDArray[np.int32],
        progress: _Progress = None,
    ) -> bool:
        """Say whether each of these `SignedMaps` keeps the clauses and their weights."""
    def refined(self, colours: NDArray[np.uint64], progress: _Progress = None) -> NDArray[np.uint64]:
        """For each code, a hash of its colour and of the colours in its clauses and in those of its negation."""

    @property
    def variables(self) -> NDArray[np.int32]:
        """The variables that occur in a clause, ascending."""

    @property
    def codes(self) -> NDArray[np.uint32]: ...
    @property
    def literals(self) -> NDArray[np.int32]:
        """The codes as DIMACS literals. Each use makes a new array."""

    @property
    def labels(self) -> NDArray[np.uint32]: ...
    @property
    def starts(self) -> NDArray[np.int64]: ...
    @property
    def weight_classes(self) -> NDArray[np.uint32]:
        """For each clause, a number that stands for its weight: 0 if it is only hard. Empty for a CNF."""
