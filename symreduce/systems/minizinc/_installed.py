"""The solvers that MiniZinc has."""

import json
from pathlib import Path
from typing import NamedTuple

from symreduce._core import Deadline, MissingDependencyError, excerpt
from symreduce.systems.minizinc._program import INSTALL, Rejection, printed_lines

GECODE = "org.gecode.gecode"


class InstalledSolver(NamedTuple):
    """A solver as the user named it, with its identifier, its standard flags and its own MiniZinc library."""

    name: str
    id: str
    flags: frozenset[str]
    library: Path | None


def installed_solver(name: str, deadline: Deadline, program: str = "minizinc") -> InstalledSolver:
    """Return the solver that ``minizinc --solver NAME`` would run, or raise `MissingDependencyError`."""
    try:
        found = json.loads("\n".join(printed_lines(["--solver-json", name], deadline, program)))
    except (Rejection, ValueError):
        raise missing_solver(name) from None
    facts = found.get("extraInfo", {})
    if found.get("executable") and not facts.get("executable"):
        raise missing_solver(name, f"its program {found['executable']} is not there")
    library, configuration = facts.get("mznlib", ""), Path(facts.get("configFile", ""))
    folder = configuration.parent.parent / library[2:] if library.startswith("-G") else Path(library)
    return InstalledSolver(name, found["id"], frozenset(found.get("stdFlags", ())), folder if library else None)


def missing_solver(name: str, reason: str | None = None) -> MissingDependencyError:
    because = f": {reason}" if reason else ""
    if name.casefold() in ("gecode", GECODE):
        return MissingDependencyError(f"MiniZinc has no Gecode{because}. Install it with: {INSTALL}")
    return MissingDependencyError(
        f"the back end {excerpt(name)} is not installed{because}. minizinc --solvers lists those that are"
    )
