from typing import TypeAlias

import numpy as np
from numpy.typing import NDArray

_Numbers: TypeAlias = NDArray[np.int32]

def tables(
    starts: NDArray[np.int64], variables: _Numbers, images: _Numbers, places: _Numbers
) -> tuple[_Numbers, _Numbers, _Numbers, _Numbers]:
    """Return the heights, widths, cells and homes of `src/tables/tables.hpp`."""

def least_joined(left: _Numbers, right: _Numbers, top: int) -> _Numbers:
    """Return for each variable up to `top` a literal of the least variable to which the pairs of literals join it."""
