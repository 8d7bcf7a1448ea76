"""Writing a small number as its period and its place in that, where the model divides it or leaves regular gaps in it.

Before: ``no_overlap`` of tasks that start at g, and ``g % 60 + 5 <= makespan``. After: they start at
``60 * (g // 60) + g % 60``, in which `in_lanes` sees the lanes. `tabulated` then makes both parts sets of values of g.
"""

from collections import defaultdict
from collections.abc import Iterator
from itertools import pairwise, permutations

from symreduce.encoding import Domain
from symreduce.model._intervals import intersection
from symreduce.model._model import NeutralModel
from symreduce.model.global_terms import QUOTIENT, REMAINDER, division
from symreduce.model.passes._rewriting import rewritten
from symreduce.model.term_table import CALL, CONSTANT, VIEW, Term
from symreduce.model.terms._facts import Facts
from symreduce.model.terms._terms import Terms

_SHORT = 4


def in_periods(facts: Facts) -> NeutralModel:
    """Return the model in which such a number is used only through its quotient and its remainder."""
    terms, calls = facts.terms, list[Term]()
    if quotients := dict(_quotients(facts)):
        equations = [terms.equal(view, value) for view, value in quotients.items()]
        return rewritten(facts, _with_reflections(terms, quotients), equations)
    # For each view, the offsets and the divisors with which it is divided.
    periods, inside = defaultdict[Term, set[tuple[int, int]]](set), defaultdict[Term, set[Term]](set)
    for call in facts.by_kind[CALL]:
        _, function, parts = terms.entries[call]
        if function.name in (QUOTIENT, REMAINDER) and terms.entries[parts[1]][0] == CONSTANT:
            weights, offset = terms.expanded([(1, parts[0])])
            if list(weights.values()) == [1]:
                calls.append(call)
                periods[view := min(weights)].add((offset, terms.entries[parts[1]][1]))
                inside[view].add(call if parts[0] == view else parts[0])
    images, places = dict[Term, Term](), list[Term]()
    for view in sorted(set(map(facts.positive, facts.by_kind[VIEW]))):
        variable = terms.entries[view][1][0]
        if view not in periods and len(pieces := terms.domains[variable].intervals) > 1 and pieces[0][0] < pieces[0][1]:
            periods[view] = {(-pieces[0][0], later[0] - earlier[0]) for earlier, later in pairwise(pieces)}
        if len(periods.get(view, ())) != 1 or facts.uses[view] + facts.uses[view + 1] <= len(inside[view]):
            continue
        (offset, period), values = min(periods[view]), terms.values(variable)
        if values and values[0] + offset >= 0 and 1 < period <= values[-1] + offset:
            dividend, divisor = terms.linear([(1, view)], offset), terms.constant(period)
            high, low = (division(terms, name, dividend, divisor)[0] for name in (QUOTIENT, REMAINDER))
            images[view] = terms.linear([(period, high), (1, low)], -offset)
            places.append(terms.within(low, Domain.of((value + offset) % period for value in values)))
    return rewritten(facts, _with_reflections(terms, images), places, sealed=calls)


def _quotients(facts: Facts) -> Iterator[tuple[Term, Term]]:
    """Yield each variable that inequalities make the period of a small number, as ``60 * k <= g < 60 * k + 60`` do."""
    terms, windows = facts.terms, dict[tuple[Term, Term, int], Domain]()
    for weights, domain, *_ in facts.rows.values() if facts.small_numbers else ():
        for (view, sign), (index, weight) in permutations(weights.items(), 2) if len(weights) <= _SHORT else ():
            if abs(sign) == 1 and (period := -sign * weight) > 1 and domain.size > 1 and terms.entries[view][0] == VIEW:
                if facts.small_numbers.isdisjoint([index, index + 1]) or terms.entries[index][0] != VIEW:
                    continue
                least, greatest = facts.bounds({x: weights[x] for x in weights if x not in (view, index)})
                own = Domain.between(*sorted([sign * (domain.lowest - greatest), sign * (domain.highest - least)]))
                windows[view, index, period] = intersection(windows.get((view, index, period), own), own)
    for (view, index, period), window in windows.items():
        if window.intervals and window.size <= period and terms.values(terms.entries[view][1][0]):
            # The dividend must not be negative.
            shift = max(-((terms.bounds[view][0] - window.lowest) // period), 0)
            dividend = terms.linear([(1, view)], shift * period - window.lowest)
            yield index, terms.linear([(1, division(terms, QUOTIENT, dividend, terms.constant(period))[0])], -shift)


def _with_reflections(terms: Terms, images: dict[Term, Term]) -> dict[Term, Term]:
    return images | {view + 1: terms.linear([(-1, image)], sum(terms.bounds[view])) for view, image in images.items()}
