"""`break_symmetry` for a formula of which only the answer is to be kept."""

from __future__ import annotations

import math
from collections.abc import Iterator
from dataclasses import replace
from functools import cached_property, partial
from itertools import chain
from typing import TYPE_CHECKING, Any

from symreduce._core import Deadline, InputError, counted
from symreduce.api._posted import PostedBreak
from symreduce.planning import Fixing, can_fix, clauses_of, fixed, plan_break

if TYPE_CHECKING:
    from symreduce.api._driver import Request
    from symreduce.api._proving import Proving
    from symreduce.planning import Plan

# The rest of the time is for lex constraints on the symmetry that is left, and for posting.
_FIXING_SHARE = 0.7
_PLANNING_SHARE = 0.8
_SECONDS_FOR_STRUCTURE = 10.0
_MOST_DIGITS = 15


def break_for_answer(request: Request, budget: int | None, proving: Proving | None) -> PostedBreak | None:
    """Fix variables, and break the symmetry that is left. Return None if the usual break has to do."""
    reading, deadline = request.reading, request.deadline
    reading.check_uncounted()
    if request.group is not None:
        return None
    if request.items is not None:
        raise InputError("variables that tell solutions apart have no meaning where only the answer is kept")
    model = request.neutral(deadline.without_limit())
    if model.formula is None or not can_fix(model.formula):
        return None
    frozen, fixing = set(chain.from_iterable(request.narrowing)), None
    with deadline.within(_FIXING_SHARE):
        fixing = fixed(model, frozen, deadline, is_proved=proving is not None, has_chains=budget != 0)
    assert fixing is not None
    plan, left = None, fixing.left
    if left.generators or fixing.steps:
        with deadline.within(_PLANNING_SHARE):
            make_plan = partial(plan_break, left.model, left.generators, deadline, budget=budget)
            plan = proving.planned(left, make_plan) if proving else make_plan(may_thin=True)
            plan = replace(plan, steps=fixing.steps)
    if proving:
        proving.follow(fixing)
        plan = plan and proving.provable(plan, budget)
    added = 0 if plan is None else reading.add(plan, None)
    return FixedBreak(request, fixing, plan, added, proving.end() if proving else [])


class FixedBreak(PostedBreak):
    """A break that keeps only the answer. Its group is that of the formula after simplifying."""

    def __init__(self, request: Request, fixing: Fixing, plan: Plan | None, added: int, notes: list[str]) -> None:
        shortfall = fixing.first.shortfall or fixing.left.shortfall
        super().__init__(request, fixing.first, plan, added, shortfall, notes, is_whole=False)
        self._fixing, self._clauses = fixing, clauses_of(() if plan is None else plan.steps)
        self.notes = (*["the group shows once encodings are lifted"] * (fixing.first.plain is not None), *notes)

    @cached_property
    def structure(self) -> tuple[str, ...]:
        from symreduce.planning import group_lines

        found = self._found
        return tuple(group_lines(found.model, found.generators, Deadline(_SECONDS_FOR_STRUCTURE)))

    def to_dict(self) -> dict[str, Any]:
        fixing = self._fixing
        own = {"steps": self._clauses.clause_count, "fixed": fixing.fixed_count, "satisfiable": fixing.answer}
        return super().to_dict() | own

    def __str__(self) -> str:
        # The group's structure can take longer to recover than the fixing.
        digits = math.log10(order := self._found.order)
        size = f"{order:,}" if digits < _MOST_DIGITS else f"about 10^{digits:.0f}"
        return "\n".join([*[f"symmetry: a group of order {size}"] * (order > 1), *self._remarks()])

    def _texts(self) -> Iterator[str]:
        for clause in self._clauses.clauses():
            yield " or ".join(f"{'not ' * (literal < 0)}x{abs(literal)}" for literal in clause)
        yield from super()._texts()

    def _remarks(self) -> list[str]:
        fixing, lines = self._fixing, super()._remarks()
        if self._plan is None and fixing.answer is None:
            return lines
        own = []
        if count := self._clauses.clause_count:
            rounds = f" in {counted(fixing.rounds, 'round')}" * bool(fixing.rounds)
            own.append(
                f"added {counted(count, 'short clause')}{rounds}, fixing {counted(fixing.fixed_count, 'variable')}"
            )
        if self.constraint_count:
            added = f"{counted(self.constraint_count, 'constraint')} and {counted(self.new_variables, 'variable')}"
            own.append(f"added {added}" + " for the symmetry that is left" * bool(count))
        if fixing.answer is None:
            own.append("only satisfiability and the optimum are kept" if own else "nothing was added")
        else:
            cause = "that" if own else "unit propagation"
            own.append(f"{cause} decides the formula: it is {'un' * (not fixing.answer)}satisfiable")
        return own + lines[1:]
