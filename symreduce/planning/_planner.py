"""From a group on a model's variables to the break that is worth posting. docs/theory/breaking.md shows it sound."""

import operator
from collections.abc import Mapping
from dataclasses import replace

import numpy as np
from numpy.typing import NDArray

from symreduce._core import MAX_DEGREE, Deadline
from symreduce.encoding import LiteralPairs
from symreduce.model import Generators, NeutralModel
from symreduce.planning import _tuning as tuning
from symreduce.planning._bulk import plan_in_bulk, split_off_bulk
from symreduce.planning._factor import joined_by_variable, plan_factor, without_repeats
from symreduce.planning._guide import LiteralGuide
from symreduce.planning._helpers import helper_variables, on_busiest_orbits
from symreduce.planning._literals import Literals
from symreduce.planning._plan import BulkPlan, FactorPlan, Plan
from symreduce.planning._unmet import without_unmet
from symreduce.symmetry import SignedMaps


def plan_break(
    model: NeutralModel,
    generators: Generators,
    deadline: Deadline,
    *,
    budget: int | None = None,
    is_exact: bool = False,
    hinted: frozenset[int] | None = None,
    may_thin: bool = False,
    prices: Mapping[int, tuple[bool, int]] | None = None,
) -> Plan:
    """Plan a sound break of at most `budget` constraints. After the deadline, only the cheapest steps are taken.

    A plan that `is_exact` is on the shown variables alone, and can be completed. One for a hint has the `hinted`
    variables first, and elements that move whole assignments. Any other leaves helper variables out.
    If it `may_thin`, so does that of a formula with a large group, whose elements then move only some variables.
    With the `prices` of a cost, which need `hinted`, each constraint is that of one element.
    """
    deadline.begin("recovering the structure")
    count = len(generators)
    if not is_exact and prices is None:
        generators = without_unmet(model, generators)
    shown, helpers = model.shown, helper_variables(model, generators)
    leading, is_decisive = frozenset() if shown is None or model.search else shown, len(generators) == count
    if is_exact and shown is not None:
        generators = generators.restricted(shown)
    if hinted is not None:
        leading = hinted
    if helpers and not hinted and (is_exact or hinted is not None):
        leading = frozenset(generators.moved.tolist()) - helpers
    elif helpers and hinted is None:
        generators = generators.restricted(set(generators.moved.tolist()) - helpers)
        is_decisive &= shown is not None and shown.isdisjoint(helpers)
    if shown is not None and leading != shown:
        is_decisive &= shown.issuperset(generators.moved.tolist())
    if leading and len(leading) >= len(generators.moved) and np.isin(generators.moved, list(leading)).all():
        leading = frozenset()
    literals = Literals(generators)
    guide, maps = LiteralGuide(model, literals, leading, prices), literals.maps(generators)
    is_listed = literals.spelled_out or prices is not None
    listed, rest = (maps, None) if is_listed else split_off_bulk(maps, is_exact, deadline)
    if may_thin and model.formula is not None and len(listed.variables) > tuning.FEW_MOVES:
        moves, listed = len(listed.variables), on_busiest_orbits(listed, guide.of_model)
        is_decisive &= len(listed.variables) == moves
    bulk = plan_in_bulk(rest, guide, is_exact, deadline) if rest else BulkPlan.empty()
    parts, bulk = _planned(listed, bulk, guide, budget, hinted is None, deadline)
    return _affordable(Plan(model, literals, tuple(parts), bulk, leading, is_decisive), guide.of_model.size, is_exact)


def _planned(
    maps: SignedMaps, bulk: BulkPlan, guide: LiteralGuide, budget: int | None, may_score: bool, deadline: Deadline
) -> tuple[list[FactorPlan], BulkPlan]:
    suggested, parts = list[FactorPlan](), list[FactorPlan]()
    if maps:
        # A large model with nothing but tables is spared these imports.
        from symreduce.planning._reduced import Reductions
        from symreduce.symmetry import factors_of

        for number, factor in enumerate(joined_by_variable(factors_of(maps, deadline), guide.literals)):
            suggested.append(
                plan_factor(factor, guide, number < tuning.CAREFULLY_ORDERED and deadline.remaining() > 0, deadline)
            )
        reductions = Reductions(guide, may_score, deadline)
        parts = list(map(reductions.improved, suggested) if guide.prices is None else suggested)
        if guide.of_model.size >= tuning.WORTH_SCORING:
            parts[0] = reductions.with_scored(parts[0])
    if budget is not None:
        *shares, rest = _shares([*(len(part.constraints) for part in parts), len(bulk.chains)], budget)
        for number, share in enumerate(shares):
            if share < len(parts[number].constraints):
                parts[number] = reductions.within(suggested[number], share)
        bulk = bulk.chosen(np.arange(len(bulk.chains)) < rest)
    return parts, bulk


def _affordable(plan: Plan, size: int, is_exact: bool) -> Plan:
    """Cut the constraints to what is worth posting beside a model of this size."""
    literals, bulk, allowance = plan.literals, plan.bulk, size // tuning.CONSTRAINTS_PER_PAIR
    # What is too large for a test of leaders must stay complete.
    is_spared = [is_exact and part.complete and 2 * len(part.ranking.literals) > MAX_DEGREE for part in plan.parts]
    listed = [
        each.pairs
        for part, spared in zip(plan.parts, is_spared, strict=True)
        if not spared
        for each in part.constraints
    ]
    left, lengths = max(tuning.MOST_PRECEDING_IN_ALL, allowance), dict[LiteralPairs, int]()
    for pairs in sorted(filter(literals.is_precedence, listed), key=lambda x: _value_rank(x[0][0], literals)):
        lengths[pairs] = len(pairs) if left > 0 else 1
        left -= len(pairs)
    others = np.array([len(pairs) for pairs in listed if pairs not in lengths], np.int64)
    longest = _longest_allowed(
        others if is_exact else np.append(others, bulk.chains.lengths), max(tuning.PAIRS_ALWAYS_ALLOWED, allowance)
    )

    def cut(part: FactorPlan) -> FactorPlan:
        kept = [each.cut(lengths.get(each.pairs, longest)) for each in part.constraints]
        is_whole = all(map(operator.is_, kept, part.constraints))
        return part if is_whole else replace(part, constraints=without_repeats(kept), complete=False)

    if not is_exact and bulk.chains.lengths.max(initial=0) > longest:
        bulk = replace(bulk, chains=bulk.chains.cut(longest), complete=False)
    parts = [part if spared else cut(part) for part, spared in zip(plan.parts, is_spared, strict=True)]
    return replace(plan, parts=tuple(parts), bulk=bulk)


def _value_rank(literal: int, literals: Literals) -> int:
    return abs(literal) - literals.spelled_out[literals.variable(literal)]


def _shares(wanted: list[int], budget: int) -> list[int]:
    """Deal the budget out one at a time, to each factor that wants more."""
    shares = [0] * len(wanted)
    waiting = [number for number, count in enumerate(wanted) if count]
    while budget and waiting:
        for number in waiting[:budget]:
            shares[number] += 1
            budget -= 1
        waiting = [number for number in waiting if shares[number] < wanted[number]]
    return shares


def _longest_allowed(lengths: NDArray[np.int64], allowance: int) -> int:
    """Return the greatest length to which all constraints can be cut, with so many pairs after their first."""
    longer = len(lengths) - np.cumsum(np.bincount(lengths))[1:-1]
    return 1 + int(np.searchsorted(np.cumsum(longer), allowance, side="right"))
