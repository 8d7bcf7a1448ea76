"""Building terms in a normal form, so that expressions which differ only in what commutes become one term.

Every method returns a term with exactly the value that its name says. That is all that soundness needs: the normal
form decides only how much symmetry can be seen.
"""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from itertools import product
from typing import Any

from symreduce.encoding import Domain
from symreduce.model._domains import Domains
from symreduce.model._intervals import clipped, complement, has, reflected_domain
from symreduce.model.term_table import (
    CALL,
    CONSTANT,
    COUNT,
    DISTINCT,
    EITHER,
    FALSE,
    LABEL,
    MAX,
    MEMBER,
    NOT,
    OR,
    PRODUCT,
    SCALED,
    SELECT,
    SUM,
    TRUE,
    VIEW,
    WITHIN,
    Function,
    Term,
    TermTable,
)

# A coefficient for each term that is no sum, no constant and no reflected view.
Weights = dict[Term, int]

ZERO, ONE = Domain.between(0, 0), Domain.between(1, 1)
_LIST = Function("list", is_ordered=True)
# With more values, a bound such as x <= 40 is read as arithmetic, and not as a set of values that are all alike.
MOST_LABELS = 32
_MOST_CASES_COMPARED = 400


class Terms(TermTable):
    def __init__(self, domains: Domains | None = None) -> None:
        super().__init__(domains)
        self._negations = {FALSE: TRUE, TRUE: FALSE}
        self._linear: dict[Term, tuple[Weights, Domain]] = {}

    def negation(self, term: Term) -> Term:
        if (known := self._negations.get(term)) is not None:
            return known
        kind, constants, _ = self.entries[term]
        if kind == VIEW:
            negated = term - 1 if constants[1] else term + 1
        elif kind == MEMBER:
            variable, ranks = constants
            negated = self.add(MEMBER, (variable, frozenset(range(len(self.values(variable)))) - ranks), ())
        elif (linear := self.as_linear_constraint(term)) is not None:
            weights, domain = linear
            negated = self._weights_within(weights, complement(domain, *self.bounds_of(weights)))
        else:
            negated = self.add(NOT, None, (term,))
        self._negations[term] = negated
        self._negations.setdefault(negated, term)
        return negated

    def known_negation(self, term: Term) -> Term | None:
        """The negation of a term, if that has been asked for."""
        return self._negations.get(term)

    def any_of(self, terms: Iterable[Term]) -> Term:
        parts: set[Term] = set()
        for term in terms:
            if self.entries[term][0] == OR:
                parts.update(self.entries[term][2])
            else:
                parts.add(term)
        parts.discard(FALSE)
        if TRUE in parts:
            return TRUE
        if len(parts) < 2:
            return parts.pop() if parts else FALSE
        return self.add(OR, None, tuple(sorted(parts)))

    def all_of(self, terms: Iterable[Term]) -> Term:
        return self.negation(self.any_of(map(self.negation, terms)))

    def implies(self, condition: Term, consequence: Term) -> Term:
        return self.any_of((self.negation(condition), consequence))

    def conjuncts(self, term: Term) -> Sequence[Term]:
        kind, _, parts = self.entries[term]
        if kind == NOT and self.entries[parts[0]][0] == OR:
            return [self.negation(part) for part in self.entries[parts[0]][2]]
        return (term,)

    def linear(self, summands: Iterable[tuple[int, Term]], offset: int = 0) -> Term:
        """The sum of some coefficients times terms, plus an offset."""
        weights, offset = self.expanded(summands, offset)
        if not weights:
            return self.constant(offset)
        lowest, highest = self.bounds_of(weights)
        parts, shift, _ = self._summands(weights)
        if len(parts) == 1 and offset + shift == 0 and self.entries[parts[0]][0] != SCALED:
            return parts[0]
        return self.add(SUM, offset + shift, parts, lowest + offset, highest + offset)

    def weighted(self, weights: Weights, offset: int = 0) -> Term:
        return self.linear(((weight, term) for term, weight in weights.items()), offset)

    def total(self, terms: Iterable[Term]) -> Term:
        return self.linear((1, term) for term in terms)

    def minus(self, term: Term) -> Term:
        return self.linear([(-1, term)])

    def linear_within(self, summands: Iterable[tuple[int, Term]], domain: Domain) -> Term:
        weights, offset = self.expanded(summands)
        return self._weights_within(weights, domain, -offset)

    def within(self, term: Term, domain: Domain) -> Term:
        return self.linear_within([(1, term)], domain)

    def has_value(self, term: Term, value: int) -> Term:
        return self.within(term, Domain.between(value, value))

    def equal(self, left: Term, right: Term) -> Term:
        return self.linear_within([(1, left), (-1, right)], ZERO)

    def at_most(self, left: Term, right: Term, gap: int = 0) -> Term:
        """Whether ``left + gap <= right``."""
        widest = self.bounds[right][1] - self.bounds[left][0]
        return self.linear_within([(1, right), (-1, left)], Domain.between(gap, max(gap, widest)))

    def maximum(self, terms: Iterable[Term]) -> Term:
        parts = {part for term in terms for part in self._flattened(term, MAX)}
        if all(map(self.is_boolean, parts)):
            return self.any_of(parts)
        lowest, highest = (max(self.bounds[part][end] for part in parts) for end in (0, 1))
        if lowest == highest:
            return self.constant(lowest)
        parts = {part for part in parts if self.bounds[part][1] > lowest or self.bounds[part][0] == lowest}
        return parts.pop() if len(parts) == 1 else self.add(MAX, None, tuple(sorted(parts)), lowest, highest)

    def absolute(self, term: Term) -> Term:
        return self.maximum((term, self.minus(term)))

    def product(self, terms: Sequence[Term]) -> Term:
        if len(terms) == 2 and terms[0] == terms[1]:
            terms = [self.absolute(terms[0])] * 2
        scale, parts = 1, []
        for part in (part for term in terms for part in self._flattened(term, PRODUCT)):
            if self.entries[part][0] == CONSTANT:
                scale *= self.entries[part][1]
            else:
                parts.append(part)
        if all(map(self.is_boolean, parts)):
            return self.all_of(parts) if scale == 1 else self.linear([(scale, self.all_of(parts))])
        ends = [1]
        for part in parts:
            corners = [one * other for one, other in product(ends, self.bounds[part])]
            ends = [min(corners), max(corners)]
        whole = parts[0] if len(parts) == 1 else self.add(PRODUCT, None, tuple(sorted(parts)), *ends)
        return self.linear([(scale, whole)])

    def distinct(self, terms: Sequence[Term]) -> Term:
        """Whether the terms all differ."""
        if len(set(terms)) < len(terms):
            return FALSE
        if len(terms) < 3:
            return self.negation(self.equal(*terms)) if len(terms) == 2 else TRUE
        fixed = Domain.of(self.entries[term][1] for term in terms if self.entries[term][0] == CONSTANT)
        if fixed.intervals:
            free = [term for term in terms if self.entries[term][0] != CONSTANT]
            return self.all_of([self.distinct(free), *(self.negation(self.within(term, fixed)) for term in free)])
        if all(map(self._can_be_label, terms)):
            return self._distinct_labels(terms)
        # Terms still differ when all are shifted, or negated.
        lowest, highest = min(self.bounds[term][0] for term in terms), max(self.bounds[term][1] for term in terms)
        forms = (
            [self.linear([(sign, term)], shift) for term in terms] for sign, shift in ((1, -lowest), (-1, highest))
        )
        return self.either(self.call(Function(DISTINCT, is_ordered=False), form) for form in forms)

    def different_values(self, terms: Iterable[Term]) -> Term:
        """How many different values the terms take."""
        parts = sorted(set(terms))
        if len(parts) < 2:
            return len(parts)
        if all(map(self._can_be_label, parts)):
            return self.add(DISTINCT, COUNT, self._labels(parts), 1, len(parts))
        return self.call(Function(COUNT, False, 1, len(parts)), parts)

    def select(self, cases: Iterable[tuple[Term, Term]]) -> Term:
        """The value whose guard holds, given pairs of a guard and a value. Exactly one guard must always hold."""
        possible = [(guard, value) for guard, value in cases if guard != FALSE]
        if len({value for _, value in possible}) < 2:
            return possible[0][1] if possible else FALSE
        if all(self.is_boolean(value) for _, value in possible):
            return self.any_of(map(self.all_of, possible))
        if all(self.entries[value][0] == CONSTANT for _, value in possible):
            return self.linear((self.entries[value][1], guard) for guard, value in possible)
        lowest, highest = zip(*(self.bounds[value] for _, value in possible), strict=True)
        return self.add(SELECT, None, tuple(sorted(map(self.listed, possible))), min(lowest), max(highest))

    def either(self, forms: Iterable[Term]) -> Term:
        """A constraint, given in several equivalent forms that a symmetry may exchange."""
        parts = tuple(sorted(set(forms)))
        return parts[0] if len(parts) == 1 else self.add(EITHER, None, parts)

    def call(self, function: Function, terms: Iterable[Term]) -> Term:
        parts = tuple(terms if function.is_ordered else sorted(terms))
        return self.add(CALL, function, parts, function.lowest, function.highest)

    def listed(self, terms: Iterable[Term]) -> Term:
        """Some terms in order, as one argument of a call."""
        return self.call(_LIST, terms)

    def expanded(self, summands: Iterable[tuple[int, Term]], offset: int = 0) -> tuple[Weights, int]:
        weights: Weights = {}
        waiting = list(summands)
        for weight, term in waiting:
            kind, constants, parts = self.entries[term]
            if kind == VIEW and constants[1]:
                offset += weight * sum(self.bounds[term])
                weights[term - 1] = weights.get(term - 1, 0) - weight
            elif kind in (SUM, CONSTANT):
                offset += weight * constants
                waiting += [(weight, part) for part in parts]
            elif kind == SCALED:
                waiting += [(weight * constants, part) for part in parts]
            else:
                weights[term] = weights.get(term, 0) + weight
        return {term: weight for term, weight in weights.items() if weight}, offset

    def as_linear_constraint(self, term: Term) -> tuple[Weights, Domain] | None:
        kind, constants, parts = self.form(term)
        if kind != WITHIN:
            return None
        if term not in self._linear:
            weights, offset = self.expanded((1, part) for part in parts)
            self._linear[term] = weights, clipped(constants, *self.bounds_of(weights), -offset)
        return self._linear[term]

    def _flattened(self, term: Term, kind: str) -> Sequence[Term]:
        return self.entries[term][2] if self.entries[term][0] == kind else (term,)

    def bounds_of(self, weights: Weights) -> tuple[int, int]:
        lowest = highest = 0
        for term, weight in weights.items():
            low, high = self.bounds[term]
            lowest += weight * (low if weight > 0 else high)
            highest += weight * (high if weight > 0 else low)
        return lowest, highest

    def _summands(self, weights: Weights) -> tuple[tuple[Term, ...], int, list[tuple[int, int]]]:
        """The parts of a sum, what must be added to them, and how many have each coefficient.

        Reflecting a view, or negating a Boolean, makes its coefficient positive.
        """
        groups, shift = defaultdict[int, list[Term]](list), 0
        for term, weight in weights.items():
            if weight < 0 and (self.entries[term][0] == VIEW or self.is_boolean(term)):
                shift += weight * sum(self.bounds[term])
                groups[-weight].append(term + 1 if self.entries[term][0] == VIEW else self.negation(term))
            else:
                groups[weight].append(term)
        shape = sorted((weight, len(terms)) for weight, terms in groups.items())
        parts = groups.pop(1, [])
        parts += [self.add(SCALED, weight, tuple(sorted(terms))) for weight, terms in groups.items()]
        return tuple(sorted(parts)), shift, shape

    def _weights_within(self, weights: Weights, domain: Domain, shift: int = 0) -> Term:
        lowest, highest = self.bounds_of(weights)
        domain = clipped(domain, lowest, highest, shift)
        if not domain.intervals or domain.intervals == ((lowest, highest),):
            return TRUE if domain.intervals else FALSE
        if len(weights) == 1 and (simple := self._one_within(*next(iter(weights.items())), domain)) is not None:
            return simple
        if len(weights) == 2 and sorted(weights.values()) == [-1, 1]:
            is_equality = domain == ZERO
            if (is_equality or complement(domain, lowest, highest) == ZERO) and (same := self._same(*weights)):
                return same[0] if is_equality else self.negation(same[0])
        # The sum is in the domain just when its negative is in the mirrored one. Where that looks alike, keep both.
        own = [(low - lowest, high - lowest) for low, high in domain.intervals]
        other = [(highest - high, highest - low) for low, high in reversed(domain.intervals)]
        forms = [self._oriented(weights, domain)] if own >= other else []
        if own <= other:
            forms.append(
                self._oriented({term: -weight for term, weight in weights.items()}, reflected_domain(domain, 0))
            )
        best = max(shape for _, shape in forms)
        return self.either(form for form, shape in forms if shape == best)

    def _oriented(self, weights: Weights, domain: Domain) -> tuple[Term, list[tuple[int, int]]]:
        parts, shift, shape = self._summands(weights)
        domain = Domain(tuple([(low - shift, high - shift) for low, high in domain.intervals]))
        if shape == [(1, len(parts))] and domain.intervals == ((1, len(parts)),) and all(map(self.is_boolean, parts)):
            return self.any_of(parts), shape
        return self.add(WITHIN, domain, parts), shape

    def _one_within(self, term: Term, weight: int, domain: Domain) -> Term | None:
        kind, constants, parts = self.entries[term]
        if self.is_boolean(term):
            return (self.negation(term), TRUE)[has(domain, weight)] if has(domain, 0) else term * has(domain, weight)
        if kind == SELECT:
            cases = (self.entries[case][2] for case in parts)
            return self.any_of(self.all_of((guard, self.linear_within([(weight, x)], domain))) for guard, x in cases)
        if kind != VIEW or not (values := self.values(constants[0])):
            return None
        if weight == 1 and domain.lowest == domain.highest:
            ranks = [values.index(domain.lowest)] if domain.lowest in values else []
        else:
            ranks = [rank for rank, value in enumerate(values) if has(domain, weight * value)]
        if len(ranks) in (0, len(values)):
            return TRUE if ranks else FALSE
        is_bound = 1 < len(ranks) < len(values) - 1 and (ranks[-1] < len(ranks) or ranks[0] == len(values) - len(ranks))
        if is_bound and len(values) > MOST_LABELS:
            return None
        return self.add(MEMBER, (constants[0], frozenset(ranks)), ())

    def _same(self, left: Term, right: Term) -> list[Term]:
        """Equality in a form that does not treat the values as numbers, if there is one."""
        if self._can_be_label(left) and self._can_be_label(right):
            both_boolean = self.is_boolean(left) and self.is_boolean(right)
            return [] if both_boolean else [self.negation(self._distinct_labels((left, right)))]
        cases: list[Any] = [self._flattened(side, SELECT) for side in (left, right)]
        for side, other in ((left, right), (right, left)):
            if self.entries[side][0] == SELECT and (
                self._can_be_label(other) or len(cases[0]) * len(cases[1]) <= _MOST_CASES_COMPARED
            ):
                if self.entries[other][0] == SELECT:
                    pairs = product(*([self.entries[case][2] for case in each] for each in cases))
                    return [self.any_of(self.all_of((g, h, self.equal(x, y))) for (g, x), (h, y) in pairs)]
                own = (self.entries[case][2] for case in self.entries[side][2])
                return [self.any_of(self.all_of((guard, self.equal(value, other))) for guard, value in own)]
        return []

    def _can_be_label(self, term: Term) -> bool:
        kind, constants, _ = self.entries[term]
        return kind == VIEW and not constants[1] and bool(self.values(constants[0]))

    def _distinct_labels(self, views: Iterable[Term]) -> Term:
        return self.add(DISTINCT, None, self._labels(views))

    def _labels(self, views: Iterable[Term]) -> tuple[Term, ...]:
        return tuple(sorted(self.add(LABEL, self.entries[view][1][:1], ()) for view in views))
