"""The group of a model of terms and rows."""

from typing import Any

from symreduce._core import Deadline, OutOfTime, stop_text
from symreduce.detection._detect import Detection, detect
from symreduce.model import Generators, NeutralModel, revealed


def detect_in_constraints(model: NeutralModel, deadline: Deadline, **options: Any) -> Detection:
    """Find the group of a model once the passes have revealed what they can. The options are those of `detect`."""
    try:
        model = revealed(model, deadline)
    except OutOfTime as stop:
        return Detection(model, Generators.of(model.domains, []), shortfall=stop_text(stop))
    return detect(model, deadline, **options)
