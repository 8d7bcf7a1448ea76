"""Making symmetries keep a partial assignment, such as a hint, without requiring it.

Before: ``x + y + z == 1``, in which all three are alike. After marking ``x = 1``: only y and z are.
"""

from dataclasses import replace

import numpy as np
from numpy.typing import NDArray

from symreduce.model._model import NeutralModel
from symreduce.model.bulk._rows import Rows


def with_values_marked(model: NeutralModel, is_set: NDArray[np.bool_], values: NDArray[np.int64]) -> NeutralModel:
    """Return the model with only the symmetries that map this set of literals ``x = v`` to itself."""
    model, terms = replace(model, constraints=dict(model.constraints)), model.terms
    in_bulk = is_set & model.in_bulk()
    for variable in np.flatnonzero(is_set & ~in_bulk).tolist():
        model.mark(
            "value", [terms.has_value(model.definitions.get(variable, terms.views[variable]), int(values[variable]))]
        )
    if len(variables := np.flatnonzero(in_bulk)):
        lowest, highest = (bounds[variables] for bounds in model.domains.bounds())
        literals, counts = (
            np.append(variables + 1, -variables - 1),
            np.append(values[variables] - lowest, highest - values[variables]),
        )
        model.marks += (Rows.marking(np.arange(len(literals) + 1), literals, np.ones(len(literals)), counts),)
    return model
