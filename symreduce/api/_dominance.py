"""Looking past the objective, for a break that keeps only the optimum."""

from symreduce.api._driver import Request
from symreduce.detection import Detection, find_group
from symreduce.model import without_cost
from symreduce.planning import Plan, plan_dominance

_SHARE = 0.6


def with_dominance(
    request: Request, found: Detection, plan: Plan | None, budget: int | None = None
) -> tuple[Detection, Plan] | None:
    """Return the group of the constraints alone and its plan, if that has more constraints than the given plan."""
    deadline, model = request.deadline, request.model
    if model is None or found.shortfall:
        return None
    with deadline.within(_SHARE):
        if (split := without_cost(model, deadline)) is None:
            return None
        larger = find_group(split[0], deadline, most_unused=0)
        if larger.order > found.order:
            own = plan_dominance(larger.model, larger.generators, split[1], budget, deadline)
            if own is not None and own.constraint_count > (0 if plan is None else plan.constraint_count):
                return larger, own
    return None
