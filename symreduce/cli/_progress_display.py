"""Progress on stderr."""

import sys
import threading
import time
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager
from typing import Any

from symreduce._core import Progress
from symreduce.cli._output import note

_QUIET_SECONDS = 1.0
_SECONDS_BETWEEN_LINES = 5.0
_BEAT_SECONDS = 0.25


@contextmanager
def progress_display(first_stage: str = "working") -> Iterator[Progress]:
    """A progress callback: silent for quick work, then a bar on a terminal and an occasional line elsewhere.

    A thread repeats the last report, so that work which cannot report, such as an outside solver's, still shows.
    """
    latest: tuple[str, int, int | None] = (first_stage, 0, 1)
    ended = threading.Event()

    def report(stage: str, done: int, total: int | None) -> None:
        nonlocal latest
        latest = stage, done, total

    with ExitStack() as stack:
        display = _Bar(stack) if sys.stderr.isatty() else _Lines()

        def repeat() -> None:
            while not ended.wait(_BEAT_SECONDS):
                display.update(*latest)

        thread = threading.Thread(target=repeat, daemon=True)
        thread.start()
        try:
            yield report
        finally:
            ended.set()
            thread.join()


class _Lines:
    def __init__(self) -> None:
        self._due = time.monotonic() + _SECONDS_BETWEEN_LINES

    def update(self, stage: str, done: int, total: int | None) -> None:
        if time.monotonic() >= self._due:
            note(f"{stage}: {done:,}" + (f" of {total:,}" if total else ""))
            self._due = time.monotonic() + _SECONDS_BETWEEN_LINES


class _Bar:
    def __init__(self, stack: ExitStack) -> None:
        self._stack = stack
        self._due = time.monotonic() + _QUIET_SECONDS
        self._display: Any = None
        self._stage: str | None = None

    def update(self, stage: str, done: int, total: int | None) -> None:
        if time.monotonic() < self._due:
            return
        if self._display is None:
            self._display = self._stack.enter_context(self._open())
        if stage != self._stage:
            for task in self._display.task_ids:
                self._display.remove_task(task)
            self._display.add_task(stage, total=total)
            self._stage = stage
        self._display.update(self._display.task_ids[0], completed=done, total=total)

    @staticmethod
    def _open() -> Any:
        from rich import console, progress

        return progress.Progress(
            progress.TextColumn("{task.description}", markup=False),
            progress.BarColumn(),
            progress.MofNCompleteColumn(),
            progress.TimeElapsedColumn(),
            console=console.Console(stderr=True),
            transient=True,
            redirect_stdout=False,
        )
