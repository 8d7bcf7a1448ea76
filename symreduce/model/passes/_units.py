"""Propagating what the constraints force.

Before: ``a``, ``not a or b`` and ``b + c + d <= 2``. After: ``c + d <= 1``, with a and b fixed.
"""

from symreduce.model._model import NeutralModel
from symreduce.model.passes._definitions import Definition, with_definitions
from symreduce.model.passes._rewriting import rewritten
from symreduce.model.term_table import FALSE, LEAVES, TRUE, VIEW
from symreduce.model.terms._facts import Facts
from symreduce.model.terms._substitution import Substitution


def without_forced(facts: Facts) -> NeutralModel:
    """Return the model with constants for the variables that propagation fixes, and for constraints within others."""
    model, terms = facts.model, facts.terms
    forced = {
        terms.entries[term][1][0]: terms.constant(domain.lowest)
        for term, domain in facts.narrowed.items()
        if terms.entries[term][0] == VIEW and domain.size == 1
    }
    if free := [Definition(variable, value, ()) for variable, value in forced.items() if variable not in model.kept]:
        return with_definitions(model, free, facts.deadline)
    substitution = Substitution(terms, facts.deadline)
    substitution.values = forced
    leaves = (leaf for kind in LEAVES for leaf in facts.by_kind[kind]) if forced else ()
    images = {leaf: substitution(leaf) for leaf in leaves if terms.entries[leaf][1][0] in forced}
    stated = [terms.equal(terms.views[variable], value) for variable, value in forced.items()]
    for constraint in model.constraints.keys() - images.keys() - {FALSE}:
        negation = terms.known_negation(constraint)
        # The term under a negation is that constraint's own part.
        is_denied = negation is not None and facts.uses[negation] > (negation in terms.entries[constraint][2])
        if facts.uses[constraint] or is_denied:
            images |= {constraint: TRUE} if negation is None else {constraint: TRUE, negation: FALSE}
            stated.append(constraint)
    if (result := rewritten(facts, images, stated)) is not model:
        # Exchanging variables that have no choice would only inflate the group.
        result.preserve("fixed", [terms.views[variable] for variable in forced])
    return result
