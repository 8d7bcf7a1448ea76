"""Propagating a formula's units, and perhaps its pure literals.

Before: ``a``, ``-a or b or c`` and ``a or d``. After: ``b or c``.
"""

from enum import IntEnum

import numpy as np

from symreduce._core import Deadline
from symreduce.model.passes.formulas._clauses import HardPart


class Settling(IntEnum):
    """Which variables with only one sign go too, although they may have either value."""

    NONE = 0
    # Those that lose the other sign on the way, as the wires of a counter do that a constant feeds.
    NEWLY_PURE = 1
    ALL_PURE = 2


def without_units(hard: HardPart, deadline: Deadline, settling: Settling = Settling.NONE) -> HardPart:
    """Take out the variables that units fix. A formula that they refute stays as it is."""
    clauses = hard.clauses
    if settling != Settling.ALL_PURE and not (np.diff(clauses.starts) == 1).any():
        return hard
    if not (is_true := hard.occurrences.true_literals(settling, deadline.report).view(bool)).any():
        return hard
    true = np.stack([clauses.variables, -clauses.variables], axis=1).ravel()[is_true]
    units = true[hard.is_needed[abs(true)]]
    return hard.rewritten(
        deadline,
        without=hard.has_any(is_true[clauses.codes]),
        literals=clauses.literals * ~is_true[clauses.codes ^ 1],
        added=(units, np.ones(len(units), np.int64)),
    )
