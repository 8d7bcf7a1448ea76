"""The public `break_symmetry`."""

from __future__ import annotations

import os
from contextlib import suppress
from dataclasses import replace
from functools import partial
from typing import TYPE_CHECKING, Any, Literal

from symreduce._core import (
    DEFAULT_TIME_LIMIT,
    Deadline,
    InputError,
    OutOfTime,
    Progress,
    check_writable,
    rare_collections,
    whole_number,
    write_chunks,
)
from symreduce.api._driver import Interrupted, Request, nothing_found
from symreduce.api._posted import PostedBreak
from symreduce.detection import MAX_UNUSED_VARIABLES, Detection
from symreduce.systems import paths_of

if TYPE_CHECKING:
    from symreduce.api._hints import HintMove
    from symreduce.api._proving import Proving
    from symreduce.breaks import Source
    from symreduce.planning import Plan

# The rest of the time is for the structure, without which a break is far weaker, and for posting.
_DETECTION_SHARE = 0.7
_CHECKING_SHARE = 0.1
_PLANNING_SHARE = 0.8
# Fixing variables that no clause mentions helps no solver, so by default only a few are worth their units.
_MOST_UNUSED_FIXED = 1000


def break_symmetry(
    model: Any,
    *,
    output: str | os.PathLike[str] | None = None,
    symmetry: Source | None = None,
    variables: Any = None,
    distinct: Any = None,
    pin: Any = None,
    pool: Any = None,
    keep: Literal["classes", "answer"] = "classes",
    proof: str | os.PathLike[str] | None = None,
    complete: bool = False,
    budget: int | None = None,
    time_limit: float | None = DEFAULT_TIME_LIMIT,
    progress: Progress | None = None,
) -> PostedBreak:
    """Find a model's group, and add constraints that keep few solutions of each class, but at least one.

    The optimum stays the same. An object is changed in place, and after an error or Ctrl-C it is unchanged. Call this
    last, since a later constraint, objective or assumption need not share the symmetry, or `pin` what that will use.

    Parameters
    ----------
    model
        A CP-SAT or CPMpy model, a PySAT CNF or WCNF, or a list of clauses; or the path of a DIMACS file, a saved CP-SAT
        model, or a FlatZinc or MiniZinc file; or a list of a MiniZinc model's path and those of its data.
    output : path, optional
        Where a model from a file is written with its break, in the format that was read. ``"-"`` is standard output.
    symmetry : group, optional
        The group to break, instead of detecting it. It is checked for a tenth of the time limit.
    variables : list, nested list, array or dict, optional
        The variables on which `symmetry` acts. In a file they are by default the first ones. Without `symmetry`, they
        are those that tell solutions apart.
    distinct : list, optional
        Each item, a variable or a list of them, is mapped to itself. Its values may still be renamed.
    pin : list, optional
        No symmetry changes these variables' values.
    pool : pysat.formula.IDPool, optional
        For a PySAT formula, the pool from which new variables take their numbers. Else they follow the highest in use.
    keep : {"classes", "answer"}
        Keep a solution of every class, or only satisfiability and the optimum, which allows a stronger break. Either
        way, a solution of the result solves the original model.
    proof : path, optional
        For a CNF, where a proof of the break is written: in DSR if the name ends in ``.sr``, and for VeriPB if it ends
        in ``.pbp``. What that format cannot express is left out of the break, and the result's notes say so.
    complete : bool
        Keep exactly one solution of each class. This takes a search through the solutions.
    budget : int, optional
        Post at most this many lex constraints.
    time_limit : float or None
        Seconds for the whole call. The symmetry that was found in time is broken.
    progress : callable, optional
        Is called with a stage's name, the work done, and the total or None.

    Raises
    ------
    InputError
        If the model is of another kind or cannot be read, or `symmetry` is shown to be none.

    Warns
    -----
    UnprovedSymmetryWarning
        If the check of `symmetry` was undecided.
    ModelCountWarning
        If a formula says that its models are to be counted.

    Examples
    --------
    >>> clauses = [[1, 2, 3], [-1, -2], [-1, -3], [-2, -3]]
    >>> print(break_symmetry(clauses))
    symmetry: 3 interchangeable variables
    added 2 constraints and 0 variables, which keep exactly one solution of each class
    >>> clauses[4:]
    [[-1, 2], [-2, 3]]
    """
    deadline = Deadline(time_limit, progress)
    budget = None if budget is None else whole_number("the budget", budget)
    if keep not in ("classes", "answer"):
        raise InputError(f'keep must be "classes" or "answer", not {keep!r}')
    if complete and keep == "answer":
        raise InputError("a complete break keeps a solution of each class, so it cannot keep only the answer")
    if complete and budget is not None:
        raise InputError("a complete break takes as many constraints as it needs, so it cannot have a budget")
    if output is not None and paths_of(model) is None:
        raise InputError("output is for a model that comes from a file. An object is changed in place")
    if output is not None and output != "-":
        check_writable(output)
    proving = None
    if proof is not None:
        from symreduce.api._proving import Proving

        proving = Proving(proof, model, output)
    with rare_collections():
        request = Request(model, deadline, symmetry, variables, distinct, pin)
        request.reading.check_changeable(output)
        if pool is not None:
            request.reading.take_numbers_from(pool)
        if complete:
            request.reading.check_listable()
        if proving:
            proving.begin(request)
        result, interrupted = None, False
        if keep == "answer" and request.reading.has_numbered_variables:
            from symreduce.api._answer import break_for_answer

            result = break_for_answer(request, budget, proving)
        if result is None:
            result, interrupted = _broken(request, keep == "answer", complete, budget, proving)
    if output is not None:
        write_chunks(output, request.reading.chunks(output))
    if interrupted:
        raise Interrupted(result)
    return result


