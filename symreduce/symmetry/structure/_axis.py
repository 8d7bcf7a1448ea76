"""An axis: a set of points that the group permutes freely, and by which it indexes variables."""

from collections.abc import Callable
from functools import cached_property
from itertools import chain, combinations, pairwise

from symreduce.symmetry.structure._signed import Signed, conjugate, movers

# The points by which a literal is indexed, in one ascending tuple for each role: ((2, 5),) for the edge between the
# vertices 2 and 5, and ((5,), (2,)) for the arc from 5 to 2.
Index = tuple[tuple[int, ...], ...]

# Up to this size an index may hold half of the points, and then it does not tell which two points a swap exchanges.
_TINY = 20


class Axis:
    """An axis is a symmetric group on the points 0, 1, ..., given by what its transpositions do to literals.

    The rows of a matrix are an axis, and so are the vertices of a graph or the colours of a colouring.

    Attributes
    ----------
    size : int
        The number of points.
    swaps : list
        Entry i exchanges the points i and i + 1.
    copies : int
        How many axes the group can exchange with this one, counting itself.
    """

    def __init__(self, star: list[Signed], copies: int = 1) -> None:
        """Entry i of `star` exchanges the points 0 and i + 1."""
        self.size = len(star) + 1
        self.copies = copies
        self.star = [{}, *star]
        self.swaps = [star[0], *(conjugate(later, earlier) for earlier, later in pairwise(star))]

    @cached_property
    def cuts(self) -> dict[int, list[int]]:
        """For each moved literal, the positions of the swaps that move it."""
        return movers(self.swaps)

    def mapped(self, isomorphism: Callable[[Signed], Signed]) -> "Axis":
        """The same axis in another action of its group."""
        other = Axis([isomorphism(self.swaps[0])], self.copies)
        other.size = self.size
        other.star += map(isomorphism, self.star[2:])
        other.swaps += map(isomorphism, self.swaps[1:])
        return other

    def swap(self, first: int, second: int) -> Signed:
        """The element that exchanges two points."""
        first, second = sorted((first, second))
        return self.swaps[first] if second == first + 1 else conjugate(self.star[second], self.star[first])

    def swapped(self, literal: int, first: int, second: int) -> int:
        """The image of a literal when two points are exchanged."""
        for point in (first, second, first) if first and second else (first or second,):
            literal = self.star[point].get(literal, literal)
        return literal

    def index(self, literal: int) -> Index:
        """Points have the same role if their swap fixes the literal. The role of most points is left out."""
        ends = [0, *(cut + 1 for cut in self.cuts.get(literal, ())), self.size]
        roles: list[list[range]] = []
        for start, stop in pairwise(ends):
            for role in roles:
                if role[-1].stop != start and self.swapped(literal, role[0].start, start) == literal:
                    role.append(range(start, stop))
                    break
            else:
                roles.append([range(start, stop)])
        roles.remove(max(reversed(roles), key=lambda role: sum(map(len, role))))
        return tuple(tuple(point for run in role for point in run) for role in roles)

    def first_in_orbit(self, literal: int) -> int:
        """The literal of the same orbit whose index is 0, 1, ..."""
        if self.cuts.get(literal) == [0]:
            return literal
        points = [point for role in self.index(literal) for point in role]
        for target, point in enumerate(points):
            if point != target:
                literal = self.swapped(literal, target, point)
                if target in points:
                    points[points.index(target)] = point
                points[target] = target
        return literal

    def orbit(self, first: int) -> list[int]:
        """The literals of an orbit in the order of their indices, given the one that `first_in_orbit` finds."""
        if self.cuts.get(first) == [0]:
            return [swap.get(first, first) for swap in self.star]
        found, seen = [(self.index(first), first)], {first}
        for index, literal in found:
            for cut in self.cuts.get(literal, ()):
                if (image := self.swaps[cut][literal]) not in seen:
                    seen.add(image)
                    exchange = {cut: cut + 1, cut + 1: cut}
                    found.append((tuple(tuple(sorted(exchange.get(p, p) for p in role)) for role in index), image))
        return [literal for _, literal in sorted(found)]

    def exchanging(self, literal: int, image: int, apart: Callable[[int, int], bool]) -> tuple[int, int] | None:
        """Two points whose swap takes `literal` to `image`, or to a literal that is not `apart` from it."""
        likely = sorted({point for end in (literal, image) for role in self.index(end) for point in role})
        for first, second in chain(combinations(likely, 2), combinations(range(self.size * (self.size <= _TINY)), 2)):
            if not apart(self.swapped(literal, first, second), image):
                return first, second
        return None
