"""Break the symmetry of a CP-SAT or CPMpy model in place."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import TYPE_CHECKING, Any

from symreduce._core import Deadline, LimitError, OutOfTime, and_more, html_table
from symreduce.detection._break_result import PostedBreak, checked_budget
from symreduce.detection.constraint_models._symmetry import (
    TIME_RAN_OUT,
    ModelDetection,
    detect_in_model,
    distinct_names,
)
from symreduce.detection.constraint_models._wording import constraint_text, structure_lines, unknown_text
from symreduce.detection.planning._leaders import as_lexset
from symreduce.models import ModelReading, NeutralModel, cpsat_copy, read_constraint_model, without_defined

if TYPE_CHECKING:
    from symreduce.detection.constraint_models._plan import ModelPlan

_MOST_SHOWN = 12


@dataclass(frozen=True, eq=False)
class PostedModelBreak(PostedBreak):
    """A posted break of a constraint model, which also has the constraints in the model's own names.

    Attributes
    ----------
    notes : tuple of str
        What was not understood, and what became of the hints.
    """

    notes: tuple[str, ...] = ()
    _make_texts: Callable[[], tuple[str, ...]] = field(default=tuple, repr=False)

    @cached_property
    def constraints(self) -> tuple[str, ...]:
        """The posted constraints as text, with long lists cut short."""
        return self._make_texts()

    def __str__(self) -> str:
        return "\n".join([super().__str__(), *(f"note: {note}" for note in self.notes)])

    def _repr_html_(self) -> str:
        lines = [line.partition("symmetry: ") for line in str(self).splitlines()]
        rows = [["found", text] for before, found, text in lines if found and not before]
        if shown := self.constraints[:_MOST_SHOWN]:
            rows.append(["posted", "\n".join([*shown, *and_more(len(self.constraints), _MOST_SHOWN)])])
        notes = ["".join(line) for line in lines if line[0]]
        return html_table("Symmetry break", rows, notes=[f"{note[0].upper()}{note[1:]}." for note in notes])


def break_model(source: Any, deadline: Deadline, *, complete: bool = False, budget: int | None = None) -> PostedBreak:
    budget = checked_budget(budget, complete)
    found = None
    with deadline.within(0.7):
        reading = read_constraint_model(source, deadline)
        found = detect_in_model(without_defined(reading.model, deadline), deadline, unused=complete)
    if found is None:
        return describe_break(ModelDetection(NeutralModel(), (), (), TIME_RAN_OUT), None)
    if not found.generators:
        return describe_break(found, None)
    # A model with no symmetry is spared the import.
    from symreduce.detection.constraint_models._plan import plan_for_model

    plan = plan_for_model(
        found.model, found.generators, deadline, budget=budget, with_elements=reading.has_hints, with_helpers=complete
    )
    if complete and not plan.complete:
        plan, shortfall = _completed(source, reading, plan, deadline)
        found = replace(found, shortfall=found.shortfall or shortfall)
    lexset, literals = as_lexset(plan.constraints)
    added, notes = reading.add_break(found.model, lexset, list(map(plan.literals.column, literals)), plan)
    return describe_break(found, plan, added, notes)


def describe_break(
    found: ModelDetection, plan: ModelPlan | None, new_variables: int = 0, notes: tuple[str, ...] = ()
) -> PostedModelBreak:
    names = distinct_names(found.model.names)
    return PostedModelBreak(
        structure=() if plan is None else tuple(structure_lines(plan.factors, plan.literals, names)),
        constraint_count=0 if plan is None else len(plan.constraints),
        new_variables=new_variables,
        complete=found.shortfall is None and (plan is None or plan.complete),
        shortfall=found.shortfall,
        _make_group=lambda: found.group,
        notes=(*filter(None, [unknown_text(found.model.unknown)]), *notes),
        _make_texts=lambda: (
            () if plan is None else tuple(constraint_text(x, plan.literals, names) for x in plan.constraints)
        ),
    )


def _completed(source: Any, reading: ModelReading, plan: ModelPlan, deadline: Deadline) -> tuple[ModelPlan, str | None]:
    """The plan with a constraint against each solution that it leaves in vain, and why some may be missing."""
    from symreduce.detection.constraint_models._leaders import LeaderSearch

    moved, search, shortfall = list(plan.literals.numbers), None, None
    try:
        copy, terms = cpsat_copy(source, list(map(reading.variable, moved)))
        search = LeaderSearch(copy, dict(zip(moved, terms, strict=True)), plan, deadline)
        for _ in search.leaders():
            pass
    except (OutOfTime, LimitError) as stop:
        shortfall = str(stop) or TIME_RAN_OUT
    learned = () if search is None else tuple(search.learned)
    constraints = tuple(dict.fromkeys([*plan.constraints, *map(plan.constraint_of, learned)]))
    return replace(plan, constraints=constraints, elements=plan.elements + learned, complete=not shortfall), shortfall
