"""The time budget of a search, and the one depth-first walk that all searches here use."""

import math
import time
from collections.abc import Callable, Iterable, Iterator
from typing import TypeVar

from symreduce._core import Progress, checked_time_limit

DEFAULT_TIME_LIMIT = 60.0
_SECONDS_BETWEEN_REPORTS = 0.1

State = TypeVar("State")


class OutOfTime(Exception):
    """The budget is spent. Public functions catch this and say what is known."""


class Clock:
    """Long loops call `tick`, which reports progress and raises `OutOfTime` past the deadline."""

    def __init__(self, time_limit: float | None = None, progress: Progress | None = None) -> None:
        self.progress = progress
        self.deadline = time.monotonic() + (checked_time_limit(time_limit) or math.inf)
        self.ran_out = False
        self._next_report = 0.0
        self.begin("starting")

    def begin(self, stage: str, total: int | None = None) -> None:
        self._stage, self._total, self.done = stage, total, 0

    def tick(self) -> None:
        now = time.monotonic()
        if now > self.deadline:
            self.ran_out = True
            raise OutOfTime
        if self.progress is not None and now > self._next_report:
            self._next_report = now + _SECONDS_BETWEEN_REPORTS
            self.progress(self._stage, self.done, self._total)

    def relay(self, stage: str, done: int, total: int | None) -> None:
        """A progress callback that puts another part's work under this budget."""
        self._stage, self.done, self._total = stage, done, total
        self.tick()

    def within(self, share: float) -> "_Share":
        """A context in which only this share of the remaining time may be used. Running out ends the context."""
        return _Share(self, share)


class _Share:
    def __init__(self, clock: Clock, share: float) -> None:
        self._clock, self._share, self._deadline = clock, share, clock.deadline

    def __enter__(self) -> None:
        now = time.monotonic()
        self._clock.deadline = now + self._share * (self._deadline - now)

    def __exit__(self, kind: type[BaseException] | None, *_: object) -> bool:
        self._clock.deadline = self._deadline
        return kind is OutOfTime


def depth_first(start: State, successors: Callable[[State], Iterable[State]]) -> Iterator[State]:
    """Every state of a tree in preorder. Successors are drawn lazily, and depth costs no Python stack."""
    stack = [iter([start])]
    while stack:
        for state in stack[-1]:
            yield state
            stack.append(iter(successors(state)))
            break
        else:
            stack.pop()
