"""The constraints that make a break complete for one model. docs/theory/classes.md has the argument."""

import threading
from collections import defaultdict
from collections.abc import Collection, Iterable, Sequence
from contextlib import closing
from dataclasses import dataclass
from typing import TYPE_CHECKING

from symreduce._core import STOPS, Deadline, LimitError, OutOfTime, interruptible
from symreduce.detection.completion._break_solver import Allowance, AllowanceSpent, BreakSolver
from symreduce.detection.completion._leader_test import Generators, LeaderTest
from symreduce.detection.completion._trimming import trim_constraints
from symreduce.detection.planning._leaders import LiteralPairs, Ranking, leader_of
from symreduce.detection.planning._plan import Plan

if TYPE_CHECKING:
    from symreduce.formats import Formula

# A break that its structure proves complete needs no solver, so trimming it must not take long.
_SPARE_ROUNDS = 2000
_SPARE_CONFLICTS = 20_000


@dataclass(frozen=True)
class Completion:
    """A completion is the constraints to post beside a plan's, so that only one solution of each class is left.

    Attributes
    ----------
    planned : tuple
        The plan's own constraints, less those that the model was shown not to need. Those of its generators all stay.
    constraints : tuple
        They keep the least solution of every class, whether or not they are complete.
    shortfall : str or None
        Why other solutions may be left too. None only if it has been proved that none is.
    classes : int or None
        The number of classes, if the proof came across it.
    trimmed : bool
        Whether each constraint but those of the generators, and its last pair, has been shown to be needed.
    interrupted : bool
        Whether Ctrl-C ended the work.
    """

    planned: tuple[LiteralPairs, ...]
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
        rounds, conflicts = rounds or _SPARE_ROUNDS, conflicts or _SPARE_CONFLICTS
    if shown is None:
        shown = range(1, formula.variable_count + 1) if formula.projection is None else formula.projection.tolist()
    search = _Search(formula, plan, shown if isinstance(shown, range) else frozenset(shown), deadline)

    def work(cancelled: threading.Event) -> None:
        allowance = Allowance(deadline, cancelled, rounds, conflicts)
        if not search.finished:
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
    return Completion(*search.kept(), shortfall, search.classes, trim and reason is None, interrupted)


class _Search:
    """Whenever it is stopped, its constraints are sound, and once it has `finished` they stay complete."""

    def __init__(self, formula: "Formula", plan: Plan, shown: Collection[int], deadline: Deadline) -> None:
        self._formula, self._plan, self._shown, self._deadline = formula, plan, shown, deadline
        self._ranking = Ranking(plan.literals)
        self._basic = _of_generators(plan, self._ranking)
        self._spare = [pairs for pairs in plan.constraints if pairs not in self._basic]
        # The constraints that may be trimmed: the plan's spare ones, and then those that are added.
        self._loose = self._spare.copy()
        self.finished = plan.complete
        self.too_large: str | None = None
        self.classes: int | None = None

    def kept(self) -> tuple[tuple[LiteralPairs, ...], tuple[LiteralPairs, ...]]:
        """What is left of the plan's constraints, and of the added ones."""
        cut = dict(zip(self._spare, self._loose, strict=False))
        planned = (cut.get(pairs, pairs) for pairs in self._plan.constraints)
        return tuple(filter(None, planned)), tuple(filter(None, self._loose[len(self._spare) :]))

    def complete(self, allowance: Allowance) -> None:
        """Whether a solution is a leader is decided factor by factor, so their solutions add up and do not multiply."""
        ranking = self._ranking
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
        if self._loose:
            # The plan's constraints are the shorter ones, so the added ones get the first chance to go.
            turns = [*range(len(self._spare), len(self._loose)), *reversed(range(len(self._spare)))]
            with closing(BreakSolver(self._formula, list(self._basic), allowance)) as solver:
                trim_constraints(self._loose, turns, solver, self._deadline)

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
            self._deadline.done += 1
            if (element := test.smaller(true, allowance.check)) is None:
                solver.add([-unseen, *(-literal for literal in true)])
                leaders += 1
            else:
                pairs = leader_of(element, ranking, len(literals)).pairs
                solver.post(pairs)
                self._loose.append(pairs)
        solver.add([-unseen])
        return leaders


def _of_generators(plan: Plan, ranking: Ranking) -> dict[LiteralPairs, None]:
    """The plan's constraints that come from generators, such as the swaps of neighbours.

    These are never trimmed, since a solver needs them even where they remove no solution.
    """
    by_first_pair = defaultdict[tuple[int, int], list[set[tuple[int, int]]]](list)
    for factor in plan.factors:
        for generator in factor.generators:
            pairs = leader_of(generator, ranking, len(plan.literals)).pairs
            by_first_pair[pairs[0]].append(set(pairs))
    own = (pairs for pairs in plan.constraints if any(each.issuperset(pairs) for each in by_first_pair[pairs[0]]))
    return dict.fromkeys(own)
