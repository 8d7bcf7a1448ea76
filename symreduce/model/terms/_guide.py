"""Which variables matter most to a model's terms."""

from collections import Counter, defaultdict
from collections.abc import Collection, Iterator, Mapping
from functools import cached_property

from symreduce.model.bulk._guide import WIDEST
from symreduce.model.term_table import LEAVES, MEMBER, OR, VIEW, Term
from symreduce.model.terms._terms import Terms


class TermGuide:
    def __init__(self, terms: Terms, constraints: Collection[Term]) -> None:
        self._terms, self._constraints = terms, constraints
        self.size = sum(len(terms.entries[constraint][2]) for constraint in constraints)

    def neighbours(self, variable: int) -> Mapping[int, float]:
        """Return the variables that share constraints with this one, and how tightly."""
        ties = defaultdict[int, float](float)
        for scope, share in self._scopes.get(variable, ()):
            for other in scope - {variable}:
                ties[other] += share
        return ties

    def exclusive_sets(self) -> Iterator[list[int]]:
        """Yield sets of Boolean literals, on variables from 1, of which a constraint lets at most one be true."""
        terms = self._terms

        def is_literal(term: Term) -> bool:
            return terms.entries[term][0] == VIEW and terms.is_boolean(term)

        def literal(view: Term) -> int:
            variable, is_negated = terms.entries[view][1]
            return -int(variable + 1) if is_negated else int(variable + 1)

        for constraint in self._constraints:
            kind, _, parts = terms.entries[constraint]
            if kind == OR:
                yield from [[-literal(x) for x in parts]] if len(parts) == 2 and all(map(is_literal, parts)) else ()
            elif (linear := terms.as_linear_constraint(constraint)) and linear[1].intervals:
                (weights, domain), (least, greatest) = linear, terms.bounds_of(linear[0])
                for sign, slack in ((1, domain.highest - least), (-1, greatest - domain.lowest)):
                    heavy = [(x, sign * w) for x, w in weights.items() if 2 * abs(w) > slack and is_literal(x)]
                    yield [literal(x) if weight > 0 else -literal(x) for x, weight in heavy]

    @cached_property
    def forces(self) -> Mapping[tuple[int, bool | None], float]:
        """How much slack a variable takes, by whether it is reflected, or None for one of its values."""
        terms, forces = self._terms, defaultdict[tuple[int, bool | None], float](float)
        by_length = defaultdict[int, Counter[Term]](Counter)
        for constraint in self._constraints:
            kind, _, parts = terms.entries[constraint]
            if kind == OR:
                by_length[min(len(parts), WIDEST)].update(parts)
            elif (linear := terms.as_linear_constraint(constraint)) is not None:
                weights, domain = linear
                ends = [[weight * end for end in terms.bounds[term]] for term, weight in weights.items()]
                slacks = (domain.highest - sum(map(min, ends)), sum(map(max, ends)) - domain.lowest)
                for term, weight in weights.items():
                    kind, constants, _ = terms.entries[term]
                    for lowers, slack in enumerate(slacks if kind in (VIEW, MEMBER) else ()):
                        side = (weight < 0) != lowers if kind == VIEW else None
                        forces[constants[0], side] += min(abs(weight) / max(slack, 1), 1) ** 2 / 4
        for length, counts in by_length.items():
            for term, count in counts.items():
                kind, constants, _ = terms.entries[term]
                if kind in (VIEW, MEMBER):
                    forces[constants[0], not constants[1] if kind == VIEW else None] += count * 0.5**length
        # Sums in another order must not set variables apart that are alike.
        return {key: round(force, 9) for key, force in forces.items()}

    @cached_property
    def _scopes(self) -> Mapping[int, list[tuple[frozenset[int], float]]]:
        terms, scopes = self._terms, dict[Term, frozenset[int] | None]()
        for term in terms.reachable(self._constraints):
            kind, constants, parts = terms.entries[term]
            inner = [scope for scope in map(scopes.__getitem__, parts) if scope is not None]
            scope = frozenset(constants[:1]) if kind in LEAVES else frozenset[int]().union(*inner)
            scopes[term] = scope if len(inner) == len(parts) and len(scope) <= WIDEST else None
        homes = defaultdict[int, list[tuple[frozenset[int], float]]](list)
        for constraint in self._constraints:
            if own := scopes[constraint]:
                entry = (own, 0.5 ** (len(own) if terms.entries[constraint][0] == OR else min(len(own), 2)))
                for variable in own:
                    homes[variable].append(entry)
        return homes
