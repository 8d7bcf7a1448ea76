"""The stabiliser chain of a few signed elements, on only the literals that they move."""

from collections.abc import Iterator, Sequence

from symreduce.symmetry._decomposition import direct_factors
from symreduce.symmetry._group import Group, stabiliser_chain
from symreduce.symmetry.structure._signed import Signed, mirrored

# Building a chain cannot be interrupted, and up to this many points it takes well under a second.
MOST_POINTS = 640


class SignedChain:
    """The group of `elements` with its stabiliser chain along `order`, which has a literal of each moved variable."""

    def __init__(self, points: list[int], elements: Sequence[Signed]) -> None:
        self._points = points
        number = {literal: point for point, literal in enumerate(points)}
        self.group = Group(len(points), [[number[each.get(x, x)] for x in points] for each in elements])

    @classmethod
    def along(cls, order: Sequence[int], elements: Sequence[Signed]) -> "SignedChain | None":
        """None if the elements move too much."""
        moved = set[int]().union(*elements)
        points = [literal for literal in order if literal in moved]
        if len(points) > MOST_POINTS:
            return None
        chosen = set(points)
        if any(each[literal] not in chosen for each in elements for literal in chosen.intersection(each)):
            points = [literal for point in points for literal in (point, -point)]
        return cls(points, elements) if len(points) <= MOST_POINTS else None

    def levels(self) -> Iterator[list[Signed]]:
        """For each base literal, the least elements that fix the earlier ones and take it elsewhere."""
        chain = stabiliser_chain(self.group)
        for level in range(len(chain.orbits())):
            yield [self._signed(images) for images in chain.transversal(level)[1:]]

    def separated(self) -> list[Signed]:
        """Generators of which none moves variables of two independent factors."""
        return [self._signed(images) for factor in direct_factors(self.group) for images in factor.generators]

    def _signed(self, images: Sequence[int]) -> Signed:
        return mirrored({literal: self._points[image] for literal, image in zip(self._points, images, strict=True)})
