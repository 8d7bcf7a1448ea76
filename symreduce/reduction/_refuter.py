"""Questions about lex constraints over a fixed number of values, put to one incremental SAT solver."""

from collections.abc import Callable, Iterable
from itertools import count, pairwise

from symreduce.breaks import Pairs
from symreduce.reduction._terms import SourceTerms
from symreduce.symmetry import NEGATION

_CONFLICTS_BETWEEN_CHECKS = 2000


class SatRefuter:
    """Finds assignments that satisfy some constraints and violate another. Values are in the order encoding."""

    def __init__(self, terms: SourceTerms, values: int, before_call: Callable[[], None]) -> None:
        from pysat.solvers import Glucose42

        self._solver = Glucose42()
        self._terms = terms
        self._before_call = before_call
        self._fresh = count(1)
        own = [[next(self._fresh) for _ in range(size - 1)] for size in terms.domains(values)]
        for literals in own:
            for lower, higher in pairwise(literals):
                self._solver.add_clause([-higher, lower])
        # The solver's models cover only the variables that it has met.
        self._solver.add_clause([true := next(self._fresh)])
        # Literal v of a term says that its value is above v.
        self._above = dict(enumerate(literals + [-true] * (values - 1 - len(literals)) for literals in own))
        self._comparisons: dict[tuple[int, int], int] = {}
        self._switches: dict[Pairs, int] = {}
        # The same by the identity of each key, since a question may assume thousands, and a tuple keeps no hash.
        self._switches_by_id: dict[int, int] = {}

    def require(self, constraint: Pairs) -> None:
        """Make a constraint part of every later question."""
        self._solver.add_clause([self._switch(constraint)])

    def violating(self, goal: Pairs, positions: Iterable[int], constraints: Iterable[Pairs] = ()) -> list[int] | None:
        """An assignment that satisfies the constraints and violates the goal, at the first given pair that can."""
        assumed = [self._switches_by_id.get(id(constraint)) or self._switch(constraint) for constraint in constraints]
        ties = [-self._greater(*pair) for left, right in goal for pair in ((left, right), (right, left))]
        for position in positions:
            if self._solve([*assumed, *ties[: 2 * position], -ties[2 * position]]):
                model = self._solver.get_model()
                ladders = (self._above[variable] for variable in range(self._terms.count))
                return [sum(literal > 0 and model[literal - 1] > 0 for literal in ladder) for ladder in ladders]
        return None

    def needed(self, constraints: Iterable[Pairs]) -> set[Pairs]:
        """After `violating` found nothing at one position: those of its constraints that the proof used."""
        core = set(self._solver.get_core() or ())
        return {constraint for constraint in constraints if self._switch(constraint) in core}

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
            tied = self._switches[constraint] = self._switches_by_id[id(constraint)] = next(self._fresh)
            for left, right in constraint:
                self._solver.add_clause([-tied, -self._greater(left, right)])
                before, tied = tied, next(self._fresh)
                self._solver.add_clause([-before, self._greater(right, left), tied])
        return self._switches[constraint]

    def _ladder(self, term: int) -> list[int]:
        if term not in self._above:
            variable, images = self._terms.meaning(term)
            own, steps = self._above[variable], len(images) - 1
            ladder = [-own[0]] if images == NEGATION else [next(self._fresh) for _ in range(steps)]
            for value, image in enumerate(images if images != NEGATION else ()):
                other_value = [-literal for literal in own[value - 1 : value] if value] + own[value : value + 1]
                for step, literal in enumerate(ladder):
                    self._solver.add_clause([*other_value, literal if image > step else -literal])
            self._above[term] = ladder + own[steps:]
        return self._above[term]

    def _greater(self, left: int, right: int) -> int:
        """A literal that holds exactly when the left variable is greater."""
        if (left, right) not in self._comparisons:
            greater = self._comparisons[left, right] = next(self._fresh)
            high, low = self._ladder(left), self._ladder(right)
            for value in range(len(high) + 1):
                right_below = [-low[value - 1]] if value > 0 else []
                self._solver.add_clause([-greater, *right_below, *high[value : value + 1]])
            for left_above, right_above in zip(high, low, strict=True):
                self._solver.add_clause([greater, -left_above, right_above])
        return self._comparisons[left, right]
