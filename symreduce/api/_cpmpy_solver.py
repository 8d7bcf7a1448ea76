"""The public `CpmpySolver`."""

from typing import Any

from symreduce._core import require
from symreduce.api._solver import CpSolver


class CpmpySolver:
    """Makes CPMpy's solver for OR-Tools, with `CpSolver` in it.

    ``CpmpySolver(model)`` stands in for ``cpmpy.SolverLookup.get("ortools", model)``, and returns an object of that
    class. Its ``ort_solver.symmetry_report`` tells what each side did.
    """

    def __new__(cls, model: Any = None) -> Any:
        solver = require("cpmpy", "pip install cpmpy").SolverLookup.get("ortools", model)
        solver.ort_solver = CpSolver()
        return solver
