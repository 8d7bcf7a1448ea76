"""Integer variables as the lowering sees them: through literals for ``x > value`` and ``x <= y``."""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Mapping, Sequence

from symreduce.encoding._circuit import FALSE, TRUE, Circuit, Clause
from symreduce.encoding._domains import Domain


class EncodedVariables(ABC):
    """Variables numbered from 0. A back end supplies `_exceeds`, and `_at_most` if it can compare by itself."""

    def __init__(self, circuit: Circuit, domains: Sequence[Domain]) -> None:
        self.circuit = circuit
        self.domains = domains
        self._thresholds: dict[tuple[int, int], int] = {}
        self._comparisons: dict[tuple[int, int], Clause] = {}

    def exceeds(self, variable: int, value: int) -> int:
        """The literal for ``variable > value``."""
        domain = self.domains[variable]
        if value < domain.lowest:
            return TRUE
        if value >= domain.highest:
            return FALSE
        key = (variable, domain.floor(value))
        if key not in self._thresholds:
            self._thresholds[key] = self._exceeds(*key)
        return self._thresholds[key]

    def equals(self, variable: int, value: int) -> int:
        return self.circuit.both(self.exceeds(variable, value - 1), -self.exceeds(variable, value))

    def at_most(self, left: int, right: int) -> Clause:
        """Literals of which one is true exactly when ``left <= right``."""
        key = (left, right)
        if key not in self._comparisons:
            self._comparisons[key] = self._compare(left, right)
        return self._comparisons[key]

    def _compare(self, left: int, right: int) -> Clause:
        first, second = self.domains[left], self.domains[right]
        if left == right or first.highest <= second.lowest:
            return (TRUE,)
        if first.lowest > second.highest:
            return (FALSE,)
        if first == second and first.size == 2:
            return (-self.exceeds(left, first.lowest), self.exceeds(right, first.lowest))
        return (self._at_most(left, right),)

    @abstractmethod
    def _exceeds(self, variable: int, value: int) -> int:
        """A literal for ``variable > value``, where `value` is in the domain and is not its highest."""

    def _at_most(self, left: int, right: int) -> int:
        literal = self.circuit.new_literal()
        for value in self.domains[left]:
            self.circuit.require((-literal, -self.exceeds(left, value - 1), self.exceeds(right, value - 1)))
        for value in self.domains[right]:
            self.circuit.require((literal, -self.exceeds(right, value - 1), self.exceeds(left, value)))
        return literal


class OrderEncoded(EncodedVariables):
    """Variables that are literals already: ``ladders[i][v]`` means ``x[i] > v``, for every value but the highest."""

    def __init__(self, circuit: Circuit, domains: Sequence[Domain], ladders: Sequence[Mapping[int, int]]) -> None:
        super().__init__(circuit, domains)
        self.ladders = ladders

    @classmethod
    def fresh(cls, circuit: Circuit, count: int, size: int | Sequence[int]) -> OrderEncoded:
        """`count` new variables with the values 0 to ``size - 1``, numbered in the circuit one after another.

        `size` is one number for all, or one for each.
        """
        sizes = size if isinstance(size, Sequence) else [size] * count
        domains = {each: Domain.between(0, each - 1) for each in sizes}
        steps = {each: list(domain)[:-1] for each, domain in domains.items()}
        ladders = [{value: circuit.new_literal() for value in steps[each]} for each in sizes]
        for ladder in ladders:
            for value in range(1, len(ladder)):
                circuit.require((-ladder[value], ladder[value - 1]))
        return cls(circuit, [domains[each] for each in sizes], ladders)

    def _exceeds(self, variable: int, value: int) -> int:
        return self.ladders[variable][value]
