"""The models that other people's scripts build."""

import contextlib
import io
import re
import sys
from collections.abc import Iterator
from pathlib import Path
from typing import Any, NoReturn
from unittest.mock import patch

import cpmpy
from ortools.sat.python import cp_model

OWN_BREAK = re.compile(r"^ *#.*(symmetry.breaking|break symmetry).*\n(.*\S.*\n)+", re.IGNORECASE | re.MULTILINE)


class Solving(BaseException):
    """Ends a script where it calls a solver, and carries its model."""


def first_model(source: str, path: Path) -> Any:
    def stop(*arguments: Any, **_: Any) -> NoReturn:
        raise Solving(next(each for each in arguments if isinstance(each, cpmpy.Model | cp_model.CpModel)))

    with (
        patch.multiple(cpmpy.Model, solve=stop, solveAll=stop),
        patch.multiple(cp_model.CpSolver, create=True, solve=stop, Solve=stop, SolveWithSolutionCallback=stop),
        patch.multiple(sys, argv=[str(path)], path=[*sys.path, str(path.parent)]),
        contextlib.redirect_stdout(io.StringIO()),
    ):
        try:
            exec(compile(source, path, "exec"), {"__name__": "__main__", "__file__": str(path)})
        except Solving as solving:
            return solving.args[0]
    raise LookupError("it calls no solver")


def scripts(folders: list[Path]) -> Iterator[tuple[str, str, Path]]:
    for path in sorted(path for folder in folders for path in folder.glob("*.py")):
        source = path.read_text(encoding="utf-8")
        yield path.stem, source, path
        if OWN_BREAK.search(source):
            yield f"{path.stem}, without its break", OWN_BREAK.sub("", source), path
