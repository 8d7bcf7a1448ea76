"""Break a model's symmetry in place."""

from typing import Any

from symreduce._core import DEFAULT_TIME_LIMIT, Deadline, InputError, Progress
from symreduce.detection._break_result import PostedBreak


def break_symmetry(
    model: Any,
    *,
    complete: bool = False,
    budget: int | None = None,
    time_limit: float | None = DEFAULT_TIME_LIMIT,
    progress: Progress | None = None,
) -> PostedBreak:
    """To break a model's symmetry is to add constraints that keep few solutions of each class, but at least one.

    This finds the group and adds its break to the model in place. The optimum stays the same. After an error or Ctrl-C
    the model is unchanged. Call it last: later clauses or assumptions need not share the symmetry.

    Parameters
    ----------
    model : PySAT CNF or WCNF, list of clauses, CP-SAT CpModel or CPMpy Model
    complete : bool
        Keep exactly one solution of each class. This takes a search through the solutions.
    budget : int, optional
        Post at most this many lex constraints.
    time_limit : float or None
        Seconds after which the symmetry that was found so far is broken.
    progress : callable, optional
        Is called with a stage's name, the work done, and the total or None.

    Raises
    ------
    InputError
        If the model is of another kind, or is a formula with constraints that are not clauses.

    Examples
    --------
    >>> clauses = [[1, 2, 3], [-1, -2], [-1, -3], [-2, -3]]
    >>> print(break_symmetry(clauses))
    symmetry: 3 interchangeable variables
    added 2 constraints and 0 variables, which keep exactly one solution of each class
    >>> clauses[4:]
    [[-1, 2], [-2, 3]]
    """
    from symreduce.detection.formulas._break import formula_break
    from symreduce.models import is_constraint_model, pysat_formula

    deadline = Deadline(time_limit, progress)
    if is_constraint_model(model):
        from symreduce.detection.constraint_models._break import break_model

        return break_model(model, deadline, complete=complete, budget=budget)
    if isinstance(model, tuple):
        raise InputError("the break is added in place, so give the clauses as a list and not as a tuple")
    formula = pysat_formula(model)
    result = formula_break(formula, deadline, budget=budget, complete=complete)
    if result.interrupted:
        raise KeyboardInterrupt
    _extend(model, list(map(list, result.clauses)), formula.variable_count + result.posted.new_variables)
    return result.posted


def _extend(model: Any, clauses: list[list[int]], top: int) -> None:
    if isinstance(model, list):
        model += clauses
    elif clauses:
        own, old_top = model.hard if hasattr(model, "hard") else model.clauses, model.nv
        count = len(own)
        try:
            own += clauses
            model.nv = top
        except BaseException:
            del own[count:]
            model.nv = old_top
            raise
