"""Which elements of a large factor to post."""

from itertools import combinations
from typing import NamedTuple

from symreduce._core import Deadline
from symreduce.planning import _tuning as tuning
from symreduce.planning._leaders import Ranking
from symreduce.symmetry import (
    Axis,
    Echelon,
    Factor,
    Signed,
    SignedChain,
    all_products,
    distinct,
    moved_variables,
    negation_of,
    power,
    prepend,
)


class Choice(NamedTuple):
    """Elements, the most useful first. Of the `spare` ones, a short prefix is enough.

    The choice is `complete` if the constraints of its elements entail those of all the factor's.
    """

    elements: list[Signed]
    spare: list[Signed]
    complete: bool


def chosen_elements(factor: Factor, ranking: Ranking, deadline: Deadline) -> Choice:
    elements = _unit_negations(factor, ranking) + [swap for axis in factor.axes for swap in axis.swaps]
    if not factor.axes and not factor.others:
        return Choice(elements, [], True)
    if len(factor.generators) == len(elements) and _is_table(factor, ranking):
        return Choice(elements, [], True)
    if factor.least_order <= tuning.MOST_LISTED and (everything := _listed(factor.generators)):
        main = distinct([*elements, *factor.others, *everything[: tuning.MOST_LONG_VARIABLES // len(ranking.literals)]])
        return Choice(main, distinct(main + everything)[len(main) :], True)
    if factor.negations:
        elements += _reversed_negations(elements[0], factor, ranking.literals[0])
    for axis in factor.axes:
        if 2 < axis.size <= tuning.ALL_SWAPS_UP_TO and _acts_on_tuples(axis):
            elements += [axis.swap(first, second) for first, second in combinations(range(axis.size), 2)]
        elif is_large_graph(axis):
            elements += _double_swaps(axis) + axis.star[2:]
    others, spare = list(factor.others), list[Signed]()
    if not any(axis.size > 2 for axis in factor.axes):
        others += [axis.swaps[0] for axis in factor.axes]
    if listed := _listed(others):
        others = listed
    elif others:
        others += [power(element, -1) for element in others]
        if deadline.remaining() and (chain := SignedChain.along(ranking.literals, others)):
            strong, spare = _from_chain(chain)
            others = strong + others
    return Choice(distinct(elements + others), spare, False)


def _unit_negations(factor: Factor, ranking: Ranking) -> list[Signed]:
    """A negation's constraint makes its first literal false. In echelon form, those literals all differ."""
    echelon = Echelon(ranking.position)
    for negation in factor.negations:
        echelon.add(moved_variables(negation))
    return [negation_of(echelon.by_pivot[pivot]) for pivot in sorted(echelon.by_pivot, key=ranking.position)]


def _reversed_negations(negation: Signed, factor: Factor, first: int) -> list[Signed]:
    """Negation turns a sorted first line into a descending one, so reverse that line too.

    The constraint then says that at most half of the line is true, such as a bound on the first vertex's degree.
    """
    elements = []
    for axis in factor.axes:
        if first in axis.cuts and first in negation and axis.size > 2:
            element, start = dict(negation), max(sum(map(len, axis.index(first))) - 1, 0)
            for step in range((axis.size - start) // 2):
                prepend(element, axis.swap(start + step, axis.size - 1 - step))
            elements.append(element)
    return elements


def is_large_graph(axis: Axis) -> bool:
    """Whether the axis is the vertices of a graph or a hypergraph, and too many for all swaps to pay."""
    return axis.size > tuning.ALL_SWAPS_UP_TO and _acts_on_tuples(axis)


def _double_swaps(axis: Axis) -> list[Signed]:
    """When two early vertices change places, the neighbours that tell them apart mostly have to follow."""
    elements = []
    for start in tuning.DOUBLE_SWAP_STARTS:
        for partner in axis.swaps[start + 2 : start + 2 + tuning.DOUBLE_SWAP_PARTNERS]:
            prepend(element := dict(partner), axis.swaps[start])
            elements.append(element)
    return elements


def _is_table(factor: Factor, ranking: Ranking) -> bool:
    """Whether the factor only permutes the rows of a table that is read column by column."""
    if len(factor.axes) != 1 or factor.negations or len(ranking.literals) % factor.axes[0].size:
        return False
    literals, height = ranking.literals, factor.axes[0].size
    return all(
        len(swap) * height == 4 * len(literals)
        and list(map(swap.get, literals[row::height])) == literals[row + 1 :: height]
        for row, swap in enumerate(factor.axes[0].swaps)
    )


def _acts_on_tuples(axis: Axis) -> bool:
    return not axis.swaps[0].keys().isdisjoint(axis.swaps[2]) if axis.size > 3 else False


def _listed(generators: list[Signed]) -> list[Signed] | None:
    size = max(map(len, generators), default=1) * max(len(generators), 1)
    return all_products(generators, min(tuning.MOST_LISTED, tuning.MOST_LISTED_LITERALS // size))


def _from_chain(chain: SignedChain) -> tuple[list[Signed], list[Signed]]:
    """The two shortest elements of each level, and then the others, which put a base literal below its orbit."""
    strong, spare = [], list[Signed]()
    for level in chain.levels():
        if len(spare) >= tuning.MOST_FROM_CHAIN:
            break
        level.sort(key=len)
        strong += level[:2]
        spare += level[2:]
    return strong, spare
