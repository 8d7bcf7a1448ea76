"""Putting one literal of a formula in the place of all that are equivalent to it.

Before: ``a or -b``, ``-a or b``, ``a or c`` and ``b or d``. After: ``a or c`` and ``a or d``.
"""

from dataclasses import replace

import numpy as np

from symreduce._core import Deadline
from symreduce.model.passes.formulas._clauses import HardPart


def without_copies(hard: HardPart, deadline: Deadline) -> HardPart:
    """Take out the variables that a cycle of implications makes equal or opposite to another."""
    least = hard.occurrences.equivalents(deadline.report)
    if (least == np.arange(len(least))).all():
        return hard
    top, literals, variables = len(hard.is_kept) - 1, hard.clauses.literals, hard.clauses.variables
    roots = np.arange(top + 1, dtype=np.int32)
    roots[variables] = hard.literals_of(least[::2])
    # A class stays whole if it has a literal and its negation, or would put a variable twice into a count.
    is_spared = np.zeros(top + 1, bool)
    is_spared[abs(roots[variables[least[::2] == least[1::2]]])] = True
    for count in deadline.checking(hard.counts):
        own = np.sort(abs(roots[np.abs(count.literals)]))
        is_spared[own[1:][own[1:] == own[:-1]]] = True
    # The variable in most clauses is likeliest to be the problem's own, and a copy to be a counter's.
    standing = np.lexsort((-np.bincount(abs(literals), minlength=top + 1), ~hard.is_kept, abs(roots)))
    leaders = standing[np.searchsorted(abs(roots[standing]), abs(roots))]
    images = (leaders * np.sign(roots) * np.sign(roots[leaders])).astype(np.int32)
    images = np.where(hard.is_kept | is_spared[abs(roots)], np.arange(top + 1, dtype=np.int32), images)
    if (images == np.arange(top + 1)).all():
        return hard
    counts = tuple(
        count._replace(literals=(images[np.abs(count.literals)] * np.sign(count.literals)).tolist())
        for count in deadline.checking(hard.counts)
    )
    return replace(hard.rewritten(deadline, literals=images[abs(literals)] * np.sign(literals)), counts=counts)
