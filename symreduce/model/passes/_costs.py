"""Taking the objective out of a model, so that the symmetries of its constraints show.

Before: minimise z, where ``z >= x`` and ``z >= y``. After: no constraint on z, and the cost ``max(x, y)``.
"""

from collections import Counter
from dataclasses import replace
from itertools import chain

from symreduce._core import Deadline
from symreduce.model._cost import Cost, Highest, highest_of, term_of_highest
from symreduce.model._generators import Point
from symreduce.model._model import NeutralModel
from symreduce.model.passes._expansion import with_terms_for
from symreduce.model.passes._raised import maybe_raised, raised_among
from symreduce.model.passes._revealing import revealed
from symreduce.model.term_table import MEMBER, VIEW, Term
from symreduce.model.terms._facts import Facts
from symreduce.model.terms._substitution import Substitution
from symreduce.model.terms._terms import MOST_LABELS

# Each part of the cost is handled in Python, which for so many takes a few seconds.
_MOST_VARIABLES = 50_000


def without_cost(model: NeutralModel, deadline: Deadline) -> tuple[NeutralModel, Cost] | None:
    """Return the model whose symmetries need not keep the cost, and that cost, unless none can be split off.

    Where a variable only bounds others from above, the result has the same solutions on the other variables.
    """
    if model.cost is None or len(model.domains) > _MOST_VARIABLES:
        return None
    value, model = model.cost(), revealed(model, deadline)
    terms, substitution = model.terms, Substitution(model.terms, deadline)
    substitution.values.update(model.definitions)
    weights, _ = terms.expanded([(1, substitution(value))])
    candidates = maybe_raised(terms, weights)
    model = with_terms_for(model.without_objective(), list(candidates), deadline)
    facts, maxima, linear, rest = Facts(model, deadline), Counter[Highest](), Counter[Point](), dict[Term, int]()
    bounds = raised_among(facts, candidates)
    for term, weight in deadline.checking(weights.items()):
        kind, constants, _ = terms.entries[term]
        if term in bounds:
            maxima[bounds[term].value] += weight
        elif kind == VIEW:
            linear[constants[0], None] += weight
        elif kind == MEMBER:
            linear.update({(constants[0], terms.values(constants[0])[rank]): weight for rank in constants[1]})
        elif weight > 0 and (highest := highest_of(facts, {term: 1}, 0)) is not None:
            maxima[highest] += weight
        else:
            rest[term] = weight
    cost, raised = Cost(linear, maxima), {terms.entries[view][1][0]: each for view, each in bounds.items()}
    if not _is_graded(cost, model) or not raised.keys().isdisjoint(cost.variables.union(terms.variables_in(rest))):
        return None
    spent = {constraint for each in raised.values() for constraint in each.spent}
    model = replace(
        model,
        constraints={each: None for each in model.constraints if each not in spent},
        definitions=model.definitions | {x: term_of_highest(terms, each.value) for x, each in raised.items()},
        kept=model.kept - raised.keys(),
        loosely_kept=set(),
        shown=None,
        search={},
    )
    for constraint in chain.from_iterable(each.left for each in raised.values()):
        model.require(constraint)
    model.preserve("pinned", [terms.weighted(rest)] * bool(rest))
    model.keep(cost.variables)
    # Rows treat values as numbers, so only terms can show that they are alike.
    return with_terms_for(model, [x for x in cost.variables if _is_label(model, x)], deadline), cost


def _is_graded(cost: Cost, model: NeutralModel) -> bool:
    """Say whether the cost ranks things. One that treats all its parts alike seldom hides a symmetry."""
    prices = {weight * price for each, weight in cost.maxima.items() for _, price in each.prices}
    labels = [x for x, value in cost.linear if value is None and _is_label(model, x)]
    return len(prices | set(cost.linear.values())) > 1 or len(labels) > 1


def _is_label(model: NeutralModel, variable: int) -> bool:
    return 2 < model.domains[variable].size <= MOST_LABELS
