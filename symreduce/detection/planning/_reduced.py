"""Hand a factor, or the constraints chosen for it, to the reduction."""

from collections.abc import Callable, Sequence
from functools import partial
from itertools import zip_longest
from math import factorial

from symreduce._core import Deadline
from symreduce.breaks import LexSet
from symreduce.detection.planning._leaders import LiteralPairs, Ranking, as_lexset
from symreduce.reduction import Reduction, reduce_for_domain, reduce_to_budget, reduce_to_fixpoint
from symreduce.symmetry import Axis, Factor, Group, Symmetry, Variables, group_of, with_known_order

# These sizes keep the reduction to about a tenth of a second.
_SMALL_VARIABLES = 21
_SMALL_CLASSES = 30_000
_SMALL_ORDER_TIMES_VARIABLES = 2_000_000
_ALWAYS_SMALL_VARIABLES = 12
_SHORTENED_PAIRS = 1500
_SCORED_VARIABLES = 100
_SCORED_GRAPH_VARIABLES = 500
_CONSTRAINTS_PER_VERTEX = 3
_MOST_SECONDS = 3.0


def complete_break(factor: Factor, ranking: Ranking, deadline: Deadline) -> list[LiteralPairs] | None:
    """A small factor's complete break for two values, with no constraint or pair to spare."""
    count = len(ranking.literals)
    if count > _SMALL_VARIABLES:
        return None
    group = _group(factor, ranking)
    is_small = 2**count <= _SMALL_CLASSES * group.order and group.order * count <= _SMALL_ORDER_TIMES_VARIABLES
    if not is_small and count > _ALWAYS_SMALL_VARIABLES:
        return None
    result = _in_time(partial(reduce_for_domain, group, 2, threads=1), deadline)
    return _on_literals(result, ranking.literals) if result.complete else None


def strongest_break(factor: Factor, ranking: Ranking, budget: int, deadline: Deadline) -> list[LiteralPairs] | None:
    """The budgeted choice, if the factor is small enough to be scored on samples."""
    if len(ranking.literals) > _SCORED_VARIABLES:
        return None
    group = _group(factor, ranking)
    return _on_literals(_in_time(partial(reduce_to_budget, group, budget, domain=2), deadline), ranking.literals)


def scored_graph_break(axis: Axis, ranking: Ranking, deadline: Deadline) -> list[LiteralPairs]:
    """The budgeted choice among the permutations of a graph's vertices; none if the graph is too large."""
    if len(ranking.literals) > _SCORED_GRAPH_VARIABLES:
        return []
    group = with_known_order(_group(Factor((axis,), (), ()), ranking), factorial(axis.size))
    reduction = partial(reduce_to_budget, group, _CONSTRAINTS_PER_VERTEX * axis.size, domain=2)
    return _on_literals(_in_time(reduction, deadline), ranking.literals)


def shortened(constraints: Sequence[LiteralPairs]) -> list[LiteralPairs]:
    """An equivalent set, shortened by the rules if it is small. To the rules, each literal is a variable of its own."""
    if len(constraints) < 2 or sum(map(len, constraints)) > _SHORTENED_PAIRS:
        return list(constraints)
    given, literals = as_lexset(constraints)
    return _on_literals(reduce_to_fixpoint(given, threads=1).constraints, literals)


def _in_time(reduction: Callable[..., Reduction], deadline: Deadline) -> LexSet:
    own = Deadline(max(min(_MOST_SECONDS, deadline.remaining()), 1e-3))
    result = reduction(time_limit=own.as_time_limit())
    if result.stopped_early and own.remaining():
        # The reduction takes Ctrl-C as a request for its best set so far.
        raise KeyboardInterrupt
    return result.constraints


def _group(factor: Factor, ranking: Ranking) -> Group:
    """The factor on variables 0, 1, ..., which are the ranking's literals."""
    number = {sign * literal: sign * n for n, literal in enumerate(ranking.literals, 1) for sign in (1, -1)}
    symmetries = [Symmetry.from_signed({number[x]: number[y] for x, y in each.items()}) for each in factor.generators]
    return group_of(Variables(len(ranking.literals), domain=2), symmetries)


def _on_literals(constraints: LexSet, literals: Sequence[int]) -> list[LiteralPairs]:
    return [
        tuple(
            (literals[left], -literals[right] if negated else literals[right])
            for (left, right), negated in zip_longest(each.pairs, each.maps)
        )
        for each in constraints
    ]
