"""Sets of points that a group is known to permute freely. A swap of two is made on demand, at the cost of its size."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Protocol

from symreduce.symmetry._symmetry import NEGATION, Symmetry


class Swaps(Protocol):
    """The transpositions of the points 0, 1, ..., of which the earlier ones hold the more significant variables."""

    @property
    def size(self) -> int: ...

    def swap(self, first: int, second: int) -> Symmetry: ...


@dataclass(frozen=True)
class SliceSwaps:
    """The slices of an array with these `indices` on one axis. With one axis only, they are the variables."""

    shape: tuple[int, ...]
    axis: int
    indices: Sequence[int]

    @property
    def size(self) -> int:
        return len(self.indices)

    def swap(self, first: int, second: int) -> Symmetry:
        return self.cycle((first, second))

    def cycle(self, points: Sequence[int]) -> Symmetry:
        """The element that takes each of these slices to the next, and the last to the first."""
        stride = math.prod(self.shape[self.axis + 1 :])
        starts = range(0, math.prod(self.shape), stride * self.shape[self.axis])
        first = [start + step for start in starts for step in range(stride)]
        cells = [cell + shift for shift in (self.indices[point] * stride for point in points) for cell in first]
        return Symmetry(dict(zip(cells, cells[len(first) :] + cells[: len(first)], strict=True)))


@dataclass(frozen=True)
class VertexSwaps:
    """The vertices of a ``graph``, ``tournament`` or ``digraph``, whose edges are numbered row by row."""

    kind: str
    size: int

    def edge(self, tail: int, head: int) -> int:
        if self.kind == "digraph":
            return tail * (self.size - 1) + head - (head > tail)
        low, high = (tail, head) if tail < head else (head, tail)
        return low * (2 * self.size - low - 3) // 2 + high - 1

    def swap(self, first: int, second: int) -> Symmetry:
        others = [vertex for vertex in range(self.size) if vertex not in (first, second)]
        pairs = [(self.edge(first, vertex), self.edge(second, vertex)) for vertex in others]
        negated = []
        if self.kind == "digraph":
            pairs += [(self.edge(vertex, first), self.edge(vertex, second)) for vertex in others]
            pairs.append((self.edge(first, second), self.edge(second, first)))
        elif self.kind == "tournament":
            between = range(min(first, second) + 1, max(first, second))
            negated = [self.edge(first, second), *(self.edge(end, v) for v in between for end in (first, second))]
        return Symmetry(dict(pairs) | {right: left for left, right in pairs}, dict.fromkeys(negated, NEGATION))
