"""The one deadline, which carries the time limit, progress and Ctrl-C through all long work."""

import math
import threading
import time
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager, suppress
from typing import TypeVar

from symreduce._core._errors import InputError, excerpt

# Called with the stage's name, the work done, and the total where that is known.
Progress = Callable[[str, int, int | None], None]
Item = TypeVar("Item")

_SECONDS_BETWEEN_TICKS = 0.1


def checked_time_limit(seconds: float | None) -> float | None:
    if seconds is not None and (not isinstance(seconds, int | float) or not 0 < seconds < 1e9):
        raise InputError(f"the time limit must be a positive number of seconds, not {excerpt(seconds)}")
    return seconds


class OutOfTime(Exception):
    """The deadline has passed. Public functions catch this and say what is known."""


# What ends work early. Work that keeps its best result so far treats both alike.
STOPS = (OutOfTime, KeyboardInterrupt)


def stop_text(stop: BaseException) -> str:
    """Say which of the `STOPS` ended some work."""
    return f"{'Ctrl-C' if isinstance(stop, KeyboardInterrupt) else 'the time limit'} ended the search"


class Deadline:
    """A deadline is the moment at which work must stop, with the callback that hears of its progress.

    Every method that long work calls raises `OutOfTime` once that moment has passed. Native code takes `report` as
    its progress callback, so the same exception unwinds it.
    """

    def __init__(self, time_limit: float | None = None, progress: Progress | None = None) -> None:
        self.has_limit = checked_time_limit(time_limit) is not None
        self.ran_out = False
        self._end = time.monotonic() + (time_limit or math.inf)
        self._latest = math.inf
        self._progress = progress
        self._next_tick = 0.0
        self.begin("starting")

    def __reduce__(self) -> tuple[type["Deadline"], tuple[()]]:
        """A copy has no limit and no callback: neither means anything in another process."""
        return Deadline, ()

    def remaining(self) -> float:
        """The seconds that are left; infinite without a limit."""
        return max(self._end - time.monotonic(), 0.0)

    def as_time_limit(self) -> float | None:
        """What is left, for a solver or a public function that keeps the time itself and wants a positive number."""
        return max(self.remaining(), 1e-6) if self.has_limit else None

    def without_limit(self) -> "Deadline":
        """Return a deadline with the same progress, for work that must be finished however late it is."""
        return Deadline(None, self._progress)

    def cancel(self) -> None:
        """Make the deadline pass now, which stops work on another thread too."""
        self._end = self._latest = time.monotonic()

    def check(self) -> None:
        if time.monotonic() >= self._end:
            self.ran_out = True
            raise OutOfTime

    def checking(self, items: Iterable[Item]) -> Iterator[Item]:
        """The items, with a check before each."""
        for item in items:
            self.check()
            yield item

    def report(self, stage: str, done: int, total: int | None = None) -> None:
        if self._progress is not None:
            self._progress(stage, done, total)
        self.check()

    def begin(self, stage: str, total: int | None = None) -> None:
        """Start a stage whose loops count in `done` and call `tick`."""
        self._stage, self._total, self.done = stage, total, 0

    def tick(self) -> None:
        """A check that is cheap enough for an inner loop, and reports the stage now and then."""
        if (now := time.monotonic()) >= self._next_tick or now >= self._end:
            self._next_tick = now + _SECONDS_BETWEEN_TICKS
            self.report(self._stage, self.done, self._total)

    @contextmanager
    def within(self, share: float) -> Iterator[None]:
        """A context that may use only this share of the remaining time. Running out ends the context."""
        end, self._end = self._end, time.monotonic() + share * self.remaining()
        try:
            with suppress(OutOfTime):
                yield
        finally:
            self._end = min(end, self._latest)


@contextmanager
def ctrl_c_deferred() -> Iterator[Callable[[], bool]]:
    """Hold back a first Ctrl-C until the context ends. The function given tells of one, and takes it over."""
    import signal

    waiting = list[bool]()
    if (
        threading.current_thread() is not threading.main_thread()
        or signal.getsignal(signal.SIGINT) is not signal.default_int_handler
    ):
        yield lambda: False
        return

    def defer(*_: object) -> None:
        waiting.append(True)
        signal.signal(signal.SIGINT, signal.default_int_handler)

    signal.signal(signal.SIGINT, defer)
    try:
        yield lambda: bool(waiting) and waiting.pop()
    finally:
        signal.signal(signal.SIGINT, signal.default_int_handler)
    if waiting:
        raise KeyboardInterrupt


def interruptible(
    work: Callable[[threading.Event], Item], stop: Callable[[], object] = lambda: None, deadline: Deadline | None = None
) -> Item:
    """Run a solver so that Ctrl-C raises `KeyboardInterrupt`.

    On the main thread, solvers take the signal for themselves: CP-SAT then looks as if it had timed out, and PySAT
    jumps out of its C++ code. On Ctrl-C, or at the deadline, the event given to `work` is set and `stop` is called
    until `work` returns.
    """
    cancelled, finished = threading.Event(), threading.Event()
    results: list[Item] = []
    errors: list[BaseException] = []

    def run() -> None:
        try:
            results.append(work(cancelled))
        except BaseException as error:
            errors.append(error)
        finally:
            finished.set()

    thread = threading.Thread(target=run)
    try:
        thread.start()
        while not finished.wait(0.05):
            (deadline or Deadline()).check()
    finally:
        cancelled.set()
        # A stop that arrives before the search has begun is lost, so keep asking.
        while thread.is_alive() and not finished.is_set():
            stop()
            finished.wait(0.05)
    if errors:
        raise errors.pop()
    return results[0]
