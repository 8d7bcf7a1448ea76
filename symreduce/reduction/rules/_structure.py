"""Use a group's structure to pick a small part of its lex-leader set that entails all of it.

`docs/theory/reduction.md` proves each case. Points are taken in their natural order.
"""

from itertools import pairwise
from math import factorial
from typing import NamedTuple

from symreduce.symmetry import Group, Permutation, direct_factors, from_cycles, moved_orbits, wreath_split


class SufficientSet(NamedTuple):
    """The lex-leader constraints of these elements, and of all elements of these subgroups, are enough."""

    elements: list[Permutation]
    subgroups: list[Group]


def plan_for(group: Group) -> SufficientSet:
    plan = SufficientSet([], [])
    pending = [group] if group.generators else []
    while pending:
        part = pending.pop()
        orbits = moved_orbits(part.degree, part.generators)
        if elements := _row_swaps(part, orbits) or _alternating_elements(part, orbits):
            plan.elements.extend(elements)
        elif len(orbits) > 1 and len(factors := direct_factors(part)) > 1:
            pending += factors
        elif split := wreath_split(part):
            pending += split
        else:
            plan.subgroups.append(part)
    # Small subgroups first: their constraints are short and remove much of what follows.
    plan.subgroups.sort(key=lambda subgroup: subgroup.order)
    return plan


def _row_swaps(group: Group, columns: list[list[int]]) -> list[Permutation]:
    """Swaps of neighbouring rows, if the group is all row permutations of a table whose columns are its orbits.

    With one column, that is a symmetric group.
    """
    height = len(columns[0])
    if any(len(column) != height for column in columns) or group.order != factorial(height):
        return []
    rows = list(zip(*columns, strict=True))
    if any(list(row) != sorted(row) for row in rows):
        return []
    swaps = [from_cycles(group.degree, *zip(upper, lower, strict=True)) for upper, lower in pairwise(rows)]
    return swaps if len(columns) == 1 or all(swap in group for swap in swaps) else []


def _alternating_elements(group: Group, orbits: list[list[int]]) -> list[Permutation]:
    points = orbits[0]
    if len(orbits) > 1 or 2 * group.order != factorial(len(points)):
        return []
    double_swaps = [from_cycles(group.degree, pair, points[-2:]) for pair in pairwise(points[:-2])]
    return [from_cycles(group.degree, points[-3:]), from_cycles(group.degree, points[-3:][::-1]), *double_swaps]
