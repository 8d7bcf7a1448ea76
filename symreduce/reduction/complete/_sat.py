"""Questions about lex constraints over a fixed number of values, put to one incremental SAT solver."""

from collections.abc import Callable, Iterable
from itertools import count, pairwise

from symreduce.breaks import Pairs

_CONFLICTS_BETWEEN_CHECKS = 2000


class Refuter:
    """Finds assignments that satisfy some constraints and violate another. Values are in the order encoding."""

    def __init__(self, degree: int, values: int, before_call: Callable[[], None]) -> None:
        from pysat.solvers import Glucose42

        self._solver = Glucose42()
        self._before_call = before_call
        self._fresh = count(1)
        # Literal v of a variable says that its value is above v.
        self._above = [[next(self._fresh) for _ in range(values - 1)] for _ in range(degree)]
        for literals in self._above:
            for lower, higher in pairwise(literals):
                self._solver.add_clause([-higher, lower])
        # The solver's models cover only the variables that it has met.
        self._solver.add_clause([next(self._fresh)])
        self._comparisons: dict[tuple[int, int], int] = {}
        self._switches: dict[Pairs, int] = {}

    def require(self, constraint: Pairs) -> None:
        """Make a constraint part of every later question."""
        self._solver.add_clause([self._switch(constraint)])

    def violating(self, goal: Pairs, positions: Iterable[int], constraints: Iterable[Pairs] = ()) -> list[int] | None:
        """An assignment that satisfies the constraints and violates the goal, at the first given pair that can."""
        assumed = [self._switch(constraint) for constraint in constraints]
        ties = [-self._greater(*pair) for left, right in goal for pair in ((left, right), (right, left))]
        for position in positions:
            if self._solve([*assumed, *ties[: 2 * position], -ties[2 * position]]):
                model = self._solver.get_model()
                return [sum(model[literal - 1] > 0 for literal in literals) for literals in self._above]
        return None

    def _solve(self, assumptions: list[int]) -> bool:
        while True:
            self._before_call()
            self._solver.conf_budget(_CONFLICTS_BETWEEN_CHECKS)
            # Expecting an interrupt keeps the solver from taking over the handling of Ctrl-C.
            answer = self._solver.solve_limited(assumptions, expect_interrupt=True)
            if answer is not None:
                return bool(answer)

    def _switch(self, constraint: Pairs) -> int:
        if constraint not in self._switches:
            tied = self._switches[constraint] = next(self._fresh)
            for left, right in constraint:
                self._solver.add_clause([-tied, -self._greater(left, right)])
                before, tied = tied, next(self._fresh)
                self._solver.add_clause([-before, self._greater(right, left), tied])
        return self._switches[constraint]

    def _greater(self, left: int, right: int) -> int:
        """A literal that holds exactly when the left variable is greater."""
        if (left, right) not in self._comparisons:
            greater = self._comparisons[left, right] = next(self._fresh)
            high, low = self._above[left], self._above[right]
            for value in range(len(high) + 1):
                right_below = [-low[value - 1]] if value > 0 else []
                self._solver.add_clause([-greater, *right_below, *high[value : value + 1]])
            for left_above, right_above in zip(high, low, strict=True):
                self._solver.add_clause([greater, -left_above, right_above])
        return self._comparisons[left, right]
