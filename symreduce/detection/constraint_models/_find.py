"""The group of a CP-SAT or CPMpy model."""

from contextlib import suppress
from typing import Any

from symreduce._core import Deadline, OutOfTime, Progress
from symreduce.detection.constraint_models._symmetry import TIME_RAN_OUT, ModelDetection, detect_in_model
from symreduce.detection.constraint_models._wording import unknown_text
from symreduce.models import NeutralModel, read_model, without_defined
from symreduce.symmetry import Group

# A group that maps values has a point for each value of each variable, also of those that it leaves alone.
_MOST_POINTS = 5_000_000


def find_model_symmetry(source: Any, time_limit: float | None, progress: Progress | None) -> tuple[Group, str | None]:
    """The group, and why there may be more. It has all the variables, unless leaving out defined ones shows more."""
    model = read_model(source, Deadline(None, progress)).model
    deadline = Deadline(time_limit, progress)
    found = _detected(model, deadline)
    with suppress(OutOfTime):
        if (reduced := without_defined(model, deadline)).definitions:
            found = max(found, _detected(reduced, deadline), key=lambda each: each.order)
    reasons = [TIME_RAN_OUT if deadline.ran_out else found.shortfall, unknown_text(model.unknown)]
    return found.group, "; ".join(filter(None, reasons)) or None


def _detected(model: NeutralModel, deadline: Deadline) -> ModelDetection:
    found = detect_in_model(model, deadline, unused=True)
    if found.group.description.first_points[-1] <= _MOST_POINTS or found.group.description.sizes is None:
        return found
    found = detect_in_model(model, deadline, unused=True, maps_values=False)
    reason = f"a group that maps values cannot have variables with more than {_MOST_POINTS:,} values in all"
    return ModelDetection(model, found.generators, found.growths, found.shortfall or reason)
