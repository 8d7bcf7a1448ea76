"""The plain way to a complete Boolean break: one SAT call per group element, then one per kept constraint."""

from itertools import count

from pysat.solvers import Glucose42

from symreduce import Group, LexSet, iter_leaders
from symreduce.breaks._constraint import Pairs

# The variables of old questions slow a solver down, so it is replaced now and then.
CALLS_PER_SOLVER = 2000


class Formula:
    """One incremental solver. Variable i of the model is SAT variable i + 1."""

    def __init__(self, degree: int) -> None:
        self.solver = Glucose42()
        self._fresh = count(degree + 1)

    def satisfied(self, pairs: Pairs) -> int:
        """A literal that imposes the constraint."""
        switch = tied = next(self._fresh)
        for left, right in pairs:
            a, b, before, tied = left + 1, right + 1, tied, next(self._fresh)
            self.solver.append_formula([[-before, -a, b], [-before, -a, tied], [-before, b, tied]])
        return switch

    def can_violate(self, pairs: Pairs, assumptions: list[int]) -> bool:
        # Left > right is right <= left, and not tied to the end.
        goal = tied = next(self._fresh)
        used = [goal]
        for left, right in pairs:
            a, b, before, tied = right + 1, left + 1, tied, next(self._fresh)
            self.solver.append_formula([[-before, -a, b], [-before, -a, tied], [-before, b, tied]])
            used.append(tied)
        answer: bool = self.solver.solve([*assumptions, goal, -tied])
        # Fixing the question's variables lets the solver discard its clauses.
        self.solver.append_formula([[-literal] for literal in used])
        return answer


def plain_break(group: Group) -> LexSet:
    kept: list[Pairs] = []
    for number, constraint in enumerate(iter_leaders(group, rule1=True)):
        if number % CALLS_PER_SOLVER == 0:
            formula = Formula(group.degree)
            formula.solver.append_formula([[formula.satisfied(pairs)] for pairs in kept])
        if formula.can_violate(constraint.pairs, []):
            formula.solver.add_clause([formula.satisfied(constraint.pairs)])
            kept.append(constraint.pairs)

    formula = Formula(group.degree)
    switches = {pairs: formula.satisfied(pairs) for pairs in kept}
    for pairs in kept:
        switch = switches.pop(pairs)
        if formula.can_violate(pairs, list(switches.values())):
            switches[pairs] = switch
    return LexSet(group.variables, switches, domain=2)
