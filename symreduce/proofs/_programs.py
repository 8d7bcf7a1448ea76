"""Running a SAT solver and a proof checker."""

import os
import shutil
import subprocess
import sys
import tempfile
from collections.abc import Iterator, Sequence
from contextlib import suppress
from pathlib import Path
from typing import NamedTuple

from symreduce._core import Deadline, InputError, MissingDependencyError, excerpt, printable
from symreduce.proofs._drat import Lemma, lemmas_in
from symreduce.proofs._proof import Proof

_SECONDS_BETWEEN_LOOKS = 0.05
_LINES_QUOTED = 3


class Outcome(NamedTuple):
    """What a solver found: the true literals of a solution, or else the steps of a refutation."""

    solution: list[int] | None
    lemmas: Iterator[Lemma]


def program_at(role: str, name: str | os.PathLike[str]) -> str:
    """Return the path of a program that is given by its path, or by its name on the PATH."""
    if not isinstance(name, str | os.PathLike):
        raise InputError(f"the {role} must be a program's name or path, not {excerpt(name)}")
    if (path := shutil.which(name if isinstance(name, str) else os.path.abspath(name))) is None:
        raise MissingDependencyError(f"cannot run the {role} {name}: there is no such program")
    return path


def solve_with(solver: str | None, formula: Path, deadline: Deadline) -> Outcome:
    """Run a solver, by default PySAT's CaDiCaL. Its proof is kept beside the formula."""
    proof = formula.with_suffix(".drat")
    command = [solver] if solver else [sys.executable, "-P", str(Path(__file__).with_name("_own_solver.py"))]
    _, lines = _run([*command, str(formula), str(proof)], "solving", deadline)
    if "s SATISFIABLE" in lines:
        with suppress(ValueError):
            words = (word for line in lines if line.startswith("v ") for word in line.split()[1:])
            return Outcome(list(filter(None, map(int, words))), iter(()))
    if "s UNSATISFIABLE" not in lines:
        raise InputError(f"the solver gave no answer: {_quoted(lines)}")
    if not proof.exists():
        raise InputError("the solver wrote no proof. It must take the paths of the formula and of a DRAT file")
    return Outcome(None, lemmas_in(proof))


def check_with(checker: str, form: type[Proof], formula: str, proof: str, deadline: Deadline) -> str | None:
    """Run the format's checker on a refutation. Return None if it accepts, and else what it said."""
    paths = {"formula": os.path.abspath(formula), "proof": os.path.abspath(proof)}
    status, lines = _run(
        [checker, *(each.format_map(paths) for each in form.checker_arguments)], "checking the proof", deadline
    )
    return None if status == 0 and form.accepted in lines else _quoted(lines)


def _run(command: Sequence[str], stage: str, deadline: Deadline) -> tuple[int, list[str]]:
    """Return a program's status and what it printed. The deadline and Ctrl-C end it."""
    deadline.begin(stage)
    with tempfile.TemporaryFile() as printed:
        try:
            process = subprocess.Popen(command, stdin=subprocess.DEVNULL, stdout=printed, stderr=subprocess.STDOUT)
        except OSError as error:
            raise MissingDependencyError(f"cannot run {command[0]}: {error.strerror}") from error
        try:
            while process.returncode is None:
                deadline.tick()
                with suppress(subprocess.TimeoutExpired):
                    process.wait(_SECONDS_BETWEEN_LOOKS)
        finally:
            process.kill()
            process.wait()
        printed.seek(0)
        return process.returncode, [line.strip() for line in printed.read().decode(errors="replace").splitlines()]


def _quoted(lines: Sequence[str]) -> str:
    last = [line for line in lines if line][-_LINES_QUOTED:]
    return " / ".join(printable(line[:200]) for line in last) or "it printed nothing"
