"""The non-leaders that a complete set must reject: listed in advance, or discovered as they are needed."""

from collections.abc import Callable, Iterator, Sequence

from symreduce._core import Deadline
from symreduce._native._images import Assignments
from symreduce.breaks import Pairs
from symreduce.reduction._refuter import Refuter
from symreduce.reduction._terms import Row, Terms
from symreduce.reduction.complete._candidates import Candidates
from symreduce.reduction.complete._entailment import unproved_positions
from symreduce.reduction.complete._tables import some_solutions

_SCORED_ROWS = 2048
_LISTED_BITS = 2**23
_MIN_LISTED_ROWS = 64
_ROWS_PER_DISCOVERY = 4096
_ROWS_PER_LEADER = 4
_ROWS_PER_SOLVER_CALL = 64


class NonLeaders:
    """Non-leaders in a table. A set of the source's constraints that rejects them all is complete."""

    is_listed = True
    solver_calls = 0

    def __init__(self, candidates: Candidates, values: int, deadline: Deadline) -> None:
        self.candidates = candidates
        self.values = values
        self.deadline = deadline
        self.known = candidates.terms.table(values)
        self.leaders = candidates.terms.table(values)

    def repair(self, constraints: list[Pairs]) -> list[Row]:
        """Extend the list until it is complete, and return the non-leaders that made each addition necessary."""
        reasons = self.reject(self.known, constraints)
        for found in self._discover(constraints):
            self.known.extend(found)
            reasons += self.reject(found, constraints)
        return reasons

    def reject(self, non_leaders: Assignments, constraints: list[Pairs]) -> list[Row]:
        """Extend the list until it rejects the given non-leaders."""
        reasons: list[Row] = []
        left = non_leaders.satisfying(self.candidates.packed(constraints))
        while left:
            self.deadline.check()
            rows = left.sample(min(len(left), _SCORED_ROWS), len(constraints))
            reasons.append(rows.row(0))
            chosen, _ = self.candidates.strongest(rows, self.candidates.rejecting(reasons[-1]))
            constraints.append(chosen)
            left = left.satisfying(self.candidates.packed([chosen]))
        return reasons

    def _discover(self, constraints: list[Pairs]) -> Iterator[Assignments]:
        """Non-leaders that the list allows, until it allows none. The caller extends the list between them."""
        return iter(())


class DiscoveredNonLeaders(NonLeaders):
    """For sources with too many classes to list: a non-leader is whatever violates one of the `goals`."""

    is_listed = False

    def __init__(self, candidates: Candidates, values: int, deadline: Deadline, goals: Sequence[Pairs]) -> None:
        super().__init__(candidates, values, deadline)
        self._goals = goals

    def _discover(self, constraints: list[Pairs]) -> Iterator[Assignments]:
        # Where the leaders could be listed, so can the solutions of a set that is nearly complete. That is work too.
        self.solver_calls += len(self.leaders) // _ROWS_PER_SOLVER_CALL
        terms, least_rows = self.candidates.terms, _ROWS_PER_LEADER * len(self.leaders)
        return escapes(terms, self.values, constraints, self._goals, self.deadline, self._count_call, least_rows)

    def _count_call(self) -> None:
        self.deadline.check()
        self.solver_calls += 1


def escapes(
    terms: Terms,
    values: int,
    constraints: list[Pairs],
    goals: Sequence[Pairs],
    deadline: Deadline,
    before_call: Callable[[], None] | None = None,
    least_rows: int = 0,
) -> Iterator[Assignments]:
    """Assignments that satisfy the constraints but not the goals, until there are none.

    To go on after a table, the caller appends constraints that reject it. Listing the solutions comes first, since it
    finds many at once and may settle the matter; the SAT solver has the last word.
    """
    packed_goals = terms.packed(goals)
    limit = max(_MIN_LISTED_ROWS, least_rows, _LISTED_BITS // max(1, terms.count * values))
    while True:
        rows, is_whole = some_solutions(terms.top(values), terms.packed(constraints), limit, deadline)
        found = rows.split(packed_goals)[1]
        if found:
            yield found if is_whole else found.sample(min(len(found), _ROWS_PER_DISCOVERY), 0)
        if is_whole:
            return
        if not found:
            break

    open_positions = unproved_positions(terms, constraints, goals)
    refuter, posted = None, 0
    for done, (goal, unproved) in enumerate(zip(goals, open_positions, strict=True)):
        deadline.report("constraints proved", done, len(goals))
        while unproved:
            refuter = refuter or Refuter(terms, values, before_call or deadline.check)
            for constraint in constraints[posted:]:
                refuter.require(constraint)
            posted = len(constraints)
            row = refuter.violating(goal, unproved)
            if row is None:
                break
            unproved = unproved[unproved.index(terms.deciding_position(goal, row)) :]
            yield terms.table(values, row)
