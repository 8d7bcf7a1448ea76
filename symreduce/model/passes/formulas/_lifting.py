"""The passes over a formula, in their order."""

from dataclasses import replace
from typing import NamedTuple

import numpy as np

from symreduce._core import Deadline, starts_of
from symreduce._native._clauses import ClauseSet
from symreduce._native._lifting import may_have_gates
from symreduce.model._model import NeutralModel
from symreduce.model.bulk._formula import HARD, Formula
from symreduce.model.passes.formulas._clauses import Count, HardPart, Weighted
from symreduce.model.passes.formulas._copies import without_copies
from symreduce.model.passes.formulas._counters import with_counters_lifted
from symreduce.model.passes.formulas._nesting import without_nesting
from symreduce.model.passes.formulas._reporting import without_reporting
from symreduce.model.passes.formulas._slack import without_slack
from symreduce.model.passes.formulas._spelling import count_rows, with_counts_spelled
from symreduce.model.passes.formulas._subsumption import without_subsumed


class Lifted(NamedTuple):
    """A model for detection alone. Its symmetries keep a formula's solutions and costs, but for auxiliary values."""

    model: NeutralModel
    # Whether most of what was lifted were counters, and not AND, OR or XOR gates.
    has_counters: bool
    # What the model's last mark stands for. With these it has just the formula's solutions, less the auxiliary values.
    counts: tuple[Count | Weighted, ...]


def lifted(model: NeutralModel, clauses: ClauseSet, deadline: Deadline) -> Lifted | None:
    """Run the passes over a model's formula, whose `clauses` are given. Return None if none of them changes it."""
    formula = model.formula
    assert formula is not None
    is_kept = np.zeros(formula.variable_count + 1, bool)
    is_kept[1:][[*model.kept, *(model.shown or ()), *model.terms.variables_in(model.constraints)]] = True
    soft, hard_clauses = None, clauses
    if formula.weights is not None:
        soft, hard_clauses = formula.chosen(formula.weights != HARD), formula.hard_part().clause_set(deadline)
        is_kept[abs(soft.literals)] = True
    for rows in model.marks:
        is_kept[abs(rows.literals)] = True
    hard = given = HardPart(hard_clauses, is_kept)
    has_counters = False
    if may_have_gates(hard_clauses.codes, hard_clauses.starts):
        hard = with_counters_lifted(given, deadline)
        has_counters = 2 * sum(len(count.literals) for count in hard.counts if not count.is_gate) > len(hard.counted)
        # Counters come first, since these passes take some of their clauses and leave the rest.
        for step in (without_copies, without_reporting, without_nesting, without_slack, with_counts_spelled):
            hard = step(hard, deadline)
    hard = without_subsumed(hard, deadline)
    if hard is given:
        return None
    is_gone = np.zeros_like(is_kept)
    is_gone[clauses.variables] = True
    is_gone[is_kept] = is_gone[hard.clauses.variables] = is_gone[abs(hard.counted)] = False
    model = replace(
        model,
        formula=_with_soft(replace(formula, literals=hard.clauses.literals, starts=hard.clauses.starts), soft),
        marks=(*model.marks, count_rows(hard.counts)) if hard.counts else model.marks,
        auxiliary=frozenset(np.flatnonzero(is_gone[1:]).tolist()),
    )
    return Lifted(model, has_counters, hard.counts)


def _with_soft(hard: Formula, soft: Formula | None) -> Formula:
    if soft is None or soft.weights is None:
        return hard
    return replace(
        hard,
        literals=np.append(hard.literals, soft.literals),
        starts=starts_of(np.append(np.diff(hard.starts), np.diff(soft.starts))),
        weights=np.append(np.full(hard.clause_count, HARD, np.uint64), soft.weights),
    )
