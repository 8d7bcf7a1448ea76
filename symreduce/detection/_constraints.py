"""The group of a model of terms and rows."""

from dataclasses import replace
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
    found = detect(model, deadline, **options)
    if found.shortfall or model.blocks or not model.constraints:
        return found
    from symreduce.detection._exchanges import detect_exchanges
    from symreduce.model import respelled

    # Another spelling can also hide what the user's shows, so the larger group counts.
    try:
        facts = respelled(model, deadline)
        if facts.model.constraints.keys() != model.constraints.keys():
            found = _larger(found, detect(facts.model, deadline, **options))
        if not found.shortfall and options.get("maps_values", True) and (turned := detect_exchanges(facts, **options)):
            found = _larger(found, turned)
    except options.get("stops", OutOfTime) as stop:
        return replace(found, shortfall=stop_text(stop), interrupted=isinstance(stop, KeyboardInterrupt))
    return found


def _larger(found: Detection, other: Detection) -> Detection:
    return (
        other if other.order > found.order else replace(found, shortfall=other.shortfall, interrupted=other.interrupted)
    )
