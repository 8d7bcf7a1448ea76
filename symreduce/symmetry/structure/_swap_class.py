"""From one transposition to all the axes whose transpositions are its conjugates.

A *witness* of a swap is a literal that it takes out of its orbit under the structure found before. A conjugate of the
swap is new if its witness and that witness's image are not yet connected. The new conjugates form a spanning tree of
each axis, so an axis of n points costs n conjugations and not n squared.
"""

from collections.abc import Callable, Iterator
from itertools import combinations, islice, pairwise
from typing import NamedTuple

from symreduce._core import Deadline
from symreduce.symmetry.structure._axis import Axis
from symreduce.symmetry.structure._signed import Orbits, Signed, conjugate, is_involution, movers

# A literal with k indices is moved by about 2k swaps of a tree. Far more show that the swap is no transposition.
_MOST_SWAPS_PER_LITERAL = 16
_SPOT_CHECKS = 5


class Swap(NamedTuple):
    element: Signed
    witness: int

    def commutes_with(self, other: Signed) -> bool:
        """Exact for transpositions, of which only one takes the witness to its image."""
        image = self.element[self.witness]
        renamed = other.get(self.witness, self.witness)
        return self.element.get(renamed) == other.get(image, image)


def axes_of_swap(
    element: Signed,
    moving: Callable[[int], Iterator[Signed]],
    known: Orbits,
    tidy: Callable[[Signed], Signed],
    deadline: Deadline,
) -> list[Axis]:
    """The axes of an involution's conjugates, or none if these are not transpositions.

    `moving` gives the group's generators that move a literal, `known` has the orbits of the structure found before,
    and `tidy` aligns an element with that structure.
    """
    witness = next((literal for literal, image in element.items() if known.apart(literal, image)), None)
    if witness is None:
        return []
    forest = _spanning_forest(Swap(element, witness), moving, known, tidy, deadline)
    stars = list(_stars(forest))
    axes = [Axis(star, len(stars)) for star in stars]
    return axes if _are_symmetric_groups(axes, deadline) and _seem_closed(axes, forest, moving, known) else []


def _spanning_forest(
    first: Swap,
    moving: Callable[[int], Iterator[Signed]],
    known: Orbits,
    tidy: Callable[[Signed], Signed],
    deadline: Deadline,
) -> list[Swap]:
    forest, joined, support = [first], Orbits(), set(first.element)
    joined.absorb(known.induced(first.element))
    for swap in forest:
        ends = swap.witness, swap.element[swap.witness]
        for generator in (generator for end in ends for generator in moving(end)):
            witness, image = (generator.get(end, end) for end in ends)
            if not joined.apart(known.label(witness), known.label(image)):
                continue
            deadline.check()
            element = tidy(conjugate(swap.element, generator))
            support.update(element)
            if (
                known.apart(element.get(witness, witness), image)
                or not is_involution(element)
                or len(forest) * len(element) > _MOST_SWAPS_PER_LITERAL * len(support)
            ):
                return []
            forest.append(Swap(element, witness))
            joined.absorb(known.induced(element))
    return forest


def _seem_closed(
    axes: list[Axis], forest: list[Swap], moving: Callable[[int], Iterator[Signed]], known: Orbits
) -> bool:
    """One witness settles a conjugate only among transpositions, so compare a few conjugates at more literals."""
    for swap in forest[:_SPOT_CHECKS]:
        moves = list(islice(swap.element.items(), 0, None, len(swap.element) // _SPOT_CHECKS**2 + 1))
        generators = {id(each): each for literal, _ in moves for each in islice(moving(literal), _SPOT_CHECKS)}
        for generator in islice(generators.values(), 2 * _SPOT_CHECKS):
            witness, image = (generator.get(end, end) for end in (swap.witness, swap.element[swap.witness]))
            renamed = [(generator.get(one, one), generator.get(other, other)) for one, other in moves]
            if not any(
                not any(known.apart(axis.swapped(one, *points), other) for one, other in renamed)
                for axis in axes
                if witness in axis.cuts and (points := axis.exchanging(witness, image, known.apart))
            ):
                return False
    return True


def _stars(forest: list[Swap]) -> Iterator[list[Signed]]:
    """For each tree, the swaps of one of its points with each other point."""
    waiting = set(range(len(forest)))
    by_end: dict[int, list[int]] = {}
    for position, swap in enumerate(forest):
        for end in (swap.witness, swap.element[swap.witness]):
            by_end.setdefault(end, []).append(position)

    def neighbours(element: Signed) -> Iterator[Swap]:
        for end in sorted(element.keys() & by_end.keys()):
            by_end[end] = [position for position in by_end[end] if position in waiting]
            for position in by_end[end]:
                if position in waiting and not forest[position].commutes_with(element):
                    waiting.remove(position)
                    yield forest[position]

    for root, first in enumerate(forest):
        if root not in waiting:
            continue
        waiting.remove(root)
        star, edges = [{}, first.element], [(first.element, 0, 1)]
        for element, older, newer in edges:
            for swap in neighbours(element):
                if not any(map(swap.commutes_with, star[1:3])):
                    shared = 0
                else:
                    shared = older if swap.commutes_with(star[newer]) else newer
                edges.append((swap.element, shared, len(star)))
                star.append(conjugate(swap.element, star[shared]) if shared else swap.element)
        yield star[1:]


def _are_symmetric_groups(axes: list[Axis], deadline: Deadline) -> bool:
    """Whether the swaps satisfy Coxeter's relations: neighbours braid, and all others commute."""
    swaps = [swap for axis in axes for swap in axis.swaps]
    owners = [owner for owner, axis in enumerate(axes) for _ in axis.swaps]
    for axis in axes:
        for one, other in deadline.checking(pairwise(axis.swaps)):
            if one == other or conjugate(one, other) != conjugate(other, one):
                return False
    for literal, positions in (axes[0].cuts if len(axes) == 1 else movers(swaps)).items():
        if literal > 0 and len(positions) > 1:
            for first, second in combinations(positions, 2):
                if second > first + 1 or owners[first] != owners[second]:
                    one, other = swaps[first], swaps[second]
                    if one.get(other[literal], other[literal]) != other.get(one[literal], one[literal]):
                        return False
    return bool(axes)
