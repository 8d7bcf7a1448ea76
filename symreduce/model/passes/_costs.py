"""Taking the objective out of a model, so that the symmetries of its constraints show.

Before: minimise z, where ``z >= x`` and ``z >= y``. After: no constraint on z, and the cost ``max(x, y)``.
"""

from collections import Counter, defaultdict
from collections.abc import Mapping
from dataclasses import replace
from typing import NamedTuple

from symreduce._core import Deadline
from symreduce.model._generators import Point
from symreduce.model._model import NeutralModel
from symreduce.model.passes._revealing import revealed
from symreduce.model.term_table import MAX, MEMBER, OR, VIEW, Term
from symreduce.model.terms._facts import Facts
from symreduce.model.terms._substitution import Substitution
from symreduce.model.terms._terms import Weights

# An objective with more numbers than this sums them. It does not stand for a highest value.
_MOST_BOUNDS = 3

# What each of some variables' values costs.
Prices = dict[Point, int]


class Highest(NamedTuple):
    """The highest price among the values that the variables have, or the `floor` if that is higher."""

    floor: int
    prices: frozenset[tuple[Point, int]]

    @classmethod
    def of(cls, floor: int, prices: Prices) -> "Highest":
        return cls(floor, frozenset(each for each in prices.items() if each[1] > floor))


class Cost(NamedTuple):
    """What is minimised: a weighted sum of variables and of Booleans ``x = v``, plus positive multiples of maxima."""

    linear: Mapping[Point, int]
    maxima: Mapping[Highest, int]

    @property
    def variables(self) -> set[int]:
        return {x for x, _ in self.linear} | {x for each in self.maxima for (x, _), _ in each.prices}


def without_cost(model: NeutralModel, deadline: Deadline) -> tuple[NeutralModel, Cost] | None:
    """Return the model whose symmetries need not keep the cost, and that cost, unless none can be split off.

    Where a variable only bounds others from above, the result has the same solutions on the other variables.
    """
    if model.cost is None:
        return None
    value, model = model.cost(), revealed(model, deadline)
    terms, substitution = model.terms, Substitution(model.terms, deadline)
    substitution.values.update(model.definitions)
    weights, _ = terms.expanded([(1, substitution(value))])
    model = model.without_objective()
    model = replace(model, kept=set(model.kept), loosely_kept=set(model.loosely_kept))
    facts, maxima, linear = Facts(model, deadline), Counter[Highest](), Counter[Point]()
    numbers = [x for x, weight in weights.items() if weight > 0 and _is_number(facts, x)]
    bounds, rest = [], dict[Term, int]()
    for term, weight in deadline.checking(weights.items()):
        kind, constants, _ = terms.entries[term]
        if len(numbers) <= _MOST_BOUNDS and term in numbers and (bound := _bound(facts, constants[0])):
            maxima[bound[0]] += weight
            bounds.append((term, bound[1]))
        elif kind == VIEW:
            linear[constants[0], None] += weight
        elif kind == MEMBER:
            linear.update({(constants[0], terms.values(constants[0])[rank]): weight for rank in constants[1]})
        elif weight > 0 and (highest := _highest(facts, {term: 1}, 0)) is not None:
            maxima[highest] += weight
        else:
            rest[term] = weight
    cost = Cost(linear, maxima)
    elsewhere = cost.variables.union(terms.variables_in(rest))
    if not cost.variables or any(terms.entries[view][1][0] in elsewhere for view, _ in bounds):
        return None
    gone = {constraint for _, constraints in bounds for constraint in constraints}
    model = replace(model, constraints={each: None for each in model.constraints if each not in gone})
    model.preserve("pinned", [terms.weighted(rest)] * bool(rest) + [view for view, _ in bounds])
    model.keep(cost.variables)
    return model, cost


def _is_number(facts: Facts, term: Term) -> bool:
    return facts.terms.entries[term][0] == VIEW and not facts.terms.is_boolean(term)


