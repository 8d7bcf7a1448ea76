"""Taking out an input of a count that only takes up its slack.

Before: exactly one of a, b, c and s, where nothing else has s. After: at most one of a, b and c.

A ladder has such a variable at its end, and a tree has one in the output that says whether any input is true.
"""

from dataclasses import replace
from operator import or_

import numpy as np

from symreduce._core import Deadline
from symreduce.model.passes.formulas._clauses import Count, HardPart


def without_slack(hard: HardPart, deadline: Deadline) -> HardPart:
    """Take out of each count the input that is nowhere else, if there is just one."""
    if not hard.counts:
        return hard
    is_private = (np.bincount(abs(hard.counted), minlength=len(hard.is_kept)) == 1) & ~hard.is_kept
    is_private[hard.clauses.variables] = False
    private, counts = set(np.flatnonzero(is_private).tolist()), []
    for count in deadline.checking(hard.counts):
        rest = [literal for literal in count.literals if abs(literal) not in private]
        if isinstance(count, Count) and len(rest) == len(count.literals) - 1:
            count = Count(rest, bytes(map(or_, count.allowed, count.allowed[1:])))
        counts.append(count)
    return replace(hard, counts=tuple(counts))
