from typing import TypeAlias

import numpy as np
from numpy.typing import NDArray

_Numbers: TypeAlias = NDArray[np.int64]

def fields(
    data: bytes, starts: _Numbers, ends: _Numbers
) -> tuple[NDArray[np.int32], NDArray[np.int32], _Numbers, _Numbers]:
    """Return for each field of the messages in these spans its message, its number, and its content's start and end."""

def varints(data: bytes, starts: _Numbers, ends: _Numbers) -> tuple[_Numbers, _Numbers]:
    """Return the integers in these spans, and how many each has."""
