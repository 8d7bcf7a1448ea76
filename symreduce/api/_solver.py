"""The public `CpSolver`."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any

from symreduce._core import Deadline, InputError
from symreduce.systems import RacingSolver, Rival

if TYPE_CHECKING:
    from ortools.sat.python.cp_model import CpModel


class CpSolver(RacingSolver):
    """Stands in for OR-Tools' `CpSolver`, and uses the model's symmetry where that helps.

    CP-SAT starts on the model as it is. If that takes more than a moment and the model has symmetry, it races against
    a copy with a break. The two share their solutions and bounds, and a proof on either side ends the run. The model
    is not changed. Parameters, callbacks, values, statuses and limits are those of OR-Tools.

    Examples
    --------
    >>> from ortools.sat.python import cp_model
    >>> model = cp_model.CpModel()
    >>> x = [model.new_int_var(0, 9, f"x{n}") for n in range(3)]
    >>> _ = model.add_all_different(x)
    >>> model.maximize(sum(x))
    >>> solver = CpSolver()
    >>> solver.solve(model) == cp_model.OPTIMAL, solver.objective_value
    (True, 24.0)
    """

    def solve(self, model: CpModel, solution_callback: Any = None) -> Any:
        """Solve a model, call the callback on each better solution, and return the status."""
        if not hasattr(model, "proto"):
            raise InputError(
                f"CpSolver solves a CP-SAT model, not a {type(model).__name__}. For CPMpy, use symreduce.CpmpySolver"
            )
        return super().solve(model, solution_callback)

    @property
    def symmetry_report(self) -> str:
        """Which symmetry the last call of `solve` found, and what each side did."""
        return "\n".join(self._lines())

    def _rival(self, model: Any, deadline: Deadline) -> Rival | str:
        from symreduce.api._broken_copy import broken_copy

        return broken_copy(model, deadline)
