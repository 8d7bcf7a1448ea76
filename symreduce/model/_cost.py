"""An objective in the form in which the effect of a symmetry on it can be worked out."""

from collections import Counter, defaultdict
from collections.abc import Mapping
from itertools import combinations
from typing import NamedTuple

import numpy as np

from symreduce._core import MAX_MAPPED_VALUES
from symreduce.model._generators import Point
from symreduce.model.term_table import MAX, MEMBER, OR, VIEW, Term
from symreduce.model.terms._facts import Facts
from symreduce.model.terms._terms import Terms, Weights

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


def highest_of(facts: Facts, weights: Weights, offset: int) -> Highest | None:
    """Return a sum as a highest price, if it is a maximum, or depends on one variable or on a one-hot set."""
    terms = facts.terms
    if not weights:
        return Highest(offset, frozenset())
    (term, weight), *others = weights.items()
    kind, _, parts = terms.entries[term]
    if kind in (MAX, OR) and weight > 0 and not others:
        each = [highest_of(facts, *terms.expanded([(weight, part)], offset)) for part in parts]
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
    if len(tables) > MAX_MAPPED_VALUES:
        return None
    are_booleans = all(terms.entries[term][0] == VIEW and terms.is_boolean(term) for term in weights)
    is_one_hot = are_booleans and facts.guide.are_exclusive(*(np.array(list(combinations(tables, 2))).T + 1)).all()
    return Highest.of(offset, prices) if is_one_hot and min(weights.values()) > 0 else None


def term_of_highest(terms: Terms, highest: Highest) -> Term:
    floor, prices = highest
    steps = ((price - floor, terms.has_value(terms.views[x], value or 0)) for (x, value), price in prices)
    return terms.maximum(terms.linear([step], floor) for step in steps)


def true_values(facts: Facts, term: Term) -> list[Point] | None:
    """Return the values for which a Boolean term on one variable is true."""
    kind, constants, _ = facts.terms.entries[term]
    if kind == MEMBER:
        return [(constants[0], facts.terms.values(constants[0])[rank]) for rank in constants[1]]
    return [(constants[0], 1 - constants[1])] if kind == VIEW and facts.terms.is_boolean(term) else None
