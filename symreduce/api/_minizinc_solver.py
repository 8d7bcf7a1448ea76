"""symreduce as one of MiniZinc's solvers: the public `register_minizinc`, and what MiniZinc then runs."""

import os
import sys
import tempfile
import time
from collections.abc import Callable, Generator
from pathlib import Path

from symreduce import __version__
from symreduce._core import DEFAULT_TIME_LIMIT, Deadline, read_text
from symreduce.api._break import break_symmetry
from symreduce.systems import SearchFlags, backend_named, is_satisfaction, solver_lines, write_registration

# Of a time limit, most is for the search.
_BREAK_SHARE = 0.25


def register_minizinc(folder: str | os.PathLike[str] | None = None, *, backend: str | None = None) -> Path:
    """Make symreduce a MiniZinc solver, which breaks a model's symmetry and then runs another solver.

    ``minizinc --solver symreduce`` and the IDE then use this Python. Register again after symreduce is upgraded.

    Parameters
    ----------
    folder : path, optional
        Where the solver configuration and its files go. By default it is the user's own folder of MiniZinc solvers.
        Any other must be listed in ``MZN_SOLVER_PATH``.
    backend : str, optional
        The solver that runs after the break, as ``minizinc --solver`` names it. By default it is Gecode.

    Returns
    -------
    pathlib.Path
        The solver configuration.

    Raises
    ------
    MissingDependencyError
        If MiniZinc is on the PATH and lacks the `backend`.
    InputError
        If the folder cannot be written.
    """
    place = Path.home() / ".minizinc" / "solvers" if folder is None else Path(folder).absolute()
    # With -P, no file in the user's working folder is taken for a module.
    command = [sys.executable, "-P", "-m", "symreduce.cli._fzn_solver"]
    return write_registration(place, command, __version__, backend)


def solve_flatzinc(
    path: str,
    flags: SearchFlags,
    note: Callable[[str], None],
    *,
    backend: str = "gecode",
    program: str = "minizinc",
    time_limit: float | None = None,
    break_time: float | None = None,
    complete: bool = False,
    verbose: bool = False,
) -> Generator[str, None, None]:
    """Break the symmetry of a FlatZinc file, and yield the lines that a back end prints for the result."""
    deadline, start = Deadline(time_limit), time.monotonic()
    solver = backend_named(backend, Deadline(), program)
    seconds = break_time or min(DEFAULT_TIME_LIMIT, _BREAK_SHARE * (time_limit or deadline.remaining()))
    with tempfile.TemporaryDirectory(prefix="symreduce-") as folder:
        broken = Path(folder, "broken.fzn")
        posted = break_symmetry(path, output=broken, complete=complete, time_limit=min(seconds, time_limit or seconds))
        wants_several = flags.all_solutions or flags.solutions not in (None, 1)
        if verbose or (complete and not posted.complete):
            note(str(posted))
        elif posted.constraint_count and wants_several and is_satisfaction(read_text(broken)):
            kept = "exactly one" if posted.complete else "at least one"
            note(f"symreduce leaves out symmetric solutions, and keeps {kept} of each class")
        if flags.statistics:
            yield f"%%%mzn-stat: symmetryConstraints={posted.constraint_count}"
            yield f"%%%mzn-stat: symmetryTime={time.monotonic() - start:.3f}"
            yield "%%%mzn-stat-end"
        yield from solver_lines(broken, solver, flags, deadline, program)
