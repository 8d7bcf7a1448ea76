"""Putting one literal of a formula in the place of all that are equivalent to it.

Before: ``a or -b``, ``-a or b``, ``a or c`` and ``b or d``. After: ``a or c`` and ``a or d``.
"""

from dataclasses import replace

import numpy as np
from numpy.typing import NDArray

from symreduce._core import Deadline, distinct_items
from symreduce.model.passes.formulas._clauses import HardPart
from symreduce.symmetry import SignedMaps


def without_copies(hard: HardPart, deadline: Deadline) -> HardPart:
    """Take out the variables that two clauses make equal or opposite to another."""
    if not len((pairs := _equal_pairs(hard))[0]):
        return hard
    top, literals = len(hard.is_kept) - 1, hard.clauses.literals
    roots = SignedMaps(np.array([0, len(pairs[0])]), *pairs).orbits(top)
    # A class stays whole if it has a literal and its negation, or would put a variable twice into a count.
    is_spared = np.zeros(top + 1, bool)
    is_spared[abs(roots[pairs[0]])[roots[pairs[0]] != roots[abs(pairs[1])] * np.sign(pairs[1])]] = True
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


def _equal_pairs(hard: HardPart) -> tuple[NDArray[np.int32], NDArray[np.int32]]:
    """Return variables, and for each a literal that equals it."""
    clauses = hard.clauses
    firsts = clauses.starts[:-1][np.diff(clauses.starts) == 2]
    one, two = clauses.codes[firsts].astype(np.int64), clauses.codes[firsts + 1]
    # A clause and its mirror image get the same key.
    keys = np.sort(one >> 1 << 32 | two ^ (one & 1))
    keys = distinct_items(keys[1:][keys[1:] == keys[:-1]])
    others = clauses.variables[(keys & 0xFFFFFFFF) >> 1]
    return clauses.variables[keys >> 32], np.where(keys & 1, others, -others)
