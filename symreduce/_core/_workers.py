"""Child processes that run jobs, so that one that crashes or hangs stops no other."""

import os
import pickle
import queue
import signal
import subprocess
import sys
import threading
from collections.abc import Callable
from contextlib import suppress
from typing import Any, Generic, TypeVar

Job = TypeVar("Job")
Result = TypeVar("Result")

_SERVE = "import sys; sys.path[:] = sys.argv[1:]; from symreduce._core._workers import serve; serve()"


class JobLost(Exception):
    """A job gave no result. The message says why, and `overdue` whether it was ended for taking too long."""

    def __init__(self, reason: str, *, overdue: bool = False) -> None:
        super().__init__(reason)
        self.overdue = overdue


class Worker(Generic[Job, Result]):
    """A worker is a child process that calls `work` on each job. It starts on first use, and again after it dies.

    The child gets one pickled copy of `work`, which may keep state between jobs. Unlike multiprocessing, this neither
    forks a process that has threads nor runs the caller's script again.
    """

    def __init__(self, work: Callable[[Job], Result]) -> None:
        self._work = work
        self._process: subprocess.Popen[bytes] | None = None
        self._lock = threading.Lock()
        self._retired = False

    def run(self, job: Job, seconds: float = threading.TIMEOUT_MAX) -> Result:
        """The job's result. Raises `JobLost` if the process dies, or is ended after `seconds`."""
        with self._lock:
            if self._retired:
                raise JobLost("the run was stopped")
            messages = [job] if self._process else [self._work, job]
            process = self._process = self._process or subprocess.Popen(
                [sys.executable, "-c", _SERVE, *sys.path],
                stdin=subprocess.PIPE,
                stdout=subprocess.PIPE,
                start_new_session=True,
            )
        assert process.stdin is not None and process.stdout is not None
        overdue = threading.Event()

        def end() -> None:
            overdue.set()
            process.kill()

        watchdog = threading.Timer(min(seconds, threading.TIMEOUT_MAX), end)
        watchdog.daemon = True
        watchdog.start()
        try:
            for message in messages:
                pickle.dump(message, process.stdin)
            process.stdin.flush()
            result: Result = pickle.load(process.stdout)
        except (OSError, EOFError, pickle.UnpicklingError):
            raise JobLost(f"its worker died (status {self.reap()})", overdue=overdue.is_set()) from None
        finally:
            watchdog.cancel()
        return result

    def retire(self) -> None:
        """End the job that is running, and refuse later ones."""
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
    messages: queue.SimpleQueue[Any] = queue.SimpleQueue()

    def listen() -> None:
        # The input ends when the parent is killed. Leave at once, even in the middle of a job.
        try:
            while True:
                messages.put(pickle.load(sys.stdin.buffer))
        finally:
            os._exit(0)

    threading.Thread(target=listen, daemon=True).start()
    work = messages.get()
    with suppress(BrokenPipeError):
        while True:
            pickle.dump(work(messages.get()), replies)
            replies.flush()
    os._exit(0)
