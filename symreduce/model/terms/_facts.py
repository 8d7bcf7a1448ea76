"""What a model's constraints say at a glance, gathered once for all passes."""

from collections import Counter, OrderedDict, defaultdict
from collections.abc import Iterator, Mapping, Sequence, Set
from functools import cached_property
from itertools import chain, combinations
from typing import NamedTuple

from symreduce._core import MAX_MAPPED_VALUES, Deadline
from symreduce.encoding import Domain
from symreduce.model._guide import Guide
from symreduce.model._intervals import intersection
from symreduce.model._model import NeutralModel
from symreduce.model.term_table import CALL, EITHER, LEAVES, MEMBER, OR, PRESERVED, VIEW, WITHIN, Term, name_start
from symreduce.model.terms._terms import MOST_LABELS, Weights

# Bounds can creep towards each other one by one, so a term passes on only its first few, unless it becomes fixed.
_TURNS = 2


class LinearRow(NamedTuple):
    """A sum that must be in a domain, with the least and the greatest value that the bounds of its terms allow."""

    weights: Weights
    domain: Domain
    least: int
    greatest: int


class OneHot(NamedTuple):
    """Boolean literals of which at most one is true, and if it `is_exact` one is."""

    literals: tuple[Term, ...]
    is_exact: bool


