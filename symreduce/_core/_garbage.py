"""Keeping Python's garbage collector out of work that makes many small objects and few cycles."""

import gc
from collections.abc import Iterator
from contextlib import contextmanager

_ALLOCATIONS_BETWEEN_COLLECTIONS = 200_000


@contextmanager
def rare_collections() -> Iterator[None]:
    """At Python's default rate, looking for garbage takes up to a third of such work."""
    thresholds = gc.get_threshold()
    if not 0 < thresholds[0] < _ALLOCATIONS_BETWEEN_COLLECTIONS:  # by the caller's choice, or in another thread
        yield
        return
    gc.set_threshold(_ALLOCATIONS_BETWEEN_COLLECTIONS)
    try:
        yield
    finally:
        gc.set_threshold(*thresholds)
