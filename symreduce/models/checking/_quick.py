"""A copy of a model for the check that is cheap enough to run unasked."""

from collections.abc import Sequence
from typing import Any

from symreduce._core import Deadline
from symreduce.models.checking._subject import Subject
from symreduce.models.checking._witness import Solutions
from symreduce.models.losses._load import loads_quickly

QUICK_SECONDS = 0.15


def quick_solutions(model: Any, flat: Sequence[Any], deadline: Deadline) -> Solutions | None:
    """The solutions of a copy of the model, or None if it is a live solver, too large, or cannot be copied."""
    try:
        if not loads_quickly(model) or (subject := Subject(model, flat, deadline)).is_solver:
            return None
        return subject.solutions()
    # CPMpy has errors of many classes for what it cannot hand to CP-SAT, and none of them is evidence.
    except Exception:
        return None
