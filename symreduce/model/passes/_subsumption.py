"""Dropping the constraints that another one implies, and joining those on one sum.

Before: ``x + y <= 7``, ``x + y + z <= 5`` and ``x + y + z >= 5``, with z from 0. After: ``x + y + z == 5``.
"""

from collections import defaultdict
from collections.abc import Iterator
from itertools import chain, pairwise

from symreduce.encoding import Domain
from symreduce.model._intervals import covers, intersection, reflected_domain
from symreduce.model._model import NeutralModel
from symreduce.model.passes._rewriting import rewritten
from symreduce.model.term_table import DISTINCT, TRUE, VIEW, Term
from symreduce.model.terms._facts import Facts, LinearRow

# A constraint is compared only with those that share a term which is in so few. That keeps the pass linear.
_MOST_RIVALS = 12
_SHORT = 3


def without_subsumed(facts: Facts) -> NeutralModel:
    """Return the model without what is implied. Each dropped constraint follows from ones that are not yet dropped."""
    if joined := dict(_joined(facts)):
        return rewritten(facts, dict.fromkeys(chain.from_iterable(joined), TRUE), joined.values())
    gone = set[Term]()
    for constraint, (weights, domain, *_) in facts.deadline.checking(facts.rows.items() if facts.one_hots else ()):
        # No row with different weights makes a one-hot set, so none of these rests on itself.
        if domain.size > 1 and len(set(map(abs, weights.values()))) > 1:
            row = LinearRow(rest := facts.without_one_hots(weights)[0], domain, *facts.bounds(weights))
            if len(rest) < len(weights) and _is_implied(facts, constraint, row, gone):
                gone.add(constraint)
    if not gone:
        gone = set(chain(_wider_clauses(facts), _narrower_distincts(facts)))
        for constraint, row in facts.deadline.checking(chain(_clauses_as_rows(facts), facts.rows.items())):
            if _is_implied(facts, constraint, row, gone):
                gone.add(constraint)
    return rewritten(facts, {constraint: TRUE for constraint in gone if not facts.uses[constraint]})


def _joined(facts: Facts) -> Iterator[tuple[tuple[Term, ...], Term]]:
    alike = defaultdict[frozenset[tuple[Term, int]], list[tuple[Term, int]]](list)
    for constraint, row in facts.rows.items():
        sign = 1 if row.weights[min(row.weights)] > 0 else -1
        if not facts.uses[constraint]:
            alike[frozenset([(term, sign * x) for term, x in row.weights.items()])].append((constraint, sign))
    for weights, own in alike.items():
        if len(own) > 1:
            domain, *others = (
                facts.rows[x].domain if sign > 0 else reflected_domain(facts.rows[x].domain, 0) for x, sign in own
            )
            for other in others:
                domain = intersection(domain, other)
            yield tuple([x for x, _ in own]), facts.terms.linear_within(((x, term) for term, x in weights), domain)


def _wider_clauses(facts: Facts) -> Iterator[Term]:
    """Yield the clauses that have all the parts of another, or both literals of a variable."""
    clauses, homes = facts.clauses, defaultdict[Term, set[Term]](set)
    lengths = set(map(len, clauses.values()))
    shortest, longest = min(lengths, default=0), max(lengths, default=0)
    for clause, parts in clauses.items():
        if any(x + 1 == y and facts.positive(y) == x for x, y in pairwise(parts)):
            yield clause
        for part in parts if len(parts) > shortest else ():
            homes[part].add(clause)
    for parts in facts.deadline.checking(clauses.values()) if homes else ():
        if len(parts) < longest and parts[0] in homes and parts[-1] in homes:
            yield from (x for x in set.intersection(*[homes[part] for part in parts]) if len(clauses[x]) > len(parts))


def _narrower_distincts(facts: Facts) -> Iterator[Term]:
    """Yield the constraints that some variables differ, where a constraint on more of them says so too."""
    entries, homes = facts.terms.entries, defaultdict[Term, set[Term]](set)
    own = [x for x in facts.by_kind[DISTINCT] if x in facts.model.constraints and entries[x][1] is None]
    for constraint in own:
        for label in entries[constraint][2] if len(entries[constraint][2]) > 2 else ():
            homes[label].add(constraint)
    return (x for x in own if homes and set.intersection(*[homes[label] for label in entries[x][2]]) - {x})


def _clauses_as_rows(facts: Facts) -> Iterator[tuple[Term, LinearRow]]:
    """Yield the clauses that may lie within some row."""
    terms = facts.terms
    homes = {
        term: frozenset(own) for term, own in facts.rows_with.items() if len(own) <= _MOST_RIVALS and facts.clauses
    }
    homes |= {term + 1: own for term, own in homes.items() if terms.entries[term][0] == VIEW}
    for clause, parts in facts.clauses.items():
        if parts[0] in homes and not homes[parts[0]].isdisjoint(homes.get(parts[-1], ())):
            weights, offset = terms.expanded((1, part) for part in parts)
            if weights:
                yield clause, LinearRow(weights, Domain.between(1 - offset, len(parts)), *terms.bounds_of(weights))


def _is_implied(facts: Facts, constraint: Term, row: LinearRow, gone: set[Term]) -> bool:
    weights, domain, least, greatest = row
    if domain.size == 1:
        return False
    homes = [facts.rows_with.get(term, ()) for term in weights]
    for own in homes if len(homes) <= _SHORT else [min(homes, key=len)]:
        for rival in own if len(own) <= _MOST_RIVALS else ():
            if rival != constraint and rival not in gone:
                low, high = _bounds_given(facts, row, facts.rows[rival])
                least, greatest = max(least, low), min(greatest, high)
    return covers(domain, least, greatest)


def _bounds_given(facts: Facts, row: LinearRow, other: LinearRow) -> tuple[int, int]:
    """Bound a sum as the other one, or its negative, plus their difference."""
    shared = row.weights.keys() & other.weights.keys()
    sign = 1 if row.weights[first := min(shared)] * other.weights[first] > 0 else -1
    # What the two have in common cancels, and so narrows the difference from both ends.
    saved = 0
    for term in shared:
        own, theirs, (low, high) = row.weights[term], sign * other.weights[term], facts.terms.bounds[term]
        saved += min(abs(own), abs(theirs)) * (high - low) * (own * theirs > 0)
    below, above = (other.greatest - other.domain.lowest, other.domain.highest - other.least)[::sign]
    return row.least + saved - below, row.greatest - saved + above
