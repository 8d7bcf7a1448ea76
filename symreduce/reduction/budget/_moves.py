"""The elements of a large group that move few points. Their constraints are the natural first choices."""

import math
from dataclasses import dataclass
from operator import itemgetter

from symreduce._core import Deadline
from symreduce.reduction.complete._candidates import GroupCandidates
from symreduce.symmetry import Partition, Permutation, cycles, from_cycles, inverse, support

_RANDOM_ELEMENTS = 300
_MAX_CLASSES = 12
_MAX_CLASS_SIZE = 5000
_MAX_ENTRIES = 1_500_000


@dataclass(frozen=True)
class Moves:
    """Conjugacy classes, smallest support first. Each may be only a part of its class.

    The `basic` ones are those that join orbits, such as the swaps of two rows and of two columns of a matrix.
    """

    classes: list[list[Permutation]]
    basic: list[Permutation]


def find_moves(candidates: GroupCandidates, deadline: Deadline) -> Moves:
    generators = [(generator, inverse(generator)) for generator in candidates.ranked.generators]
    orbits = Partition(candidates.points)
    moves, seen = Moves([], []), set[Permutation]()
    room = _MAX_ENTRIES // max(1, candidates.points)
    for element in sorted(_of_prime_order(candidates, deadline), key=lambda each: (len(support(each)), each)):
        deadline.check()
        joins = any(orbits.find(point) != orbits.find(image) for point, image in enumerate(element))
        if element in seen or not (joins or (len(moves.classes) < _MAX_CLASSES and len(seen) < room // 2)):
            continue
        members = _conjugates(element, generators, max(1, min(_MAX_CLASS_SIZE, room - len(seen))))
        moves.classes.append([member for member in members if member not in seen])
        seen.update(members)
        if joins:
            moves.basic.extend(members)
            for member in members:
                for point in support(member):
                    orbits.merge(point, member[point])
    return moves


def _of_prime_order(candidates: GroupCandidates, deadline: Deadline) -> set[Permutation]:
    """Powers of the generators and of random elements. Such a power keeps only some of the cycles."""
    drawn = (candidates.tree.random_element(seed) for seed in range(_RANDOM_ELEMENTS))
    powers = set()
    for element in (*candidates.ranked.generators, *drawn):
        deadline.check()
        parts = list(cycles(element))
        order = math.lcm(*map(len, parts))
        for prime in _prime_factors(order):
            step = order // prime
            moved = (part for part in parts if step % len(part))
            powers.add(
                from_cycles(
                    candidates.points,
                    *(
                        [part[(start + turn * step) % len(part)] for turn in range(prime)]
                        for part in moved
                        for start in range(len(part) // prime)
                    ),
                )
            )
    return powers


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
            if (conjugate := itemgetter(*itemgetter(*undo)(member))(generator)) not in seen:
                seen.add(conjugate)
                members.append(conjugate)
    return members
