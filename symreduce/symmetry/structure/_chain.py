"""The stabiliser chain of a few signed elements, on only the literals that they move."""

import random
from collections.abc import Iterator, Sequence
from math import lcm

from symreduce.symmetry._decomposition import direct_factors
from symreduce.symmetry._group import Group, stabiliser_chain
from symreduce.symmetry._permutations import moved_orbits
from symreduce.symmetry.structure._signed import Signed, cycles, mirrored, prepend

# Building a chain cannot be interrupted. Within these sizes it takes about a second at most.
_MOST_POINTS = 640
_MOST_POINTS_WITH_LONG_BASE = 128
_PRODUCTS_TRIED = 100


class SignedChain:
    """The group of `elements` with its stabiliser chain along `order`, which has a literal of each moved variable."""

    def __init__(self, points: list[int], elements: Sequence[Signed]) -> None:
        self._points = points
        number = {literal: point for point, literal in enumerate(points)}
        self.group = Group(len(points), [[number[each.get(x, x)] for x in points] for each in elements])

    @classmethod
    def along(cls, order: Sequence[int], elements: Sequence[Signed]) -> "SignedChain | None":
        """None if the chain would take long."""
        moved = set[int]().union(*elements)
        points = [literal for literal in order if literal in moved]
        if len(points) > _MOST_POINTS:
            return None
        chosen = set(points)
        if any(each[literal] not in chosen for each in elements for literal in chosen.intersection(each)):
            points = [literal for point in points for literal in (point, -point)]
        most = _MOST_POINTS_WITH_LONG_BASE
        if len(points) > most and not _seems_vast(elements, len(points)):
            most = _MOST_POINTS
        return cls(points, elements) if len(points) <= most else None

    def levels(self) -> Iterator[list[Signed]]:
        """For each base literal, the least elements that fix the earlier ones and take it elsewhere."""
        chain = stabiliser_chain(self.group)
        for level in range(len(chain.orbits())):
            yield [self._signed(images) for images in chain.transversal(level)[1:]]

    def separated(self) -> list[Signed]:
        """Generators of which none moves variables of two independent factors."""
        if len(moved_orbits(self.group.degree, self.group.generators)) == 1:
            return list(map(self._signed, self.group.generators))
        return [self._signed(images) for factor in direct_factors(self.group) for images in factor.generators]

    def _signed(self, images: Sequence[int]) -> Signed:
        return mirrored({literal: self._points[image] for literal, image in zip(self._points, images, strict=True)})


def _seems_vast(elements: Sequence[Signed], degree: int) -> bool:
    """Groups whose chains are long, such as the alternating ones, are full of elements of order above the degree."""
    rng, walk = random.Random(0), Signed()
    for element in rng.choices(elements, k=_PRODUCTS_TRIED + len(elements)):
        prepend(walk, element)
        if lcm(*map(len, cycles(walk))) > 2 * degree:
            return True
    return False
