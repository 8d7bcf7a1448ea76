"""A budget for a group that is too large for a stabiliser chain. Nothing here costs more than its elements move."""

import math
import random
from collections.abc import Iterable, Iterator, Sequence
from itertools import chain, islice, pairwise

from symreduce._core import STOPS, Deadline, check_family_size
from symreduce.breaks import LexConstraint, LexSet, apply_rule1, symmetry_leader, trusted_constraint
from symreduce.reduction._result import Reduction
from symreduce.reduction.budget._estimate import Estimate, PerClass, solution_share, symmetric_excess, trusted
from symreduce.reduction.budget._moves import near_pairs
from symreduce.symmetry import Group, Swaps, Symmetry, Variables, known_order, product_of, swaps_and_others

# A constraint is cut to its share of this many pairs, but never below the shortest length.
_PAIRS = 500_000
_SHORTEST = 64
# Products of generators are followed on only so many variables.
_WINDOW = 128
_TRIED_PER_CONSTRAINT = 4
_LOG_LARGEST_ESTIMATE = 690


def reduce_sparsely(
    group: Group, budget: int, domain: int | None, values: int, rng: random.Random, deadline: Deadline
) -> Reduction:
    """The constraints that the group's structure suggests, unscored. Survivors are estimated for `values` values."""
    check_family_size(group.degree)
    described, longest = group.description, max(_SHORTEST, _PAIRS // max(budget, 1))
    chosen: dict[LexConstraint, None] = {}
    survivors, stopped, complete = None, False, False
    try:
        axes, others = swaps_and_others(group, deadline)
        for element in islice(_elements(axes, others, described), _TRIED_PER_CONSTRAINT * budget):
            if len(chosen) == budget or complete:
                break
            deadline.report("constraints chosen", len(chosen), budget)
            if (constraint := _prefix(element, described, longest)).pairs:
                chosen[constraint] = None
            complete = len(axes) == 1 and not others and len(chosen) == axes[0].size - 1 and _sorts(axes[0], chosen)
        if complete:
            survivors = PerClass(1.0)
        elif not others and known_order(group):
            survivors = _estimated(group, axes, list(chosen), values, rng, deadline)
    except STOPS:
        stopped = True
    return Reduction(
        group,
        LexSet(described, chosen, domain, complete),
        survivors_per_class=survivors.mean if survivors else None,
        survivors_exact=complete,
        survivors_domain=None if stopped else domain if complete else values,
        stopped_early=stopped,
        _survivors_interval=survivors.interval if survivors else None,
    )


def _elements(axes: Sequence[Swaps], others: Sequence[Symmetry], described: Variables) -> Iterator[Symmetry]:
    """The most useful first. A run of k neighbouring swaps divides the survivors by about (k + 1)!."""
    for axis in axes:
        yield from (axis.swap(point, point + 1) for point in range(axis.size - 1))
    yield from others
    sources = [_products_of_swaps(axes), *map(_far_swaps, axes), _words(others, described)]
    while sources:
        taken = [(source, next(source, None)) for source in sources]
        sources = [source for source, element in taken if element is not None]
        yield from (element for _, element in taken if element is not None)


def _far_swaps(axis: Swaps) -> Iterator[Symmetry]:
    return (axis.swap(*pair) for pair in islice(near_pairs(axis.size), axis.size - 1, None))


def _products_of_swaps(axes: Sequence[Swaps]) -> Iterator[Symmetry]:
    """Two neighbouring swaps at once, from the earliest points on, where most survivors differ."""
    earlier: list[Symmetry] = []
    for point in range(1, max((axis.size for axis in axes), default=0) - 1):
        for swap in (axis.swap(point, point + 1) for axis in axes if point + 1 < axis.size):
            # The constraint of a product of disjoint elements follows from theirs.
            yield from (product_of(swap, each) for each in earlier if not swap.moves.keys().isdisjoint(each.moves))
            earlier = [*earlier[-_SHORTEST:], swap]


def _words(generators: Sequence[Symmetry], described: Variables) -> Iterator[Symmetry]:
    """Products of two or more generators, shortest first. Each is only what it does to the first moved variables."""
    moved = set(chain.from_iterable(chain(each.moves, each.value_maps) for each in generators))
    window = list(islice(filter(moved.__contains__, described.significance), _WINDOW))
    near = [each for each in generators if any(v in each.moves or v in each.value_maps for v in window)]
    words = [Symmetry({})]
    seen = set(words)
    for word in words:
        for generator in near:
            if (longer := product_of(generator, word, window)) not in seen:
                seen.add(longer)
                words.append(longer)
                if word:
                    yield longer


def _prefix(element: Symmetry, described: Variables, longest: int) -> LexConstraint:
    """The start of the element's constraint."""
    moved = sorted(
        {*element.moves, *element.value_maps}, key=None if described.is_ranked else described.rank.__getitem__
    )
    # Rule 1 drops at most every other pair.
    read = moved[: 2 * longest]
    if described.sizes is None:
        names = list({*read, *map(element.moves.__getitem__, read)})
        places = {variable: place for place, variable in enumerate(names)}
        kept = apply_rule1(((places[variable], places[element.moves[variable]]) for variable in read), len(names))
        whole = trusted_constraint(tuple([(names[left], names[right]) for left, right in kept]))
    else:
        whole = symmetry_leader(product_of(element, Symmetry({}), read), described)
    return trusted_constraint(whole.pairs[:longest], whole.maps[:longest])


def _sorts(axis: Swaps, constraints: Iterable[LexConstraint]) -> bool:
    """Whether the axis's points are single variables, which the constraints put in one ascending chain."""
    swap = axis.swap(0, 1)
    is_chain = all(one.right == other.left for one, other in pairwise(constraints))
    return len(swap.moves) == 2 and not swap.value_maps and is_chain and not any(each.maps for each in constraints)


def _estimated(
    group: Group,
    axes: Sequence[Swaps],
    constraints: Sequence[LexConstraint],
    values: int,
    rng: random.Random,
    deadline: Deadline,
) -> PerClass | None:
    """For a group of known order whose smallest elements are the swaps of its axes."""
    # Where even k constraints that divide the survivors by (k + 1)! would leave too many to print, spare the work.
    log_order = math.log(group.order)
    if group.description.sizes is not None or log_order - math.lgamma(len(constraints) + 2) > _LOG_LARGEST_ESTIMATE:
        return None
    halves = (len(axis.swap(0, 1).moves) // 2 for axis in axes)
    terms = [
        math.log(math.comb(axis.size, 2)) - half * math.log(values) for axis, half in zip(axes, halves, strict=True)
    ]
    if (excess := symmetric_excess(terms)) is None:
        return None
    share = solution_share(group.degree, values, [each.pairs for each in constraints], None, rng, deadline)
    return share and trusted(share.over(Estimate(-log_order)).over(excess))
