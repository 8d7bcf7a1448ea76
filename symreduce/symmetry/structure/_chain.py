"""The stabiliser chain of a few signed elements, on only the literals that they move."""

import random
from collections.abc import Iterator, Sequence
from functools import cached_property
from math import lcm

from symreduce._native._groups import Chain
from symreduce.symmetry._chains import chain_factors, chain_of, chain_order
from symreduce.symmetry._permutations import moved_orbits, support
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
        permutations = (tuple([number[each.get(x, x)] for x in points]) for each in elements)
        self._generators = tuple(dict.fromkeys(filter(support, permutations)))

    @classmethod
    def along(cls, order: Sequence[int], elements: Sequence[Signed]) -> "SignedChain | None":
        """Return the chain, or None if it would take long."""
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

    @cached_property
    def _chain(self) -> Chain:
        return chain_of(len(self._points), self._generators)

    @property
    def order(self) -> int:
        """The number of elements."""
        return chain_order(self._chain)

    def levels(self) -> Iterator[list[Signed]]:
        """Yield, for each base literal, the least elements that fix the earlier ones and take it elsewhere."""
        chain = self._chain
        for level in range(len(chain.orbits())):
            yield [self._signed(images) for images in chain.transversal(level)[1:]]

    def separated(self) -> list[Signed]:
        """Return generators of which none moves variables of two independent factors."""
        if len(moved_orbits(len(self._points), self._generators)) == 1:
            return list(map(self._signed, self._generators))
        return [self._signed(images) for generators, _ in chain_factors(self._chain) for images in generators]

    def _signed(self, images: Sequence[int]) -> Signed:
        return mirrored({literal: self._points[image] for literal, image in zip(self._points, images, strict=True)})


def _seems_vast(elements: Sequence[Signed], degree: int) -> bool:
    """Say whether a random element's order is far above the degree, as is common in groups with long chains."""
    rng, walk = random.Random(0), Signed()
    for element in rng.choices(elements, k=_PRODUCTS_TRIED + len(elements)):
        prepend(walk, element)
        if lcm(*map(len, cycles(walk))) > 2 * degree:
            return True
    return False
