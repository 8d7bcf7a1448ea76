"""Joining equations that hold case by case, and differ only in a multiple of the case's number.

Before: ``g == s`` if x0, ``g == s + 100`` if x1 and ``g == s + 200`` if x2, for one-hot x. After:
``g == s + 100 * x1 + 200 * x2``, which defines g.
"""

from collections import defaultdict
from itertools import pairwise

from symreduce.encoding import Domain
from symreduce.model._model import NeutralModel
from symreduce.model.passes._definitions import as_equation
from symreduce.model.passes._rewriting import rewritten
from symreduce.model.term_table import LEAVES, MEMBER, NOT, TRUE, VIEW, Term
from symreduce.model.terms._facts import Facts
from symreduce.model.terms._terms import Terms, Weights


def with_offsets_summed(facts: Facts) -> NeutralModel:
    """Return the model with one equation in place of each such set. The cases may also be a variable's values."""
    terms, images, added = facts.terms, dict[Term, Term](), list[Term]()
    cases = defaultdict[frozenset[tuple[Term, int]], dict[Term, tuple[int, Term]]](dict)
    claims = {*facts.comparisons, *facts.by_kind[MEMBER], *facts.by_kind[NOT]}
    for clause, parts in facts.deadline.checking(x for x in facts.clauses.items() if not claims.isdisjoint(x[1])):
        for unless, claim in (parts, parts[::-1]) if len(parts) == 2 and not facts.uses[clause] else ():
            if terms.entries[unless][0] in (VIEW, MEMBER) and (equation := _as_claim(terms, claim)):
                sign = 1 if equation[0][min(equation[0])] > 0 else -1
                summands = frozenset([(term, sign * weight) for term, weight in equation[0].items()])
                cases[summands][terms.negation(unless)] = sign * equation[1], clause
    for summands, own in cases.items():
        steps = {later - earlier for earlier, later in pairwise(sorted(total for total, _ in own.values()))}
        if len(steps) == 1 and min(steps) > 1 and _is_partition(facts, set(own)):
            lowest = min(total for total, _ in own.values())
            offsets = [(lowest - total, guard) for guard, (total, _) in own.items()]
            left = terms.linear([*offsets, *((weight, term) for term, weight in summands)])
            added.append(terms.within(left, Domain.between(lowest, lowest)))
            images.update({clause: TRUE for _, clause in own.values()})
    return rewritten(facts, images, added)


def _as_claim(terms: Terms, term: Term) -> tuple[Weights, int] | None:
    kind, constants, _ = terms.entries[term]
    if kind == MEMBER and len(constants[1]) == 1:
        return {terms.views[constants[0]]: 1}, terms.values(constants[0])[min(constants[1])]
    return None if kind in LEAVES else as_equation(terms, term)


def _is_partition(facts: Facts, guards: set[Term]) -> bool:
    """Say whether exactly one of the guards holds in every solution."""
    terms = facts.terms
    variable = terms.entries[min(guards)][1][0]
    return guards == {terms.has_value(terms.views[variable], value) for value in terms.values(variable)} or any(
        each.is_exact and guards == set(each.literals) for each in facts.one_hots.get(variable, ())
    )
