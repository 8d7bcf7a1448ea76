"""MiniZinc with Gecode, as a separate process."""

import os
import re
import shutil
import subprocess
import tempfile
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, field
from itertools import repeat
from pathlib import Path
from typing import Any

from symreduce._core import Deadline, InputError, MissingDependencyError, SymreduceError, read_text
from symreduce.breaks import AnyBreak
from symreduce.encoding import Domain, matched_values
from symreduce.formats import minizinc
from symreduce.symmetry import default_names
from symreduce.systems._reading import Reading
from symreduce.systems._registry import has_suffix
from symreduce.systems._system import RunOptions, SolverRun, System, each_size
from symreduce.systems.minizinc._array import ArrayEntry, answered_cells, cell_text, question
from symreduce.systems.minizinc._flattening import flattened
from symreduce.systems.minizinc._flatzinc_reader import read_flatzinc
from symreduce.systems.minizinc._installed import GECODE, missing_solver
from symreduce.systems.minizinc._mending import mended
from symreduce.systems.minizinc._output_model import name_outputs
from symreduce.systems.minizinc._program import INSTALL

# The model may include a break of its own.
_PREDICATE = "symreduce_timed"
_STATISTIC = re.compile(r"%%%mzn-stat: (\w+)=(.*)")
_SEARCH_COMPLETE = ("==========", "=====UNSATISFIABLE=====")
# Gecode keeps the time limit itself. This much is allowed on top of it, for flattening the model.
_GRACE_SECONDS = 120.0
# Time limits are passed on as 32-bit milliseconds, so one of more than these 23 days is taken for none.
_LONGEST_LIMIT = 2_000_000


@dataclass
class MiniZincModel:
    """A model's text, the expression for the array that a break applies to, and the items that were posted."""

    text: str
    array: str
    # Where its includes are looked for.
    folder: Path = field(default_factory=Path.cwd)
    posted: str = ""

    @classmethod
    def of(cls, model: str | os.PathLike[str], array: str) -> "MiniZincModel":
        """A model that is given as its text or as its file."""
        if isinstance(model, str) and not re.fullmatch(r"[^\n;%]*\.mzn", model):
            return cls(model, array)
        return cls(read_text(model), array, Path(model).resolve().parent)


class MiniZinc(System):
    name = "minizinc"

    def require(self) -> None:
        if shutil.which("minizinc") is None:
            raise MissingDependencyError(f"minizinc is not on the PATH. Install it with: {INSTALL}")

    def open_files(self, paths: Sequence[str], deadline: Deadline) -> Reading:
        from symreduce.systems.minizinc._reading import FlatZincReading

        if has_suffix(paths[0], ["mzn"]):
            return FlatZincReading(flattened(paths, deadline))
        model = mended(read_flatzinc(paths[0], deadline.without_limit()))
        name_outputs(model, paths[0])
        return FlatZincReading(model)

    def blank(self, count: int, domain: int | Sequence[int]) -> tuple[Any, list[Any]]:
        sizes = each_size(count, domain)
        text = f"array[1..{count}] of var 0..{max(sizes, default=1) - 1}: x;"
        if len(set(sizes)) > 1:
            text = "".join(f"var 0..{size - 1}: x{point};" for point, size in enumerate(sizes, 1))
            text += f"array[int] of var int: x = [{', '.join(default_names(count))}];"
        cells = [ArrayEntry(position, Domain.between(0, size - 1)) for position, size in enumerate(sizes, 1)]
        return MiniZincModel(text, "x"), cells

    def cells(self, model: MiniZincModel) -> list[Any]:
        """The model's array as nested lists, which stand for its variables."""
        self.require()
        with _files(model, question(model.array)) as (arguments, printed):
            messages = _run(["--compile", *arguments], printed, _GRACE_SECONDS, failing=True)
        if (cells := answered_cells(messages)) is None:
            raise _rejection(messages or "it is inconsistent, or compiling it takes too long")
        return cells

    def domains(self, model: Any, variables: Sequence[Any]) -> list[Domain]:
        return [cell.domain for cell in variables]

    def post(self, model: Any, variables: Sequence[Any], constraints: AnyBreak, deadline: Deadline) -> None:
        described = constraints.description
        scales = matched_values(described, self.domains(model, variables)) if described.sizes else repeat(None)
        terms = ", ".join(map(cell_text, variables, scales))
        model.posted = (
            minizinc(constraints, predicate=_PREDICATE)
            # Gecode tells solutions apart only by what is output.
            + f"array[int] of var int: symreduce_cells :: output = array1d({model.array}\n);\n"
            + f"constraint {_PREDICATE}([{terms}]);\n"
        )

    def solve(self, model: Any, variables: Sequence[Any], search: RunOptions) -> SolverRun:
        self.require()
        # This output mode sets the model's own output item aside.
        options = ["--output-mode", "dzn", "--statistics", "--random-seed", str(search.seed)]
        if search.all_solutions:
            options += ["--all-solutions", "--non-unique"]
        time_limit = search.deadline.remaining() if search.deadline.remaining() <= _LONGEST_LIMIT else None
        if time_limit is not None:
            options += ["--solver-time-limit", str(max(round(time_limit * 1000), 1))]
        with _files(model, model.posted) as (arguments, printed):
            _run([*options, *arguments], printed, None if time_limit is None else time_limit + _GRACE_SECONDS)
            return _outcome(printed, search, time_limit)


@contextmanager
def _files(model: MiniZincModel, items: str) -> Iterator[tuple[list[str], Path]]:
    """The arguments that name the model with our items before it, and a file for what MiniZinc prints."""
    with tempfile.TemporaryDirectory() as folder:
        # Under these names they hide no file that the model includes, and its line numbers stay as they are.
        ours, theirs = Path(folder, "symreduce-items.mzn"), Path(folder, "symreduce-your-model.mzn")
        ours.write_text(items, encoding="utf-8")
        theirs.write_text(model.text, encoding="utf-8")
        yield ["--search-dir", *map(str, (model.folder, ours, theirs))], Path(folder, "printed")


def _run(arguments: list[str], printed: Path, seconds: float | None, *, failing: bool = False) -> str:
    """MiniZinc's messages, or none if it is stopped after `seconds`. An error is raised unless it is `failing`."""
    command = ["minizinc", "--solver", "gecode", *arguments]
    with printed.open("wb") as stdout, subprocess.Popen(command, stdout=stdout, stderr=subprocess.PIPE) as process:
        try:
            messages = process.communicate(timeout=seconds)[1].decode(errors="replace").strip()
        except subprocess.TimeoutExpired:
            return ""
        finally:
            process.terminate()
    if process.returncode != 0 and not failing:
        raise _rejection(messages)
    return messages


def _rejection(messages: str) -> SymreduceError:
    if "no solver with tag" in messages:
        return missing_solver(GECODE)
    return InputError(f"MiniZinc rejects the model: {messages[-1000:]}")


def _outcome(printed: Path, search: RunOptions, time_limit: float | None) -> SolverRun:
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
    return SolverRun(
        min(solutions, 1) if optimising else solutions, int(statistics.get("failures", 0)), seconds, finished
    )
