"""Variables with no bound on their values, encoded by how they compare: a literal for each ``x <= y`` that is used."""

from collections.abc import Collection
from itertools import combinations, permutations

from symreduce._core import LimitError
from symreduce.encoding._circuit import TRUE, Circuit, Clause

MAX_TRIANGLES = 1_000_000


class RankEncoded:
    def __init__(self, circuit: Circuit, count: int) -> None:
        self.circuit = circuit
        self._count = count
        self._literals: dict[tuple[int, int], int] = {}

    def at_most(self, left: int, right: int) -> Clause:
        return (TRUE if left == right else self._literal(left, right),)

    def _literal(self, left: int, right: int) -> int:
        if (left, right) not in self._literals:
            upwards = self._literals[left, right] = self.circuit.new_literal()
            downwards = self._literals[right, left] = self.circuit.new_literal()
            self.circuit.require((upwards, downwards))
        return self._literals[left, right]

    def require_transitivity(self) -> None:
        """Make the comparisons asked for so far those of some integers.

        Eliminating the variables one by one makes the graph of comparisons chordal, and then transitivity on its
        triangles is enough: a longer cycle with a strict step has a chord, which gives a shorter one.
        """
        neighbours: dict[int, set[int]] = {}
        for left, right in self._literals:
            neighbours.setdefault(left, set()).add(right)
        triangles = []
        while neighbours:
            variable = min(neighbours, key=lambda each: len(neighbours[each]))
            around = neighbours.pop(variable)
            for neighbour in around:
                neighbours[neighbour] = (neighbours[neighbour] | around) - {neighbour, variable}
            triangles += [(variable, *pair) for pair in combinations(sorted(around), 2)]
            if len(triangles) > MAX_TRIANGLES:
                raise LimitError(
                    "these sets compare too many variables with each other for a solver to cover every domain; "
                    "give a domain size, or verify without a solver"
                )
        for triangle in triangles:
            for a, b, c in permutations(triangle):
                self.circuit.require((-self._literal(a, b), -self._literal(b, c), self._literal(a, c)))

    def ranks(self, true_variables: Collection[int]) -> list[int]:
        """The least values that compare as a solution says."""
        # Each entry (low, high, gap) says that high is at least low + gap.
        steps = [
            (left, right, 0) if literal in true_variables else (right, left, 1)
            for (left, right), literal in self._literals.items()
        ]
        ranks = [0] * self._count
        for _ in range(self._count):
            before = list(ranks)
            for low, high, gap in steps:
                ranks[high] = max(ranks[high], ranks[low] + gap)
            if ranks == before:
                break
        return ranks
