"""Split a group on Boolean variables into independent factors, each with its structure."""

from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass
from functools import cached_property
from itertools import combinations, product
from math import factorial, prod

from symreduce._core import Deadline
from symreduce.symmetry.structure._axis import Axis
from symreduce.symmetry.structure._chain import SignedChain
from symreduce.symmetry.structure._recovery import recover
from symreduce.symmetry.structure._signed import Signed, all_products, conjugate, linked, mirrored, moved_variables
from symreduce.symmetry.structure._wording import structure_text

_LISTED_LITERALS = 1_000_000
_MOST_LISTED = 200


@dataclass(frozen=True, eq=False, repr=False)
class Factor:
    """A factor is a part of a group that acts on its own variables, independently of the rest.

    Its text says what it does. Its elements map literals, which are signed numbers counted from 1.

    Attributes
    ----------
    axes : tuple
        Sets of points that it permutes freely, such as the rows and the columns of a matrix.
    negations : tuple
        A basis of the elements that were found to only negate variables.
    others : tuple
        What else it takes to generate the factor.
    """

    axes: tuple[Axis, ...]
    negations: tuple[Signed, ...]
    others: tuple[Signed, ...]

    @cached_property
    def generators(self) -> list[Signed]:
        return [*(swap for axis in self.axes for swap in axis.swaps), *self.negations, *self.others]

    @cached_property
    def variables(self) -> tuple[int, ...]:
        """The variables that it moves, ascending."""
        return tuple(sorted(literal for literal in set[int]().union(*self.generators) if literal > 0))

    @cached_property
    def least_order(self) -> int:
        """A lower bound on the order. A swap of two points may be a negation in disguise, so only one kind counts."""
        flips = max(len(self.negations), sum(axis.size == 2 for axis in self.axes))
        return prod(factorial(axis.size) for axis in self.axes if axis.size > 2) << flips

    def __str__(self) -> str:
        return structure_text(self.variables, self.axes, self.negations, self.others)

    def __repr__(self) -> str:
        return f"<Factor: {self}>"


def factors_of(generators: Iterable[Mapping[int, int]], deadline: Deadline) -> list[Factor]:
    """Return the factors of the group of these signed permutations, largest first."""
    elements = [element for element in map(mirrored, generators) if element]
    factors: list[Factor] = []
    for part in linked(elements):
        axes, negations, others = recover([elements[position] for position in part], deadline)
        factors += _split(axes, negations, _separated(others, deadline))
    return sorted(factors, key=lambda factor: -len(factor.variables))


def _separated(others: list[Signed], deadline: Deadline) -> list[Signed]:
    separated = []
    for part in linked(others):
        elements = [others[position] for position in part]
        order = sorted({variable for element in elements for variable in moved_variables(element)})
        if deadline.remaining() and (chain := SignedChain.along(order, elements)):
            finer = chain.separated()
            elements = finer if len(linked(finer)) > 1 else elements
        separated += elements
    return separated


def _split(axes: list[Axis], negations: list[Signed], others: list[Signed]) -> Iterator[Factor]:
    if len(axes) + len(negations) + len(others) == 1:
        yield Factor(tuple(axes), tuple(negations), tuple(others))
        return
    reaches = [*(dict.fromkeys(axis.cuts, 0) for axis in axes), *negations, *others]
    for part in linked(reaches):
        first_other = len(axes) + len(negations)
        yield Factor(
            tuple(axes[position] for position in part if position < len(axes)),
            tuple(reaches[position] for position in part if len(axes) <= position < first_other),
            tuple(reaches[position] for position in part if position >= first_other),
        )


def structural_order(generators: Iterable[Mapping[int, int]]) -> int | None:
    """Return the order of a group of signed permutations, if each factor is small or a plain product of axes."""
    orders = []
    for factor in factors_of(generators, Deadline()):
        if (order := factor.least_order if _is_direct(factor) else _counted_order(factor)) is None:
            return None
        orders.append(order)
    return prod(orders)


def _is_direct(factor: Factor) -> bool:
    """Say whether the factor is the direct product of its axes and negations.

    Symmetric groups on three or more points have no centre, so if they commute, their product is direct.
    """
    if factor.others or any(axis.size < 3 for axis in factor.axes):
        return len(factor.generators) == 1 and not factor.others
    parts = [*(axis.swaps for axis in factor.axes), factor.negations]
    return all(_commute(one, other) for one, other in combinations(parts, 2))


def _commute(some: Iterable[Signed], more: Iterable[Signed]) -> bool:
    return all(conjugate(one, other) == one for one, other in product(some, more))


def _counted_order(factor: Factor) -> int | None:
    if chain := SignedChain.along(factor.variables, factor.generators):
        return chain.order
    listed = all_products(factor.generators, min(_MOST_LISTED, _LISTED_LITERALS // sum(map(len, factor.generators))))
    return None if listed is None else len(listed) + 1
