"""Finding the group elements whose constraints entail one that the reduction gave."""

from collections.abc import Iterator, Sequence
from contextlib import closing
from functools import cached_property
from itertools import islice

from symreduce._core import Deadline, LimitError, SymreduceError
from symreduce.encoding import Chains, LiteralPairs
from symreduce.planning import _tuning as tuning
from symreduce.planning._leaders import Ranking, leader_of
from symreduce.planning._plan import Constraint
from symreduce.planning.completion._clause_solver import Allowance, ClauseSolver
from symreduce.planning.completion._leader_test import LeaderTest
from symreduce.symmetry import Signed, SignedChain, mirrored

# Either search has an exponential worst case. Past these, finding the premises costs more than the reduction did.
_MOST_BRANCHES = 2000
_MOST_PREMISES = 200


class Premises:
    """Finds the premises of constraints that the group of some generators entails on Booleans."""

    def __init__(self, generators: Sequence[Signed], ranking: Ranking) -> None:
        self._generators, self._ranking = generators, ranking

    def of(self, pairs: LiteralPairs) -> list[Constraint]:
        """Return elements' constraints that together reject every assignment that violates these pairs.

        Raise `LimitError` if that takes very many, unless the factor is small.
        """
        if (element := next(filter(None, islice(self._elements_like(pairs), _MOST_BRANCHES)), None)) is not None:
            return [Constraint(self._leader(element)[: len(pairs)], element)]
        premises, literals = list[Constraint](), self._ranking.literals
        with closing(ClauseSolver([], max(map(abs, literals)), Allowance(Deadline()))) as solver:
            for demand in solver.violations(pairs)[:1]:
                while (true := solver.solve([demand], literals)) is not None:
                    if (element := self._test.smaller(true)) is None:
                        raise SymreduceError(
                            "a constraint rejects a leader. This is a bug in symreduce: please report it"
                        )
                    if len(premises) == _MOST_PREMISES and len(literals) > tuning.SMALL_VARIABLES:
                        raise LimitError(f"a constraint has more than {_MOST_PREMISES} premises")
                    premises.append(Constraint(self._leader(element), element))
                    solver.post(Chains.of([premises[-1].pairs]))
        return premises

    def _leader(self, element: Signed) -> LiteralPairs:
        return leader_of(element, self._ranking, len(self._ranking.literals)).pairs

    @cached_property
    def _test(self) -> LeaderTest:
        return LeaderTest(self._ranking.literals, [self._generators], Deadline())

    @cached_property
    def _levels(self) -> dict[int, list[Signed]]:
        """For each base literal of a stabiliser chain, an element for each of its images, the identity first."""
        rank, literals = self._ranking.rank, self._ranking.literals
        is_signed = any((x in rank) != (y in rank) for each in self._generators for x, y in each.items())
        points = [sign * literal for literal in literals for sign in (1, -1)[: 1 + is_signed]]
        levels = SignedChain(points, self._generators).levels()
        return {next(filter(level[0].__contains__, literals)): [{}, *level] for level in levels}

    def _elements_like(self, pairs: LiteralPairs) -> Iterator[Signed | None]:
        """Yield the elements whose constraints start with just these pairs, and None for each branch that is taken."""
        literals, rights = self._ranking.literals, dict(pairs)
        # A literal that is no left side must go to one that the pairs before it make equal to it.
        allowed, equal = list[set[int]](), dict[int, set[int]]()
        for literal in literals[: self._ranking.rank[pairs[-1][0]] + 1]:
            allowed.append({rights[literal]} if literal in rights else equal.get(literal, {literal}))
            for left, right in [(sign * literal, sign * rights[literal]) for sign in (1, -1) if literal in rights]:
                joined = equal.get(left, {left}) | equal.get(right, {right})
                equal.update(dict.fromkeys(joined, joined))
        waiting: list[tuple[int, Signed, Signed]] = [(-1, {}, {})]
        while waiting:
            place, outer, inner = waiting.pop()
            element = outer | {x: outer.get(y, y) for x, y in inner.items()}
            for place in range(place + 1, len(allowed)):  # noqa: B020
                literal = literals[place]
                for step in reversed(self._levels.get(literal, ())):
                    if element.get(image := step.get(literal, literal), image) in allowed[place]:
                        waiting.append((place, element, step))
                if literal in self._levels or element.get(literal, literal) not in allowed[place]:
                    yield None
                    break
            else:
                element = mirrored(element)
                yield element if self._leader(element)[: len(pairs)] == pairs else None
