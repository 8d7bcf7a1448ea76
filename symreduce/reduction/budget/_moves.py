"""The elements of a large group that move few points. Their constraints are the natural first choices."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from itertools import islice
from operator import itemgetter

from symreduce._core import Deadline
from symreduce.reduction.complete._candidates import GroupCandidates
from symreduce.symmetry import (
    Partition,
    Permutation,
    Swaps,
    conjugate,
    cycles,
    inverse,
    known_swaps,
    on_points,
    orbits,
    support,
    swaps_and_others,
)

_RANDOM_ELEMENTS = 300
# On more points than this, a search from the known swaps does as well as one from many kinds of move.
_FEW_POINTS = 64
_MAX_CLASSES = 12
_MAX_CLASS_SIZE = 5000
_MAX_FURTHER_MOVES = 1500
_MAX_ENTRIES = 1_500_000


@dataclass(frozen=True)
class Moves:
    """Conjugacy classes, smallest support first. Only a part of a large one is listed.

    The `basic` ones are those that join orbits, such as the swaps of two rows and of two columns of a matrix.
    """

    classes: list[list[Permutation]] = field(default_factory=list)
    are_whole: list[bool] = field(default_factory=list)
    basic: list[Permutation] = field(default_factory=list)


def find_moves(candidates: GroupCandidates, deadline: Deadline) -> Moves:
    generators = [(generator, inverse(generator)) for generator in candidates.ranked.generators]
    joined, moves, seen = Partition(candidates.points), Moves(), set[Permutation]()
    apart = candidates.points - len(orbits(candidates.points, candidates.ranked.generators))
    room, further = _MAX_ENTRIES // max(1, candidates.points), _MAX_FURTHER_MOVES

    def add(members: list[Permutation], is_whole: bool, joins: bool) -> int:
        moves.classes.append([member for member in members if member not in seen])
        moves.are_whole.append(is_whole)
        seen.update(members)
        moves.basic.extend(members if joins else ())
        merges = (joined.merge(point, each[point]) for each in members if joins for point in support(each))
        return sum(islice(filter(None, merges), apart))

    axes = _axes(candidates, deadline)
    swaps_suffice = bool(axes) and candidates.points > _FEW_POINTS
    for swaps in axes:
        count = max(swaps.size - 1, min(_MAX_CLASS_SIZE, room // len(axes)))
        members = [_swap(candidates, swaps, *pair) for pair in deadline.checking(islice(near_pairs(swaps.size), count))]
        apart -= add(members, count >= math.comb(swaps.size, 2), joins=True)
    for element in deadline.checking(_of_prime_order(candidates, 0 if swaps_suffice else _RANDOM_ELEMENTS, deadline)):
        wants_more = len(moves.classes) < _MAX_CLASSES and len(seen) < room // 2 and further > 0
        if not apart and not wants_more:
            break
        joins = apart > 0 and any(joined.find(point) != joined.find(image) for point, image in enumerate(element))
        if element not in seen and (joins or wants_more):
            limit = _MAX_CLASS_SIZE if joins else _MAX_FURTHER_MOVES // (30 if swaps_suffice else 2)
            limit = max(2, min(limit, room - len(seen)))
            members = _conjugates(element, generators, limit)
            further -= 0 if joins else len(members)
            apart -= add(members, len(members) < limit, joins)
    return moves


def near_pairs(size: int) -> Iterator[tuple[int, int]]:
    """All pairs of points, the nearest first."""
    return ((first, first + gap) for gap in range(1, size) for first in range(size - gap))


def _axes(candidates: GroupCandidates, deadline: Deadline) -> Sequence[Swaps]:
    """The sets of points that a family permutes freely, or the few such sets that make up a large group."""
    if known_swaps(candidates.group) or candidates.points <= _FEW_POINTS:
        return known_swaps(candidates.group)
    axes, others = swaps_and_others(candidates.group, deadline)
    return [] if others or len(axes) > _MAX_CLASSES else axes


def _swap(candidates: GroupCandidates, swaps: Swaps, first: int, second: int) -> Permutation:
    described = candidates.group.description
    images = on_points(swaps.swap(first, second), described)
    return images if described.is_ranked else conjugate(images, described.point_ranks)


def _of_prime_order(candidates: GroupCandidates, draws: int, deadline: Deadline) -> Iterator[Permutation]:
    """Powers of the generators and of random elements, which keep only some of the cycles; smallest support first."""
    drawn = map(candidates.tree.random_element, range(draws))
    powers = []
    for element in deadline.checking((*candidates.ranked.generators, *drawn)):
        parts = list(cycles(element))
        order = math.lcm(*map(len, parts))
        for prime in _prime_factors(order):
            powers.append(([part for part in parts if order // prime % len(part)], order // prime))
    powers.sort(key=lambda power: sum(map(len, power[0])))
    return (_power(candidates.points, *power) for power in powers)


def _power(degree: int, parts: Sequence[list[int]], exponent: int) -> Permutation:
    images = list(range(degree))
    for part in parts:
        for position, point in enumerate(part):
            images[point] = part[(position + exponent) % len(part)]
    return tuple(images)


def _prime_factors(number: int) -> list[int]:
    factors, divisor = [], 2
    while number > 1:
        if number % divisor == 0:
            factors.append(divisor)
        while number % divisor == 0:
            number //= divisor
        divisor += 1
    return factors


def _conjugates(
    element: Permutation, generators: list[tuple[Permutation, Permutation]], limit: int
) -> list[Permutation]:
    members, seen = [element], {element}
    for member in members:
        for generator, undo in generators:
            if len(members) >= limit:
                return members
            if (image := itemgetter(*itemgetter(*undo)(member))(generator)) not in seen:
                seen.add(image)
                members.append(image)
    return members
