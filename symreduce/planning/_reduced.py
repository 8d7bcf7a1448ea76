"""Handing a Boolean factor, or the constraints chosen for it, to the reduction."""

import math
from collections.abc import Callable, Iterator
from dataclasses import replace
from functools import cache, partial
from itertools import zip_longest
from typing import TYPE_CHECKING

from symreduce._core import Deadline
from symreduce.encoding import LiteralPairs
from symreduce.planning import _tuning as tuning
from symreduce.planning._elements import is_large_graph
from symreduce.planning._factor import is_free_and_boolean, without_settled
from symreduce.planning._guide import LiteralGuide
from symreduce.planning._leaders import Ranking, is_unit
from symreduce.planning._plan import Constraint, Derivation, FactorPlan
from symreduce.symmetry import Factor, Group, Symmetry, Variables, group_of, with_known_order

if TYPE_CHECKING:
    from symreduce.breaks import LexSet
    from symreduce.planning.completion._premises import Premises
    from symreduce.reduction import Reduction


class Reductions:
    """Applies the reduction to as many factors as is affordable. Factors that look alike share one result."""

    def __init__(self, guide: LiteralGuide, may_score: bool, deadline: Deadline) -> None:
        self._guide, self._may_score, self._deadline = guide, may_score, deadline
        self._left = tuning.MOST_REDUCED
        self._complete_breaks: dict[frozenset[Symmetry], LexSet | None] = {}

    def improved(self, part: FactorPlan) -> FactorPlan:
        """Return a small factor's complete break with nothing to spare, or else the part shortened by the rules."""
        is_minimal = part.complete and len(part.factor.generators) >= len(part.constraints)
        if is_minimal or not is_free_and_boolean(part.factor, self._guide):
            return part
        if len(part.ranking.literals) <= tuning.SMALL_VARIABLES:
            group = _group(part.factor, part.ranking)
            if (key := frozenset(group.symmetries)) not in self._complete_breaks and self._affordable():
                self._complete_breaks[key] = self._complete_break(group)
            if (found := self._complete_breaks.get(key)) is not None:
                return replace(part, constraints=_entailed(found, part.factor, part.ranking), complete=True)
        return replace(part, constraints=_shortened(part.constraints)) if self._affordable() else part

    def with_scored(self, part: FactorPlan) -> FactorPlan:
        """Add the budgeted choice among the permutations of a large graph's vertices."""
        axis = next(filter(is_large_graph, part.factor.axes), None)
        if axis is None or part.complete or not self._scores(part, tuning.SCORED_GRAPH_VARIABLES):
            return part
        vertices = Factor((axis,), (), ())
        group = with_known_order(_group(vertices, part.ranking), math.factorial(axis.size))
        scored = self._best(group, tuning.CONSTRAINTS_PER_VERTEX * axis.size, vertices, part.ranking)
        return replace(
            part, constraints=without_settled([*part.constraints, *(each.cut(tuning.LONGEST) for each in scored)])
        )

    def within(self, part: FactorPlan, budget: int) -> FactorPlan:
        """Keep `budget` constraints. A solver does better with the swaps of an axis than with the budgeted choice."""
        factor, ranking, literals = part.factor, part.ranking, self._guide.literals
        if budget and len(part.constraints) > 2 and all(axis.size == 2 for axis in factor.axes):
            is_scored = self._scores(part, tuning.SCORED_VARIABLES) and self._affordable()
            if is_scored and (scored := self._best(_group(factor, ranking), budget, factor, ranking)):
                return replace(part, constraints=scored, complete=False)
        # Of the generators' constraints, those that start earliest stay, so that each axis keeps its first swaps.
        places = {x: place for place, x in enumerate(dict.fromkeys(map(literals.variable, ranking.literals)))}
        first = list(part.constraints[: max(budget, len(factor.generators))])
        first.sort(key=lambda x: (not is_unit(x.pairs), [places[literals.variable(side)] for side in x.pairs[0]]))
        return replace(part, constraints=tuple(first[:budget]), complete=False)

    def _scores(self, part: FactorPlan, most: int) -> bool:
        is_possible = len(part.ranking.literals) <= most and is_free_and_boolean(part.factor, self._guide)
        return self._may_score and is_possible and self._deadline.remaining() > 0

    def _affordable(self) -> bool:
        self._left -= 1
        return self._left >= 0 and self._deadline.remaining() > 0

    def _complete_break(self, group: Group) -> "LexSet | None":
        count = group.degree
        is_small = (
            2**count <= tuning.SMALL_CLASSES * group.order and group.order * count <= tuning.SMALL_ORDER_TIMES_VARIABLES
        )
        if not is_small and count > tuning.ALWAYS_SMALL_VARIABLES:
            return None
        from symreduce.reduction import reduce_for_domain

        result = self._in_time(partial(reduce_for_domain, group, 2, threads=1)).constraints
        return result if result.complete else None

    def _best(self, group: Group, budget: int, factor: Factor, ranking: Ranking) -> tuple[Constraint, ...]:
        from symreduce.reduction import reduce_to_budget

        result = self._in_time(partial(reduce_to_budget, group, budget, domain=2))
        chosen = _entailed(result._unshortened or result.constraints, factor, ranking)
        reasons, by_rules = dict(chosen), Derivation("rules", lambda: chosen)
        return tuple([Constraint(x, reasons.get(x, by_rules)) for x in _on_literals(result.constraints, ranking)])

    def _in_time(self, reduction: "Callable[..., Reduction]") -> "Reduction":
        own = Deadline(max(min(tuning.REDUCTION_SECONDS, self._deadline.remaining()), 1e-3))
        result = reduction(time_limit=own.as_time_limit())
        if result.stopped_early and own.remaining():
            # The reduction takes Ctrl-C as a request for its best set so far.
            raise KeyboardInterrupt
        return result


