"""The coloured graph of the clauses and rows that a model holds in bulk."""

from collections.abc import Callable, Sequence
from typing import Any

import numpy as np
from numpy.typing import NDArray

from symreduce._core import Deadline, distinct_items, ranks_of_keys, starts_of
from symreduce._native._clauses import ClauseSet
from symreduce.model._coloured_graph import ColouredGraph, Vertices

# Hashing goes on while a round multiplies the number of colours by this. The graph's refinement does the rest.
_WORTHWHILE_GAIN = 1.2


def bulk_graph(
    blocks: Sequence[ClauseSet],
    colours_of: Callable[[NDArray[np.int32]], NDArray[np.uint64]],
    needed: Sequence[int],
    deadline: Deadline,
) -> tuple[ColouredGraph, NDArray[np.int32]]:
    """Return a graph whose automorphisms are the blocks' symmetries, and the variables of its first vertices.

    The k-th of those has the vertex 2k for its positive literal and 2k + 1 for its negative one, and `colours_of`
    colours them. Clauses that no symmetry can move, because each of their literals has a colour of its own, are left
    out, and so are their variables unless they are `needed`.
    """
    variables = (
        blocks[0].variables if len(blocks) == 1 else distinct_items(np.concatenate([x.variables for x in blocks]))
    )
    places = [np.searchsorted(variables, block.variables).astype(np.uint32) for block in blocks]
    codes = [np.stack([2 * own, 2 * own + 1], axis=1).ravel() for own in places]
    hashes, is_movable = _literal_colours(blocks, codes, colours_of(variables), deadline)
    parts = [_Movable(block, own, is_movable) for block, own in zip(blocks, codes, strict=True)]
    is_present = np.isin(variables, needed) if needed else np.zeros(len(variables), bool)
    for part in deadline.checking(parts):
        is_present[part.codes >> 1] = True
    has_vertex = np.repeat(is_present, 2)
    vertices = (np.cumsum(has_vertex) - 1).astype(np.uint32)
    builder = _Builder(hashes[has_vertex])
    for number, part in enumerate(deadline.checking(parts)):
        builder.add_block(part, part.codes if is_present.all() else vertices[part.codes], has_edges=number == 0)
    return builder.graph(), variables[is_present]


def _literal_colours(
    blocks: Sequence[ClauseSet], codes: Sequence[Vertices], hashes: NDArray[np.uint64], deadline: Deadline
) -> tuple[NDArray[np.uint64], NDArray[np.bool_]]:
    """Return colours that every symmetry keeps, and whether each variable has a literal that shares its colour.

    They are hashes, and a collision only leaves more for the search to do.
    """
    count = 1
    while True:
        for block, own in zip(blocks, codes, strict=True):
            hashes[own] = block.refined(hashes[own], deadline.report)
        ascending = np.sort(hashes)
        repeats = ascending[1:][ascending[1:] == ascending[:-1]]
        previous, count = count, len(hashes) - len(repeats)
        if len(repeats) == 0:
            return hashes, np.zeros(len(hashes) // 2, bool)
        if count < _WORTHWHILE_GAIN * previous:
            repeats = distinct_items(repeats)
            shared = repeats[np.searchsorted(repeats, hashes).clip(max=len(repeats) - 1)] == hashes
            return hashes, shared[::2] | shared[1::2]
        deadline.check()


class _Movable:
    """The clauses of a block that hold a movable variable."""

    def __init__(self, block: ClauseSet, own: Vertices, is_movable: NDArray[np.bool_]) -> None:
        self.codes = block.codes if len(own) == 2 * len(is_movable) else own[block.codes]
        self.labels, self.sizes = block.labels, np.diff(block.starts)
        self.kinds = block.weight_classes if len(block.weight_classes) else np.zeros(len(self.sizes), np.uint32)
        kept = (self.sizes > 0) & is_movable.any()
        if kept.any() and not is_movable.all():
            kept[kept] = np.logical_or.reduceat(is_movable[self.codes >> 1], block.starts[:-1][kept])
        if not kept.all():
            entries = np.repeat(kept, self.sizes)
            self.codes, self.sizes, self.kinds = self.codes[entries], self.sizes[kept], self.kinds[kept]
            self.labels = self.labels[entries] if len(self.labels) else self.labels


class _Builder:
    """Starts with the literals' vertices, and a vertex for each variable that joins its two."""

    def __init__(self, hashes: NDArray[np.uint64]) -> None:
        self._colours: list[Vertices] = []
        self._count = self._used = 0
        literals = self._vertices(hashes)
        self._tails, self._heads = [literals], [np.repeat(self._vertices(np.zeros(len(hashes) // 2, bool)), 2)]

    def add_block(self, part: _Movable, vertices: Vertices, has_edges: bool) -> None:
        """Make each clause a vertex beside its literals, or in one block only, a hard one of two literals an edge."""
        is_edge = (part.sizes == 2) & (part.kinds == 0) & has_edges
        in_edge = np.repeat(is_edge, part.sizes)
        pairs, sizes = vertices[in_edge], part.sizes[~is_edge]
        members, kinds = vertices[~in_edge], part.kinds[~is_edge]
        self._join(pairs[::2], pairs[1::2])
        if not len(part.labels) or not len(sizes):
            self._join(members, np.repeat(self._vertices(kinds), sizes))
            return
        # A row's vertex stands for its greatest label. Each other label of the row has a vertex between.
        labels = part.labels[~in_edge]
        greatest = np.maximum.reduceat(labels, starts_of(sizes)[:-1])
        rows = np.repeat(self._vertices(ranks_of_keys(kinds, greatest)), sizes)
        is_direct = labels == np.repeat(greatest, sizes)
        self._join(members[is_direct], rows[is_direct])
        keys = rows[~is_direct].astype(np.int64) << 32 | labels[~is_direct]
        distinct = distinct_items(keys)
        between = self._vertices(distinct & 0xFFFFFFFF)
        self._join(between, (distinct >> 32).astype(np.uint32))
        self._join(members[~is_direct], between[np.searchsorted(distinct, keys)])

    def graph(self) -> ColouredGraph:
        return ColouredGraph(*map(np.concatenate, (self._colours, self._tails, self._heads)))

    def _vertices(self, labels: NDArray[Any]) -> Vertices:
        """Add a vertex for each label, in colours that no earlier vertex has."""
        self._colours.append((ranks_of_keys(labels) + self._used).astype(np.uint32))
        self._used = int(self._colours[-1].max()) + 1 if len(labels) else self._used
        self._count += len(labels)
        return np.arange(self._count - len(labels), self._count, dtype=np.uint32)

    def _join(self, tails: Vertices, heads: Vertices) -> None:
        self._tails.append(tails)
        self._heads.append(heads)