class Facts:
    """Facts about a model of terms. A pass that relies on one must keep the constraints from which it comes.

    Attributes
    ----------
    by_kind : mapping
        The terms that the constraints reach, each after its parts.
    """

    def __init__(self, model: NeutralModel, deadline: Deadline) -> None:
        self.model, self.terms, self.deadline = model, model.terms, deadline
        self.by_kind, entries = defaultdict[str, list[Term]](list), model.terms.entries
        for term in model.terms.reachable(model.constraints):
            self.by_kind[entries[term][0]].append(term)

    @cached_property
    def uses(self) -> Counter[Term]:
        """How many terms have each term as a part."""
        entries = self.terms.entries
        return Counter(chain.from_iterable([entries[x][2] for own in self.by_kind.values() for x in own]))

    @cached_property
    def comparisons(self) -> list[Term]:
        """The terms that may compare a sum, without the two forms that some of them have as parts."""
        forms = {part for term in self.by_kind[EITHER] for part in self.terms.entries[term][2]}
        return [term for term in (*self.by_kind[WITHIN], *self.by_kind[EITHER]) if term not in forms]

    @cached_property
    def clauses(self) -> dict[Term, tuple[Term, ...]]:
        return {x: self.terms.entries[x][2] for x in self.by_kind[OR] if x in self.model.constraints}

    @cached_property
    def rows(self) -> dict[Term, LinearRow]:
        """The linear constraints, among which are those on one variable."""
        terms, rows = self.terms, dict[Term, LinearRow]()
        own = chain(*(self.by_kind[kind] for kind in (VIEW, MEMBER, WITHIN, EITHER)))
        for constraint in self.deadline.checking([x for x in own if x in self.model.constraints]):
            kind, constants, _ = terms.entries[constraint]
            if kind in (VIEW, MEMBER):
                view = terms.views[constants[0]]
                values = (terms.values(constants[0])[x] for x in constants[1]) if kind == MEMBER else [1 - constants[1]]
                rows[constraint] = LinearRow({view: 1}, Domain.of(values), *terms.bounds[view])
            elif (linear := terms.as_linear_constraint(constraint)) and linear[1].intervals:
                rows[constraint] = LinearRow(*linear, *terms.bounds_of(linear[0]))
        return rows

    @cached_property
    def rows_with(self) -> Mapping[Term, list[Term]]:
        homes = defaultdict[Term, list[Term]](list)
        for constraint, row in self.rows.items():
            for term in row.weights:
                homes[term].append(constraint)
        return homes

    @cached_property
    def objective(self) -> Weights:
        """The terms of the objective with their weights."""
        marks = (self.terms.entries[call] for _, call in self.calls())
        values = [parts[0] for _, function, parts in marks if name_start(function) == (PRESERVED, "objective")]
        return self.terms.expanded((1, value) for value in values)[0]

    @cached_property
    def small_numbers(self) -> set[Term]:
        """The views of the integers that have so few values that those may well be labels."""
        terms = self.terms
        sizes = ((view, len(terms.values(terms.entries[view][1][0]))) for view in self.by_kind[VIEW])
        return {view for view, size in sizes if 0 < size <= MOST_LABELS and not terms.is_boolean(view)}

    @cached_property
    def guide(self) -> Guide:
        return Guide(self.model)

    def constraints_with(self, variables: Set[int]) -> Mapping[int, list[Term]]:
        """Return the constraints that have each of some variables."""
        entries, held, homes = self.terms.entries, dict[Term, set[int]](), defaultdict[int, list[Term]](list)
        for term in self.deadline.checking(sorted(chain.from_iterable(self.by_kind.values()))):
            kind, constants, parts = entries[term]
            if kind in LEAVES and constants[0] in variables:
                held[term] = {constants[0]}
            elif inner := [held[part] for part in parts if part in held]:
                held[term] = set[int]().union(*inner)
        for constraint in self.model.constraints:
            for variable in held.get(constraint, ()):
                homes[variable].append(constraint)
        return homes

    def calls(self) -> Iterator[tuple[Term, Term]]:
        """Yield each constraint that is a call, with the call of its first form."""
        entries = self.terms.entries
        for constraint in filter(self.model.constraints.__contains__, [*self.by_kind[CALL], *self.by_kind[EITHER]]):
            call = entries[constraint][2][0] if entries[constraint][0] == EITHER else constraint
            if entries[call][0] == CALL:
                yield constraint, call

    @cached_property
    def one_hots(self) -> Mapping[int, list[OneHot]]:
        """For each Boolean variable, the one-hot sets that have it."""
        homes = defaultdict[int, list[OneHot]](list)
        for each in self._one_hots():
            for literal in each.literals:
                homes[self.terms.entries[literal][1][0]].append(each)
        return dict(homes)

    @cached_property
    def narrowed(self) -> dict[Term, Domain]:
        """The values that propagation leaves to some terms of rows and clauses. It is empty if that fails."""
        terms, rows, domains = self.terms, self.rows, dict[Term, Domain]()
        waiting, turns = OrderedDict.fromkeys(rows), Counter[Term]()
        while waiting:
            self.deadline.tick()
            constraint, _ = waiting.popitem(last=False)
            if (row := rows.get(constraint)) is None:
                found = self._last_literal(constraint, domains)
            else:
                found = _propagated(row, terms.bounds, domains)
            for term, allowed in found:
                kind, constants, _ = terms.entries[term]
                declared = terms.domains[constants[0]] if kind == VIEW else Domain.between(*terms.bounds[term])
                if not (new := intersection(old := domains.get(term, declared), allowed)).intervals:
                    return {}
                if new != old:
                    domains[term], is_fixed = new, new.lowest == new.highest
                    turns[term] += 1
                    if is_fixed or turns[term] <= _TURNS:
                        waiting |= dict.fromkeys(x for x in self.rows_with.get(term, ()) if len(rows[x].weights) > 1)
                    if terms.is_boolean(term):
                        waiting |= dict.fromkeys(self._clauses_with.get(term, ()))
        return domains

    def bounds(self, weights: Weights, *, propagated: bool = False) -> tuple[int, int]:
        """Return the bounds of a sum given the exact one-hot sets, and if asked, what propagation leaves."""
        rest, lowest, highest = self.without_one_hots(weights)
        least, greatest = _bounds(rest, self.terms.bounds, self.narrowed if propagated else {})
        return lowest + least, highest + greatest

    def without_one_hots(self, weights: Weights) -> tuple[Weights, int, int]:
        """Return the part of a sum that is in no exact one-hot set, and the bounds of the other part."""
        entries, shares, rest = self.terms.entries, defaultdict[OneHot, Weights](dict), dict(weights)
        for term in weights if self.one_hots else ():
            for each in self.one_hots.get(entries[term][1][0], ()) if entries[term][0] == VIEW else ():
                shares[each][term] = weights[term]
        lowest = highest = 0
        for each, own in sorted(shares.items(), key=lambda share: -len(set(share[1].values()))):
            if each.is_exact and len(own) > 1 and own.keys() <= rest.keys():
                base = sum(weight for term, weight in own.items() if term + 1 in each.literals)
                steps = [-own.get(x - 1, 0) if entries[x][1][1] else own.get(x, 0) for x in each.literals]
                lowest, highest = lowest + base + min(steps), highest + base + max(steps)
                for term in own:
                    del rest[term]
        return rest, lowest, highest

    def positive(self, literal: Term) -> Term:
        """Return the term by which a sum knows a Boolean, which for a negated variable is the variable."""
        kind, constants, _ = self.terms.entries[literal]
        return literal - 1 if kind == VIEW and constants[1] else literal

    @cached_property
    def _clauses_with(self) -> Mapping[Term, list[Term]]:
        homes = defaultdict[Term, list[Term]](list)
        for clause, parts in self.clauses.items():
            for part in parts:
                homes[self.positive(part)].append(clause)
        return homes

    def _last_literal(self, clause: Term, domains: Mapping[Term, Domain]) -> Iterator[tuple[Term, Domain]]:
        wanted = ((term := self.positive(part), int(term == part)) for part in self.clauses[clause])
        left = [(term, value) for term, value in wanted if term not in domains or domains[term].lowest == value]
        return ((term, Domain.between(value, value)) for term, value in left if len(left) == 1)

    def _one_hots(self) -> Iterator[OneHot]:
        terms, clauses = self.terms, set(self.clauses.values())

        def are_literals(some: Weights | tuple[Term, ...]) -> bool:
            return all(terms.entries[x][0] == VIEW and terms.bounds[x] == (0, 1) for x in some)

        for weights, domain, least, greatest in self.rows.values():
            if 1 < len(weights) == greatest - least <= MAX_MAPPED_VALUES and are_literals(weights):
                for sign, end, edge in ((1, least, domain.highest), (-1, greatest, domain.lowest)):
                    if edge == end + sign:
                        literals = tuple(sorted(x + (sign * weight < 0) for x, weight in weights.items()))
                        yield OneHot(literals, domain.size == 1 or literals in clauses)
        for parts in self.deadline.checking(
            [each for each in self.clauses.values() if 2 < len(each) <= MAX_MAPPED_VALUES]
        ):
            pairs = (tuple(sorted(map(terms.negation, pair))) for pair in combinations(parts, 2))
            if are_literals(parts) and all(map(clauses.__contains__, pairs)):
                yield OneHot(parts, True)


def _bounds(weights: Weights, bounds: Sequence[tuple[int, int]], domains: Mapping[Term, Domain]) -> tuple[int, int]:
    least = greatest = 0
    for term, weight in weights.items():
        low, high = (domains[term].lowest, domains[term].highest) if term in domains else bounds[term]
        least += weight * (low if weight > 0 else high)
        greatest += weight * (high if weight > 0 else low)
    return least, greatest


def _propagated(
    row: LinearRow, bounds: Sequence[tuple[int, int]], domains: Mapping[Term, Domain]
) -> Iterator[tuple[Term, Domain]]:
    weights, domain, least, greatest = row
    if len(weights) == 1 and weights[term := min(weights)] == 1:
        yield term, domain
        return
    if not domains.keys().isdisjoint(weights):
        least, greatest = _bounds(weights, bounds, domains)
    above, below = domain.highest - least, greatest - domain.lowest
    slack = min(above, below)
    for term, weight in weights.items():
        low, high = (domains[term].lowest, domains[term].highest) if term in domains else bounds[term]
        if abs(weight) * (high - low) > slack:
            up, down = (above, below) if weight > 0 else (below, above)
            yield term, Domain.between(high - down // abs(weight), low + up // abs(weight))
