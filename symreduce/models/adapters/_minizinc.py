"""MiniZinc with Gecode, as a separate process."""

import os
import re
import shutil
import subprocess
import tempfile
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from symreduce._core import Deadline, InputError, MissingDependencyError
from symreduce.breaks import AnyBreak
from symreduce.encoding import Domain
from symreduce.formats import minizinc
from symreduce.models.adapters._backend import Backend, Outcome, Search

_INSTALL = "apt-get install minizinc flatzinc (or the bundle from https://www.minizinc.org)"
_STATISTIC = re.compile(r"%%%mzn-stat: (\w+)=(.*)")
_SEARCH_COMPLETE = ("==========", "=====UNSATISFIABLE=====")
# Gecode keeps the time limit itself. This much is allowed on top of it, for flattening the model.
_GRACE_SECONDS = 120.0
# Time limits are passed on as 32-bit milliseconds, so one of more than these 23 days is taken for none.
_LONGEST_LIMIT = 2_000_000


@dataclass
class MiniZincModel:
    """A model's text, and the expression for the array that a break applies to."""

    text: str
    array: str


class MiniZinc(Backend):
    name = "minizinc"

    def require(self) -> None:
        if shutil.which("minizinc") is None:
            raise MissingDependencyError(f"minizinc is not on the PATH. Install it with: {_INSTALL}")

    def owns(self, model: object) -> bool:
        return isinstance(model, MiniZincModel)

    def blank(self, count: int, domain: int) -> tuple[Any, list[Any]]:
        return MiniZincModel(f"array[1..{count}] of var 0..{domain - 1}: x;", "x"), [None] * count

    def domains(self, model: Any, variables: Sequence[Any]) -> list[Domain]:
        # Only MiniZinc itself can tell; the exported predicate does its own warning.
        return []

    def post(self, model: Any, variables: Sequence[Any], constraints: AnyBreak, deadline: Deadline) -> None:
        model.text = f"{minizinc(constraints)}constraint symreduce_break(array1d({model.array}));\n{model.text}\n"

    def solve(self, model: Any, variables: Sequence[Any], search: Search) -> Outcome:
        self.require()
        command = ["minizinc", "--solver", "gecode", "--statistics", "--random-seed", str(search.seed)]
        if search.all_solutions:
            command += ["--all-solutions", "--non-unique"]
        time_limit = search.deadline.remaining() if search.deadline.remaining() <= _LONGEST_LIMIT else None
        if time_limit is not None:
            command += ["--solver-time-limit", str(max(round(time_limit * 1000), 1))]
        with tempfile.TemporaryDirectory() as folder:
            source, printed = Path(folder, "model.mzn"), Path(folder, "printed")
            source.write_text(model.text, encoding="utf-8")
            _run([*command, os.fspath(source)], printed, time_limit)
            return _outcome(printed, search, time_limit)


def _run(command: list[str], printed: Path, time_limit: float | None) -> None:
    with printed.open("wb") as stdout, subprocess.Popen(command, stdout=stdout, stderr=subprocess.PIPE) as process:
        try:
            _, stderr = process.communicate(timeout=None if time_limit is None else time_limit + _GRACE_SECONDS)
        except subprocess.TimeoutExpired:
            return
        finally:
            process.terminate()
    if process.returncode != 0:
        messages = stderr.decode(errors="replace").strip()
        if "no solver with tag" in messages:
            raise MissingDependencyError(f"MiniZinc has no Gecode. Install it with: {_INSTALL}")
        raise InputError(f"MiniZinc rejects the model: {messages[-1000:]}")


def _outcome(printed: Path, search: Search, time_limit: float | None) -> Outcome:
    statistics, solutions, exhausted = {}, 0, False
    with printed.open(encoding="utf-8", errors="replace") as lines:
        for line in map(str.rstrip, lines):
            solutions += line == "----------"
            exhausted |= line in _SEARCH_COMPLETE
            if match := _STATISTIC.fullmatch(line):
                statistics[match[1]] = match[2]
    optimising = statistics.get("method") in ('"minimize"', '"maximize"')
    finished = exhausted or (solutions > 0 and not optimising and not search.all_solutions)
    seconds = float(statistics.get("solveTime", 0 if finished else time_limit or 0))
    return Outcome(
        min(solutions, 1) if optimising else solutions, int(statistics.get("failures", 0)), seconds, finished
    )
