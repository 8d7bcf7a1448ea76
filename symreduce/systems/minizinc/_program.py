"""The `minizinc` program, as a process that never outlives its caller's interest."""

import re
import shutil
import subprocess
import tempfile
from collections.abc import Generator, Sequence
from concurrent.futures import ThreadPoolExecutor, wait
from io import BufferedReader
from typing import cast

from symreduce._core import Deadline, InputError, MissingDependencyError

INSTALL = "apt-get install minizinc flatzinc (or the bundle from https://www.minizinc.org)"
END_OF_SOLUTION = "----------"
_MOST_MESSAGE_CHARACTERS = 2000
_SECONDS_TO_END = 3.0
# Gecode's library draws these from every model.
_NOISE = re.compile(r"Warning: (included file .* overrides a global constraint file|Further warnings).*\n*")


class Rejection(InputError):
    """MiniZinc ended with an error. The message is its own."""


def printed_lines(arguments: Sequence[str], deadline: Deadline, name: str = "minizinc") -> Generator[str, None, None]:
    """Yield the lines of `minizinc` as they come. Closing this, the deadline and Ctrl-C all end the program."""
    if (program := shutil.which(name)) is None:
        raise MissingDependencyError(f"{name} is not on the PATH. Install it with: {INSTALL}")
    with tempfile.TemporaryFile() as messages, ThreadPoolExecutor(max_workers=1) as executor:
        try:
            process = subprocess.Popen(
                [program, *arguments], stdin=subprocess.DEVNULL, stdout=subprocess.PIPE, stderr=messages
            )
        except OSError as error:
            raise MissingDependencyError(f"cannot run {program}: {error.strerror}") from error
        stdout, unfinished = cast(BufferedReader, process.stdout), b""
        try:
            while True:
                piece = executor.submit(stdout.read1, 1 << 16)
                deadline.tick()
                while not wait([piece], timeout=0.05).done:
                    deadline.tick()
                if not piece.result():
                    break
                *lines, unfinished = (unfinished + piece.result()).split(b"\n")
                yield from (line.decode(errors="replace").rstrip() for line in lines)
            yield from [unfinished.decode(errors="replace").rstrip()] * bool(unfinished)
            process.wait()
        finally:
            _end(process, stdout, executor)
        if process.returncode != 0:
            messages.seek(0)
            raise Rejection(_error_in(messages.read().decode(errors="replace"), process.returncode))


def _end(process: "subprocess.Popen[bytes]", stdout: BufferedReader, executor: ThreadPoolExecutor) -> None:
    """MiniZinc passes the request on to its solver, and cannot end while it waits to print."""
    process.terminate()
    drained = executor.submit(stdout.read)
    try:
        process.wait(_SECONDS_TO_END)
    except subprocess.TimeoutExpired:
        process.kill()
        process.wait()
    drained.result()
    stdout.close()


def _error_in(messages: str, status: int) -> str:
    """Warnings come first, and may be many."""
    messages = _NOISE.sub("", messages).strip()
    if len(messages) > _MOST_MESSAGE_CHARACTERS:
        start = max(messages.find("Error: "), 0)
        messages = f"{messages[start : start + _MOST_MESSAGE_CHARACTERS]} ..."
    return messages or f"it ended with status {status} and no message"
