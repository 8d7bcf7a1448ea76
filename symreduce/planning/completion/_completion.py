"""Making a plan complete for one model. docs/theory/classes.md has the argument."""

from collections import defaultdict
from collections.abc import Callable
from contextlib import closing
from dataclasses import replace
from typing import Any, NamedTuple

from symreduce._core import STOPS, Deadline, LimitError, interruptible, stop_text
from symreduce.encoding import Chains, LiteralPairs
from symreduce.planning._factor import without_repeats
from symreduce.planning._leaders import leader_of
from symreduce.planning._literals import Literals
from symreduce.planning._plan import Constraint, FactorPlan, Plan
from symreduce.planning.completion._clause_solver import Allowance, AllowanceSpent, ClauseSolver
from symreduce.planning.completion._learning import LeaderSearch
from symreduce.planning.completion._solver import ListingSolver

_BRIEF_ALLOWANCE = (64, 500)
# A break that its structure proves complete needs no solver, so trimming it must not take long.
_SPARE_ALLOWANCE = (2000, 20_000)

# Gives a solver for the model, to which nothing has been added.
SolverMaker = Callable[[Literals, Deadline], ListingSolver]


class Completion(NamedTuple):
    """A plan with the constraints that were learned. Whenever the work stops, they keep every class."""

    plan: Plan
    # Why other solutions than leaders may be left. None only if it has been proved that none is.
    shortfall: str | None
    interrupted: bool = False


def completed(plan: Plan, make_solver: SolverMaker, deadline: Deadline, *, is_brief: bool = False) -> Completion:
    """Add a constraint against each solution that is not the least of its class, and trim those of a formula."""
    work = _Work(plan, make_solver, is_brief, deadline)
    reason, interrupted = None, False
    try:
        if plan.model.formula is None:
            work.run()
        else:
            interruptible(lambda cancelled: work.run(), deadline.cancel)
    except AllowanceSpent:
        reason = "the search for the other solutions was kept short"
    except STOPS as stop:
        reason, interrupted = stop_text(stop), isinstance(stop, KeyboardInterrupt)
    result = work.result()
    return Completion(result, None if result.complete else work.too_large or reason, interrupted)


class _Work:
    def __init__(self, plan: Plan, make_solver: SolverMaker, is_brief: bool, deadline: Deadline) -> None:
        self._plan, self._make_solver, self._is_brief, self._deadline = plan, make_solver, is_brief, deadline
        limits = _BRIEF_ALLOWANCE if is_brief else _SPARE_ALLOWANCE if plan.complete else ()
        self._allowance = Allowance(deadline, *limits)
        self._is_complete = [part.complete for part in plan.parts]
        self._learned: list[list[Constraint]] = [[] for _ in plan.parts]
        self._trimmed: dict[LiteralPairs, int] = {}
        self.too_large: str | None = None

    def run(self) -> None:
        if not all(self._is_complete):
            self._learn()
        if self._plan.model.formula is not None and not self._is_brief:
            self._trim()

    def result(self) -> Plan:
        parts = []
        for part, learned, is_complete in zip(self._plan.parts, self._learned, self._is_complete, strict=True):
            kept = (each.cut(self._trimmed.get(each.pairs, len(each.pairs))) for each in (*part.constraints, *learned))
            parts.append(replace(part, constraints=without_repeats(kept), complete=is_complete))
        return replace(self._plan, parts=tuple(parts))

    def _solver(self, constraints: Chains) -> Any:
        formula = self._plan.model.formula
        if formula is None:
            solver = self._make_solver(self._plan.literals, self._deadline)
        else:
            solver = ClauseSolver(formula.hard_clauses(), formula.variable_count, self._allowance)
        solver.post(constraints)
        return solver

    def _learn(self) -> None:
        plan = self._plan
        self._deadline.begin("solutions tested")
        open_parts = [number for number, part in enumerate(plan.parts) if not part.complete]
        with closing(self._solver(plan.chains)) as solver:
            search = LeaderSearch(plan, solver, self._deadline)
            self._learned = search.learned
            # Where it is cheap to ask part by part, their solutions add up and do not multiply.
            for numbers in [open_parts] if solver.restart_cost else [[number] for number in open_parts]:
                moved = (plan.literals.variable(x) for number in numbers for x in plan.parts[number].ranking.literals)
                variables = [x for x in dict.fromkeys(moved) if plan.model.shown is None or x in plan.model.shown]
                try:
                    for _ in search.leaders(variables, numbers) if variables else ():
                        self._deadline.done += 1
                except LimitError as error:
                    self.too_large = str(error)
                    continue
                for number in numbers:
                    self._is_complete[number] = True

    def _trim(self) -> None:
        from symreduce.planning.completion._trimming import needed_lengths

        basic = [pairs for part in self._plan.parts for pairs in _of_generators(part)]
        planned = [each.pairs for part in reversed(self._plan.parts) for each in reversed(part.constraints)]
        # The plan's constraints are the shorter ones, so the learned ones get the first chance to go.
        loose = dict.fromkeys([*(each.pairs for learned in self._learned for each in learned), *planned])
        for pairs in basic:
            del loose[pairs]
        if loose:
            with closing(self._solver(Chains.of(basic).joined(self._plan.bulk.chains))) as solver:
                for pairs, length in needed_lengths(list(loose), solver, self._deadline):
                    self._trimmed[pairs] = length


def _of_generators(part: FactorPlan) -> list[LiteralPairs]:
    """Return a part's constraints that come from generators, such as the swaps of neighbours.

    These are never trimmed, since a solver needs them even where they remove no solution.
    """
    by_first_pair = defaultdict[tuple[int, int], list[set[tuple[int, int]]]](list)
    for generator in part.factor.generators:
        pairs = leader_of(generator, part.ranking, len(part.ranking.literals)).pairs
        by_first_pair[pairs[0]].append(set(pairs))
    own = dict.fromkeys(each.pairs for each in part.constraints)
    return [pairs for pairs in own if any(each.issuperset(pairs) for each in by_first_pair[pairs[0]])]
