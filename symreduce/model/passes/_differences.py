"""Writing out an all-different on encoded numbers, so that the passes on comparisons can take them apart.

Before: ``all_different(3 * s + a, 3 * t + b, 3 * u + c)``. After: ``3 * s + a != 3 * t + b``, and so on.
"""

from itertools import combinations

from symreduce.model._model import NeutralModel
from symreduce.model.global_terms import distinct_except
from symreduce.model.passes._packing import is_packed
from symreduce.model.passes._rewriting import rewritten
from symreduce.model.term_table import DISTINCT, VIEW, Term
from symreduce.model.terms._cases import Cases
from symreduce.model.terms._facts import Facts

_MOST_COMPARISONS = 20_000


def with_differences_written(facts: Facts) -> NeutralModel:
    """Return the model with such constraints pair by pair, or value by value where that is shorter."""
    terms, cases, images = facts.terms, Cases(facts.terms, facts.one_hots), dict[Term, Term]()

    def is_encoded(term: Term) -> bool:
        weights, _ = terms.expanded([(1, term)])
        if all(terms.entries[x][0] == VIEW for x in weights) and len(weights) < 2:
            return False
        return is_packed(facts, term) or len(cases.selectors(term) or ()) == 1

    for constraint, call in facts.calls():
        _, function, parts = terms.entries[call]
        if function.name != DISTINCT or not any(map(is_encoded, parts)):
            continue
        width = max(terms.bounds[x][1] for x in parts) - min(terms.bounds[x][0] for x in parts) + 1
        if len(parts) * min(width, len(parts) // 2) > _MOST_COMPARISONS:
            continue
        if width < len(parts) // 2:
            images[constraint] = distinct_except(terms, parts, ())
        else:
            images[constraint] = terms.all_of(map(terms.distinct, facts.deadline.checking(combinations(parts, 2))))
    return rewritten(facts, images)
