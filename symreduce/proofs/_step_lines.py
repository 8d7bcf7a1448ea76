"""Many clauses with their witnesses, as lines of either format."""

from collections.abc import Iterator
from itertools import pairwise

import numpy as np

from symreduce._core import distinct_items
from symreduce._native._clauses import step_lines
from symreduce.planning import IMPLIED, Steps

_LITERALS_AT_ONCE = 1 << 16


def lines_of(steps: Steps, *, for_veripb: bool) -> Iterator[str]:
    """Yield the steps' lines, many at a time."""
    moves, has_witness = steps.moves, steps.grounds != IMPLIED
    ends = steps.starts + 2 * moves.starts
    cuts = np.searchsorted(ends, np.arange(0, ends[-1], _LITERALS_AT_ONCE))
    arrays = steps.literals, steps.starts, has_witness, moves.starts, moves.variables, moves.images
    for first, last in pairwise(distinct_items(np.append(cuts, [0, len(steps)])).tolist()):
        yield step_lines(*arrays, first, last, for_veripb)
