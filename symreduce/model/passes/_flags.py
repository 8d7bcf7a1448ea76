"""Taking out the Booleans that only say on which side of each other two different values lie.

Before: ``a < b`` if f, ``b < a`` if g, and ``f or g or c``. After: ``a < b or b < a or c``, which is ``a != b or c``.

The other variables keep their solutions, but need not determine such a flag. So it becomes auxiliary.
"""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import replace
from itertools import product

import numpy as np

from symreduce.model._model import NeutralModel
from symreduce.model.term_table import TRUE, Term
from symreduce.model.terms._facts import Facts
from symreduce.model.terms._substitution import Substitution


def without_flags(facts: Facts) -> NeutralModel:
    """Return the model without such flags, unless the user has asked to tell solutions apart by them."""
    model, terms, sides = facts.model, facts.terms, defaultdict[tuple[Term, Term], set[int]](set)
    for flag, lower, higher in _orders(facts):
        sides[lower, higher].add(flag)
    pairs = [pair for (lower, higher), own in sides.items() for pair in product(own, sides.get((higher, lower), ()))]
    if flags := {flag for flag, _ in pairs}:
        flags.difference_update(model.kept, model.shown or (), terms.variables_in(model.definitions.values()))
    homes = defaultdict[int, set[Term]](set)
    for constraint in facts.deadline.checking(model.constraints if flags else ()):
        for flag in flags.intersection(terms.variables_in([constraint])):
            homes[flag].add(constraint)
    # One flag has the two orders, or each has its order and the clause that they share. Any more makes it a decision.
    flags = {
        one
        for one, other in pairs
        if len(homes[one]) == len(homes[other]) == 2
        and (one == other or not facts.clauses.keys().isdisjoint(homes[one] & homes[other]))
    }
    if not flags:
        return model
    constraints = dict(model.constraints)
    for flag in facts.deadline.checking(sorted(flags)):
        own = [constraint for constraint in homes[flag] if constraint in constraints]
        either = terms.any_of(terms.all_of(_given(facts, each, flag, value) for each in own) for value in (0, 1))
        for constraint in own:
            del constraints[constraint]
        constraints[either] = None
        for other in flags.intersection(terms.variables_in([either])):
            homes[other].add(either)
    shown = frozenset(np.flatnonzero(model.is_free()).tolist()) - flags if model.shown is None else model.shown
    result = replace(model, constraints={}, shown=shown, auxiliary=model.auxiliary | flags)
    for constraint in constraints:
        result.require(constraint)
    return result


def _orders(facts: Facts) -> Iterator[tuple[int, Term, Term]]:
    """Yield each flag with two variables, where a condition or a big M makes the first less for one of its values."""
    terms, numbers = facts.terms, facts.small_numbers
    if not numbers:
        return
    pairs = {x for x in facts.comparisons if len(own := terms.form(x)[2]) == 2 and numbers.issuperset(own)}
    conditional = (x for x, parts in facts.clauses.items() if len(parts) == 2 and not pairs.isdisjoint(parts))
    big_m = (
        x for x, row in facts.rows.items() if len(row.weights) == 3 and sum(map(terms.is_boolean, row.weights)) == 1
    )
    for constraint in facts.deadline.checking([*conditional, *big_m]):
        variables = sorted(set(terms.variables_in([constraint])), key=lambda x: len(terms.values(x)) != 2)
        flag, one, other, *rest = [terms.views[x] for x in variables] + [TRUE] * (3 - len(variables))
        if not rest and terms.is_boolean(flag) and all(x in numbers or x + 1 in numbers for x in (one, other)):
            cases = {_given(facts, constraint, variables[0], value) for value in (0, 1)}
            for lower, higher in ((one, other), (other, one)):
                if cases == {TRUE, terms.at_most(lower, higher, 1)}:
                    yield variables[0], lower, higher


def _given(facts: Facts, constraint: Term, flag: int, value: int) -> Term:
    substitution = Substitution(facts.terms, facts.deadline)
    substitution.values[flag] = value
    return substitution(constraint)
