"""The graphs whose automorphisms are a model's symmetries."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from itertools import pairwise

import numpy as np
from numpy.typing import NDArray

from symreduce._core import Starts

Vertices = NDArray[np.uint32]


@dataclass(frozen=True, eq=False)
class ColouredGraph:
    """A coloured graph is undirected, with no loop and no double edge. Edge k joins ``tails[k]`` and ``heads[k]``.

    The vertices count from 0, and each has a colour that is less than their number.
    """

    colours: NDArray[np.uint32]
    tails: Vertices
    heads: Vertices

    @classmethod
    def empty(cls) -> "ColouredGraph":
        return cls(*[np.zeros(0, np.uint32)] * 3)

    def twice_marked(self, marks: Mapping[int, int]) -> "ColouredGraph":
        """Return two copies that can be exchanged just when an automorphism takes each marked vertex to its partner.

        Each copy is followed by a vertex that is joined to all of it, and by a vertex of its own colour for each mark.
        """
        apex, colours = len(self.colours), int(self.colours.max(initial=0)) + 1
        added = np.arange(len(marks) + 1)
        size = apex + len(added)
        tails = np.concatenate([self.tails, np.full(apex, apex), apex + added[1:]])
        first, second = (np.concatenate([self.heads, np.arange(apex), list(each)]) for each in (marks, marks.values()))
        return ColouredGraph(
            np.tile(np.concatenate([self.colours, colours + added]), 2).astype(np.uint32),
            np.concatenate([tails, tails + size, [apex]]).astype(np.uint32),
            np.concatenate([first, second + size, [apex + size]]).astype(np.uint32),
        )


@dataclass(frozen=True, eq=False)
class Automorphisms:
    """Permutations that keep a graph's edges and colours. Each lists its moves, from its start to the next one's."""

    starts: Starts
    vertices: Vertices
    images: Vertices

    def __iter__(self) -> Iterator[dict[int, int]]:
        for start, end in pairwise(self.starts.tolist()):
            yield dict(zip(self.vertices[start:end].tolist(), self.images[start:end].tolist(), strict=True))
