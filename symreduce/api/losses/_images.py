"""The images of a solution: all of them where they are few, and otherwise a least one."""

from collections.abc import Callable, Sequence
from functools import cached_property, partial
from math import factorial

from symreduce._core import Deadline
from symreduce.checking import Action, Values
from symreduce.encoding import Domain, Scales
from symreduce.symmetry import Group, compose, known_order, stabiliser_chain

# A symmetry as what it does to the values of the variables.
Move = Callable[[Values], Values]

_MOST_LISTED_VALUES = 20_000
# Building a stabiliser chain or its tree cannot be stopped. Up to these sizes each takes hundredths of a second.
_MOST_POINTS_FOR_A_CHAIN = 100
_MOST_LEVELS_FOR_A_TREE = 100


def whole_class(solution: Values, moves: Sequence[Move], deadline: Deadline) -> list[Values] | None:
    """Every image under the group that the moves generate, or None if they are too many to list."""
    found, seen = [solution], {solution}
    for member in found:
        for move in deadline.checking(moves):
            if (image := move(member)) not in seen:
                seen.add(image)
                found.append(image)
        if len(found) * len(solution) > _MOST_LISTED_VALUES:
            return None
    return found


def ranks_of(solution: Values, scales: Scales | None) -> Values:
    """The solution as a source that maps values sees it."""
    return solution if scales is None else tuple(map(tuple.index, scales, solution))


class Images:
    """A group as it acts on the values of a model's variables."""

    def __init__(self, group: Group, domains: Sequence[Domain]) -> None:
        self._group, self._action = group, Action(group, domains)
        self.moves: list[Move] = [partial(self._action.image, symmetry) for symmetry in group.symmetries]

    def lowest(self, solution: Values, deadline: Deadline) -> Values:
        """The least image in lex order. For a very large group it is only one that no generator lowers."""
        group, described, scales = self._group, self._group.description, self._action.values
        if scales is None and known_order(group) == factorial(group.degree):
            return compose(sorted(solution), described.rank)
        if (least := self._least) is None:
            return self._descent(solution, deadline)
        scales = scales or [tuple(sorted(set(solution)))] * group.degree
        ranks = least(compose(ranks_of(solution, scales), described.significance), deadline.report)[0]
        return tuple([scale[rank] for scale, rank in zip(scales, compose(ranks, described.rank), strict=True)])

    @cached_property
    def _least(self) -> Callable[..., tuple[list[int], list[int]]] | None:
        from symreduce._native._images import CosetTree

        group, described = self._group, self._group.description
        is_built = "_chain" in vars(group)  # by the reduction
        if not is_built and described.first_points[-1] > _MOST_POINTS_FOR_A_CHAIN:
            return None
        chain = stabiliser_chain(group)
        if sum(len(orbit) > 1 for orbit in chain.orbits()) > _MOST_LEVELS_FOR_A_TREE:
            return None
        return CosetTree(chain, described.sizes and compose(described.sizes, described.significance)).least

    def _descent(self, solution: Values, deadline: Deadline) -> Values:
        order, start = self._group.significance, None
        while start != solution:
            start = solution
            for move in deadline.checking(self.moves):
                solution = min(solution, move(solution), key=lambda values: compose(values, order))
        return solution
