"""Taking out the gates of a formula that only report a value.

Before: ``a or b or c``, and the three clauses of ``r == a and b``. After: ``a or b or c``.
"""

from symreduce._core import Deadline
from symreduce.model.passes.formulas._clauses import HardPart


def without_reporting(hard: HardPart, deadline: Deadline) -> HardPart:
    """Take out each variable that its clauses determine, and that rules out nothing."""
    is_reporting = hard.occurrences.reporting(deadline.report)
    if not is_reporting.any():
        return hard
    return hard.rewritten(deadline, without=hard.has_any(is_reporting[hard.clauses.codes >> 1]))
