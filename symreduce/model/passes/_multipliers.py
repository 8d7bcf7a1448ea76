"""Turning a distance that only switches a big M on and off into a condition.

Before: ``s + 3 <= t + 100 * abs(a - b)``, where s and t are at most 50. After: ``a != b or s + 3 <= t``.
"""

from symreduce.model._model import NeutralModel
from symreduce.model.passes._rewriting import rewritten
from symreduce.model.term_table import MAX, PRODUCT, TRUE, Term
from symreduce.model.terms._cases import Cases
from symreduce.model.terms._facts import Facts


def without_multipliers(facts: Facts) -> NeutralModel:
    """Return the model with a condition in place of each term on small variables for which only one value binds."""
    terms, cases, images = facts.terms, Cases(facts.terms, {}), dict[Term, Term]()
    distances = {x for kind in (MAX, PRODUCT) for x in facts.by_kind[kind] if not terms.is_boolean(x)}
    for comparison in facts.deadline.checking(facts.comparisons) if distances and facts.small_numbers else ():
        weights, domain = terms.as_linear_constraint(comparison) or ({}, None)
        if domain is None or len(weights) < 2 or len(own := distances.intersection(weights)) != 1:
            continue
        (term,) = own
        selectors = cases.selectors(term)
        if not selectors or (table := cases.table(term, selectors)) is None:
            continue
        rest, binding = [(weight, x) for x, weight in weights.items() if x != term], []
        for value in set(table.ravel().tolist()):
            if (left := terms.linear_within([*rest, (weights[term], terms.constant(value))], domain)) != TRUE:
                binding.append((value, left))
            if len(binding) > 1:
                break
        if len(binding) == 1:
            images[comparison] = terms.implies(terms.has_value(term, binding[0][0]), binding[0][1])
    return rewritten(facts, images)
