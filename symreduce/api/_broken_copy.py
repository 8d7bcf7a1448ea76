"""The side with the break, in `CpSolver`'s race."""

from collections.abc import Sequence
from typing import Any

import numpy as np

from symreduce._core import Deadline, OutOfTime, counted
from symreduce.api._dominance import with_dominance
from symreduce.api._driver import Request, nothing_found
from symreduce.api._hints import HintMove
from symreduce.api._posted import found_lines
from symreduce.detection import Detection, find_group
from symreduce.planning import Plan, plan_break, sparing, structure_lines
from symreduce.systems import CpSatReading, Hint

_DETECTION_SHARE = 0.6
_SECONDS_FOR_A_HINT = 2.0


class BrokenCopy:
    """Makes copies of a CP-SAT model with a break that keeps its optimum."""

    def __init__(self, request: Request, found: Detection, plan: Plan) -> None:
        self._request, self._found, self._plan = request, found, plan

    def model_from(self, solution: Sequence[int] | None) -> Any:
        """Return a copy whose hint is the image of this solution that the break allows."""
        reading, hint = self._request.reading, None
        assert isinstance(reading, CpSatReading)
        if solution is not None:
            model, self._request.deadline = self._found.model, Deadline(_SECONDS_FOR_A_HINT)
            is_set, values = np.zeros(len(model.domains), bool), np.zeros(len(model.domains), np.int64)
            is_set[: len(solution)], values[: len(solution)] = True, solution
            is_set[list(model.auxiliary)] = False
            move = HintMove(self._request, self._found, Hint(is_set, values))
            if not move.is_narrowed and not move.leading:
                hint = move.moved(self._plan)[1]
        return reading.copy_with(self._plan, hint)

    def lines(self) -> list[str]:
        added = f"the broken side has {counted(self._plan.constraint_count, 'more constraint')}"
        return [*(f"symmetry: {line}" for line in found_lines(list(structure_lines(self._plan)))), added]


def broken_copy(model: Any, deadline: Deadline) -> BrokenCopy | str:
    """Plan the break of a private copy of a model, or say why it has none."""
    model.clear_hints()
    request, plan = Request(model, deadline), None
    found = nothing_found(OutOfTime())
    # Guesses are left out: proving one would run a second search beside the user's.
    with deadline.within(_DETECTION_SHARE):
        found = find_group(request.neutral(deadline), deadline, most_unused=0)
    if found.generators:
        with deadline.within(_DETECTION_SHARE):
            plan = plan_break(found.model, found.generators, deadline, hinted=frozenset())
    found, plan = with_dominance(request, found, plan) or (found, plan)
    if plan is None or not plan.constraint_count:
        return "no symmetry was found" + (f": {found.shortfall}" if found.shortfall else "")
    return BrokenCopy(request, found, sparing(plan, deadline, is_raced=True))
