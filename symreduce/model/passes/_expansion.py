"""Writing a formula's clauses as terms.

Before: the clause ``1 -2`` in bulk. After: the term ``x1 or not x2``.
"""

from dataclasses import replace

from symreduce._core import Deadline
from symreduce.model._model import NeutralModel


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
