"""Making a number the sum of its quotient and its remainder, where the model has variables for both.

Before: t is ``p // 3`` and k is ``p % 3``, and p is wide or in arithmetic. After: p is ``3 * t + k``.
"""

from collections import defaultdict
from dataclasses import replace

from symreduce.model._model import NeutralModel
from symreduce.model.global_terms import QUOTIENT, REMAINDER
from symreduce.model.passes._definitions import Definition, with_definitions
from symreduce.model.term_table import CALL, CONSTANT, SUM, VIEW, Term
from symreduce.model.terms._facts import Facts


def with_digits_first(facts: Facts) -> NeutralModel:
    """Return the model with the roles of such variables exchanged. `unpacked` then simplifies the divisions."""
    model, terms = facts.model, facts.terms
    found = defaultdict[tuple[Term, ...], dict[str, int]](dict)
    numbers: dict[int, Term] = {}
    for variable, value in model.definitions.items():
        kind, offset, parts = terms.entries[value]
        call, offset = (parts[0], offset) if kind == SUM and len(parts) == 1 else (value, 0)
        kind, function, parts = terms.entries[call]
        if kind == CALL and function.name in (QUOTIENT, REMAINDER) and terms.domains[variable].size > 1:
            found[parts].setdefault(function.name, variable)
            numbers[variable] = terms.linear([(1, terms.views[variable])], -offset)
    definitions, digits = dict[int, Definition](), dict[int, list[int]]()
    for (dividend, divisor), own in found.items():
        (weights, offset), (kind, stride, _) = terms.expanded([(1, dividend)]), terms.entries[divisor]
        if len(own) < 2 or kind != CONSTANT or list(weights.values()) != [1] or terms.bounds[dividend][0] < 0:
            continue
        (kind, constants, _), high, low = (
            terms.entries[view := min(weights)],
            numbers[own[QUOTIENT]],
            numbers[own[REMAINDER]],
        )
        fits = terms.bounds[high][0] >= 0 and terms.bounds[low][0] >= 0 and terms.bounds[low][1] < stride
        if not fits or kind != VIEW or (variable := constants[0]) in model.kept:
            continue
        # A small number that is only divided and compared shows more if its own values are renamed.
        if not terms.values(variable) or facts.uses[view] + facts.uses[view + 1] > 1 + (dividend == view):
            definitions[variable] = Definition(variable, terms.linear([(stride, high), (1, low)], -offset), ())
            digits[variable] = list(own.values())
    if not definitions:
        return model
    freed = {x for own in digits.values() for x in own}
    shown = model.shown and model.shown.union(*(digits[x] for x in digits.keys() & model.shown))
    model = replace(model, shown=shown, definitions={x: y for x, y in model.definitions.items() if x not in freed})
    return with_definitions(model, list(definitions.values()), facts.deadline)
