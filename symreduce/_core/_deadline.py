"""How long work reports its progress, how many threads it uses, and for how long."""

import os
from collections.abc import Callable

from symreduce._core._errors import InputError, excerpt, whole_number
from symreduce._core._limits import MAX_THREADS

# Called with the stage's name, the work done, and the total where that is known.
Progress = Callable[[str, int, int | None], None]


def thread_count(threads: int | None) -> int:
    """The number of threads to run: by default, one per core that this process may use."""
    if threads is None:
        threads = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1
    return min(whole_number("threads", threads, least=1), MAX_THREADS)


def checked_time_limit(seconds: float | None) -> float | None:
    if seconds is not None and (not isinstance(seconds, int | float) or not 0 < seconds < 1e9):
        raise InputError(f"the time limit must be a positive number of seconds, not {excerpt(seconds)}")
    return seconds
