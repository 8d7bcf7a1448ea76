"""Dropping the clauses of a formula that shorter ones imply.

Before: ``a or b`` and ``a or b or c``. After: ``a or b``.
"""

import numpy as np

from symreduce._core import Deadline
from symreduce.model.passes.formulas._clauses import HardPart


def without_subsumed(hard: HardPart, deadline: Deadline) -> HardPart:
    if len(lengths := np.diff(hard.clauses.starts)) == 0 or lengths.min() == lengths.max():
        return hard
    is_subsumed = hard.occurrences.subsumed(deadline.report).view(bool)
    return hard.rewritten(deadline, without=is_subsumed) if is_subsumed.any() else hard
