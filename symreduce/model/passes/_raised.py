"""Finding the variables of an objective that constraints only bound from below, and so have a least value."""

from typing import NamedTuple

from symreduce.model._cost import Highest, Prices, highest_of, true_values
from symreduce.model.term_table import MEMBER, OR, VIEW, Term
from symreduce.model.terms._facts import Facts, LinearRow
from symreduce.model.terms._terms import Terms, Weights

# An objective with more numbers than this sums them. It does not stand for a highest value.
_MOST_BOUNDS = 3
# Nor do more Booleans than this each say that something is used.
_MOST_SWITCHES = 500


class Raised(NamedTuple):
    """A variable's least value. That makes some constraints hold if others, which are `left`, do."""

    value: Highest
    spent: list[Term]
    left: list[Term]


def maybe_raised(terms: Terms, weights: Weights) -> dict[int, Term]:
    """Return the objective's few integers, or else its Booleans if their prices differ, with their views."""
    views = [x for x, weight in weights.items() if weight > 0 and terms.entries[x][0] == VIEW]
    numbers = [x for x in views if not terms.is_boolean(x)]
    is_likely = (
        len(numbers) <= _MOST_BOUNDS if numbers else len(views) <= _MOST_SWITCHES and len({*weights.values()}) > 1
    )
    return {terms.entries[x][1][0]: x for x in (numbers or views) if is_likely}


def raised_among(facts: Facts, candidates: dict[int, Term]) -> dict[Term, Raised]:
    """Return the integers that constraints only raise, or the Booleans if all are such."""
    if not candidates or (facts.model.blocks and facts.model.in_bulk()[list(candidates)].any()):
        return {}
    homes, found = facts.constraints_with(candidates.keys()), {}
    for variable, view in facts.deadline.checking(candidates.items()):
        if raised := _raised(facts, variable, homes[variable]):
            found[view] = raised
        elif facts.terms.is_boolean(view):
            return {}
    # A constraint that has two of them would be spent twice.
    spent = [constraint for each in found.values() for constraint in each.spent]
    return found if len(spent) == len(set(spent)) else {}


def _raised(facts: Facts, variable: int, own: list[Term]) -> Raised | None:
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
            least, values = _least(facts, consequence, variable), true_values(facts, terms.negation(condition))
            if least is not None and values is not None:
                highest = Highest.of(domain.lowest, dict.fromkeys(values, least))
        if (row := facts.rows.get(constraint)) and (switched := _switched(facts, row, view)):
            highest = switched[0]
            left.append(switched[1])
        elif row and abs(sign := row.weights.get(view, 0)) == 1:
            low, high = sorted((sign * row.domain.lowest, sign * row.domain.highest))
            is_only_raised = high >= max(sign * row.least, sign * row.greatest) and len(row.domain.intervals) == 1
            highest = highest_of(facts, {x: -sign * weight for x, weight in row.weights.items() if x != view}, low)
            # An equation also rules out what is below the variable's domain.
            if highest and not is_only_raised and (low < high or len(own) > 1 or highest.floor < domain.lowest):
                return None
        if highest is None:
            return None
        floor = max(floor, highest.floor)
        for point, price in highest.prices:
            prices[point] = max(price, prices.get(point, price))
    is_inside = max([floor, *prices.values()]) <= domain.highest
    return Raised(Highest.of(floor, prices), own, left) if prices and is_inside else None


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
            prices |= dict.fromkeys(true_values(facts, term) or (), 1)
        else:
            return None
    return Highest.of(0, prices), terms.at_most(terms.weighted(weights), terms.constant(capacity))


def _least(facts: Facts, term: Term, variable: int) -> int | None:
    """Return k, if the term says that the variable is at least k."""
    terms, domain = facts.terms, facts.terms.domains[variable]
    if (values := true_values(facts, term)) is not None:
        least = min(value or 0 for _, value in values)
    elif (linear := terms.as_linear_constraint(term)) is not None:
        least = linear[1].lowest if linear[0].get(terms.views[variable]) == 1 else -linear[1].highest
    else:
        return None
    is_bound = domain.lowest < least and term == terms.at_most(terms.constant(least), terms.views[variable])
    return least if is_bound else None
