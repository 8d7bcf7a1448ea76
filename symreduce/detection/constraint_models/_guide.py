"""What the choice of an order and of polarities wants to know about a neutral model."""

from collections import Counter, defaultdict
from collections.abc import Container, Mapping
from functools import cached_property

from symreduce.detection.constraint_models._literals import Literals
from symreduce.detection.planning._guide import Guide
from symreduce.models import LEAVES, MEMBER, OR, VIEW, NeutralModel, Term

# A constraint on more variables than this ties none of them closely.
_WIDEST = 24


class ModelGuide(Guide):
    def __init__(self, model: NeutralModel, literals: Literals, leading: Container[int]) -> None:
        self._model, self._literals = model, literals
        self.leading = frozenset(x for x in range(1, literals.count + 1) if literals.variable(x) in leading)
        self.size = sum(len(model.terms.entries[constraint][2]) for constraint in model.constraints)

    def force(self, literal: int) -> float:
        column = self._literals.column(literal)
        if column.value is not None:
            return 0.0 if column.is_reflected else self._forces.get((column.variable, None), 0.0)
        if not self._literals.is_boolean(literal):
            return 0.0
        return self._forces.get((column.variable, column.is_reflected), 0.0)

    def neighbours(self, variable: int) -> Mapping[int, float]:
        literals, ties = self._literals, defaultdict[int, float](float)
        own = literals.variable(variable)
        for scope, share in self._scopes.get(own, ()):
            for other in scope:
                if other != own and other in literals.numbers:
                    ties[literals.numbers[other] + (other in literals.spelled_out)] += share
        return ties

    @cached_property
    def _forces(self) -> Mapping[tuple[int, bool | None], float]:
        """How much slack a variable takes, by whether it is reflected, or None for one of its values."""
        terms, forces = self._model.terms, defaultdict[tuple[int, bool | None], float](float)
        by_length = defaultdict[int, Counter[Term]](Counter)
        for constraint in self._model.constraints:
            kind, _, parts = terms.entries[constraint]
            if kind == OR:
                by_length[min(len(parts), _WIDEST)].update(parts)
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
        terms, scopes = self._model.terms, dict[Term, frozenset[int] | None]()
        for term in terms.reachable(self._model.constraints):
            kind, constants, parts = terms.entries[term]
            inner = [scope for scope in map(scopes.__getitem__, parts) if scope is not None]
            scope = frozenset(constants[:1]) if kind in LEAVES else frozenset[int]().union(*inner)
            scopes[term] = scope if len(inner) == len(parts) and len(scope) <= _WIDEST else None
        homes = defaultdict[int, list[tuple[frozenset[int], float]]](list)
        for constraint in self._model.constraints:
            if own := scopes[constraint]:
                entry = (own, 0.5 ** (len(own) if terms.entries[constraint][0] == OR else min(len(own), 2)))
                for variable in own:
                    homes[variable].append(entry)
        return homes
