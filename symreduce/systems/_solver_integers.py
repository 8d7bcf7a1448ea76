"""Posting to a solver that has integer variables: the lowering's clauses, plus one reified comparison an atom."""

from collections.abc import Callable, Iterator, Sequence
from typing import Any

from symreduce.encoding import Circuit, Domain, EncodedVariables


class SolverIntegers(EncodedVariables):
    """Records what each literal stands for, so that the solver's model is touched only once lowering has succeeded."""

    def __init__(self, terms: Sequence[Any], domains: Sequence[Domain]) -> None:
        super().__init__(Circuit(), domains)
        self._terms = terms
        self._meanings: dict[int, tuple[Any, Any]] = {}
        self._own_values: dict[int, Any] = {}

    def _exceeds(self, variable: int, value: int) -> int:
        literal = self.circuit.new_literal()
        if self.domains[variable] == Domain.between(0, 1):
            self._own_values[literal] = self._terms[variable]
        self._meanings[literal] = (value + 1, self._terms[variable])
        return literal

    def _at_most(self, left: int, right: int) -> int:
        literal = self.circuit.new_literal()
        self._meanings[literal] = (self._terms[left], self._terms[right])
        return literal

    def clauses(
        self,
        *,
        is_boolean: Callable[[Any], bool],
        new_boolean: Callable[[], Any],
        reify: Callable[[Any, Any, Any], None],
    ) -> Iterator[list[Any]]:
        """The clauses over the solver's Booleans. ``reify(b, x, y)`` must post that ``b`` means ``x <= y``."""
        booleans = {}
        for literal in range(1, self.circuit.top + 1):
            if literal in self._own_values and is_boolean(self._own_values[literal]):
                boolean = self._own_values[literal]
            else:
                boolean = new_boolean()
                if literal in self._meanings:
                    reify(boolean, *self._meanings[literal])
            booleans[literal], booleans[-literal] = boolean, ~boolean
        return ([booleans[literal] for literal in clause] for clause in self.circuit.clauses)
