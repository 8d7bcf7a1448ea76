"""The group of any neutral model."""

from typing import Any

from symreduce._core import Deadline
from symreduce.detection._detect import Detection
from symreduce.model import NeutralModel


def find_group(model: NeutralModel, deadline: Deadline, **options: Any) -> Detection:
    """Reveal a model's symmetry and detect it. It takes the options of `detect`, and stops as that does."""
    if model.formula is not None:
        from symreduce.detection._formulas import detect_in_formula

        return detect_in_formula(model, deadline, **options)
    from symreduce.detection._constraints import detect_in_constraints

    return detect_in_constraints(model, deadline, **options)
