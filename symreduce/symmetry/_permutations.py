"""Permutations as tuples of 0-based images."""

from collections.abc import Iterable, Iterator, Sequence

Permutation = tuple[int, ...]


def compose(outer: Sequence[int], inner: Sequence[int]) -> Permutation:
    """The permutation that takes i to ``outer[inner[i]]``."""
    return tuple([outer[point] for point in inner])


def inverse(permutation: Sequence[int]) -> Permutation:
    return tuple(sorted(range(len(permutation)), key=permutation.__getitem__))


def conjugate(permutation: Sequence[int], renumbering: Sequence[int]) -> Permutation:
    """The same permutation once each point p is called ``renumbering[p]``."""
    return compose(compose(renumbering, permutation), inverse(renumbering))


def padded(permutation: Sequence[int], degree: int) -> Permutation:
    return (*permutation, *range(len(permutation), degree))


def support(permutation: Sequence[int]) -> list[int]:
    return [point for point, image in enumerate(permutation) if point != image]


def from_cycles(degree: int, *disjoint_cycles: Sequence[int]) -> Permutation:
    images = list(range(degree))
    for cycle in disjoint_cycles:
        for position, point in enumerate(cycle):
            images[cycle[position - 1]] = point
    return tuple(images)


def cycles(permutation: Sequence[int]) -> Iterator[list[int]]:
    """The cycles of more than one point, each from its least point."""
    seen: set[int] = set()
    for start in support(permutation):
        cycle, point = [], start
        while point not in seen:
            seen.add(point)
            cycle.append(point)
            point = permutation[point]
        if cycle:
            yield cycle


def is_even(permutation: Sequence[int]) -> bool:
    return sum(len(cycle) - 1 for cycle in cycles(permutation)) % 2 == 0


def cycle_text(permutation: Sequence[int]) -> str:
    """GAP's notation, with points counted from 1."""
    return "".join(f"({','.join(str(point + 1) for point in cycle)})" for cycle in cycles(permutation)) or "()"


def symmetric_generators(degree: int, points: Sequence[int]) -> list[Permutation]:
    """Return two permutations that generate all those of the points."""
    return [from_cycles(degree, points), from_cycles(degree, points[:2])]


class Partition:
    """Points in classes that can only merge (union-find)."""

    def __init__(self, size: int) -> None:
        self._parent = list(range(size))

    def find(self, point: int) -> int:
        parent = self._parent
        while parent[point] != point:
            parent[point] = parent[parent[point]]
            point = parent[point]
        return point

    def merge(self, first: int, second: int) -> bool:
        """Merge two points' classes, and say whether they were apart."""
        first, second = self.find(first), self.find(second)
        self._parent[second] = first
        return first != second

    def classes(self) -> list[list[int]]:
        """Each class ascending, in the order of their least points."""
        members: dict[int, list[int]] = {}
        for point in range(len(self._parent)):
            members.setdefault(self.find(point), []).append(point)
        return list(members.values())


def orbits(degree: int, generators: Iterable[Sequence[int]]) -> list[list[int]]:
    partition = Partition(degree)
    for generator in generators:
        for point in support(generator):
            partition.merge(point, generator[point])
    return partition.classes()


def moved_orbits(degree: int, generators: Iterable[Sequence[int]]) -> list[list[int]]:
    return [orbit for orbit in orbits(degree, generators) if len(orbit) > 1]
