"""The public `refute`."""

from __future__ import annotations

import os
import tempfile
from collections.abc import Sequence
from dataclasses import dataclass
from functools import partial
from itertools import chain
from pathlib import Path
from typing import TYPE_CHECKING, Any, Literal

import numpy as np

from symreduce._core import (
    DEFAULT_TIME_LIMIT,
    Deadline,
    InputError,
    LimitError,
    OutOfTime,
    Progress,
    row_sums,
    write_atomic,
)
from symreduce.api._break import break_symmetry
from symreduce.api._posted import PostedBreak
from symreduce.api._proving import checked_format
from symreduce.proofs import check_with, program_at, solve_with
from symreduce.systems import open_model, paths_of

if TYPE_CHECKING:
    from symreduce.model import Formula

_BREAK_SHARE = 0.3
_PIECE_BYTES = 1 << 20


@dataclass(frozen=True)
class Refutation:
    """Says whether a formula was refuted. It is true if a proof was written and no checker rejected it.

    Attributes
    ----------
    posted : PostedBreak
        The break that the solver was given.
    solution : list of int or None
        A literal of each variable, if the formula is satisfiable. No proof is written then.
    accepted : bool or None
        Whether the checker accepted the proof, or None if none was run.
    objection : str or None
        The last words of a checker that did not accept it.
    """

    posted: PostedBreak
    solution: list[int] | None
    accepted: bool | None = None
    objection: str | None = None

    def __bool__(self) -> bool:
        return self.solution is None and self.accepted is not False

    def __str__(self) -> str:
        if self.solution is not None:
            return f"s SATISFIABLE\n{' '.join(map(str, ['v', *self.solution, 0]))}"
        if self.accepted is False:
            return f"s UNKNOWN\nc the checker did not accept the proof: {self.objection}"
        return f"s UNSATISFIABLE\nc {'the checker accepted' if self.accepted else 'no checker has read'} the proof"

    def to_dict(self) -> dict[str, Any]:
        """Return what ``symreduce refute --format json`` prints."""
        own = {"refuted": bool(self), "solution": self.solution, "accepted": self.accepted, "objection": self.objection}
        return own | {"notes": list(self.posted.notes)}


def refute(
    model: Any,
    proof: str | os.PathLike[str],
    *,
    solver: str | os.PathLike[str] | None = None,
    checker: str | os.PathLike[str] | None = None,
    keep: Literal["classes", "answer"] = "answer",
    time_limit: float | None = None,
    progress: Progress | None = None,
) -> Refutation:
    """Break a CNF's symmetry, solve the result, and write one proof that the original formula is unsatisfiable.

    Parameters
    ----------
    model
        The path of a DIMACS file, a PySAT CNF or a list of clauses. It is left unchanged.
    proof : path
        Where the proof goes: in DSR if the name ends in ``.sr``, and for VeriPB if it ends in ``.pbp``.
    solver : path or name, optional
        A program that takes the paths of a formula and of its DRAT proof, as CaDiCaL and Kissat do. By default it is
        PySAT's CaDiCaL.
    checker : path or name, optional
        dsr-trim or VeriPB, whichever reads the proof's format. It is run on the whole proof.
    keep : {"answer", "classes"}
        Which break the solver gets, as in `break_symmetry`.
    time_limit : float, optional
        Seconds for the whole call.
    progress : callable, optional
        Is called with a stage's name, the work done, and the total or None.

    Raises
    ------
    LimitError
        If the time runs out.
    """
    deadline, form = Deadline(time_limit, progress), checked_format(proof, model)
    solver = None if solver is None else program_at("solver", solver)
    checker = None if checker is None else program_at("checker", checker)
    reading, unfinished = open_model(model, deadline), "the solver had answered, and no proof was written"
    formula = reading.prove_with(lambda clauses: None)
    with tempfile.TemporaryDirectory(prefix="symreduce-") as name:
        broken, start = Path(name, "broken.cnf"), Path(name, f"break{Path(proof).suffix}")
        # A checker should read the user's own file, but it reads only plain ones.
        if not ((original := (paths_of(model) or [""])[0]).endswith(".cnf") and os.path.isfile(original)):
            write_atomic(original := os.path.join(name, "formula.cnf"), reading.chunks(original))
        seconds = max(min(DEFAULT_TIME_LIMIT, _BREAK_SHARE * deadline.remaining()), 1e-3)
        posted = break_symmetry(original, output=broken, keep=keep, proof=start, time_limit=seconds, progress=progress)
        try:
            solution, lemmas = solve_with(solver, broken, deadline)
            if solution is not None:
                return Refutation(posted, _solution_of(formula, solution))
            with open(start, "rb") as file:
                pieces = iter(partial(file.read, _PIECE_BYTES), b"")
                write_atomic(proof, chain(pieces, form.refutation(lemmas, deadline.without_limit())))
            if checker is None:
                return Refutation(posted, None)
            unfinished = f"the checker had finished. The proof is in {proof}"
            objection = check_with(checker, form, original, os.fspath(proof), deadline)
        except OutOfTime:
            raise LimitError(f"the time limit ran out before {unfinished}") from None
    return Refutation(posted, None, objection is None, objection)


def _solution_of(formula: Formula, literals: Sequence[int]) -> list[int]:
    """Return a solver's values on the formula's own variables, once they are seen to satisfy it."""
    is_true = np.zeros(formula.variable_count + 1, bool)
    is_true[[literal for literal in literals if 0 < literal <= formula.variable_count]] = True
    if not row_sums(is_true[abs(formula.literals)] == (formula.literals > 0), formula.starts).all():
        raise InputError("the solver says that the formula is satisfiable, but it printed no solution of it")
    return [variable if value else -variable for variable, value in enumerate(is_true.tolist()) if variable]
