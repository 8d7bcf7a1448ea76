"""The best that the runs on one model have found together."""

import math
from collections import Counter
from typing import Any

from symreduce.systems.cpsat._fields import has_field

# The numbers of CP-SAT's statuses.
UNKNOWN, MODEL_INVALID, FEASIBLE, INFEASIBLE, OPTIMAL = range(5)
# A response, as `_worker.fields_of` gives it.
Fields = dict[str, Any]

_NOISE = 8
_SUMMED = (
    "num_conflicts num_branches num_binary_propagations num_integer_propagations num_restarts num_lp_iterations "
    "deterministic_time"
)


class Standing:
    """Holds the best solution and the best bound. A `cost` is an objective value with the sign that is minimised."""

    def __init__(self, model: Any, parameters: Any, first: Fields) -> None:
        proto, self._parameters, self._first = model.proto, parameters, first
        self._sign, self._variable_count = 1, len(proto.variables)
        if has_field(proto, "objective"):
            self._sign = -1 if proto.objective.scaling_factor < 0 else 1
        elif has_field(proto, "floating_point_objective"):
            self._sign = -1 if proto.floating_point_objective.maximize else 1
        self.best: Fields | None = None
        self.cost, self.bound, self.is_proved = math.inf, -math.inf, False
        self._work = Counter[str]()
        self.count_work(first)
        # A run that was stopped in its presolve reports the bound 0, whether or not that holds.
        if first["status"] == FEASIBLE:
            self.take_solution(first)
            self.take_bound(first["best_objective_bound"])

    def cost_of(self, value: float) -> float:
        return self._sign * value

    def take_solution(self, fields: Fields) -> bool:
        """Keep a solution if it is the best so far, and say whether it is."""
        cost = self.cost_of(fields["objective_value"])
        # CP-SAT may report 2 as 1.9999999999999996. Where that blurs whole numbers, a run's optimum has the last word.
        noise = _NOISE * math.ulp(cost)
        if is_better := cost < self.cost + (noise if noise >= 1 and fields["status"] == OPTIMAL else -noise):
            # The variables of a break come after the user's.
            self.best, self.cost = fields | {"solution": fields["solution"][: self._variable_count]}, cost
        return is_better

    def take_bound(self, value: float) -> bool:
        """Keep a bound if it is the best so far, and say whether it is."""
        if is_better := self.cost_of(value) > self.bound:
            self.bound = self.cost_of(value)
        return is_better

    def count_work(self, fields: Fields) -> None:
        self._work.update({name: fields[name] for name in _SUMMED.split()})

    @property
    def deterministic_time(self) -> float:
        return self._work["deterministic_time"]

    @property
    def is_closed(self) -> bool:
        """Whether a run has finished its proof, or one run's bound is as near to another's solution as was asked."""
        if self.is_proved or self.best is None:
            return self.is_proved
        gap, parameters = self.cost - self.bound, self._parameters
        return bool(
            gap <= parameters.absolute_gap_limit or gap < parameters.relative_gap_limit * max(1, abs(self.cost))
        )

    def fields(self) -> Fields:
        """Return the response of the whole."""
        fields = {**(self.best or self._first), **self._work}
        if self.best is None:
            fields["status"] = INFEASIBLE if self.is_proved else UNKNOWN
        else:
            fields["status"] = OPTIMAL if self.is_closed else FEASIBLE
        if self.bound > -math.inf:
            fields["best_objective_bound"] = self._sign * min(self.bound, self.cost)
        return fields
