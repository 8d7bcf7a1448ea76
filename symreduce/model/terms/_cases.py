"""The values of a term on few small variables, case by case."""

import math
from collections import Counter
from collections.abc import Callable, Mapping, Sequence
from functools import reduce
from typing import Any

import numpy as np
from numpy.typing import NDArray

from symreduce.encoding import Domain
from symreduce.model import term_table as kinds
from symreduce.model.global_terms import QUOTIENT, REMAINDER
from symreduce.model.term_table import Term
from symreduce.model.terms._facts import OneHot
from symreduce.model.terms._terms import Terms

# What takes one of several cases: a variable, or a one-hot set, whose last case may be that no literal is true.
Selector = int | OneHot
Table = NDArray[np.int64]

_MOST_SELECTORS = 3
_MOST_VARIABLES = 130
_MOST_CASES = 70_000
# With these, no sum passes 64 bits.
_WIDEST, _HEAVIEST = 2**32, 2**20


class _NoTable(Exception):
    """The meaning of a term is left open, or its values may overflow."""


class Cases:
    """Tabulates terms. A table is right in every assignment that keeps the `one_hots`."""

    def __init__(self, terms: Terms, one_hots: Mapping[int, list[OneHot]]) -> None:
        self._terms, self._one_hots = terms, one_hots
        self._scopes: dict[Term, frozenset[int] | None] = {}

    def scope(self, term: Term, depth: int = 0) -> frozenset[int] | None:
        """Return a term's variables, or None if they are too many or too wide, or lie too deep."""
        if term not in self._scopes:
            kind, constants, parts = self._terms.entries[term]
            scope: frozenset[int] | None = frozenset()
            if kind in kinds.LEAVES:
                scope = frozenset(constants[:1]) if self._terms.values(constants[0]) else None
            for part in parts:
                inner = self.scope(part, depth + 1) if depth < 50 else None
                if inner is None or scope is None or len(scope := scope | inner) > _MOST_VARIABLES:
                    scope = None
                    break
            self._scopes[term] = scope
        return self._scopes[term]

    def selectors(self, term: Term) -> tuple[Selector, ...] | None:
        """Return the few selectors whose cases decide a term, if there are such."""
        if not (scope := self.scope(term)) or sum(x not in self._one_hots for x in scope) > _MOST_SELECTORS:
            return None
        left, sets = set(scope), list[OneHot]()
        while len(sets) < _MOST_SELECTORS and (shares := Counter(s for x in left for s in self._one_hots.get(x, ()))):
            best, share = max(shares.items(), key=lambda each: (each[1], each[0].is_exact, each[0]))
            if share < 2:
                break
            sets.append(best)
            left.difference_update(self._terms.entries[literal][1][0] for literal in best.literals)
        found: tuple[Selector, ...] = (*sorted(sets), *sorted(left))
        return found if len(found) <= _MOST_SELECTORS and math.prod(map(self.size, found)) <= _MOST_CASES else None

    def size(self, selector: Selector) -> int:
        if isinstance(selector, OneHot):
            return len(selector.literals) + (not selector.is_exact)
        return len(self._terms.values(selector))

    def table(self, term: Term, selectors: Sequence[Selector]) -> Table | None:
        """Return a term's value in each case, with an axis for each selector, or None if that is not known."""
        terms, shape, values = self._terms, list(map(self.size, selectors)), dict[int, Any]()
        for selector, cases in zip(selectors, np.indices(shape, sparse=True), strict=True):
            if isinstance(selector, OneHot):
                for case, literal in enumerate(selector.literals):
                    variable, is_negated = terms.entries[literal][1]
                    values[variable] = ((cases == case) != is_negated) * 1
            elif max(map(abs, terms.bounds[terms.views[selector]])) > _WIDEST:
                return None
            else:
                values[selector] = np.array(terms.values(selector))[cases]
        known: dict[Term, Any] = {}

        def value(own: Term) -> Any:
            if own not in known:
                known[own] = self._value(own, values, value)
            return known[own]

        try:
            return np.broadcast_to(np.asarray(value(term), np.int64), shape)
        except (_NoTable, RecursionError):
            return None

    def guard(self, selector: Selector, is_chosen: NDArray[np.bool_]) -> Term:
        """Return the term for "the selector is in one of the chosen cases"."""
        terms, cases = self._terms, np.flatnonzero(is_chosen).tolist()
        if not isinstance(selector, OneHot):
            if 0 < len(cases) < len(is_chosen) and not terms.is_boolean(terms.views[selector]):
                return terms.add(kinds.MEMBER, (selector, frozenset(cases)), ())
            return terms.within(terms.views[selector], Domain.of(terms.values(selector)[case] for case in cases))
        if (2 * len(cases) > len(is_chosen)) if selector.is_exact else is_chosen[-1]:
            return terms.negation(self.guard(selector, ~is_chosen))
        return terms.any_of(selector.literals[case] for case in cases)

    def _value(self, term: Term, values: Mapping[int, Any], value: Callable[[Term], Any]) -> Any:
        terms = self._terms
        kind, constants, parts = terms.form(term)
        if max(map(abs, terms.bounds[term])) > _WIDEST or (kind == kinds.SCALED and abs(constants) > _HEAVIEST):
            raise _NoTable
        match kind:
            case kinds.CONSTANT:
                return constants
            case kinds.MEMBER if len(constants[1]) == 1:
                return (values[constants[0]] == terms.values(constants[0])[min(constants[1])]) * 1
            case kinds.MEMBER:
                is_member = np.zeros(len(own := terms.values(constants[0])), np.int64)
                is_member[list(constants[1])] = 1
                return is_member[np.searchsorted(own, values[constants[0]])]
            case kinds.VIEW | kinds.LABEL:
                is_reflected = kind == kinds.VIEW and constants[1]
                return sum(terms.bounds[term]) - values[constants[0]] if is_reflected else values[constants[0]]
            case kinds.SELECT:
                return sum(value(guard) * value(own) for guard, own in (terms.entries[case][2] for case in parts))
        given = list(map(value, parts))
        match kind:
            case kinds.SUM:
                return sum(given) + constants
            case kinds.SCALED:
                return constants * sum(given)
            case kinds.WITHIN:
                total = sum(given)
                return sum((low <= total) * (total <= high) * 1 for low, high in constants.intervals)
            case kinds.OR | kinds.MAX:
                return reduce(np.maximum, given)
            case kinds.NOT:
                return 1 - given[0]
            case kinds.PRODUCT:
                return math.prod(given)
            case kinds.DISTINCT if constants is None and len(given) == 2:
                return (given[0] != given[1]) * 1
            case kinds.CALL if constants.name in (QUOTIENT, REMAINDER) and np.min(given[0]) >= 0 < np.min(given[1]):
                return divmod(given[0], given[1])[constants.name == REMAINDER]
        raise _NoTable
