"""Writing clauses or rows as terms.

Before: the clause ``1 -2`` in bulk. After: the term ``x1 or not x2``.
"""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from symreduce._core import Deadline, row_sums
from symreduce.encoding import Domain
from symreduce.model._model import NeutralModel
from symreduce.model.term_table import FALSE


def with_terms_only(model: NeutralModel, deadline: Deadline) -> NeutralModel:
    """Return the model with its formula as terms. Its objective is the weight of the soft clauses that hold."""
    formula, terms = model.formula, model.terms
    if formula is None:
        return model
    model = replace(model, formula=None, constraints=dict(model.constraints))
    for clause in deadline.checking(formula.hard_clauses()):
        model.require(terms.any_of(map(model.literal, clause)))
    if soft := formula.soft_clauses():
        gains = [(weight, terms.any_of(map(model.literal, clause))) for clause, weight in soft.items()]
        model.preserve("objective", [terms.linear(gains)])
    return model


def with_terms_for(model: NeutralModel, variables: Sequence[int], deadline: Deadline) -> NeutralModel:
    """Return the model in which the rows that have one of these variables are terms."""
    if (rows := model.rows) is None:
        return model
    is_chosen = row_sums(np.isin(abs(rows.literals) - 1, variables), rows.starts) > 0
    model, terms = replace(model, rows=rows.chosen(~is_chosen), constraints=dict(model.constraints)), model.terms
    for row in deadline.checking(np.flatnonzero(is_chosen).tolist()):
        own = slice(rows.starts[row], rows.starts[row + 1])
        entries = list(zip(rows.weights[own].tolist(), rows.literals[own].tolist(), strict=True))
        # A view's reflection has the same bounds, so either counts from the lowest value.
        summands = [(weight, terms.views[abs(x) - 1] + (x < 0)) for weight, x in entries if weight]
        total = terms.linear(summands, -sum(weight * terms.bounds[view][0] for weight, view in summands))
        lowest, highest = int(rows.lowest[row]), int(rows.highest[row])
        holds = terms.within(total, Domain.between(lowest, highest)) if lowest <= highest else FALSE
        model.require(terms.any_of([holds, *(model.literal(-x) for weight, x in entries if not weight)]))
    return model
