"""A time limit and a progress callback in one."""

import time

from symreduce._core import Progress, checked_time_limit, thread_count


class OutOfTime(Exception):
    """The time limit has passed."""


STOPS = (OutOfTime, KeyboardInterrupt)


class Watch:
    """Long work reports here, and is stopped from here."""

    def __init__(self, time_limit: float | None, threads: int | None, progress: Progress | None) -> None:
        time_limit = checked_time_limit(time_limit)
        self.threads = thread_count(threads)
        self.has_limit = time_limit is not None
        self._deadline = None if time_limit is None else time.monotonic() + time_limit
        self._progress = progress
        self.solver_calls = 0

    def check(self) -> None:
        if self._deadline is not None and time.monotonic() >= self._deadline:
            raise OutOfTime

    def report(self, stage: str, done: int, total: int | None = None) -> None:
        if self._progress is not None:
            self._progress(stage, done, total)
        self.check()
