"""Rows of different lengths in one array, where row i is ``items[starts[i]:starts[i + 1]]``."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

Starts = NDArray[np.int64]


def starts_of(lengths: Any) -> Starts:
    """Return where each row starts, followed by the total length."""
    starts = np.zeros(len(lengths) + 1, np.int64)
    np.cumsum(lengths, out=starts[1:])
    return starts


def owners_of(starts: Starts) -> NDArray[np.int32]:
    """Return the row of each item."""
    return np.repeat(np.arange(len(starts) - 1, dtype=np.int32), np.diff(starts))


def row_sums(items: NDArray[Any], starts: Starts) -> NDArray[np.int64]:
    """Return the sum of each row of integers. It is exact if it fits, since the running total may wrap around."""
    return np.diff(starts_of(items)[starts])


def spans(firsts: NDArray[Any], lengths: NDArray[Any]) -> NDArray[np.int64]:
    """Return the ranges that have these starts and lengths, one after another."""
    starts = starts_of(lengths)
    places: NDArray[np.int64] = np.repeat(firsts - starts[:-1], lengths) + np.arange(starts[-1])
    return places


def ranks_of_keys(*keys: NDArray[Any]) -> NDArray[np.int64]:
    """Number the distinct combinations of some keys from 0, in lexicographic order."""
    ranks = np.zeros(len(keys[0]), np.int64)
    for key in keys:
        if len(key) and key.min() < key.max():
            own = np.searchsorted(distinct_items(key), key)
            ranks = ranks * len(key) + own if ranks.any() else own
            ranks = ranks if ranks is own else np.searchsorted(distinct_items(ranks), ranks)
    return ranks


def distinct_items(items: NDArray[Any]) -> NDArray[Any]:
    """Return the items in ascending order, without repeats. `np.unique` is slower, and imports more."""
    ascending = np.sort(items)
    return ascending[np.append(True, ascending[1:] != ascending[:-1])] if len(items) else ascending
