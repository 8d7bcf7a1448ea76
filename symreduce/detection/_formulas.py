"""The group of a formula."""

from typing import Any

from symreduce._core import Deadline
from symreduce.detection._detect import Detection, detect
from symreduce.model import NeutralModel


def detect_in_formula(model: NeutralModel, deadline: Deadline, **options: Any) -> Detection:
    """Find the group of a model that has a formula. The options are those of `detect`."""
    return detect(model, deadline, **options)
