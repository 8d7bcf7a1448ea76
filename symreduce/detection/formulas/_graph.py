"""From a formula to a coloured graph with the same symmetry."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from symreduce._core import Deadline
from symreduce._native._clauses import ClauseSet
from symreduce.detection.graphs._coloured_graph import ColouredGraph

# Hashing goes on while a round multiplies the number of colours by this. The graph's refinement does the rest.
_WORTHWHILE_GAIN = 1.2


def formula_graph(
    clauses: ClauseSet, projection: NDArray[np.int32] | None, deadline: Deadline
) -> tuple[ColouredGraph, NDArray[np.int32]]:
    """A graph whose automorphisms are the formula's symmetries, and the literal of each vertex, or else 0.

    Each variable has a vertex that joins those of its two literals. A hard clause of two literals is an edge between
    them, and every other clause is a vertex joined to its literals and coloured by its weight. Clauses that no symmetry
    can move, because each of their literals has a colour of its own, are left out.
    """
    shown = np.zeros(len(clauses.variables), bool) if projection is None else np.isin(clauses.variables, projection)
    hashes, movable = _literal_colours(clauses, shown, deadline)
    if not movable.any():
        return ColouredGraph(*[np.zeros(0, np.uint32)] * 3), np.zeros(0, np.int32)
    codes, sizes, weights = _movable_clauses(clauses, movable)
    deadline.check()

    present = np.zeros(len(shown), bool)
    present[codes >> 1] = True
    literal_present = np.repeat(present, 2)
    if not present.all():
        codes = (np.cumsum(literal_present) - 1).astype(np.uint32)[codes]
    variables = clauses.variables[present]
    literals = np.stack([variables, -variables], axis=1).ravel()

    is_edge = (sizes == 2) & (weights == 0)
    in_edge = np.repeat(is_edge, sizes)
    pairs = codes[in_edge]
    literal_vertices = np.arange(len(literals), dtype=np.uint32)
    clause_vertices = np.arange(np.count_nonzero(~is_edge), dtype=np.uint32) + np.uint32(3 * len(variables))
    tails = [literal_vertices, pairs[::2], codes[~in_edge]]
    heads = [literal_vertices // 2 + np.uint32(len(literals)), pairs[1::2], np.repeat(clause_vertices, sizes[~is_edge])]
    deadline.check()
    colours = _apart(hashes[literal_present], shown[present], weights[~is_edge])
    return ColouredGraph(colours, np.concatenate(tails), np.concatenate(heads)), np.pad(
        literals, (0, len(colours) - len(literals))
    )


def _literal_colours(
    clauses: ClauseSet, shown: NDArray[np.bool_], deadline: Deadline
) -> tuple[NDArray[np.uint64], NDArray[np.bool_]]:
    """Colours that every symmetry keeps, and whether each variable has a literal that shares its colour.

    They are hashes, and a collision only leaves more for the search to do.
    """
    hashes, count = np.repeat(shown, 2).astype(np.uint64), 1
    while True:
        hashes = clauses.refined(hashes, deadline.report)
        ascending = np.sort(hashes)
        repeats = ascending[1:][ascending[1:] == ascending[:-1]]
        previous, count = count, len(hashes) - len(repeats)
        if len(repeats) == 0:
            return hashes, np.zeros(len(shown), bool)
        if count < _WORTHWHILE_GAIN * previous:
            shared = repeats[np.searchsorted(repeats, hashes).clip(max=len(repeats) - 1)] == hashes
            return hashes, shared[::2] | shared[1::2]
        deadline.check()


def _movable_clauses(
    clauses: ClauseSet, movable: NDArray[np.bool_]
) -> tuple[NDArray[np.uint32], NDArray[np.int64], NDArray[np.uint32]]:
    """The codes, sizes and weight classes of the clauses that hold a movable variable."""
    sizes = np.diff(clauses.starts)
    weights = clauses.weight_classes if len(clauses.weight_classes) else np.zeros(len(sizes), np.uint32)
    kept = sizes > 0
    if not movable.all():
        kept[kept] = np.logical_or.reduceat(movable[clauses.codes >> 1], clauses.starts[:-1][kept])
    if kept.all():
        return clauses.codes, sizes, weights
    return clauses.codes[np.repeat(kept, sizes)], sizes[kept], weights[kept]


def _apart(*kinds: NDArray[Any]) -> NDArray[np.uint32]:
    """The labels of several kinds of vertices as colours 0, 1, ..., of which no two kinds share one."""
    colours, used = [], 0
    for labels in kinds:
        distinct, numbers = np.unique(labels, return_inverse=True)
        colours.append(numbers + used)
        used += len(distinct)
    return np.concatenate(colours).astype(np.uint32)
