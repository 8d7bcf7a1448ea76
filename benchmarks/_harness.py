"""Timing that the benchmarks share."""

import os
import platform
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable, Iterable, Sequence
from typing import Generic, NamedTuple, TypeVar

from symreduce._core._text import text_table

T = TypeVar("T")
SYMREDUCE = (sys.executable, "-m", "symreduce")


class Run(NamedTuple):
    """One finished process."""

    stdout: str
    seconds: float
    cpu_seconds: float
    peak_megabytes: float


class Timed(NamedTuple, Generic[T]):
    value: T
    seconds: float
    cpu_seconds: float


def other_release(program: str) -> tuple[str, ...]:
    """The command for another installed symreduce. With PYTHONPATH set, it would import this checkout."""
    return "env", "-u", "PYTHONPATH", program


def run_process(command: Sequence[str], stdin: str = "") -> Run:
    """Run a command to its end, and measure that process alone."""
    with tempfile.TemporaryFile() as given, tempfile.TemporaryFile() as printed, tempfile.TemporaryFile() as messages:
        given.write(stdin.encode())
        given.seek(0)
        start = time.perf_counter()
        process = subprocess.Popen(command, stdin=given, stdout=printed, stderr=messages)
        _, status, usage = os.wait4(process.pid, 0)
        seconds = time.perf_counter() - start
        process.returncode = os.waitstatus_to_exitcode(status)
        printed.seek(0)
        messages.seek(0)
        if process.returncode != 0:
            raise RuntimeError(f"{' '.join(command)} exited with {process.returncode}: {messages.read().decode()}")
        megabytes = usage.ru_maxrss / (2**20 if sys.platform == "darwin" else 2**10)
        return Run(printed.read().decode(), seconds, usage.ru_utime + usage.ru_stime, megabytes)


def timed(call: Callable[[], T]) -> Timed[T]:
    start, cpu_start = time.perf_counter(), time.process_time()
    value = call()
    return Timed(value, time.perf_counter() - start, time.process_time() - cpu_start)


def print_table(headings: Sequence[str], rows: Iterable[Sequence[object]]) -> None:
    print(text_table(headings, rows))
    print(f"\n{os.cpu_count()} cores, {platform.machine()}, load {os.getloadavg()[0]:.1f}", flush=True)
