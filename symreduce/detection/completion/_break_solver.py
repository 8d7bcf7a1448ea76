"""Questions about a formula under lex constraints, put to one incremental solver."""

import math
import threading
from collections.abc import Iterable, Sequence
from typing import TYPE_CHECKING

from symreduce._core import Deadline
from symreduce.detection.planning._clauses import break_clauses
from symreduce.detection.planning._leaders import LiteralPairs
from symreduce.models import CONFLICTS_PER_SLICE

if TYPE_CHECKING:
    from symreduce.formats import Formula


class AllowanceSpent(Exception):
    """The rounds or the conflicts are used up, or the caller has left."""


class Allowance:
    """An allowance is the time, the number of solutions and the number of conflicts that some work may still take."""

    def __init__(
        self, deadline: Deadline, cancelled: threading.Event, rounds: int | None, conflicts: int | None
    ) -> None:
        self._deadline, self._cancelled = deadline, cancelled
        self._rounds = math.inf if rounds is None else rounds
        self.conflicts = math.inf if conflicts is None else conflicts

    def spend_round(self) -> None:
        self._rounds -= 1
        self.check()

    def check(self, *_: object) -> None:
        """Also serves as a progress callback."""
        self._deadline.tick()
        if self._cancelled.is_set() or self._rounds < 0 or self.conflicts <= 0:
            raise AllowanceSpent


class BreakSolver:
    """CaDiCaL with a formula's hard clauses. Off the main thread, it leaves Ctrl-C alone."""

    def __init__(self, formula: "Formula", constraints: Sequence[LiteralPairs], allowance: Allowance) -> None:
        from pysat.solvers import Cadical195

        self._solver, self._allowance, self._conflicts = Cadical195(), allowance, 0
        clauses, self._top = break_clauses(constraints, formula.variable_count)
        for number, clause in enumerate([*formula.hard_clauses(), *clauses]):
            self.add(clause)
            if number % 1024 == 0:
                allowance.check()
        # The solver's models reach only as far as the greatest variable that it has met.
        self.add([self.new_variable()])

    def close(self) -> None:
        self._solver.delete()

    def new_variable(self) -> int:
        self._top += 1
        return self._top

    def add(self, clause: Sequence[int]) -> None:
        self._solver.add_clause(clause)

    def post(self, pairs: LiteralPairs, *unless: int) -> None:
        """Require the constraint, unless one of these literals is true."""
        clauses, self._top = break_clauses([pairs], self._top)
        for clause in clauses:
            self.add([*unless, *clause])

    def solve(self, assumptions: Sequence[int], literals: Iterable[int]) -> frozenset[int] | None:
        """Each of the literals or its negation, whichever is true in some solution, or None if there is none."""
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