def _broken(
    request: Request, keeps_answer: bool, complete: bool, budget: int | None, proving: Proving | None
) -> tuple[PostedBreak, bool]:
    """Plan and post the break. The result also says whether Ctrl-C cut a file's completion short."""
    reading, deadline = request.reading, request.deadline
    found = _group_to_break(request, complete)
    found = proving.group(found) if proving else found
    move = _hint_move(request, found)
    found = found if move is None else move.found
    notes = [] if move is None else move.notes(is_moved=False)
    plan, shortfall, interrupted, dominant = None, None, False, None
    if found.generators:
        with deadline.within(_PLANNING_SHARE):
            plan, shortfall, interrupted = _planned(request, found, move, complete, budget, proving)
    if interrupted and not reading.is_file:
        raise KeyboardInterrupt
    if keeps_answer and found.model.cost is not None and (dominant := _dominant(request, found, plan, budget)):
        found, plan, move = dominant
    if plan is None:
        notes += proving.end() if proving else ()
        return PostedBreak(request, found, None, 0, found.shortfall, notes, is_whole=not notes), False
    from symreduce.planning import sparing

    plan, hint = plan if complete else sparing(plan, deadline), None
    if move is not None:
        count, (plan, hint) = plan.constraint_count, move.moved(plan)
        notes = move.notes(is_moved=hint is not None)
        shortfall = shortfall or (
            "the time limit ended the moving of the hints" if plan.constraint_count < count else None
        )
    plan = proving.provable(plan, budget) if proving else plan
    added, unproved = reading.add(plan, hint), proving.end() if proving else []
    notes += unproved
    is_whole = not unproved and (move is None or not move.is_narrowed)
    shortfall = found.shortfall or shortfall
    return PostedBreak(
        request, found, plan, added, shortfall, notes, is_whole=is_whole, keeps_classes=dominant is None
    ), interrupted


def _dominant(
    request: Request, found: Detection, plan: Plan | None, budget: int | None
) -> tuple[Detection, Plan, HintMove | None] | None:
    """Return a break that uses dominance, unless the user has named the group or has hints that cannot follow it."""
    from symreduce.api._dominance import with_dominance

    if request.group is not None or (stronger := with_dominance(request, found, plan, budget)) is None:
        return None
    move = _hint_move(request, stronger[0])
    return None if move is not None and (move.is_narrowed or move.leading) else (*stronger, move)


def _group_to_break(request: Request, complete: bool) -> Detection:
    deadline, found = request.deadline, nothing_found(OutOfTime())
    if request.group is not None:
        with suppress(OutOfTime):
            found = request.given(_CHECKING_SHARE * deadline.remaining())
        return found
    few = _MOST_UNUSED_FIXED * request.reading.has_numbered_variables
    with deadline.within(_DETECTION_SHARE):
        found = request.detected(is_hurried=not complete, most_unused=MAX_UNUSED_VARIABLES if complete else few)
    return found


def _hint_move(request: Request, found: Detection) -> HintMove | None:
    if not found.generators or (hint := request.reading.hint(found.model)) is None:
        return None
    from symreduce.api._hints import HintMove

    return HintMove(request, found, hint)


def _planned(
    request: Request,
    found: Detection,
    move: HintMove | None,
    complete: bool,
    budget: int | None,
    proving: Proving | None,
) -> tuple[Plan, str | None, bool]:
    """Return the plan, why it is weaker than it might be, and whether Ctrl-C is the cause, however late it is."""
    from symreduce.planning import plan_break

    deadline, hinted = request.deadline, None if move is None else move.leading
    model = found.model
    if proving and complete and model.shown is not None:
        # A proof needs elements that move whole assignments, and not just the variables that are shown.
        model, hinted = replace(model, shown=None), model.shown
    make_plan = partial(plan_break, model, found.generators, deadline, budget=budget, is_exact=complete, hinted=hinted)
    plan = proving.planned(found, make_plan) if proving and not complete else make_plan(may_thin=not complete)
    plan = plan if model is found.model else replace(plan, model=found.model)
    shortfall = None if deadline.remaining() else "the time limit ended the choice of the break"
    if not complete and (shortfall or plan.complete or budget is not None or not plan.is_tiny):
        return plan, shortfall, False
    from symreduce.planning import completed

    result = completed(plan, partial(request.reading.listing_solver, plan.model), deadline, is_brief=not complete)
    return result.plan, result.shortfall if complete or result.interrupted else None, result.interrupted
