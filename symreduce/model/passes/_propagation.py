"""The values that linear rows force, once some variables have theirs.

Before: ``x + y + z == 1`` and ``x = 1``. After: ``y = 0`` and ``z = 0``.
"""

from dataclasses import replace

import numpy as np
from numpy.typing import NDArray

from symreduce._core import Deadline, row_sums
from symreduce.model._domains import Domains
from symreduce.model.bulk._rows import Rows

_MOST_ROUNDS = 8


def forced_values(
    rows: Rows, domains: Domains, is_known: NDArray[np.bool_], values: NDArray[np.int64], deadline: Deadline
) -> tuple[NDArray[np.bool_], NDArray[np.int64]]:
    """Return which variables are known after a few rounds of propagation, and every known variable's value.

    If the rows have no solution with the given values, any values may come back for the others.
    """
    lowest, highest = domains.bounds()
    is_known, values = is_known | (lowest == highest), np.where(is_known, values, lowest)
    for _ in deadline.checking(range(_MOST_ROUNDS)):
        rows = given_values(rows, lowest, highest, is_known, values)
        lengths, reaches = np.diff(rows.starts), rows.reaches(highest - lowest)
        applies = np.repeat(row_sums(rows.weights == 0, rows.starts) == 0, lengths)
        spare = row_sums(reaches, rows.starts) - rows.lowest
        at_zero, at_most = (applies & (rows.weights > np.repeat(slack, lengths)) for slack in (rows.highest, spare))
        if not len(least := np.append(rows.literals[at_zero], -rows.literals[at_most])):
            break
        is_known[variables := abs(least) - 1] = True
        values[variables] = np.where(least > 0, lowest[variables], highest[variables])
    return is_known, values


def given_values(
    rows: Rows,
    lowest: NDArray[np.int64],
    highest: NDArray[np.int64],
    is_known: NDArray[np.bool_],
    values: NDArray[np.int64],
) -> Rows:
    """Return the rows without the variables that are known, and without those whose conditions then fail."""
    variables = abs(rows.literals) - 1
    if not (is_gone := is_known[variables]).any():
        return rows
    counts = np.where(rows.literals > 0, (values - lowest)[variables], (highest - values)[variables]) * is_gone
    fails = row_sums(is_gone & (rows.weights == 0) & (counts == 0), rows.starts) > 0
    taken = row_sums(counts * rows.weights, rows.starts)
    return replace(rows, lowest=rows.lowest - taken, highest=rows.highest - taken).chosen(~fails, ~is_gone)
