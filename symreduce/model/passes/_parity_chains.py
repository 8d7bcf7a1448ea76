"""Joining chains and trees of XOR gates into one parity.

Before: ``t == a xor b`` and ``u == t xor c``, where nothing else has t. After: ``u == a xor b xor c``.
"""

from collections import Counter, defaultdict
from collections.abc import Iterator, Mapping

from symreduce.model._model import NeutralModel
from symreduce.model.global_terms import parity
from symreduce.model.passes._definitions import Definition, with_definitions
from symreduce.model.passes._rewriting import rewritten
from symreduce.model.term_table import EITHER, MEMBER, NOT, VIEW, Term
from symreduce.model.terms._facts import Facts
from symreduce.model.terms._terms import Terms

# Some Booleans, and 1 if an odd number of them is to be true, or else 0.
_Parity = tuple[frozenset[Term], int]

_LONGEST = 200


def with_parities_joined(facts: Facts) -> NeutralModel:
    """Return the model with parities within parities flattened, or else without the variables that link two."""
    terms, flat, images = facts.terms, dict[Term, _Parity](), dict[Term, Term]()
    for term in facts.deadline.checking(sorted(facts.comparisons)):
        if (own := _as_parity(terms, term)) is None:
            continue
        members, odd = frozenset[Term](), own[1]
        for member in own[0]:
            inner, is_odd = flat.get(member) or _as_member(terms, member)
            members, odd = members ^ inner, odd ^ is_odd ^ 1
        if len(members) <= _LONGEST:
            flat[term] = members, odd
            if not flat.keys().isdisjoint(own[0]):
                images[term] = _written(terms, members, odd)
    if images:
        return rewritten(facts, images)
    rows = {term: own for term, own in flat.items() if term in facts.model.constraints}
    model = with_definitions(facts.model, list(_links(facts, rows)), facts.deadline)
    # What is left of a chain may be an equation, which must be flat before it is taken for a definition.
    return model if model is facts.model else with_parities_joined(Facts(model, facts.deadline))


def _as_parity(terms: Terms, term: Term) -> _Parity | None:
    _, domain, parts = terms.form(term)
    if not all(map(terms.is_boolean, parts)) or len(getattr(domain, "intervals", ())) < len(parts) // 2:
        return None
    if (linear := terms.as_linear_constraint(term)) is None or not linear[1].intervals:
        return None
    weights, domain = linear
    least, greatest = terms.bounds_of(weights)
    if greatest - least != len(weights) or not all(map(terms.is_boolean, weights)):
        return None
    odd = domain.lowest % 2
    is_parity = domain.intervals == tuple([(x, x) for x in range(least, greatest + 1) if x % 2 == odd])
    return (frozenset(weights), odd) if is_parity else None


def _as_member(terms: Terms, term: Term) -> _Parity:
    """Return a Boolean as a parity of itself or of its negation, whichever is the plainer."""
    kind, constants, _ = terms.entries[term]
    is_negated = kind == NOT or (kind == MEMBER and 2 * len(constants[1]) > len(terms.values(constants[0])))
    return frozenset([terms.negation(term) if is_negated else term]), int(not is_negated)


def _written(terms: Terms, members: frozenset[Term], odd: int) -> Term:
    is_odd = parity(terms, sorted(members))
    return is_odd if odd else terms.negation(is_odd)


def _links(facts: Facts, rows: Mapping[Term, _Parity]) -> Iterator[Definition]:
    """Define the links from the leaves of each tree inwards. What is left of a tree is the same from any side."""
    terms, homes, inside = facts.terms, defaultdict[Term, set[Term]](set), Counter[Term]()
    for row, (members, _) in rows.items():
        for form in terms.entries[row][2] if terms.entries[row][0] == EITHER else [row]:
            inside.update(map(facts.positive, terms.entries[form][2]))
        for member in members:
            homes[member].add(row)
    links = {
        x
        for x, own in homes.items()
        if len(own) == 2 and terms.entries[x][0] == VIEW and terms.entries[x][1][0] not in facts.model.kept
        if inside[x] == facts.uses[x] + facts.uses[x + 1]
    }
    left = {row: links & members for row, (members, _) in rows.items()}
    leaves = [row for row, own in left.items() if len(own) == 1]
    for row in leaves:
        if left[row]:
            link, (members, odd) = left[row].pop(), rows[row]
            yield Definition(terms.entries[link][1][0], _written(terms, members - {link}, odd ^ 1), (row,))
            (other,) = homes[link] - {row}
            left[other].remove(link)
            leaves += [other] * (len(left[other]) == 1)
