"""Taking out the gates that only bracket a wider AND or OR.

Before: ``t == a and b`` and ``u == t and c``, where nothing else has t. After: ``u == a and b and c``.
"""

from symreduce._core import Deadline
from symreduce.model.passes.formulas._clauses import HardPart


def without_nesting(hard: HardPart, deadline: Deadline) -> HardPart:
    """Resolve away each gate that is read only by gates or clauses of its own kind."""
    is_dropped, codes, lengths = hard.occurrences.flattened(deadline.report)
    if not len(is_dropped):
        return hard
    return hard.rewritten(deadline, without=is_dropped.view(bool), added=(hard.literals_of(codes), lengths))
