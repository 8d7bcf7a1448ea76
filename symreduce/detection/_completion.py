"""The constraints that make a break complete for one model. docs/classes.md has the argument."""

import threading
from collections.abc import Collection, Iterable, Sequence
from contextlib import closing
from dataclasses import dataclass
from typing import TYPE_CHECKING

from symreduce._core import STOPS, Deadline, LimitError, OutOfTime, interruptible
from symreduce.detection._break_solver import Allowance, AllowanceSpent, BreakSolver
from symreduce.detection._leader_test import Generators, LeaderTest
from symreduce.detection._leaders import LiteralPairs, Ranking, leader_of
from symreduce.detection._plan import Plan
from symreduce.detection._trimming import trim_constraints

if TYPE_CHECKING:
    from symreduce.formats._formula import Formula


@dataclass(frozen=True)
class Completion:
    """A completion is the constraints to post beside a plan's, so that only one solution of each class is left.

    Attributes
    ----------
    constraints : tuple
        They keep the least solution of every class, whether or not they are complete.
    shortfall : str or None
        Why other solutions may be left too. None only if it has been proved that none is.
    classes : int or None
        The number of classes, if the proof came across it.
    trimmed : bool
        Whether each constraint, and its last pair, has been shown to be needed.
    interrupted : bool
        Whether Ctrl-C ended the work.
    """

    constraints: tuple[LiteralPairs, ...]
    shortfall: str | None
    classes: int | None = None
    trimmed: bool = False
    interrupted: bool = False

    @property
    def complete(self) -> bool:
        return self.shortfall is None


def complete_for_model(
    formula: "Formula",
    plan: Plan,
    deadline: Deadline,
    *,
    shown: Iterable[int] | None = None,
    rounds: int | None = None,
    conflicts: int | None = None,
    trim: bool = True,
) -> Completion:
    """Complete a plan for the solutions of the hard clauses, projected onto `shown` or as the formula says.

    The work ends early at the deadline, on Ctrl-C, after `rounds` solutions or after so many `conflicts`.
    """
    if plan.complete:
        return Completion((), None, trimmed=True)
    if shown is None:
        shown = range(1, formula.variable_count + 1) if formula.projection is None else formula.projection.tolist()
    search = _Search(formula, plan, shown if isinstance(shown, range) else frozenset(shown), deadline)

    def work(cancelled: threading.Event) -> None:
        allowance = Allowance(deadline, cancelled, rounds, conflicts)
        search.complete(allowance)
        if trim:
            search.trim(allowance)

    reason, interrupted = None, False
    try:
        interruptible(work)
    except AllowanceSpent:
        reason = "the search for the other solutions was kept short"
    except STOPS as stop:
        interrupted = not isinstance(stop, OutOfTime)
        reason = "Ctrl-C ended the search" if interrupted else "the time limit ended the search"
    shortfall = search.too_large if search.finished else reason
    constraints = tuple(filter(None, search.constraints))
    return Completion(constraints, shortfall, search.classes, trim and reason is None, interrupted)


class _Search:
    """Whenever it is stopped, its constraints are sound, and once it has `finished` they stay complete."""

    def __init__(self, formula: "Formula", plan: Plan, shown: Collection[int], deadline: Deadline) -> None:
        self._formula, self._plan, self._shown, self._deadline = formula, plan, shown, deadline
        self.constraints: list[LiteralPairs] = []
        self.finished = False
        self.too_large: str | None = None
        self.classes: int | None = None

    def complete(self, allowance: Allowance) -> None:
        """Whether a solution is a leader is decided factor by factor, so their solutions add up and do not multiply."""
        ranking = Ranking(self._plan.literals)
        self._deadline.begin("solutions tested")
        with closing(BreakSolver(self._formula, self._plan.constraints, allowance)) as solver:
            for factor in self._plan.factors:
                places = sorted(ranking.position(variable) for variable in factor.variables if variable in self._shown)
                literals = [ranking.literals[place] for place in places]
                generators = [{x: y for x, y in each.items() if abs(x) in self._shown} for each in factor.generators]
                if not any(generators):
                    continue
                try:
                    leaders = self._complete_factor(solver, allowance, literals, generators, factor.order)
                except LimitError as error:
                    self.too_large = str(error)
                else:
                    self.classes = leaders if len(literals) == len(self._shown) else None
        self.finished = True

    def trim(self, allowance: Allowance) -> None:
        if self.constraints:
            with closing(BreakSolver(self._formula, self._plan.constraints, allowance)) as solver:
                trim_constraints(self.constraints, solver, self._deadline)

    def _complete_factor(
        self,
        solver: BreakSolver,
        allowance: Allowance,
        literals: Sequence[int],
        generators: Generators,
        order: int | None,
    ) -> int:
        """Add a constraint against each solution that is no leader, until none is left, and count the leaders."""
        test, ranking = LeaderTest(literals, [generators], self._deadline, order), Ranking(literals)
        unseen, leaders = solver.new_variable(), 0
        while (true := solver.solve([unseen], literals)) is not None:
            allowance.spend_round()
            self._deadline.done += 1
            if (element := test.smaller(true, allowance.check)) is None:
                solver.add([-unseen, *(-literal for literal in true)])
                leaders += 1
            else:
                pairs = leader_of(element, ranking, len(literals)).pairs
                solver.post(pairs)
                self.constraints.append(pairs)
        solver.add([-unseen])
        return leaders
