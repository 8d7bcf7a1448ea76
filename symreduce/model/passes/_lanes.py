"""Splitting a constraint on tasks or boxes into one for each lane, where an axis only says which lane a task is in.

Before: ``no_overlap`` of tasks that start at ``100 * machine + start`` and end by 100, or ``no_overlap_2d`` of boxes of
height 1 at ``machine``. After: for each k, the same constraint on the tasks with ``machine == k``, moved to lane 0.

Tasks in different lanes never meet, and moving all the tasks of a lane together changes nothing.
"""

import math
from collections.abc import Hashable, Sequence
from itertools import product
from typing import NamedTuple

from symreduce._core import MAX_MAPPED_VALUES
from symreduce.model._model import NeutralModel
from symreduce.model.global_terms import items_of, over_items
from symreduce.model.passes._packing import digits, strides
from symreduce.model.passes._rewriting import rewritten
from symreduce.model.term_table import CALL, FALSE, Term
from symreduce.model.terms._facts import Facts

_MOST_CELLS = 20_000


class _Columns(NamedTuple):
    """Where an item has its start along one axis, which its size follows, and then perhaps its end."""

    start: int
    has_end: bool


_WITH_END, _WITHOUT_END = (_Columns(0, True),), (_Columns(0, False),)
_AXES: dict[Hashable, tuple[_Columns, ...]] = {
    "no_overlap_2d": (_Columns(0, True), _Columns(4, True)),
    "rectangles": (_Columns(0, False), _Columns(2, False)),
    "no_overlap": _WITH_END,
    **dict.fromkeys(["disjunctive", "disjunctive_strict", "schedule_unary", "schedule_unary_optional"], _WITHOUT_END),
    "cumulatives": _WITHOUT_END,
    # CPMpy's names say which of their arguments are lists.
    **{
        (f"{kind}{'Optional' * is_optional}", (*[True] * (2 + has_end), *rest, *[True] * is_optional)): (
            _Columns(0, has_end),
        )
        for kind, rest in (("NoOverlap", ()), ("Cumulative", (True, False)))
        for has_end, is_optional in product((False, True), repeat=2)
    },
}


def in_lanes(facts: Facts) -> NeutralModel:
    """Return the model with its lanes apart. The ends of tasks get equations, so that they can be looked through."""
    terms, images, equations = facts.terms, dict[Term, Term](), list[Term]()
    for constraint, call in facts.deadline.checking(facts.calls()):
        if (axes := _axes(facts, call)) and (image := _split(facts, call, axes)) is not None:
            images[constraint], name = image, terms.entries[call][1].name
            if axes[0].has_end and isinstance(name, tuple) and not name[0].endswith("Optional"):
                equations += [terms.equal(terms.total(item[:2]), item[2]) for item in items_of(terms, call)[0]]
    for call in facts.by_kind[CALL] if images else ():
        if terms.entries[call][1].name == "interval":
            start, size, end = terms.entries[call][2]
            images[call] = terms.all_of((terms.equal(terms.total((start, size)), end), terms.at_most(FALSE, size)))
    return rewritten(facts, images, equations)


def _split(facts: Facts, call: Term, axes: Sequence[_Columns]) -> Term | None:
    """Return a constraint for each lane, or for each crossing of lanes if both axes have them."""
    terms, (listed, shared) = facts.terms, items_of(facts.terms, call)
    items, lanes = list(map(list, listed)), list[list[Term]]()
    for axis in axes:
        if (found := _lanes(facts, listed, axis.start)) is not None:
            lanes.append(found[1])
            for item, lane in zip(items, found[1], strict=True):
                for column in (axis.start, axis.start + 2)[: 1 + axis.has_end]:
                    item[column] = terms.linear([(1, item[column]), (-found[0], lane)])
    spans = [range(min(terms.bounds[x][0] for x in own), max(terms.bounds[x][1] for x in own) + 1) for own in lanes]
    if not lanes or len(items) * math.prod(map(len, spans)) > _MOST_CELLS:
        return None

    def within(cell: tuple[int, ...]) -> Term:
        guards = (terms.all_of(map(terms.has_value, own, cell)) for own in zip(*lanes, strict=True))
        guarded = ([*item, guard] for item, guard in zip(items, guards, strict=True))
        return over_items(terms, ("lane", terms.entries[call][1].name), guarded, shared)

    return terms.all_of(map(within, facts.deadline.checking(product(*spans))))


def _axes(facts: Facts, call: Term) -> tuple[_Columns, ...]:
    name = facts.terms.entries[call][1].name
    if name == "cumulative":  # CP-SAT's has an end and a presence, and MiniZinc's has neither
        return _WITH_END if any(len(item) > 3 for item in items_of(facts.terms, call)[0]) else _WITHOUT_END
    return _AXES.get(name, ())


def _lanes(facts: Facts, items: Sequence[Sequence[Term]], column: int) -> tuple[int, list[Term]] | None:
    """Return the least width of lanes that no item sticks out of, and the number of each item's lane."""
    terms = facts.terms
    if any(terms.bounds[item[column + 1]][0] < 1 for item in items):
        return None
    starts = [terms.expanded([(1, item[column])]) for item in items]
    for stride in sorted(strides(weight for weights, _ in starts for weight in weights.values())):
        if any(terms.bounds[item[column + 1]][0] > stride for item in items):
            continue
        highs, extents = [], []
        for item, (weights, offset) in zip(items, starts, strict=True):
            high, low = digits(weights, stride)
            end, more = terms.expanded([(1, terms.weighted(low)), (1, item[column + 1])], offset)
            highs.append(high)
            extents.append(
                (offset + facts.bounds(low, propagated=True)[0], more + facts.bounds(end, propagated=True)[1])
            )
        for edge in sorted({first % stride for first, _ in extents}):
            if all(last - edge <= ((first - edge) // stride + 1) * stride for first, last in extents):
                lanes = [
                    terms.weighted(high, (first - edge) // stride)
                    for high, (first, _) in zip(highs, extents, strict=True)
                ]
                ends = [end for lane in lanes for end in terms.bounds[lane]]
                if max(ends) - min(ends) < MAX_MAPPED_VALUES:
                    return stride, lanes
    return None