def _bound(facts: Facts, variable: int) -> tuple[Highest, list[Term]] | None:
    """Return the least value that its constraints allow a variable, and those constraints, if they only raise it."""
    model, terms = facts.model, facts.terms
    domain, view, prices = terms.domains[variable], terms.views[variable], Prices()
    if len(domain.intervals) > 1 or (model.blocks and model.in_bulk()[variable]):
        return None
    own, floor = facts.constraints_with(variable), domain.lowest
    for constraint in own:
        kind, _, parts = terms.entries[constraint]
        cases = [(parts[0], parts[1]), (parts[1], parts[0])] if kind == OR and len(parts) == 2 else []
        highest = None
        for condition, consequence in cases:
            least, values = _least(facts, consequence, variable), _values(facts, terms.negation(condition))
            if least is not None and values is not None:
                highest = Highest.of(domain.lowest, dict.fromkeys(values, least))
        if (row := facts.rows.get(constraint)) and abs(sign := row.weights.get(view, 0)) == 1:
            low, high = sorted((sign * row.domain.lowest, sign * row.domain.highest))
            is_only_raised = high >= max(sign * row.least, sign * row.greatest) and len(row.domain.intervals) == 1
            highest = _highest(facts, {x: -sign * weight for x, weight in row.weights.items() if x != view}, low)
            # An equation also rules out what is below the variable's domain.
            if highest and not is_only_raised and (low < high or len(own) > 1 or highest.floor < domain.lowest):
                return None
        if highest is None:
            return None
        floor = max(floor, highest.floor)
        for point, price in highest.prices:
            prices[point] = max(price, prices.get(point, price))
    is_inside = max([floor, *prices.values()]) <= domain.highest
    return (Highest.of(floor, prices), own) if prices and is_inside else None


def _least(facts: Facts, term: Term, variable: int) -> int | None:
    """Return k, if the term says that the variable is at least k."""
    terms, domain = facts.terms, facts.terms.domains[variable]
    if (values := _values(facts, term)) is not None:
        least = min(value or 0 for _, value in values)
    elif (linear := terms.as_linear_constraint(term)) is not None:
        least = linear[1].lowest if linear[0].get(terms.views[variable]) == 1 else -linear[1].highest
    else:
        return None
    is_bound = domain.lowest < least and term == terms.at_most(terms.constant(least), terms.views[variable])
    return least if is_bound else None


def _values(facts: Facts, term: Term) -> list[Point] | None:
    """Return the values for which a Boolean term on one variable is true."""
    kind, constants, _ = facts.terms.entries[term]
    if kind == MEMBER:
        return [(constants[0], facts.terms.values(constants[0])[rank]) for rank in constants[1]]
    return [(constants[0], 1 - constants[1])] if kind == VIEW and facts.terms.is_boolean(term) else None


def _highest(facts: Facts, weights: Weights, offset: int) -> Highest | None:
    """Return a sum as a highest price, if it is a maximum, or depends on one variable or on a one-hot set."""
    terms = facts.terms
    if not weights:
        return Highest(offset, frozenset())
    (term, weight), *others = weights.items()
    kind, _, parts = terms.entries[term]
    if kind in (MAX, OR) and weight > 0 and not others:
        each = [_highest(facts, *terms.expanded([(weight, part)], offset)) for part in parts]
        if len(found := [x for x in each if x is not None]) < len(parts):
            return None
        ascending = sorted((price for x in found for price in x.prices), key=lambda price: price[1])
        return Highest.of(max(x.floor for x in found), dict(ascending))
    tables = defaultdict[int, Counter[int]](Counter)
    for term, weight in weights.items():
        kind, constants, _ = terms.entries[term]
        if kind not in (VIEW, MEMBER) or not (values := terms.values(constants[0])):
            return None
        tables[constants[0]].update(
            {x: weight * (x if kind == VIEW else rank in constants[1]) for rank, x in enumerate(values)}
        )
    prices: Prices = {(x, value): offset + price for x, table in tables.items() for value, price in table.items()}
    if len(tables) == 1:
        return Highest.of(min(prices.values()), prices)
    is_one_hot = any(set(each.literals).issuperset(weights) for each in facts.one_hots.get(min(tables), ()))
    return Highest.of(offset, prices) if is_one_hot and min(weights.values()) > 0 else None
