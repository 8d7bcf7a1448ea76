"""Ask a GAP on the PATH for library groups that do not ship with symreduce."""

import json
import math
import os
import shutil
import signal
import subprocess
from pathlib import Path
from typing import Any

from symreduce._core import InputError, LimitError, MissingDependencyError, SymreduceError, decimal_value, excerpt

_TIME_LIMIT_VARIABLE = "SYMREDUCE_GAP_TIMEOUT"
_DEFAULT_SECONDS = 60.0
_MARKER = "symreduce-answer:"


def ask_gap(script: Path, library: str, degree: int, number: int | None, *, context: str) -> dict[str, Any]:
    """The count of a library's groups of a degree, and the records of one of them or of all.

    Only whole numbers and a known library's name reach GAP.
    """
    program = shutil.which("gap")
    if program is None:
        raise MissingDependencyError(
            f"{context}; degree {degree} needs GAP on the PATH "
            "(Debian: apt-get install gap-core gap-transgrp gap-primgrp). Or give the group's generators"
        )
    call = f'PrintAnswer("{_MARKER}", "{library}", {degree:d}, {"fail" if number is None else int(number)});\nQUIT;\n'
    output = _run([program, "-q", "-b", "--quitonbreak"], script.read_text(encoding="utf-8") + call)
    try:
        answer: dict[str, Any] = json.JSONDecoder(parse_int=decimal_value).raw_decode(output.partition(_MARKER)[2])[0]
    except ValueError:
        raise SymreduceError(
            f"GAP gave no {library} group of degree {degree}: {excerpt(output.strip(), 300)}"
        ) from None
    return answer


def _time_limit() -> float:
    setting = os.environ.get(_TIME_LIMIT_VARIABLE, _DEFAULT_SECONDS)
    try:
        seconds = float(setting)
    except ValueError:
        seconds = math.nan
    if not 0 < seconds < 1e6:
        raise InputError(f"{_TIME_LIMIT_VARIABLE} must be a positive number of seconds, not {excerpt(setting)}")
    return seconds


def _run(command: list[str], program_text: str) -> str:
    seconds = _time_limit()
    try:
        # `gap` is usually a shell wrapper: a process group of its own lets us stop its child too.
        process = subprocess.Popen(
            command, stdin=subprocess.PIPE, stdout=subprocess.PIPE, stderr=subprocess.STDOUT, start_new_session=True
        )
    except OSError as error:
        raise SymreduceError(f"cannot start {command[0]}: {error.strerror}") from error
    with process:
        try:
            return process.communicate(program_text.encode(), timeout=seconds)[0].decode(errors="replace")
        except subprocess.TimeoutExpired:
            raise LimitError(
                f"GAP did not answer within {seconds:g} s. Raise {_TIME_LIMIT_VARIABLE}, or give the group's generators"
            ) from None
        finally:
            if process.returncode is None and hasattr(os, "killpg"):
                os.killpg(process.pid, signal.SIGKILL)
            process.kill()
