from collections.abc import Callable
from typing import TypeAlias

import numpy as np
from numpy.typing import NDArray

_Progress: TypeAlias = Callable[[str, int, int | None], object] | None
_Flags: TypeAlias = NDArray[np.uint8]

class Occurrences:
    """The clauses of a `ClauseSet`, by their codes, and for each of its variables whether it must stay."""

    def __init__(self, codes: NDArray[np.uint32], starts: NDArray[np.int64], kept: NDArray[np.bool_]) -> None: ...
    def counters(self, progress: _Progress) -> tuple[NDArray[np.uint32], NDArray[np.int64], _Flags, _Flags, bool]:
        """Return the counters' inputs and starts, whether each count is allowed, and the clauses they replace.

        Last comes whether some gates became part of no counter.
        """
    def true_literals(self, settling: int, progress: _Progress) -> _Flags:
        """Say for each code whether units force it, or it is pure as `Settling` says. It is empty on a conflict."""
    def subsumed(self, progress: _Progress) -> _Flags:
        """Say for each clause whether a shorter one implies it."""
    def reporting(self, progress: _Progress) -> _Flags:
        """Say for each variable whether it is the output of a gate that only other such gates read."""
