"""The passes in their order."""

from dataclasses import replace

from symreduce._core import Deadline
from symreduce.model._model import NeutralModel
from symreduce.model.passes._fixed import without_fixed
from symreduce.model.term_table import VIEW


def revealed(model: NeutralModel, deadline: Deadline) -> NeutralModel:
    """Return a model with the same solutions in which more symmetry shows."""
    model = without_fixed(model, deadline)
    if not model.constraints:
        return with_shown_settled(model, deadline)
    from symreduce.model.passes._definitions import without_defined

    in_bulk = model.in_bulk() if model.blocks else None
    shared = () if in_bulk is None else (x for x in model.terms.variables_in(model.constraints) if in_bulk[x])
    return with_shown_settled(without_defined(model, deadline, shared), deadline)


def with_shown_settled(model: NeutralModel, deadline: Deadline) -> NeutralModel:
    """Return the model with no shown variable looked through, except those that the other shown ones determine."""
    if model.shown is None or model.shown.isdisjoint(model.definitions):
        return model
    terms = model.terms
    entries = (terms.entries[model.definitions.get(x, terms.views[x])] for x in model.shown)
    shown = {constants[0] for kind, constants, _ in entries if kind == VIEW}
    defined = sorted(model.shown.intersection(model.definitions))
    model = replace(model, constraints=dict(model.constraints), definitions=dict(model.definitions))
    model.kept, model.loosely_kept = set(model.kept), set(model.loosely_kept)
    if not shown.issuperset(terms.variables_in(model.definitions[x] for x in defined)):
        hidden = [
            x for x in deadline.checking(defined) if not shown.issuperset(terms.variables_in([model.definitions[x]]))
        ]
        model.keep(hidden)
        shown.update(hidden)
    model.shown = frozenset(shown)
    return model
