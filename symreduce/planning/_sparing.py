"""Cutting a plan down to what pays, for a solver of constraint models. docs/benchmarks/everyday.md has the figures."""

import operator
from dataclasses import replace
from typing import Any

import numpy as np
from numpy.typing import NDArray

from symreduce._core import Deadline
from symreduce.encoding import Chains
from symreduce.model import Guide
from symreduce.planning import _tuning as tuning
from symreduce.planning._factor import without_repeats
from symreduce.planning._orbitopes import excluded_by
from symreduce.planning._plan import FactorPlan, Plan


def sparing(plan: Plan, deadline: Deadline, *, is_raced: bool = False) -> Plan:
    """Add the fixings of orbitopes, and end each constraint of a large factor at the first pair that those leave open.

    No search exhausts a large factor, so long constraints cannot shorten its proof. But they do make solutions hard to
    find, unless the user's search follows their order, or the plan `is_raced` and gets its solutions from elsewhere.
    """
    # A SAT solver learns the fixings at once, and its proofs do use long constraints.
    if plan.model.formula is not None:
        return plan
    plan = replace(plan, excluded=(excluded := excluded_by(plan.chains, Guide(plan.model), deadline)))
    if plan.model.search or is_raced:
        return plan
    literals, bulk = plan.literals, plan.bulk

    def first_open(chains: Chains) -> NDArray[np.int64]:
        is_open = ~(np.isin(chains.left, excluded) & np.isin(chains.right, excluded))
        places = np.flatnonzero(np.append(is_open, True))
        lengths: NDArray[np.int64] = places[np.searchsorted(places, chains.starts[:-1])] - chains.starts[:-1] + 1
        return lengths

    def cut(part: FactorPlan) -> FactorPlan:
        own = part.ranking.literals
        if len(own) <= tuning.SEARCHABLE_VARIABLES:
            return part
        if not _is_large(len(set(map(literals.variable, own))), np.isin(own, excluded).any()):
            return part
        lengths = first_open(Chains.of([each.pairs for each in part.constraints])).tolist()
        pairs = zip(part.constraints, lengths, strict=True)
        kept = [each if literals.is_precedence(each.pairs) else each.cut(length) for each, length in pairs]
        is_whole = all(map(operator.is_, kept, part.constraints))
        return part if is_whole else replace(part, constraints=without_repeats(kept), complete=False)

    if len(chains := bulk.chains):
        components = bulk.generators.components(bulk.generators.top)
        homes, fixed = components[abs(chains.left[chains.starts[:-1]])], abs(excluded[abs(excluded) < len(components)])
        is_cut = _is_large(np.bincount(components)[homes], np.isin(homes, components[fixed]))
        if ((lengths := np.where(is_cut, first_open(chains), chains.lengths)) < chains.lengths).any():
            bulk = replace(bulk, chains=chains.cut(lengths), complete=False)
    return replace(plan, parts=tuple(map(cut, plan.parts)), bulk=bulk)


def _is_large(variable_count: Any, has_fixings: Any) -> Any:
    return variable_count > np.where(has_fixings, tuning.SEARCHABLE_IN_PARTITIONS, tuning.SEARCHABLE_VARIABLES)
