"""The files that make symreduce one of MiniZinc's solvers."""

import json
import shlex
import shutil
from collections.abc import Sequence
from contextlib import suppress
from pathlib import Path

from symreduce._core import Deadline, InputError, MissingDependencyError, read_text, write_atomic
from symreduce.systems.minizinc._backend import SOLVER_ID, STANDARD_FLAGS, backend_named
from symreduce.systems.minizinc._installed import GECODE, installed_solver
from symreduce.systems.minizinc._library import library_files

# By default these are decomposed into chains, which hide symmetry. A back end may decompose them later.
_BUILTINS = (
    "predicate bool_clause_reif(array[int] of var bool: p, array[int] of var bool: n, var bool: b);\n"
    + "".join(
        f"predicate array_{kind}_{name}(var {kind}: m, array[int] of var {kind}: x);\n"
        for kind in ("int", "float")
        for name in ("maximum", "minimum")
    )
)
_EXTRA_FLAGS = [
    ["--backend", "The solver that is run after the break", "string", ""],
    ["--complete-break", "Keep exactly one solution of each class", "bool", "false"],
    ["--break-time", "The most seconds to spend on the break", "float", "0"],
]


def write_registration(folder: Path, command: Sequence[str], version: str, backend: str | None) -> Path:
    """Write a solver configuration that runs `command`, with the files that it needs, and return its path."""
    files = dict(library_files()) | {"redefinitions-2.0.mzn": _BUILTINS}
    # The IDE has its own copy of MiniZinc, which need not be on the PATH.
    if shutil.which("minizinc") is not None:
        if backend is not None:
            backend_named(backend, Deadline())
        with suppress(MissingDependencyError):
            theirs = installed_solver(GECODE, Deadline()).library
            files |= {path.name: read_text(path) for path in (theirs.glob("gecode.mzn") if theirs else ())}
    library, launcher, configuration = folder / "symreduce", folder / "fzn-symreduce", folder / "symreduce.msc"
    words = [*command, *([] if backend is None else [f"--backend={backend}"])]
    fields = {
        "id": SOLVER_ID,
        "name": "symreduce",
        "description": "Breaks a model's symmetry, and then runs another solver",
        "version": version,
        "mznlib": f"./{library.name}",
        "executable": f"./{launcher.name}",
        "stdFlags": STANDARD_FLAGS,
        "extraFlags": _EXTRA_FLAGS,
        "needsMznExecutable": True,
    }
    try:
        library.mkdir(parents=True, exist_ok=True)
        for name, text in files.items():
            write_atomic(library / name, text)
        for stale in (path for path in library.glob("fzn_*.mzn") if path.name not in files):
            stale.unlink()
        write_atomic(launcher, f'#!/bin/sh\nexec {shlex.join(words)} "$@"\n'.encode(errors="surrogateescape"))
        launcher.chmod(0o755)
    except OSError as error:
        raise InputError(f"cannot write in {folder}: {error.strerror}") from error
    # MiniZinc sees the solver only once all the rest is there.
    write_atomic(configuration, json.dumps(fields, indent=2) + "\n")
    return configuration
