"""Lifting the counters of a formula back to the constraints that they encode.

Before: ``-a or s``, ``-b or s``, ``-a or -b`` and ``-s or -c``. After: at most one of a, b and c.

So is a weighted sum, and an asserted tree of AND, OR or XOR gates. docs/theory/encodings.md says how they are found.
"""

from dataclasses import replace

from symreduce._core import Deadline
from symreduce.model.passes.formulas._clauses import Count, HardPart, Weighted
from symreduce.model.passes.formulas._units import Settling, without_units


def with_counters_lifted(given: HardPart, deadline: Deadline) -> HardPart:
    """Propagate the units, and replace each part that only says how many of its inputs may be true.

    A variable with one sign may be a wire that a constant feeds, or the user's own. It goes only if a counter is found.
    """
    hard, has_pieces = _with_counts(without_units(given, deadline, Settling.NEWLY_PURE), deadline)
    # The inputs of the first counters are now known, which tells where others end.
    if has_pieces and ((settled := without_units(hard, deadline, Settling.ALL_PURE)) is not hard or hard.counts):
        more, _ = _with_counts(settled, deadline)
        hard = hard if more is settled else more
    return hard if hard.counts else without_units(given, deadline)


def _with_counts(hard: HardPart, deadline: Deadline) -> tuple[HardPart, bool]:
    deadline.report("looking for counters", 0)
    codes, found, is_taken, has_pieces = hard.occurrences.counters(deadline.report)
    if not found:
        return hard, has_pieces
    literals, starts = hard.literals_of(codes).tolist(), [0, *(end for end, _, _ in found)]
    counts = tuple(
        Weighted(literals[start:end], meaning, ranks) if ranks else Count(literals[start:end], meaning)
        for start, (end, meaning, ranks) in zip(starts, deadline.checking(found), strict=False)
    )
    return replace(hard.rewritten(deadline, without=is_taken.view(bool)), counts=hard.counts + counts), has_pieces
