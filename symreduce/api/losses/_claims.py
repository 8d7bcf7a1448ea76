"""The symmetries that a break takes for granted, as far as they can be told without its group."""

from collections.abc import Iterator
from dataclasses import replace
from itertools import pairwise
from typing import NamedTuple

from symreduce._core import MAX_MAPPED_VALUES
from symreduce.api._values import BreakScope
from symreduce.breaks import AnyBreak, AnyConstraint, load_group
from symreduce.symmetry import Group, Symmetry, from_cycles, group_of, make_layout, of_values


class Claim(NamedTuple):
    """A group that must be a symmetry of the model for a break to be sound, and whether the break needs no more."""

    group: Group
    is_whole: bool


def claim_of(constraints: AnyBreak, scope: BreakScope) -> Claim:
    """What the break's shape and precedences show.

    A constraint alone shows no symmetry, because reducing it may have dropped any of its pairs.
    """
    described = constraints.description
    symmetries: list[Symmetry] = []
    is_whole = False
    if described.shape and described.shape.kind == "matrix":
        swaps = list(_slice_swaps(constraints))
        symmetries, is_whole = [swap for swap in swaps if swap], all(swaps)
    elif described.shape:
        family = load_group(str(described.shape), "a check")
        if family.description.sizes in (None, described.sizes):
            symmetries, is_whole = list(family.symmetries), family.description.sizes == described.sizes
    values = _shared_values(scope) if described.sizes is None else ()
    for rule in constraints.precedences:
        if not values or len(set(rule.scope)) < described.count:
            is_whole = False
            continue
        ranks = [values.index(value) for value in rule.values if value in values]
        symmetries += [of_values(from_cycles(len(values), pair), rule.scope) for pair in pairwise(ranks)]
        described = replace(described, domain=len(values))
    return Claim(group_of(described, symmetries), is_whole)


def _shared_values(scope: BreakScope) -> tuple[int, ...]:
    domains = set(scope.domains)
    return tuple(scope.domains[0]) if len(domains) == 1 and scope.domains[0].size <= MAX_MAPPED_VALUES else ()


def _slice_swaps(constraints: AnyBreak) -> Iterator[Symmetry | None]:
    """For each constraint that compares two whole rows or columns of the matrix, their swap."""
    assert constraints.description.shape is not None
    layout = make_layout(constraints.description.shape.sizes)
    places = {frozenset(cells): (axis, cells) for axis, slices in enumerate(layout.slices) for cells in slices}

    def swap(constraint: AnyConstraint) -> Symmetry | None:
        one, other = places.get(frozenset(constraint.left)), places.get(frozenset(constraint.right))
        if one is None or other is None or one[0] != other[0] or one == other or constraint.maps:
            return None
        moves = dict(zip(one[1] + other[1], other[1] + one[1], strict=True))
        is_aligned = constraint.right == tuple([moves[cell] for cell in constraint.left])
        return Symmetry(moves) if is_aligned and constraint.ordering != "renaming" else None

    return map(swap, constraints.constraints)
