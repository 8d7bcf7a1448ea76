"""The break of a FlatZinc model, and the search with Gecode for the least solution of each class."""

from __future__ import annotations

from collections.abc import Generator, Iterable
from contextlib import closing
from dataclasses import dataclass, replace
from typing import TYPE_CHECKING

from symreduce._core import STOPS, Deadline, InputError, LimitError
from symreduce.detection.constraint_models._break import PostedModelBreak, describe_break
from symreduce.detection.constraint_models._symmetry import TIME_RAN_OUT
from symreduce.detection.flatzinc._symmetry import FlatZincSymmetry
from symreduce.detection.planning._clauses import break_clauses
from symreduce.detection.planning._leaders import LiteralPairs
from symreduce.formats import FlatZinc, Items, variables_in
from symreduce.models import Column, FlatZincEditor, Solution, any_solution_item, is_led_by_failures, is_read, solutions

if TYPE_CHECKING:
    from symreduce.detection.constraint_models._leaders import LeaderSieve
    from symreduce.detection.constraint_models._plan import ModelPlan

# Starting Gecode again costs about as much as testing this many solutions.
_LEAST_WASTE = 300


@dataclass(frozen=True)
class FlatZincBreak:
    items: Items
    posted: PostedModelBreak
    interrupted: bool = False


def flatzinc_break(
    symmetry: FlatZincSymmetry, deadline: Deadline, *, complete: bool = False, budget: int | None = None
) -> FlatZincBreak:
    """The items to add. If the deadline or Ctrl-C ends the search for a complete break, what it has learned is kept."""
    found, interrupted = symmetry.found, False
    if complete:
        check_listable(symmetry.source)
    if not found.generators:
        return FlatZincBreak(Items(), describe_break(found, None))
    plan = symmetry.plan_for_classes(deadline) if complete else symmetry.plan_for_break(deadline, budget)
    if complete and not plan.complete:
        search, shortfall = GecodeLeaders(symmetry, plan, deadline), None
        try:
            for _ in search.leaders():
                pass
        except (*STOPS, LimitError) as stop:
            interrupted = isinstance(stop, KeyboardInterrupt)
            shortfall = "Ctrl-C ended the search" if interrupted else str(stop) or TIME_RAN_OUT
        plan = replace(plan, constraints=search.constraints(), complete=shortfall is None)
        found = replace(found, shortfall=found.shortfall or shortfall)
    # Solutions that differ in other variables can still print the same, or images of each other.
    plan = replace(plan, complete=plan.complete and symmetry.shown.issuperset(plan.moved))
    items = _edited(symmetry, plan, plan.constraints).items
    return FlatZincBreak(items, describe_break(found, plan, len(items.declarations)), interrupted)


def check_listable(source: FlatZinc) -> None:
    """Solutions are told apart by what they print, so that must be something finite."""
    if not source.outputs:
        raise InputError(f"{source.label} prints no variables, so its solutions cannot be told apart")
    for each in source.outputs:
        if not all(map(is_read, variables_in(each.cells))) or any(type(cell) is float for cell in each.cells):
            raise InputError(
                f"{source.label} prints {each.name}, whose values cannot be listed. Leave it out of the output"
            )


class GecodeLeaders:
    """Lists solutions in rounds. Each one that is not the least of its class gives a constraint for the next round."""

    def __init__(self, symmetry: FlatZincSymmetry, plan: ModelPlan, deadline: Deadline, threads: int = 1) -> None:
        self._symmetry, self._plan, self._deadline = symmetry, plan, deadline
        self._options = ["--all-solutions", *(["--parallel", str(threads)] if threads > 1 else [])]
        self._sieve: LeaderSieve | None = None

    def constraints(self) -> tuple[LiteralPairs, ...]:
        """The plan's constraints, and those that were needed beside them."""
        learned = map(self._plan.constraint_of, self._sieve.learned if self._sieve else ())
        return tuple(dict.fromkeys([*self._plan.constraints, *learned]))

    def leaders(self) -> Generator[Solution, None, None]:
        """One solution of each class. At the deadline it raises `OutOfTime`."""
        from symreduce.detection.constraint_models._leaders import LeaderSieve

        source, shown, deadline = self._symmetry.source, sorted(self._symmetry.shown), self._deadline
        sieve = self._sieve = LeaderSieve(self._plan, deadline)
        listed = set[tuple[int, ...]]()
        deadline.begin("listing classes")
        while True:
            editor, waste = _edited(self._symmetry, self._plan, self.constraints()), 0
            editor.items.solve = any_solution_item(source)
            row = editor.add_output([editor.value(Column(variable)) for variable in shown] or [0])
            sieve.forget()
            with closing(solutions(source, editor.items, row, deadline, self._options)) as found:
                for solution in found:
                    deadline.tick()
                    if solution.row in listed:
                        continue
                    if sieve.is_leader(dict(zip(shown, solution.row, strict=False))):
                        listed.add(solution.row)
                        deadline.done = len(listed)
                        yield solution
                    elif (waste := waste + 1) > _LEAST_WASTE + len(listed):
                        break
                else:
                    return


def _edited(symmetry: FlatZincSymmetry, plan: ModelPlan, constraints: Iterable[LiteralPairs]) -> FlatZincEditor:
    """Clauses draw a search that is led by failures to their first positions. A native lex weighs them all alike."""
    editor, literals = FlatZincEditor(symmetry.source, symmetry.found.model), plan.literals
    wants_clauses, as_clauses = is_led_by_failures(symmetry.source.solve_annotations), []
    for pairs in filter(None, constraints):
        own = (literal for pair in pairs for literal in pair)
        if wants_clauses and all(literals.is_boolean(x) and literals.column(x).value is None for x in own):
            as_clauses.append(pairs)
        else:
            editor.add_lex([(literals.column(left), literals.column(right)) for left, right in pairs])
    numbers = sorted({abs(literal) for pairs in as_clauses for pair in pairs for literal in pair})
    editor.add_clauses(break_clauses(as_clauses, literals.count)[0], {x: literals.column(x) for x in numbers})
    return editor
