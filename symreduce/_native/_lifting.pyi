from collections.abc import Callable
from typing import TypeAlias

import numpy as np
from numpy.typing import NDArray

_Progress: TypeAlias = Callable[[str, int, int | None], object] | None
_Flags: TypeAlias = NDArray[np.uint8]
_Codes: TypeAlias = NDArray[np.uint32]

def may_have_gates(codes: _Codes, starts: NDArray[np.int64]) -> bool:
    """Say whether some clause has under three literals, or two seem to have the same variables."""

class Occurrences:
    """The clauses of a `ClauseSet`, by their codes, and for each of its variables whether it must stay."""

    def __init__(self, codes: NDArray[np.uint32], starts: NDArray[np.int64], kept: NDArray[np.bool_]) -> None: ...
    def counters(self, progress: _Progress) -> tuple[_Codes, list[tuple[int, bytes, list[int]]], _Flags, bool]:
        """Return all the counters' inputs, the counters, the clauses they replace, and whether other gates remain.

        A counter is the end of its inputs, and either `Count.allowed` and no ranks, or the rest of a `Weighted`.
        """
    def flattened(self, progress: _Progress) -> tuple[_Flags, _Codes, NDArray[np.int64]]:
        """Return the clauses of nested gates, and the codes and lengths of those that replace them, or empty arrays."""
    def equivalents(self, progress: _Progress) -> _Codes:
        """Return for each code the least one that clauses of two literals make equivalent to it."""
    def true_literals(self, settling: int, progress: _Progress) -> _Flags:
        """Say for each code whether units force it, or it is pure as `Settling` says. It is empty on a conflict."""
    def subsumed(self, progress: _Progress) -> _Flags:
        """Say for each clause whether a shorter one implies it."""
    def reporting(self, progress: _Progress) -> _Flags:
        """Say for each variable whether it is the output of a gate that only other such gates read."""
