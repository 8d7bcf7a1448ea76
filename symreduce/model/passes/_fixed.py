"""Taking the variables that linear rows fix out of those rows.

Before: ``x == 0`` and ``x + y + z <= 1``. After: ``y + z <= 1``.
"""

from dataclasses import replace

import numpy as np

from symreduce._core import Deadline
from symreduce.model._model import NeutralModel
from symreduce.model.passes._propagation import forced_values, given_values


def without_fixed(model: NeutralModel, deadline: Deadline) -> NeutralModel:
    """Return the model without the variables that its rows fix, unless terms have them or they must stay."""
    if model.rows is None:
        return model
    lowest, highest = model.domains.bounds()
    is_fixed, values = forced_values(model.rows, model.domains, np.zeros(len(lowest), bool), lowest, deadline)
    is_fixed &= (lowest < highest) & model.domains.each(lambda domain: len(domain.intervals) == 1, bool)
    is_fixed[[*model.kept, *model.search, *model.terms.variables_in(model.constraints)]] = False
    for mark in model.marks:
        is_fixed[abs(mark.literals) - 1] &= mark.is_objective
    if not len(fixed := np.flatnonzero(is_fixed)):
        return model
    return replace(
        model,
        rows=given_values(model.rows, lowest, highest, is_fixed, values).normalised(highest - lowest),
        marks=tuple(each.chosen(np.ones(len(each), bool), ~is_fixed[abs(each.literals) - 1]) for each in model.marks),
        definitions=model.definitions
        | dict(zip(fixed.tolist(), map(model.terms.constant, values[fixed].tolist()), strict=True)),
    )
