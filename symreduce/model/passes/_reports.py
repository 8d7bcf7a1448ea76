"""Dropping the variables that only report a value.

Before: ``total == x1 + 2 * x2 + y1 + 2 * y2`` for one-hot x and y, where nothing else has the total. After: nothing.
"""

from collections import Counter

from symreduce.model._intervals import covers
from symreduce.model._model import NeutralModel
from symreduce.model.passes._definitions import solved_for, with_definitions
from symreduce.model.term_table import LABEL, MEMBER, VIEW
from symreduce.model.terms._facts import Facts


def without_reports(facts: Facts) -> NeutralModel:
    """Return the model without each variable that only one equation has, if its domain has room for every value."""
    model, terms, found = facts.model, facts.terms, []
    elsewhere = model.kept | {terms.entries[leaf][1][0] for kind in (LABEL, MEMBER) for leaf in facts.by_kind[kind]}
    for constraint, (weights, domain, *_) in facts.deadline.checking(facts.rows.items()):
        if domain.size > 1 or len(weights) < 2:
            continue
        for view, weight in weights.items():
            kind, constants, _ = terms.entries[view]
            if kind != VIEW or abs(weight) > 1 or terms.is_boolean(view) or constants[0] in elsewhere:
                continue
            # An equation may have two forms, one with the view and one with its reflection.
            if max(facts.uses[view], facts.uses[view + 1]) > 1 or len(facts.rows_with[view]) > 1:
                continue
            definition = solved_for(terms, view, constraint, weights, domain.lowest)
            rest, offset = terms.expanded([(1, definition.value)])
            low, high = (offset + end for end in facts.bounds(rest))
            if covers(terms.domains[constants[0]], low, high):
                found.append(definition)
    counts = Counter(each.constraints for each in found)
    return with_definitions(model, [each for each in found if counts[each.constraints] == 1], facts.deadline)
