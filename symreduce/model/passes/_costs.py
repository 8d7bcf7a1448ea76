"""Taking the objective out of a model, so that the symmetries of its constraints show.

Before: minimise z, where ``z >= x`` and ``z >= y``. After: no constraint on z, and the cost ``max(x, y)``.
"""

from collections import Counter, defaultdict
from collections.abc import Mapping
from dataclasses import replace
from itertools import chain
from typing import NamedTuple

from symreduce._core import Deadline
from symreduce.model._generators import Point
from symreduce.model._model import NeutralModel
from symreduce.model.passes._revealing import revealed
from symreduce.model.term_table import MAX, MEMBER, OR, VIEW, Term
from symreduce.model.terms._facts import Facts, LinearRow
from symreduce.model.terms._substitution import Substitution
from symreduce.model.terms._terms import MOST_LABELS, Terms, Weights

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


class _Raised(NamedTuple):
    """A variable's least value. That makes some constraints hold if others, which are `left`, do."""

    value: Highest
    spent: list[Term]
    left: list[Term]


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
    facts, maxima, linear, rest = Facts(model, deadline), Counter[Highest](), Counter[Point](), dict[Term, int]()
    bounds = _bounds(facts, [x for x, weight in weights.items() if weight > 0 and terms.entries[x][0] == VIEW])
    for term, weight in deadline.checking(weights.items()):
        kind, constants, _ = terms.entries[term]
        if term in bounds:
            maxima[bounds[term].value] += weight
        elif kind == VIEW:
            linear[constants[0], None] += weight
        elif kind == MEMBER:
            linear.update({(constants[0], terms.values(constants[0])[rank]): weight for rank in constants[1]})
        elif weight > 0 and (highest := _highest(facts, {term: 1}, 0)) is not None:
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
        definitions=model.definitions | {x: _term(terms, each.value) for x, each in raised.items()},
        kept=model.kept - raised.keys(),
        loosely_kept=set(),
        shown=None,
        search={},
    )
    for constraint in chain.from_iterable(each.left for each in raised.values()):
        model.require(constraint)
    model.preserve("pinned", [terms.weighted(rest)] * bool(rest))
    model.keep(cost.variables)
    return model, cost


def _is_graded(cost: Cost, model: NeutralModel) -> bool:
    """Say whether the cost ranks things. One that treats all its parts alike seldom hides a symmetry."""
    prices = {weight * price for each, weight in cost.maxima.items() for _, price in each.prices}
    labels = [x for x, value in cost.linear if value is None and 2 < model.domains[x].size <= MOST_LABELS]
    return len(prices | set(cost.linear.values())) > 1 or len(labels) > 1


def _term(terms: Terms, highest: Highest) -> Term:
    floor, prices = highest
    steps = ((price - floor, terms.has_value(terms.views[x], value or 0)) for (x, value), price in prices)
    return terms.maximum(terms.linear([step], floor) for step in steps)


def _bounds(facts: Facts, views: list[Term]) -> dict[Term, _Raised]:
    """Return the objective's few integers that constraints only raise, or else its Booleans if all are such."""
    terms, numbers = facts.terms, [x for x in views if not facts.terms.is_boolean(x)]
    candidates = {terms.entries[x][1][0]: x for x in (numbers or views)}
    if len(numbers) > _MOST_BOUNDS or (facts.model.blocks and facts.model.in_bulk()[list(candidates)].any()):
        return {}
    homes, found = facts.constraints_with(candidates.keys()), {}
    for variable, view in facts.deadline.checking(candidates.items()):
        if raised := _raised(facts, variable, homes[variable]):
            found[view] = raised
        elif not numbers:
            return {}
    # A constraint that has two of them would be spent twice.
    spent = [constraint for each in found.values() for constraint in each.spent]
    return found if len(spent) == len(set(spent)) else {}


def _raised(facts: Facts, variable: int, own: list[Term]) -> _Raised | None:
    """Return the least value that a variable's constraints allow it, if they only raise it."""
    terms = facts.terms
    domain, view, prices, left = terms.domains[variable], terms.views[variable], Prices(), list[Term]()
    if len(domain.intervals) > 1:
        return None
    floor = domain.lowest
    for constraint in own:
        kind, _, parts = terms.entries[constraint]
        cases = [(parts[0], parts[1]), (parts[1], parts[0])] if kind == OR and len(parts) == 2 else []
        highest = None
        for condition, consequence in cases:
            least, values = _least(facts, consequence, variable), _values(facts, terms.negation(condition))
            if least is not None and values is not None:
                highest = Highest.of(domain.lowest, dict.fromkeys(values, least))
        if (row := facts.rows.get(constraint)) and (switched := _switched(facts, row, view)):
            highest = switched[0]
            left.append(switched[1])
        elif row and abs(sign := row.weights.get(view, 0)) == 1:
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
    return _Raised(Highest.of(floor, prices), own, left) if prices and is_inside else None


def _switched(facts: Facts, row: LinearRow, switch: Term) -> tuple[Highest, Term] | None:
    """Split ``3 * x + 4 * y <= 6 * switch`` into the highest of x and y being above 0, and ``3 * x + 4 * y <= 6``."""
    terms, sign = facts.terms, -1 if row.weights.get(switch, 0) > 0 else 1
    weights = {term: sign * weight for term, weight in row.weights.items() if term != switch}
    (low, high), capacity = (
        sorted((sign * row.domain.lowest, sign * row.domain.highest)),
        abs(row.weights.get(switch, 0)),
    )
    if not terms.is_boolean(switch) or len(row.domain.intervals) > 1 or high or low > -capacity or not capacity:
        return None
    prices = Prices()
    for term, weight in weights.items():
        kind, constants, _ = terms.entries[term]
        if kind == VIEW and weight > 0 and terms.bounds[term][0] == 0 and (values := terms.values(constants[0])):
            prices |= {(constants[0], value): 1 for value in values[1:]}
        elif kind == MEMBER and weight > 0:
            prices |= dict.fromkeys(_values(facts, term) or (), 1)
        else:
            return None
    return Highest.of(0, prices), terms.at_most(terms.weighted(weights), terms.constant(capacity))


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
