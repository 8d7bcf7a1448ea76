"""What the structure of a group tells without a stabiliser chain."""

from dataclasses import dataclass
from math import lgamma, log

from symreduce._core import Deadline, InputError
from symreduce.symmetry._factors import Factor, factors_of
from symreduce.symmetry._group import Group, known_order, known_swaps
from symreduce.symmetry._swaps import Swaps
from symreduce.symmetry._symmetry import Symmetry
from symreduce.symmetry._variables import Variables
from symreduce.symmetry.structure._axis import Axis
from symreduce.symmetry.structure._negations import Echelon
from symreduce.symmetry.structure._signed import Signed, mirrored, moved_variables, negation_of


@dataclass(frozen=True)
class _AxisSwaps:
    axis: Axis
    points: list[int]

    @property
    def size(self) -> int:
        return self.axis.size

    def swap(self, first: int, second: int) -> Symmetry:
        return Symmetry.from_signed(self.axis.swap(self.points[first], self.points[second]))


def signed_generators(group: Group) -> list[Signed]:
    """Return the generators of a group on Booleans as signed permutations."""
    if any(size != 2 for size in group.description.sizes or ()):
        raise InputError(f"the group {group} permutes the values of variables that are not Boolean")
    return [mirrored(symmetry.signed()) for symmetry in group.symmetries]


def swaps_and_others(group: Group, deadline: Deadline) -> tuple[list[Swaps], list[Symmetry]]:
    """The sets of points that the group permutes freely, largest first, and what else it takes to generate it."""
    axes, others = list(known_swaps(group)), list(group.symmetries)
    if known_order(group):
        # A proper subgroup has at most half of the elements, so logarithms tell. A million factorial takes seconds.
        others = [] if log(group.order) - sum(lgamma(axis.size + 1) for axis in axes) < 0.5 else others
    elif all(size == 2 for size in group.description.sizes or ()):
        factors = factors_of(signed_generators(group), deadline)
        described = group.description
        axes = [_AxisSwaps(axis, _in_order(axis, described)) for factor in factors for axis in factor.axes]
        signed = (each for factor in factors for each in (*_unit_negations(factor, described), *factor.others))
        others = list(map(Symmetry.from_signed, signed))
    return sorted(axes, key=lambda axis: -axis.size), others


def _in_order(axis: Axis, described: Variables) -> list[int]:
    """The points, by the most significant variables that they index."""
    variables = sorted((literal - 1 for literal in axis.cuts if literal > 0), key=described.rank.__getitem__)
    places: list[list[int]] = [[] for _ in range(axis.size)]
    waiting = axis.size
    for place, variable in enumerate(variables):
        for point in (point for role in axis.index(variable + 1) for point in role if len(places[point]) < 2):
            places[point].append(place)
            waiting -= len(places[point]) == 2
        if not waiting:
            break
    return sorted(range(axis.size), key=places.__getitem__)


def _unit_negations(factor: Factor, described: Variables) -> list[Signed]:
    """A negation's constraint fixes its first variable. In echelon form, those variables all differ."""
    echelon = Echelon(lambda variable: described.rank[variable - 1])
    for negation in factor.negations:
        echelon.add(moved_variables(negation))
    return list(map(negation_of, echelon.by_pivot.values()))
