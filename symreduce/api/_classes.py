"""The public `classes`."""

from __future__ import annotations

import math
import operator
import os
import time
import warnings
from collections.abc import Callable, Generator, Iterable, Iterator
from contextlib import closing
from functools import partial
from typing import TYPE_CHECKING, Any

from symreduce._core import (
    STOPS,
    Deadline,
    InputError,
    LimitError,
    OutOfTime,
    Progress,
    SymreduceWarning,
    checked_time_limit,
    chosen,
    ctrl_c_deferred,
    stop_text,
    thread_count,
    write_chunks,
)
from symreduce.api._driver import Interrupted, Request
from symreduce.api._find import PartialSymmetryWarning
from symreduce.api._listing_report import ListingReport, Tally, class_count
from symreduce.detection import MAX_UNUSED_VARIABLES, Detection
from symreduce.model import unknown_text
from symreduce.planning import Solution
from symreduce.systems import Shown, SolutionFormat

if TYPE_CHECKING:
    from symreduce.breaks import Source

# A proof can take far longer than the listing, while a wrong group is usually refuted at once.
CHECK_SECONDS = 2.0

# After a listing of so many classes, this share of its time goes to a search for symmetry that was missed.
_WORTH_A_SECOND_LOOK = 10
_SECOND_LOOK_SHARE = 0.2
_LEAST_SECOND_LOOK = 0.5


class LowerBoundWarning(SymreduceWarning):
    """The time limit ended a listing of classes, so the model may have more."""


def classes(
    model: Any,
    variables: Any = None,
    source: Source | None = None,
    *,
    distinct: Any = None,
    pin: Any = None,
    count_only: bool = False,
    time_limit: float | None = None,
    check_time: float | None = CHECK_SECONDS,
    threads: int | None = 1,
    scheduler: str | None = None,
    checkpoint: str | os.PathLike[str] | bool | None = None,
    progress: Progress | None = None,
) -> Classes:
    """Yield one solution of each class, which is a set of solutions that the model's symmetries turn into one another.

    Solutions that agree on `variables` count as one. Without a `source`, the group is that of the detected symmetries
    which keep `variables` among themselves. The model is not changed. For a formula, memory stays bounded.

    Parameters
    ----------
    model, distinct, pin
        As `break_symmetry` takes them. An objective or a soft clause rules out no solution.
    variables : list, nested list, array or dict, optional
        By default they are all variables, or those that a MiniZinc model prints or a formula's projection lists. In a
        file or a formula they are by default the first ones if there is a `source`.
    source : group, optional
        The group to use, acting on `variables` by position. It is tested with `check_symmetry`.
    count_only : bool
        Yield nothing, and only count. A checkpoint then saves no solutions.
    time_limit : float, optional
        Seconds from this call until the listing ends.
    check_time : float or None
        Seconds for the test of `source`. With 0 the group is taken on trust.
    threads : int or None
        The number of cores for a formula or a MiniZinc model; None means all for a formula.
    scheduler : str, optional
        The address of a dask.distributed scheduler to run a formula on instead. Its workers need symreduce.
    checkpoint : path or True, optional
        A file in which finished parts of a formula's search are saved. A later call yields their classes from it, and
        searches the rest. True stands for a file in the user's cache, which goes when the search is over.
    progress : callable, optional
        Is called with a stage's name, the work done, and the total or None.

    Returns
    -------
    Classes
        An iterator over tuples of the values of `variables`, row by row. A literal has the value 1 if it is true. The
        order may vary between runs.

    Warns
    -----
    LowerBoundWarning
        If the time limit ended the listing.
    PartialSymmetryWarning
        If the model seems to have a symmetry that detection missed, so that there may be fewer classes.
    UnprovedSymmetryWarning
        If the check of `source` was undecided.

    Raises
    ------
    InputError
        If `source` is shown to be no symmetry of the model, or the checkpoint is some other file.
    LimitError
        If one independent part of the group moves too many variables.

    Examples
    --------
    >>> sorted(map(sum, classes([[1, 2, 3]], [1, 2, 3])))
    [1, 2, 3]
    >>> classes([[1, 2, 3]], distinct=[1], count_only=True).finish().count
    5
    """
    if scheduler is not None and threads != 1:
        raise InputError("threads counts local cores; with a scheduler the cluster decides")
    thread_count(threads)
    checked_time_limit(check_time or None)
    listing = Classes(time_limit, progress, count_only, is_given=source is not None)
    try:
        request = Request(model, listing._deadline, source, variables, distinct, pin)
        request.reading.check_listable()
        if request.items is None:
            request.items = request.reading.default_items(None)
        seconds = math.inf if check_time is None else check_time
        found = (
            request.given(seconds)
            if request.group
            else request.detected(
                is_hurried=False, most_unused=0 if request.reading.has_numbered_variables else MAX_UNUSED_VARIABLES
            )
        )
        # Under a part of the group, the count would be no lower bound.
        if found.shortfall is not None:
            listing._deadline.check()
            raise LimitError(f"the classes cannot be listed without the whole group: {found.shortfall}")
        listing._start(request, found, threads, scheduler, checkpoint)
    except OutOfTime as stop:
        listing._stop = stop
    except KeyboardInterrupt as stop:
        listing._stop = stop
        raise Interrupted(listing) from None
    return listing


