"""Many jobs at once, on local workers or on a dask cluster."""

import operator
import queue
import time
from abc import ABC, abstractmethod
from collections.abc import Callable, Sequence
from concurrent.futures import ThreadPoolExecutor
from typing import Any, Generic

from symreduce._core._deadline import Deadline
from symreduce._core._errors import InputError, excerpt, require
from symreduce._core._workers import Job, JobLost, Result, Worker

_CONNECT_SECONDS = 10
_SECONDS_BETWEEN_TICKS = 0.05
_SECONDS_BETWEEN_CENSUSES = 2.0


class Pool(ABC, Generic[Job, Result]):
    """A pool takes jobs at any time, and gives their results in the order in which they finish."""

    def __init__(self) -> None:
        self._running: dict[Any, tuple[Any, Any]] = {}
        self._finished: queue.SimpleQueue[Any] = queue.SimpleQueue()

    def __len__(self) -> int:
        """The number of jobs whose results have yet to be taken."""
        return len(self._running)

    def submit(self, key: Any, job: Job) -> None:
        future, ticket = self._start(job), object()
        self._running[ticket] = key, future
        future.add_done_callback(lambda _: self._finished.put(ticket))

    def take(self, deadline: Deadline | None = None) -> tuple[Any, Result | JobLost]:
        """Wait for a job to end. Returns its key, with its result or the reason why there is none."""
        while True:
            if deadline is not None:
                deadline.tick()
            try:
                key, future = self._running.pop(self._finished.get(timeout=_SECONDS_BETWEEN_TICKS))
            except queue.Empty:
                continue
            return key, self._outcome(future)

    @abstractmethod
    def capacity(self) -> int:
        """How many unfinished jobs it takes to keep every worker busy."""

    @abstractmethod
    def close(self) -> None:
        """End the jobs that are running."""

    @abstractmethod
    def _start(self, job: Job) -> Any: ...

    @abstractmethod
    def _outcome(self, future: Any) -> Result | JobLost: ...


class LocalPool(Pool[Job, Result]):
    """Each job goes to the worker that was busy last among the idle ones, so a worker starts only if it is needed."""

    def __init__(self, workers: Sequence[Worker[Job, Result]]) -> None:
        super().__init__()
        self._workers = workers
        self._idle: queue.LifoQueue[Worker[Job, Result]] = queue.LifoQueue()
        for worker in reversed(workers):
            self._idle.put(worker)
        self._threads = ThreadPoolExecutor(max(len(workers), 1))

    def capacity(self) -> int:
        return len(self._workers)

    def close(self) -> None:
        self._threads.shutdown(wait=False, cancel_futures=True)
        for worker in self._workers:
            worker.retire()
        self._threads.shutdown()
        for worker in self._workers:
            worker.reap()

    def _start(self, job: Job) -> Any:
        return self._threads.submit(self._run, job)

    def _run(self, job: Job) -> Result | JobLost:
        worker = self._idle.get()
        try:
            return worker.run(job)
        except JobLost as lost:
            return lost
        finally:
            self._idle.put(worker)

    def _outcome(self, future: Any) -> Any:
        return future.result()


class ClusterPool(Pool[Job, Result]):
    """Each dask worker gets one copy of `work`. The scheduler gives the jobs of a lost worker to the others."""

    def __init__(self, work: Callable[[Job], Result], address: str) -> None:
        super().__init__()
        distributed = require("distributed", "pip install 'symreduce[dask]'")
        self._address = address
        try:
            self._client = distributed.Client(address, timeout=_CONNECT_SECONDS, set_as_default=False)
        except (OSError, ValueError) as error:
            raise InputError(f"cannot reach a dask scheduler at {excerpt(address)}: {error}") from error
        # Unlike scattered data, the result of a task is made again when its worker is lost.
        self._work = self._client.submit(_unchanged, work, pure=False)
        self._threads, self._next_census = 1, 0.0

    def capacity(self) -> int:
        if time.monotonic() >= self._next_census:
            self._threads = max(self._asking(lambda: sum(self._client.nthreads().values())), 1)
            self._next_census = time.monotonic() + _SECONDS_BETWEEN_CENSUSES
        # One job waits at each thread while the result of another travels.
        return 2 * self._threads

    def close(self) -> None:
        self._client.close()

    def _start(self, job: Job) -> Any:
        return self._asking(lambda: self._client.submit(operator.call, self._work, job, pure=False))

    def _outcome(self, future: Any) -> Any:
        if future.cancelled():
            raise self._lost()
        try:
            return future.result()
        except Exception as error:  # the job killed several workers, or they lack symreduce
            return JobLost(f"{type(error).__name__}: {error}")

    def _asking(self, request: Callable[[], Any]) -> Any:
        try:
            return request()
        except Exception as error:  # dask has no one type for a closed connection
            if self._client.status == "running" and not isinstance(error, OSError):
                raise
            raise self._lost() from error

    def _lost(self) -> InputError:
        return InputError(f"lost the dask scheduler at {excerpt(self._address)}")


def quieten_dask() -> None:
    """For a command. dask logs a traceback when a connection drops, which a pool reports in one line."""
    import logging

    for name in ("distributed.client", "distributed.utils"):
        logging.getLogger(name).disabled = True


def _unchanged(work: Any) -> Any:
    return work
