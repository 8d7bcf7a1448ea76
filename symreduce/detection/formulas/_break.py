"""The break of a formula: find its group or take one, plan the break, and turn that into clauses."""

import warnings
from collections.abc import Callable, Iterable, Mapping
from typing import TYPE_CHECKING, Any, NamedTuple

import numpy as np

from symreduce._core import Deadline
from symreduce.detection._break_result import ModelCountWarning, PostedBreak, checked_budget
from symreduce.detection.formulas._symmetry import detect_symmetry
from symreduce.detection.planning._clauses import break_clauses
from symreduce.detection.planning._guide import clause_guide
from symreduce.formats import Formula
from symreduce.symmetry import Group

if TYPE_CHECKING:
    from symreduce.detection.planning._plan import Plan

# The rest of the time is for the structure, without which a break is far weaker.
_DETECTION_SHARE = 0.7
# Fixing variables that no clause mentions helps no solver, so by default only a few are worth their units.
_MOST_UNUSED_FIXED = 1000
# On a tiny formula a few solutions cost a moment, and show which elements matter for this model and not just its group.
_TINY_CLAUSES = 2500
_TINY_VARIABLES = 250
_BRIEFLY: dict[str, Any] = {"rounds": 64, "conflicts": 500, "trim": False}


class FormulaBreak(NamedTuple):
    posted: PostedBreak
    clauses: list[tuple[int, ...]]
    # The variable order and polarity.
    literals: tuple[int, ...]
    # Ctrl-C ended a search that had something to keep.
    interrupted: bool = False


class _Symmetries(NamedTuple):
    generators: Iterable[Mapping[int, int]]
    make_group: Callable[[], Group]
    is_whole: bool
    shortfall: str | None


def formula_break(
    formula: Formula,
    deadline: Deadline,
    *,
    group: Group | None = None,
    budget: int | None = None,
    complete: bool = False,
) -> FormulaBreak:
    """A break of the detected group, or of a `group` that the caller has checked. It never runs out of time."""
    budget = checked_budget(budget, complete)
    found = _detected(formula, deadline, complete) if group is None else _given(group)
    if not found.generators:
        posted = PostedBreak((), 0, 0, found.is_whole, found.shortfall, found.make_group)
        return FormulaBreak(posted, [], ())

    from symreduce.detection.planning._plan import plan_factors
    from symreduce.symmetry import describe_factors, factors_of

    deadline.begin("recovering the structure")
    plan = plan_factors(factors_of(found.generators, deadline), clause_guide(formula), budget, deadline)
    shortfall = found.shortfall or (None if deadline.remaining() else "the time limit ended the choice of the break")
    constraints, is_complete, interrupted = plan.constraints, plan.complete, False
    if complete or (not is_complete and budget is None and _is_tiny(formula, plan) and deadline.remaining()):
        from symreduce.detection.completion._completion import complete_for_model

        shown = None if group is None else range(1, group.degree + 1)
        effort = {} if complete else _BRIEFLY
        completion = complete_for_model(formula, plan, deadline, shown=shown, **effort)
        constraints = completion.planned + completion.constraints
        is_complete, interrupted = completion.complete, completion.interrupted
        shortfall = shortfall or (completion.shortfall if complete or interrupted else None)
    clauses, top = break_clauses(constraints, formula.variable_count)
    if clauses and formula.projection is not None:
        warnings.warn(
            "a break changes a model count: it keeps every class of projected models, but not every model",
            ModelCountWarning,
            stacklevel=3,
        )
    structure = tuple(describe_factors(plan.factors))
    new_variables = top - formula.variable_count
    posted = PostedBreak(
        structure, len(constraints), new_variables, is_complete and found.is_whole, shortfall, found.make_group
    )
    return FormulaBreak(posted, clauses, plan.literals, interrupted)


def _is_tiny(formula: Formula, plan: "Plan") -> bool:
    return formula.clause_count <= _TINY_CLAUSES and len(plan.literals) <= _TINY_VARIABLES


def _detected(formula: Formula, deadline: Deadline, complete: bool) -> _Symmetries:
    is_used = np.zeros(formula.variable_count + 1, bool)
    is_used[abs(formula.literals)] = True
    unused = complete or formula.variable_count - np.count_nonzero(is_used) <= _MOST_UNUSED_FIXED
    with deadline.within(_DETECTION_SHARE):
        detection = detect_symmetry(formula, deadline, unused=bool(unused))
    return _Symmetries(
        detection.generators, lambda: detection.group, bool(unused) and detection.complete, detection.shortfall
    )


def _given(group: Group) -> _Symmetries:
    from symreduce.symmetry import signed_generators

    return _Symmetries(signed_generators(group), lambda: group, True, None)
