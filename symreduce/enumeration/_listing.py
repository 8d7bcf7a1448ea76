"""The whole search: hands out cubes, splits those that are too large, and passes on each leader once."""

import threading
import time
from collections.abc import Generator, Iterable
from contextlib import closing
from dataclasses import dataclass

from symreduce._core import ClusterPool, Deadline, JobLost, Journal, LocalPool, Pool, SymreduceError, Worker
from symreduce.enumeration._checkpoint import CubeJournal
from symreduce.enumeration._cubes import Cube, Harvest, Stint, halves, rows_in
from symreduce.enumeration._problem import ClassProblem, Row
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


class CubeListing:
    """Finds one solution of each class, as the values of the shown variables. Without `solutions`, it only counts.

    Attributes
    ----------
    count : int
        The classes so far, of which `resumed` came from the checkpoint.
    """

    def __init__(
        self,
        problem: ClassProblem,
        deadline: Deadline,
        *,
        solutions: bool = True,
        threads: int = 1,
        scheduler: str | None = None,
        checkpoint: Journal | None = None,
    ) -> None:
        self._saved = None if checkpoint is None else CubeJournal(checkpoint, problem, solutions, deadline)
        self._problem = problem if self._saved is None else self._saved.problem
        self._deadline, self._solutions = deadline, solutions
        self._most_rows = max(min(_MOST_ROWS, _MOST_BITS // (len(problem.literals) + 1)), 8)
        self._open = [_Open(())]
        self._searchers = Searchers(self._problem, self._problem.leader_test(deadline))
        self._threads, self._scheduler = threads, scheduler
        self._start = time.monotonic()
        self.count = self.resumed = 0

    def batches(self) -> Generator[tuple[int, Iterable[tuple[int, ...]]], None, None]:
        """Yield numbers of classes with their solutions, in the lots in which they are found, until the deadline."""
        values = self._problem.decoder()
        self._deadline.begin("classes")
        self._deadline.report("classes", 0)
        with closing(self._rows()) as found:
            for count, rows in found:
                self.count += count
                yield count, map(values, rows if self._solutions else ())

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
                part, harvest = pool.take(self._deadline)
                if isinstance(harvest, JobLost):
                    self._retry(part, harvest)
                else:
                    self._advance(part, harvest, is_wanted=len(self._open) + len(pool) + 1 < 2 * pool.capacity() - 1)
                self._hand_out(pool)
                if not isinstance(harvest, JobLost):
                    yield len(harvest.rows), harvest.rows

    def _hand_out(self, pool: Pool[Stint, Harvest]) -> None:
        """The newest cube goes first, so that few are open at once."""
        while self._open and len(pool) < pool.capacity():
            part = self._open.pop()
            seconds = min(max((time.monotonic() - self._start) / 20, _SHORTEST_STEP), _LONGEST_STEP)
            seconds = min(seconds, max(self._deadline.remaining() / 2, 0.01))
            part.seconds += seconds
            quota = max(self._most_rows - len(part.known), self._most_rows // 4)
            pool.submit(part, Stint(part.cube, part.known, quota, seconds))

    def _advance(self, part: _Open, harvest: Harvest, is_wanted: bool) -> None:
        """Finish a cube, split it or put it back. It `is_wanted` in halves if a worker may soon be idle."""
        part.known = part.known.union(harvest.rows)
        if harvest.finished:
            if self._saved is not None:
                self._saved.save_finished(part.cube, part.known)
            return
        patience = max(_PATIENCE, _PATIENCE_SHARE * (time.monotonic() - self._start))
        is_large = harvest.crowded or len(part.known) >= self._most_rows
        is_slow = self._saved is not None and part.seconds >= patience
        if harvest.pivot is None or not (is_wanted or is_large or is_slow):
            self._open.append(part)
            return
        if self._saved is not None:
            self._saved.save_split(part.cube, harvest.pivot)
        parts = [_Open(cube, rows_in(cube, part.known)) for cube in halves(part.cube, harvest.pivot)]
        self._open += sorted(parts, key=lambda half: len(half.known))

    def _retry(self, part: _Open, lost: JobLost) -> None:
        part.losses += 1
        if part.losses == _ATTEMPTS:
            raise SymreduceError(f"a part of the search failed {_ATTEMPTS} times after {self.count:,} classes: {lost}")
        self._open.append(part)


def _pool(searchers: Searchers, threads: int, scheduler: str | None) -> Pool[Stint, Harvest]:
    if scheduler is not None:
        return ClusterPool(searchers, scheduler)
    # PySAT holds the GIL, so the other threads of the search are processes.
    return LocalPool([_ThisProcess(searchers), *(Worker(searchers) for _ in range(threads - 1))])


class _ThisProcess(Worker[Stint, Harvest]):
    """A worker that needs no time to start. A pool calls it on a thread of its own, where PySAT leaves Ctrl-C alone."""

    def __init__(self, searchers: Searchers) -> None:
        super().__init__(searchers)
        self._searchers = searchers

    def run(self, job: Stint, seconds: float = threading.TIMEOUT_MAX) -> Harvest:
        return self._searchers(job, Deadline(None, self._end_if_retired))

    def _end_if_retired(self, *_: object) -> None:
        if self._retired:
            raise JobLost("the run was stopped")
