"""What is known of a group that the user gives, before it is broken or its classes are listed."""

import math
from collections.abc import Sequence
from typing import TYPE_CHECKING, Any

from symreduce._core import Deadline, InputError
from symreduce.symmetry import Group

if TYPE_CHECKING:
    from symreduce.models import SymmetryCheck

# A proof can take far longer than the listing, while a wrong group is usually refuted at once.
CHECK_SECONDS = 2.0
# The share of its time limit that a break gives to the check.
CHECKING_SHARE = 0.1
UNPROVED = "the group was neither proved nor refuted. If it is not a symmetry of the model, classes are missing"


def is_proved(model: Any, flat: Sequence[Any], group: Group, seconds: float, deadline: Deadline) -> bool:
    """Whether the group is proved to be a symmetry within these seconds, and half of the time that is left.

    A group that is refuted is refused. The model may be a `Formula`.
    """
    from symreduce.detection._check import check_group

    deadline.report("checking the group", 0)
    seconds = max(min(seconds, deadline.remaining() / 2), 1e-6)
    check = check_group(model, flat, group, Deadline(seconds if math.isfinite(seconds) else None))
    refuse_refuted(check)
    return check.verdict == "proved"


def refuse_refuted(check: "SymmetryCheck", model_name: str = "the model") -> None:
    if check.verdict == "refuted":
        raise InputError(f"the given group is not a symmetry of {model_name}: {check.reason}")
