"""Smallest covers by CP-SAT."""

from symreduce._core import Deadline, interruptible
from symreduce._native._images import Kernel

# In CP-SAT's deterministic seconds, for all calls together. A time limit takes its place.
_ALLOWANCE = 60.0
_MAX_ENTRIES = 2_000_000


class ExactCover:
    def __init__(self, deadline: Deadline) -> None:
        self._deadline = deadline
        self._allowance = float("inf") if deadline.has_limit else _ALLOWANCE

    def improve(self, kernel: Kernel, cover: list[int], lower_bound: int) -> tuple[list[int], int]:
        """A cover that is no larger and a bound that is no smaller. They meet unless the allowance runs out."""
        rows, forced = kernel.rows(), kernel.forced
        if self._allowance <= 0 or sum(map(len, rows)) > _MAX_ENTRIES:
            return cover, lower_bound
        from ortools.sat.python import cp_model

        model = cp_model.CpModel()
        chosen = {column: model.new_bool_var("") for column in sorted(set().union(*rows))}
        for row in rows:
            model.add_bool_or([chosen[column] for column in row])
        hinted = set(cover)
        for column, variable in chosen.items():
            model.add_hint(variable, column in hinted)
        model.minimize(cp_model.LinearExpr.sum(list(chosen.values())))

        solver = cp_model.CpSolver()
        solver.parameters.num_workers = 1
        solver.parameters.linearization_level = 2
        solver.parameters.max_deterministic_time = self._allowance
        solver.parameters.catch_sigint_signal = False
        status = interruptible(lambda _: solver.solve(model), solver.stop_search, self._deadline)
        self._allowance -= solver.response_proto.deterministic_time
        if status not in (cp_model.OPTIMAL, cp_model.FEASIBLE):
            return cover, lower_bound
        found = forced + [column for column, variable in chosen.items() if solver.value(variable)]
        return min(cover, found, key=len), max(lower_bound, len(forced) + round(solver.best_objective_bound))
