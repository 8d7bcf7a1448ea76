"""A group's inputs without listing them."""

import math
from collections.abc import Iterator, Sequence

from symreduce.breaks import Pairs
from symreduce.symmetry import Group, Permutation, compose, stabiliser_chain


class Cosets:
    """A group's inputs, which are its lex-leader constraints after Rule 1, in the cosets of its stabiliser chain."""

    def __init__(self, group: Group) -> None:
        chain = stabiliser_chain(group)
        self.degree, self.variable, orbits = group.degree, group.significance, chain.orbits()
        self.transversals = [chain.transversal(depth) for depth in range(len(orbits))]
        self.sizes = [math.prod(map(len, orbits[depth:])) for depth in range(len(orbits) + 1)]
        self.bases = [orbit[0] for orbit in orbits] + [group.degree]

    def openings(self, classes: Sequence[int]) -> Iterator[Pairs]:
        """The inputs up to their first pair between two of these classes."""
        variable, ranked = self.variable, [classes[point] for point in self.variable]
        points = tuple(range(self.degree))
        stack: list[tuple[int, Permutation, Pairs, bytes]] = [(0, points, (), bytes(points))]
        while stack:
            depth, outer, start, merged = stack.pop()
            if depth == len(self.transversals):
                yield from [start] * bool(start)
                continue
            for step in self.transversals[depth]:
                pairs, known = start, merged
                for point in range(self.bases[depth], self.bases[depth + 1]):
                    image = outer[step[point]]
                    if known[point] != known[image]:
                        pairs += ((variable[point], variable[image]),)
                        if ranked[point] != ranked[image]:
                            yield pairs
                            break
                        known = merged_classes(known, point, image)
                else:
                    stack.append((depth + 1, compose(outer, step), pairs, known))


def merged_classes(classes: bytes, one: int, other: int) -> bytes:
    return classes.replace(classes[other : other + 1], classes[one : one + 1])
