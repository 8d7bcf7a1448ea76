"""Stints of the search, on CaDiCaL with a propagator that tests partial assignments for a smaller image."""

import queue
from collections.abc import Sequence
from typing import Any

from symreduce._core import Deadline
from symreduce._native._leaders import Propagator
from symreduce.enumeration._cubes import Cube, Harvest, Stint, rows_in
from symreduce.enumeration._problem import ClassProblem, Row
from symreduce.planning import LeaderTest

# A partial assignment is tested at one in so many fixpoints of propagation, for so many nodes.
_PERIOD = 5
_EFFORT = 300
# CaDiCaL never forgets a propagator's clauses, so it is replaced once they have so many literals more than the formula.
_MOST_LITERALS = 1_000_000
_MOST_BLOCKED = 3000
_FEWEST_CONFLICTS = 5
# A position is good for a split if its rarer value was met this share as often as the best position's.
_SHARE = 0.3


class Searchers:
    """Takes stints of one problem from any thread, on solvers that keep what they learn. A pickled copy has none."""

    def __init__(self, problem: ClassProblem, test: LeaderTest | None = None) -> None:
        self._problem = problem
        self._test = test
        self._idle: queue.LifoQueue[_Searcher] = queue.LifoQueue()

    def __reduce__(self) -> tuple[Any, ...]:
        return Searchers, (self._problem,)

    def __call__(self, stint: Stint, deadline: Deadline | None = None) -> Harvest:
        problem, deadline = self._problem, deadline or Deadline()
        test = self._test = self._test or problem.leader_test(deadline)
        try:
            searcher = self._idle.get_nowait()
        except queue.Empty:
            searcher = _Searcher(problem, test, deadline)
        harvest = searcher.take(stint, deadline)
        # After an error too the solver is dropped, since it may have blocked leaders that nobody has seen.
        if not harvest.crowded:
            self._idle.put(searcher)
        return harvest


class _Searcher:
    def __init__(self, problem: ClassProblem, test: LeaderTest, deadline: Deadline) -> None:
        from pysat.solvers import Cadical195

        self._literals, self._top = problem.literals, problem.top
        self._most_literals = _MOST_LITERALS + len(problem.hard_literals)
        self._blocked: set[Row] = set()
        self._least_seconds, self._conflicts = 0.0, 0
        self._propagator = Propagator(test.native, problem.literals, _PERIOD, _EFFORT)
        self._solver = Cadical195()
        self._solver.connect_propagator(self._propagator)
        for literal in problem.literals:
            self._solver.observe(abs(literal))
        for number, clause in enumerate(problem.clauses()):
            self._solver.add_clause(clause)
            if number % 1024 == 0:
                deadline.tick()

    def take(self, stint: Stint, deadline: Deadline) -> Harvest:
        """The harvest depends on no earlier stint, so a cluster may run a stint twice, or on any worker."""
        for row in stint.known - self._blocked:
            self._solver.add_clause([-x if row >> position & 1 else x for position, x in enumerate(self._literals)])
        self._blocked |= stint.known
        go = self._top = self._top + 1
        self._solver.observe(go)
        cube = [self._literals[entry - 1] if entry > 0 else -self._literals[-entry - 1] for entry in stint.cube]
        seconds = max(stint.seconds, self._least_seconds)
        self._propagator.begin(go, stint.quota, seconds, deadline.report)
        self._solver.solve([go, *cube])
        balance = self._propagator.balance()
        found, stopped = self._propagator.end()
        self._solver.add_clause([-go])
        before, self._conflicts = self._conflicts, self._solver.accum_stats()["conflicts"]
        # On a large formula, a stint can end before the solver has assigned every variable once.
        if stopped and not found and self._conflicts - before < _FEWEST_CONFLICTS:
            self._least_seconds = 2 * seconds
        self._blocked.update(int.from_bytes(bits, "little") for bits in found)
        pivot = _pivot(stint.cube, balance) if stopped else None
        crowded = self._propagator.literals_given > self._most_literals or len(self._blocked) > _MOST_BLOCKED
        rows = sorted(rows_in(stint.cube, self._blocked) - stint.known)
        return Harvest(rows, not stopped, pivot, crowded and (pivot is not None or not stopped))


def _pivot(cube: Cube, balance: Sequence[int]) -> int | None:
    """The first position that the search has often given either value. The test for leaders works from the front."""
    fixed = set(map(abs, cube))
    free = {position: count for position, count in enumerate(balance, 1) if position not in fixed}
    enough = _SHARE * max(free.values(), default=0)
    return next((position for position, count in free.items() if count >= enough), None)
