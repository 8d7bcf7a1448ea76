from collections.abc import Callable
from typing import TypeAlias

import numpy as np
from numpy.typing import NDArray

_Progress: TypeAlias = Callable[[str, int, int | None], object] | None
_Numbers: TypeAlias = NDArray[np.uint32]

class PartSearches:
    """Splits a graph into independent parts, and searches each; see `src/automorphisms/search.hpp`."""

    def __init__(
        self, colours: _Numbers, tails: _Numbers, heads: _Numbers, patience: int, progress: _Progress
    ) -> None: ...
    def advance(self, telling: int, progress: _Progress) -> bool:
        """Search for a moment, and say whether more is left. Only moves of vertices below `telling` are kept."""
    def take(self) -> tuple[NDArray[np.int64], _Numbers, _Numbers, _Numbers]:
        """Return what has been found, also after an error: starts, moved vertices, their images, and growths.

        A growth is three numbers: the part's, and an orbit's size before and after.
        """
    def abandoned(self) -> list[tuple[int, _Numbers, _Numbers, _Numbers, _Numbers]]:
        """The parts that needed more backtracking than `patience`: number, vertices, colours, tails and heads."""