def _shortened(constraints: tuple[Constraint, ...]) -> tuple[Constraint, ...]:
    """Return an equivalent set, shortened if it is small. To the rules, each literal is a variable of its own."""
    if len(constraints) < 2 or sum(len(each.pairs) for each in constraints) > tuning.SHORTENED_PAIRS:
        return constraints
    from symreduce.reduction import fixpoint_of_pairs

    literals = list(dict.fromkeys(literal for each in constraints for pair in each.pairs for literal in pair))
    number = {literal: position for position, literal in enumerate(literals)}
    numbered = [tuple([(number[left], number[right]) for left, right in each.pairs]) for each in constraints]
    reason = Derivation("rules", lambda: constraints)
    prefixes = {each.pairs[:length]: each.reason for each in constraints for length in range(1, len(each.pairs) + 1)}
    results = (
        tuple([(literals[x], literals[y]) for x, y in each]) for each in fixpoint_of_pairs(len(literals), numbered)
    )
    return tuple([Constraint(pairs, prefixes.get(pairs, reason)) for pairs in results])


def _group(factor: Factor, ranking: Ranking) -> Group:
    """Return the factor on variables 0, 1, ..., which are the ranking's literals."""
    number = {sign * literal: sign * n for n, literal in enumerate(ranking.literals, 1) for sign in (1, -1)}
    symmetries = [Symmetry.from_signed({number[x]: number[y] for x, y in each.items()}) for each in factor.generators]
    return group_of(Variables(len(ranking.literals), domain=2), symmetries)


def _entailed(constraints: "LexSet", factor: Factor, ranking: Ranking) -> tuple[Constraint, ...]:
    """Put a reduction's result on the literals. It records no elements, so its premises are found when asked for."""

    @cache
    def finder() -> "Premises":
        from symreduce.planning.completion._premises import Premises

        return Premises(factor.generators, ranking)

    def premises(pairs: LiteralPairs) -> list[Constraint]:
        return finder().of(pairs)

    results = _on_literals(constraints, ranking)
    return tuple([Constraint(pairs, Derivation("two values", partial(premises, pairs))) for pairs in results])


def _on_literals(constraints: "LexSet", ranking: Ranking) -> Iterator[LiteralPairs]:
    literals = ranking.literals
    for each in constraints:
        pairs = zip_longest(each.pairs, each.maps)
        yield tuple([(literals[x], -literals[y] if negated else literals[y]) for (x, y), negated in pairs])
