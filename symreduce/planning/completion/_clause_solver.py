"""Questions about clauses under lex constraints, put to one incremental solver."""

import math
from collections.abc import Generator, Iterable, Sequence

from symreduce._core import Deadline
from symreduce.encoding import Chains, LiteralPairs
from symreduce.planning.completion._solver import ListingSolver, Solution

# CaDiCaL cannot be interrupted, so it searches in slices with a look at the clock between them.
CONFLICTS_PER_SLICE = 2000


class AllowanceSpent(Exception):
    """The rounds or the conflicts are used up, or the caller has left."""


class Allowance:
    """The time, the number of solutions and the number of conflicts that some work may still take."""

    def __init__(self, deadline: Deadline, rounds: float = math.inf, conflicts: float = math.inf) -> None:
        self._deadline, self._rounds, self.conflicts = deadline, rounds, conflicts

    def spend_round(self) -> None:
        self._rounds -= 1
        self.check()

    def check(self) -> None:
        self._deadline.tick()
        if self._rounds < 0 or self.conflicts <= 0:
            raise AllowanceSpent


class ClauseSolver(ListingSolver):
    """CaDiCaL with some clauses on the variables up to `top`. Off the main thread, it leaves Ctrl-C alone."""

    restart_cost = 0

    def __init__(self, clauses: Iterable[Sequence[int]], top: int, allowance: Allowance) -> None:
        from pysat.solvers import Cadical195

        self._solver, self._allowance, self._conflicts, self._top = Cadical195(), allowance, 0, top
        # For the variables that are being listed, a literal that excludes the solutions which were taken.
        self._unseen: dict[tuple[int, ...], int] = {}
        self._add_all(clauses)
        # The solver's models reach only as far as the greatest variable that it has met.
        self.add([self.new_variable()])

    def solutions(self, variables: Sequence[int]) -> Generator[Solution, None, None]:
        literals = tuple([variable + 1 for variable in variables])
        unseen = self._unseen[literals] = self._unseen.get(literals) or self.new_variable()
        while (true := self.solve([unseen], literals)) is not None:
            yield Solution(tuple([int(literal in true) for literal in literals]))
            self.add([-unseen, *(-literal for literal in true)])
        self.add([-unseen])

    def post(self, constraints: Chains, *unless: int) -> None:
        """Require the constraints, unless one of these literals is true."""
        encoded = constraints.encoded(self._top)
        self._top = encoded.top
        self._add_all([*unless, *clause] for clause in encoded.clauses())

    def close(self) -> None:
        self._solver.delete()

    def new_variable(self) -> int:
        self._top += 1
        return self._top

    def add(self, clause: Sequence[int]) -> None:
        self._solver.add_clause(clause)

    def violations(self, pairs: LiteralPairs) -> list[int]:
        """Return for each position a literal that makes the sides tie before it, and the left one the greater."""
        reached = [self.new_variable() for _ in pairs]
        demands = [self.new_variable() for _ in pairs]
        tied: list[int] = []
        for position, (left, right) in enumerate(pairs):
            onward = reached[position + 1 : position + 2]
            for clause in ([left, -right], [left, *onward], [-right, *onward]):
                self.add([-reached[position], *clause])
            self.add([-demands[position], reached[position]])
            for literal in tied:
                self.add([-demands[position], literal])
            tie = self.new_variable()
            for clause in ([-left, right], [left, -right], *([literal] for literal in tied)):
                self.add([-tie, *clause])
            tied = [tie]
        return demands

    def solve(self, assumptions: Sequence[int], literals: Iterable[int]) -> frozenset[int] | None:
        """Return each of the literals or its negation, whichever is true in some solution, or None if there is none."""
        answer = None
        while answer is None:
            self._allowance.check()
            self._solver.conf_budget(int(min(CONFLICTS_PER_SLICE, self._allowance.conflicts)))
            answer = self._solver.solve_limited(assumptions)
            before, self._conflicts = self._conflicts, self._solver.accum_stats()["conflicts"]
            self._allowance.conflicts -= self._conflicts - before
        if not answer:
            return None
        self._allowance.spend_round()
        model = self._solver.get_model()
        return frozenset([model[abs(literal) - 1] for literal in literals])

    def _add_all(self, clauses: Iterable[Sequence[int]]) -> None:
        for number, clause in enumerate(clauses, 1):
            self.add(clause)
            if number % 1024 == 0:
                self._allowance.check()
