"""Orbitopal fixing: the literals that sorted lines make false, where a line of the model has at most one true.

If the bins are sorted, the first item is in the last bin, the second in one of the last two, and so on. A solver would
need a search to learn that from the lex constraints.
"""

import numpy as np

from symreduce._core import Deadline
from symreduce.encoding import Chains
from symreduce.model import Guide
from symreduce.planning import _tuning as tuning
from symreduce.symmetry import Literals32


def excluded_by(chains: Chains, guide: Guide, deadline: Deadline) -> Literals32:
    """Return Boolean literals that are false in every solution of a model which satisfies these constraints.

    Where all earlier pairs are false on both sides, the left side of a pair implies the right. If the model forbids
    the two together, the left side is false.
    """
    top = int(abs(np.append(chains.left, chains.right)).max(initial=0))
    is_false, places, ends = np.zeros(2 * top + 1, bool), chains.starts[:-1].copy(), chains.starts[1:]
    for _ in range(tuning.MOST_FIXED_LINES if deadline.remaining() else 0):
        places, ends = places[places < ends], ends[places < ends]
        left, right = chains.left[places], chains.right[places]
        is_false[top + left[guide.are_exclusive(left, right)]] = True
        if not (is_tied := is_false[top + left] & is_false[top + right]).any():
            break
        places += is_tied
    return (np.flatnonzero(is_false) - top).astype(np.int32)
