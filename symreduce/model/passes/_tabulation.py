"""Writing arithmetic on few small variables as the cases in which it holds. A one-hot set counts as one variable.

Before: ``index == x1 + 2 * x2``, with exactly one of x0, x1 and x2. After: ``index == 0 and x0 or index == 1 and x1 or
index == 2 and x2``. Likewise ``a < b or b < a`` becomes ``a != b``, and ``p % 3 == 0`` becomes ``p in {0, 3, 6}``.

Cases know no order of values, so every renaming that keeps the relation shows.
"""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence

import numpy as np

from symreduce.encoding import Domain
from symreduce.model import term_table as kinds
from symreduce.model._model import NeutralModel
from symreduce.model.global_terms import QUOTIENT, REMAINDER
from symreduce.model.passes._rewriting import rewritten
from symreduce.model.term_table import TRUE, Term
from symreduce.model.terms._cases import Cases, Selector, Table
from symreduce.model.terms._facts import Facts, OneHot
from symreduce.model.terms._terms import Weights

# Past so many cases written in all, the remaining terms stay as they are.
_MOST_WRITTEN = 50_000


def tabulated(facts: Facts) -> NeutralModel:
    """Return the model with cases in place of the arithmetic that only encodes or compares labels."""
    return _Tabulation(facts).result()


class _Tabulation:
    def __init__(self, facts: Facts) -> None:
        self._facts, self._terms, self._cases = facts, facts.terms, Cases(facts.terms, facts.one_hots)
        self._left = _MOST_WRITTEN
        terms = facts.terms
        # Arithmetic starts at a small integer used as a number, at a division, at a weight on a case, or at two
        # tests of one variable.
        cases = set(facts.by_kind[kinds.MEMBER])
        cases.update(terms.views[x] + side for x in facts.one_hots for side in (0, 1))
        scaled = (x for x in facts.by_kind[kinds.SCALED] if not cases.isdisjoint(terms.entries[x][2]))
        self._divisions = [x for x in facts.by_kind[kinds.CALL] if terms.entries[x][1].name in (QUOTIENT, REMAINDER)]
        self._arithmetic = {*facts.small_numbers, *scaled, *self._divisions}
        for term in facts.by_kind[kinds.OR] if facts.by_kind[kinds.MEMBER] else ():
            tested = [x for x in terms.entries[term][2] if terms.entries[x][0] == kinds.MEMBER]
            if len({terms.entries[x][1][0] for x in tested}) < len(tested):
                self._arithmetic.update(tested)
        inner = (own for kind, own in facts.by_kind.items() if kind not in kinds.LEAVES)
        for term in sorted(x for own in inner for x in own) if self._arithmetic else ():
            if not self._arithmetic.isdisjoint(terms.entries[term][2]):
                self._arithmetic.add(term)

    def result(self) -> NeutralModel:
        facts, terms, arithmetic = self._facts, self._terms, self._arithmetic
        images, added = dict[Term, Term](), list[Term]()
        for term in facts.deadline.checking(filter(arithmetic.__contains__, facts.comparisons)):
            images[term] = self._relation(term, is_merged=False)
        for term in facts.deadline.checking(self._divisions):
            images[term] = self._function(term)
        for term in facts.deadline.checking(facts.by_kind[kinds.OR]) if arithmetic else ():
            parts = terms.entries[term][2]
            for own in () if arithmetic.isdisjoint(parts) else self._on_same_selectors(parts):
                if (image := self._relation(whole := terms.any_of(own), is_merged=True)) != whole:
                    parts = (image, *(part for part in parts if part not in own))
                    images[term] = terms.any_of(images.get(part, part) for part in parts)
        for own in self._on_same_selectors(x for x in facts.model.constraints if x in arithmetic and not facts.uses[x]):
            if (image := self._relation(whole := terms.all_of(own), is_merged=True)) != whole:
                images.update(dict.fromkeys(own, TRUE))
                added.append(image)
        return rewritten(facts, images, added)

    def _on_same_selectors(self, parts: Iterable[Term]) -> Iterator[list[Term]]:
        alike = defaultdict[tuple[Selector, ...] | None, list[Term]](list)
        for part in parts:
            # A mark is a call too, and says nothing.
            if self._terms.form(part)[0] != kinds.CALL:
                alike[self._cases.selectors(part)].append(part)
        return (
            own
            for key, own in alike.items()
            if key and len(key) <= 2 and len(own) > 1 and not self._arithmetic.isdisjoint(own)
        )

    def _function(self, term: Term) -> Term:
        selectors = self._cases.selectors(term) or ()
        if len(selectors) != 1 or (table := self._cases.table(term, selectors)) is None:
            return term
        return self._terms.linear((x, self._cases.guard(selectors[0], table == x)) for x in set(table.tolist()))

    def _relation(self, term: Term, is_merged: bool) -> Term:
        """Return a Boolean term as its cases, or unchanged if its order of values is likely to matter."""
        terms = self._terms
        linear = None if is_merged else terms.as_linear_constraint(term)
        if self._left < 0 or (linear is not None and self._is_about_numbers(*linear)):
            return term
        selectors = self._cases.selectors(term) or ()
        integers = [x for x in selectors if not isinstance(x, OneHot) and not terms.is_boolean(terms.views[x])]
        if not integers and not any(isinstance(x, OneHot) for x in selectors):
            return term
        if (table := self._cases.table(term, selectors)) is None:
            return term
        if len(integers) == len(selectors) == 2:
            left, right = integers
            are_equal = np.equal.outer(terms.values(left), terms.values(right))
            if (table == are_equal).all() or (table != are_equal).all():
                equal = terms.equal(terms.views[left], terms.views[right])
                return equal if (table == are_equal).all() else terms.negation(equal)
        return self._written(term, table, selectors)

    def _is_about_numbers(self, weights: Weights, domain: Domain) -> bool:
        """Say whether a comparison is an inequality of plain integers, or only bounds a part of the objective."""
        terms, costs = self._terms, self._facts.objective
        if domain.size > 1 and all(terms.entries[x][0] == kinds.VIEW and not terms.is_boolean(x) for x in weights):
            return True
        known = (costs.get(x) or costs.get(terms.known_negation(x) or x, 0) for x in weights)
        return len(weights) > 2 and all(abs(cost) == abs(x) for cost, x in zip(known, weights.values(), strict=True))

    def _written(self, term: Term, table: Table, selectors: Sequence[Selector]) -> Term:
        """Return the cases, with the values that behave alike taken together, if they say which values go together."""
        terms, classes = self._terms, []
        for axis in range(table.ndim):
            numbers: dict[bytes, int] = {}
            own = [numbers.setdefault(each.tobytes(), len(numbers)) for each in np.moveaxis(table, axis, 0)]
            classes.append(np.array(own))
            table = table.take([own.index(number) for number in range(len(numbers))], axis)
        is_negated = 2 * table.sum() > table.size
        cells = np.argwhere(table != is_negated).tolist()
        # An order or a sum has more cells than any of its variables has classes, unless it is tiny.
        is_bound = table.shape == (2, 2) and any(
            min(np.bincount(own)) > 1 and (np.diff(own) >= 0).all() for own in classes
        )
        if len(cells) > max(table.shape) or (is_bound and len(cells) == 1):
            return term
        self._left -= len(cells)
        holds = terms.any_of(
            terms.all_of(
                self._cases.guard(x, own == number) for x, own, number in zip(selectors, classes, cell, strict=True)
            )
            for cell in cells
        )
        return terms.negation(holds) if is_negated else holds
