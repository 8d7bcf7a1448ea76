"""The test of whether an assignment of Booleans is the least of its class."""

import math
from collections.abc import Collection, Mapping, Sequence

from symreduce._core import MAX_DEGREE, Deadline, LimitError, Progress
from symreduce._native import _leaders
from symreduce.symmetry import Group, Symmetry, Variables, group_of, stabiliser_chain

# The generators of one independent factor. Each maps literals of both signs.
FactorMaps = Sequence[Mapping[int, int]]


class LeaderTest:
    """Tells whether an assignment is a leader: the one of its class with the least `literals` in lex order.

    The factors act on variables of their own, so an assignment is a leader exactly when no one factor lowers it. Each
    has its own stabiliser chain, and the limit on a chain's size holds for each alone. A known `order` of a group that
    has these factors as its image spares proving the order of the largest.
    """

    def __init__(
        self, literals: Sequence[int], factors: Sequence[FactorMaps], deadline: Deadline, order: int | None = None
    ) -> None:
        self.literals = literals
        self.native = _leaders.LeaderTest(len(literals))
        places = _places(literals)
        spans = [(_positions(generators, places), generators) for generators in factors]
        spans.sort(key=lambda span: len(span[0]))
        for number, (positions, generators) in enumerate(deadline.checking(spans), 1):
            group = _in_order(
                [literals[position] for position in positions], generators, order if number == len(spans) else None
            )
            if group.description.first_points[-1] > MAX_DEGREE:
                raise _past_the_limit(len(positions))
            chain = stabiliser_chain(group)
            self.native.add_factor(chain, positions)
            order = order and order // math.prod(map(len, chain.orbits()))

    def smaller(self, true: Collection[int], progress: Progress | None = None) -> dict[int, int] | None:
        """Return an element that lowers the assignment with these true literals, or None if that is a leader."""
        literals = self.literals
        images = self.native.smaller([int(literal in true) for literal in literals], progress)
        if images is None:
            return None
        element = {literals[place - 1]: literals[abs(image) - 1] * (1 if image > 0 else -1) for place, image in images}
        return element | {-literal: -image for literal, image in element.items()}


def _past_the_limit(count: int) -> LimitError:
    return LimitError(
        f"one independent part of the group moves {count:,} variables, past the limit of {MAX_DEGREE:,} "
        f"({MAX_DEGREE // 2:,} if it negates some). Project the solutions onto the variables that matter, "
        "or give the group on those with --symmetry"
    )


def _places(literals: Sequence[int]) -> dict[int, int]:
    """Return each literal's position, counted from 1, and the negative of that for its negation."""
    return {sign * literal: sign * place for place, literal in enumerate(literals, 1) for sign in (1, -1)}


def _positions(generators: FactorMaps, places: Mapping[int, int]) -> list[int]:
    return sorted({abs(places[literal]) - 1 for generator in generators for literal in generator})


def _in_order(literals: Sequence[int], generators: FactorMaps, bound: int | None) -> Group:
    """Return the factor with variable k for the k-th literal. Only its chain is used, which takes an upper bound."""
    places = _places(literals)
    renamed = ({places[literal]: places[image] for literal, image in each.items()} for each in generators)
    return group_of(Variables(len(literals), domain=2), map(Symmetry.from_signed, renamed), order=bound)
