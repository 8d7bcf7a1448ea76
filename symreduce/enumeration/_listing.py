"""The whole search: hands out cubes, splits those that are too large, and passes on each leader once."""

import os
import threading
import time
from collections.abc import Generator, Iterator
from contextlib import closing
from dataclasses import dataclass

from symreduce._core import STOPS, ClusterPool, Deadline, JobLost, LocalPool, Pool, SymreduceError, Worker
from symreduce.enumeration._checkpoint import Checkpoint
from symreduce.enumeration._cubes import Cube, Outcome, Step, halves, rows_in
from symreduce.enumeration._problem import Problem, Row
from symreduce.enumeration._searcher import Searchers

# A cube is split once it has so many leaders, or leaders of so many bits. Only an open cube's leaders are remembered.
_MOST_ROWS = 1000
_MOST_BITS = 500_000
_SHORTEST_STEP = 0.1
_LONGEST_STEP = 1.0
# With a checkpoint, a cube is also split after so many seconds, or this share of the run. A kill costs no more.
_PATIENCE = 5.0
_PATIENCE_SHARE = 0.02
_ATTEMPTS = 3


@dataclass
class _Open:
    """A cube that is not finished, with its leaders that have been passed on."""

    cube: Cube
    known: frozenset[Row] = frozenset()
    seconds: float = 0.0
    losses: int = 0


class Listing:
    """Iterating gives one solution of each class, as the values of the shown variables. Without `solutions`, it counts.

    Attributes
    ----------
    count : int
        The classes so far, of which `resumed` came from the checkpoint.
    stop : exception or None
        The `OutOfTime` or `KeyboardInterrupt` that ended the search, which makes the count a lower bound.
    """

    def __init__(
        self,
        problem: Problem,
        deadline: Deadline,
        *,
        solutions: bool = True,
        threads: int = 1,
        scheduler: str | None = None,
        checkpoint: str | os.PathLike[str] | None = None,
    ) -> None:
        self._saved = None if checkpoint is None else Checkpoint(checkpoint, problem, solutions, deadline)
        self._problem = problem if self._saved is None else self._saved.problem
        self._deadline, self._solutions = deadline, solutions
        self._most_rows = max(min(_MOST_ROWS, _MOST_BITS // (len(problem.literals) + 1)), 8)
        self._open = [_Open(())]
        self._searchers = Searchers(self._problem, self._problem.leader_test(deadline))
        self._threads, self._scheduler = threads, scheduler
        self._start = time.monotonic()
        self.count = self.resumed = 0
        self.stop: BaseException | None = None

    def __iter__(self) -> Iterator[tuple[int, ...]]:
        with closing(self.batches()) as batches:
            for batch in batches:
                yield from batch

    def batches(self) -> Generator[Iterator[tuple[int, ...]], None, None]:
        """The solutions, in the lots in which they are found."""
        values = self._problem.decoder()
        self._deadline.begin("classes")
        try:
            self._deadline.report("classes", 0)
            with closing(self._rows()) as found:
                for count, rows in found:
                    self._deadline.done = self.count = self.count + count
                    if rows and self._solutions:
                        yield map(values, rows)
        except STOPS as stop:
            self.stop = stop

    def _rows(self) -> Generator[tuple[int, list[Row]], None, None]:
        with closing(_pool(self._searchers, self._threads, self._scheduler)) as pool:
            if self._saved is not None:
                for count, rows in self._saved.replay():
                    self.resumed += count
                    yield count, rows
                    self._deadline.tick()
                self._open = list(map(_Open, self._saved.open_cubes()))
            self._hand_out(pool)
            while pool:
                part, outcome = pool.take(self._deadline)
                if isinstance(outcome, JobLost):
                    self._retry(part, outcome)
                else:
                    self._advance(part, outcome, is_wanted=len(self._open) + len(pool) + 1 < 2 * pool.capacity() - 1)
                self._hand_out(pool)
                if not isinstance(outcome, JobLost):
                    yield len(outcome.rows), outcome.rows

    def _hand_out(self, pool: Pool[Step, Outcome]) -> None:
        """The newest cube goes first, so that few are open at once."""
        while self._open and len(pool) < pool.capacity():
            part = self._open.pop()
            seconds = min(max((time.monotonic() - self._start) / 20, _SHORTEST_STEP), _LONGEST_STEP)
            seconds = min(seconds, max(self._deadline.remaining() / 2, 0.01))
            part.seconds += seconds
            quota = max(self._most_rows - len(part.known), self._most_rows // 4)
            pool.submit(part, Step(part.cube, part.known, quota, seconds))

    def _advance(self, part: _Open, outcome: Outcome, is_wanted: bool) -> None:
        """Finish a cube, split it or put it back. It `is_wanted` in halves if a worker may soon be idle."""
        part.known = part.known.union(outcome.rows)
        if outcome.finished:
            if self._saved is not None:
                self._saved.save_finished(part.cube, part.known)
            return
        patience = max(_PATIENCE, _PATIENCE_SHARE * (time.monotonic() - self._start))
        is_large = outcome.crowded or len(part.known) >= self._most_rows
        is_slow = self._saved is not None and part.seconds >= patience
        if outcome.pivot is None or not (is_wanted or is_large or is_slow):
            self._open.append(part)
            return
        if self._saved is not None:
            self._saved.save_split(part.cube, outcome.pivot)
        parts = [_Open(cube, rows_in(cube, part.known)) for cube in halves(part.cube, outcome.pivot)]
        self._open += sorted(parts, key=lambda half: len(half.known))

    def _retry(self, part: _Open, lost: JobLost) -> None:
        part.losses += 1
        if part.losses == _ATTEMPTS:
            raise SymreduceError(f"a part of the search failed {_ATTEMPTS} times after {self.count:,} classes: {lost}")
        self._open.append(part)


def _pool(searchers: Searchers, threads: int, scheduler: str | None) -> Pool[Step, Outcome]:
    if scheduler is not None:
        return ClusterPool(searchers, scheduler)
    # PySAT holds the GIL, so the other threads of the search are processes.
    return LocalPool([_ThisProcess(searchers), *(Worker(searchers) for _ in range(threads - 1))])


class _ThisProcess(Worker[Step, Outcome]):
    """A worker that needs no time to start. A pool calls it on a thread of its own, where PySAT leaves Ctrl-C alone."""

    def __init__(self, searchers: Searchers) -> None:
        super().__init__(searchers)
        self._searchers = searchers

    def run(self, job: Step, seconds: float = threading.TIMEOUT_MAX) -> Outcome:
        return self._searchers(job, Deadline(None, self._end_if_retired))

    def _end_if_retired(self, *_: object) -> None:
        if self._retired:
            raise JobLost("the run was stopped")
