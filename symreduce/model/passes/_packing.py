"""Taking apart numbers that are packed into one.

Before: ``3 * s + a != 3 * t + b``, with a and b from 0 to 2. After: ``s != t or a != b``.
"""

import math
from collections.abc import Iterable, Iterator

from symreduce.encoding import Domain
from symreduce.model._intervals import complement
from symreduce.model._model import NeutralModel
from symreduce.model.global_terms import QUOTIENT, REMAINDER
from symreduce.model.passes._rewriting import rewritten
from symreduce.model.term_table import CALL, CONSTANT, FALSE, SCALED, Term
from symreduce.model.terms._facts import Facts
from symreduce.model.terms._terms import Weights


def unpacked(facts: Facts) -> NeutralModel:
    """Return the model with each comparison, quotient and remainder of packed numbers in terms of their digits."""
    terms, images = facts.terms, dict[Term, Term | None]()
    scaled = set(facts.by_kind[SCALED])
    for atom in facts.deadline.checking(facts.comparisons) if scaled else ():
        if not scaled.isdisjoint(terms.form(atom)[2]) and (linear := terms.as_linear_constraint(atom)):
            images[atom] = _compared(facts, *linear, is_root=atom in facts.model.constraints)
    for call in facts.by_kind[CALL]:
        if terms.entries[call][1].name in (QUOTIENT, REMAINDER):
            images[call] = _divided(facts, call)
    return rewritten(facts, {term: image for term, image in images.items() if image is not None})


def strides(weights: Iterable[int]) -> Iterator[int]:
    """Yield the numbers that divide some of the largest weights and no other, in descending order."""
    last = 0
    for weight in sorted(set(map(abs, weights)), reverse=True):
        if last != (last := math.gcd(last, weight)):
            yield last


def digits(weights: Weights, stride: int) -> tuple[Weights, Weights]:
    """Return the sums high and low for which a sum is ``stride * high + low``."""
    high = {term: weight // stride for term, weight in weights.items() if weight % stride == 0}
    return high, {term: weight for term, weight in weights.items() if term not in high}


def is_packed(facts: Facts, term: Term) -> bool:
    """Say whether a term is a sum whose value tells those of two parts."""
    weights, _ = facts.terms.expanded([(1, term)])
    lows = ((stride, digits(weights, stride)[1]) for stride in strides(weights.values()))
    return any(low and (ends := facts.bounds(low))[1] - ends[0] < stride for stride, low in lows)


def _compared(facts: Facts, weights: Weights, domain: Domain, is_root: bool) -> Term | None:
    terms = facts.terms
    if all(map(terms.is_boolean, weights)) or not domain.intervals:
        return None
    least, greatest = terms.bounds_of(weights)
    is_negated = domain.size > 1 and (others := complement(domain, least, greatest)).size == 1
    is_equation = is_negated or domain.size == 1
    domain = others if is_negated else domain
    if not is_equation and (is_root or len(domain.intervals) > 1):
        return None
    for stride in strides(weights.values()):
        high, low = digits(weights, stride)
        if not low or (len(high) == 1 and terms.is_boolean(*high)):
            continue
        # Propagated bounds may come from this very constraint.
        lowest, highest = facts.bounds(low, propagated=not is_root)
        # With the high digit in the first range the sum can be in the domain, and in the second it must be.
        first, last = terms.bounds_of(high)
        may, must = (
            range(max(-((below - domain.lowest) // stride), first), min((domain.highest - above) // stride, last) + 1)
            for below, above in ((highest, lowest), (lowest, highest))
        )
        edges = [range(may.start, must.start), range(must.stop, may.stop)] if must.start < must.stop else [may]
        if sum(max(each.stop - each.start, 0) for each in edges) > 1:
            continue
        upper, lower = terms.weighted(high), terms.weighted(low)
        cases = [terms.within(upper, Domain.between(must.start, must.stop - 1)) if must.start < must.stop else FALSE]
        for digit in (digit for each in edges for digit in each):
            rest = terms.within(terms.linear([(1, lower)], stride * digit), domain)
            cases.append(terms.all_of((terms.has_value(upper, digit), rest)))
        return terms.negation(terms.any_of(cases)) if is_negated else terms.any_of(cases)
    return None


def _divided(facts: Facts, call: Term) -> Term | None:
    terms = facts.terms
    _, function, (dividend, divisor) = terms.entries[call]
    kind, stride, _ = terms.entries[divisor]
    if kind != CONSTANT or stride < 1 or terms.bounds[dividend][0] < 0:
        return None
    weights, offset = terms.expanded([(1, dividend)])
    high, low = digits(weights, stride)
    carry, last = ((offset + end) // stride for end in facts.bounds(low))
    if carry != last:
        return None
    return terms.weighted(high, carry) if function.name == QUOTIENT else terms.weighted(low, offset - stride * carry)
