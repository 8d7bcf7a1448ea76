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
    def next(self, progress: _Progress) -> tuple[int, _Numbers, _Numbers, int, int] | None:
        """An automorphism: its part's number, the moved vertices, their images, an orbit's size before and after."""

    def abandoned(self) -> list[tuple[int, _Numbers, _Numbers, _Numbers, _Numbers]]:
        """The parts that needed more backtracking than `patience`: number, vertices, colours, tails and heads."""
