"""Examine groups in other processes, here or on a dask cluster, so that one that crashes or hangs stops no other."""

import os
import pickle
import queue
import signal
import subprocess
import sys
import threading
from collections.abc import Generator, Sequence
from concurrent.futures import ThreadPoolExecutor, as_completed
from contextlib import suppress

from symreduce._core import InputError, excerpt, require
from symreduce.confluence.surveys._record import Job, Record, examine, failed_record, overdue_record

Finished = Generator[tuple[int, Record], None, None]

# The budget is checked between steps, so a worker gets this long on top of twice its budget before it is ended.
GRACE_SECONDS = 20.0
_CONNECT_SECONDS = 10
_SERVE = "import sys; sys.path[:] = sys.argv[1:]; from symreduce.confluence.surveys._workers import serve; serve()"


def run_locally(jobs: Sequence[Job], count: int) -> Finished:
    """Each job's index and record, as they finish."""
    workers = [_Worker() for _ in range(min(count, len(jobs)))]
    idle: queue.SimpleQueue[_Worker] = queue.SimpleQueue()
    for worker in workers:
        idle.put(worker)

    def run(index: int) -> tuple[int, Record]:
        worker = idle.get()
        try:
            return index, worker.examine(jobs[index])
        finally:
            idle.put(worker)

    threads = ThreadPoolExecutor(max(len(workers), 1))
    try:
        for future in as_completed([threads.submit(run, index) for index in range(len(jobs))]):
            yield future.result()
    finally:
        threads.shutdown(wait=False, cancel_futures=True)
        for worker in workers:
            worker.retire()
        threads.shutdown()
        for worker in workers:
            worker.reap()


def run_on_cluster(jobs: Sequence[Job], address: str) -> Finished:
    """As `run_locally`. The scheduler gives the jobs of a lost worker to the others."""
    distributed = require("distributed", "pip install 'symreduce[dask]'")
    try:
        client = distributed.Client(address, timeout=_CONNECT_SECONDS, set_as_default=False)
    except (OSError, ValueError) as error:
        raise InputError(f"cannot reach a dask scheduler at {excerpt(address)}: {error}") from error
    with client:
        futures = {client.submit(examine, job, pure=False): index for index, job in enumerate(jobs)}
        for future in distributed.as_completed(futures, loop=client.loop):
            index = futures.pop(future)
            if future.cancelled():
                raise InputError(f"lost the dask scheduler at {excerpt(address)}")
            try:
                record = future.result()
            except Exception as error:  # the job killed several workers, or they lack symreduce
                record = failed_record(jobs[index], f"{type(error).__name__}: {error}")
            yield index, record


class _Worker:
    """A child process that takes pickled jobs on its standard input. It is started again after it dies.

    Unlike multiprocessing, this neither forks a process that has threads nor runs the caller's script again.
    """

    def __init__(self) -> None:
        self._process: subprocess.Popen[bytes] | None = None
        self._lock = threading.Lock()
        self._retired = False

    def examine(self, job: Job) -> Record:
        with self._lock:
            if self._retired:
                return failed_record(job, "the survey was stopped")
            if self._process is None:
                command = [sys.executable, "-c", _SERVE, *sys.path]
                self._process = subprocess.Popen(
                    command, stdin=subprocess.PIPE, stdout=subprocess.PIPE, start_new_session=True
                )
            process = self._process
        assert process.stdin is not None and process.stdout is not None
        overdue = threading.Event()

        def end() -> None:
            overdue.set()
            process.kill()

        watchdog = threading.Timer(min(2 * (job.time_limit or 1e9) + GRACE_SECONDS, threading.TIMEOUT_MAX), end)
        watchdog.start()
        try:
            pickle.dump(job, process.stdin)
            process.stdin.flush()
            record: Record = pickle.load(process.stdout)
        except (OSError, EOFError, pickle.UnpicklingError):
            status = self.reap()
            return overdue_record(job) if overdue.is_set() else failed_record(job, f"its worker died (status {status})")
        finally:
            watchdog.cancel()
        return record

    def retire(self) -> None:
        with self._lock:
            self._retired = True
            if self._process is not None:
                self._process.kill()

    def reap(self) -> int | None:
        with self._lock:
            process, self._process = self._process, None
        if process is None:
            return None
        with suppress(OSError), process:  # closes the pipes and waits
            process.kill()
        return process.wait()


def serve() -> None:
    """The life of a worker process."""
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    replies, sys.stdout = sys.stdout.buffer, sys.stderr
    jobs: queue.SimpleQueue[Job] = queue.SimpleQueue()

    def listen() -> None:
        # The input ends when the survey is killed. Leave at once, even in the middle of a group.
        try:
            while True:
                jobs.put(pickle.load(sys.stdin.buffer))
        finally:
            os._exit(0)

    threading.Thread(target=listen, daemon=True).start()
    with suppress(BrokenPipeError):
        while True:
            pickle.dump(examine(jobs.get()), replies)
            replies.flush()
    os._exit(0)