class Classes(Iterator[tuple[int, ...]]):
    """An iterator over one solution of each class, which `classes` returns. The search runs while it is iterated.

    Attributes
    ----------
    count : int
        The number of classes that were found so far.
    complete : bool
        Whether the search has ended with all of them.
    notes : list of str
        What the user should know about the solutions and the checkpoint.
    """

    count: int
    complete: bool
    notes: list[str]

    def __init__(self, time_limit: float | None, progress: Progress | None, count_only: bool, is_given: bool) -> None:
        self._progress, self._count_only = progress, count_only
        self._deadline = Deadline(time_limit, self._report)
        self._standing = "unknown" if is_given else "detected"
        self._is_interrupted: Callable[[], bool] = bool
        self._stop: BaseException | None = None
        self._batches: Generator[tuple[int, Iterable[Solution]], None, None] = (each for each in list[Any]())
        self._read: Callable[[Solution], tuple[int, ...]] = operator.attrgetter("values")
        self._format: Callable[[], SolutionFormat] = lambda: SolutionFormat(str, str, "c")
        self._hidden: Callable[[float], str | None] | None = None
        self._rows, self._began = self._iterate(), time.monotonic()
        self.count, self.complete, self.notes = 0, False, []

    def __next__(self) -> tuple[int, ...]:
        return next(self._rows)

    def finish(self) -> Classes:
        """Run the search to its end without keeping the solutions, and return this object."""
        for _ in self:
            pass
        return self

    def close(self) -> None:
        """End the search, and free its solvers and workers."""
        self._rows.close()
        self._batches.close()

    def write(self, output: str | os.PathLike[str], format: str = "text") -> None:
        """Run the search, and write what ``symreduce classes`` prints to a file, or for ``"-"`` to standard output."""
        as_json = chosen("format", format, ("text", "json")) == "json"
        report = ListingReport(None if self._count_only else self._format(), as_json)
        # The first Ctrl-C waits for the next report of progress, so that the count fits the lines written.
        with ctrl_c_deferred() as self._is_interrupted, closing(self._pieces(report)) as pieces:
            write_chunks(output, pieces)
        if isinstance(self._stop, KeyboardInterrupt):
            raise self._stop

    def __str__(self) -> str:
        return str(self._tally())

    def _start(
        self, request: Request, found: Detection, threads: int | None, scheduler: str | None, checkpoint: Any
    ) -> None:
        from symreduce.api._listing import as_begun, leader_batches

        # What lifting takes out of a formula is printed all the same.
        reading, model = request.reading, (found.plain or found).model
        default = range(len(model.domains)) if model.shown is None else sorted(model.shown)
        shown = request.shown or Shown(model, default, reading.default_values)
        found = as_begun(request, found, shown.variables, checkpoint, self.notes)
        model = found.model
        self._batches = leader_batches(
            request, found, shown.variables, self._count_only, threads, scheduler, checkpoint, self.notes
        )
        self._read, self._format = shown.read, partial(reading.solution_format, shown._replace(model=model))
        self._standing = "detected" if request.group is None else "proved" if request.is_proved else "unknown"
        if found.doubt is not None:
            self._hidden = lambda _: found.doubt
        elif model.formula is None:
            from symreduce.api._still_hidden import hidden_symmetry

            self._hidden = partial(hidden_symmetry, request, found)
        if model.auxiliary:
            from symreduce.planning import auxiliary_notes

            self.notes += [f"note: {note}" for note in auxiliary_notes(model)]
        self.notes += reading.listing_notes(request.group)
        self.notes += [f"note: {unknown}"] if (unknown := unknown_text(model.unknown)) else []

    def _lots(self) -> Iterator[Iterable[Solution]]:
        try:
            with closing(self._batches):
                for count, solutions in self._batches:
                    self._deadline.done = self.count = self.count + count
                    yield () if self._count_only else solutions
        except STOPS as stop:
            self._stop = stop
        self.complete = self._stop is None
        if self.complete and self._hidden is not None and self.count >= _WORTH_A_SECOND_LOOK:
            seconds = max(_SECOND_LOOK_SHARE * (time.monotonic() - self._began), _LEAST_SECOND_LOOK)
            if hidden := self._hidden(max(min(seconds, self._deadline.remaining()), 1e-6)):
                message = f"the count may be too high: {hidden}. Name the group to use it"
                warnings.warn(message, PartialSymmetryWarning, stacklevel=4)

    def _iterate(self) -> Generator[tuple[int, ...], None, None]:
        for solutions in self._lots():
            yield from map(self._read, solutions)
        if isinstance(self._stop, KeyboardInterrupt):
            raise self._stop
        if self._stop is not None:
            message = f"the time limit ended the search after {class_count(self.count)}, which is a lower bound"
            warnings.warn(message, LowerBoundWarning, stacklevel=3)

    def _pieces(self, report: ListingReport) -> Generator[bytes, None, None]:
        # The opening waits, so that a search that cannot start writes nothing.
        opening = report.opening()
        with closing(self._batches):
            for solutions in self._lots():
                if text := "".join(report.lines(solutions)):
                    yield (opening + text).encode()
                    opening = ""
        yield (opening + report.closing(self._tally())).encode()

    def _tally(self) -> Tally:
        return Tally(self.count, self._standing, None if self._stop is None else stop_text(self._stop))

    def _report(self, stage: str, done: int, total: int | None) -> None:
        if self._is_interrupted():
            raise KeyboardInterrupt
        if self._progress is not None:
            self._progress(stage, done, total)
