"""The public `find_symmetry`."""

import warnings
from collections.abc import Callable
from dataclasses import replace
from functools import partial
from typing import Any

from symreduce._core import STOPS, Deadline, Progress, SymreduceWarning, rare_collections
from symreduce.api._driver import Request
from symreduce.api._model_group import ModelGroup
from symreduce.detection import Detection, detect, find_group
from symreduce.model import NeutralModel, unknown_text

# A group that maps values has a point for each value of each variable, also of those that it leaves alone.
_MOST_POINTS = 5_000_000


class PartialSymmetryWarning(SymreduceWarning):
    """The detected group holds only true symmetries, but the model may have more, as when detection stopped early."""


def find_symmetry(
    model: Any,
    *,
    distinct: Any = None,
    pin: Any = None,
    time_limit: float | None = None,
    progress: Progress | None = None,
) -> ModelGroup:
    """Return the group of the maps of variables and values that keep a model's constraints as they are.

    The group also keeps the objective, the weights of soft clauses, and the set of projected variables. For a formula,
    ``x1`` is the DIMACS variable 1. Every generator has been checked against the constraints, or proved by a solver.

    Parameters
    ----------
    model, distinct, pin
        As `break_symmetry` takes them.
    time_limit : float, optional
        Seconds for the call. The model is read to its end all the same.
    progress : callable, optional
        Is called with a stage's name, the work done, and the total or None.

    Returns
    -------
    Group
        Its further method ``report("text")`` or ``report("json")`` returns what ``symreduce detect`` prints.

    Warns
    -----
    PartialSymmetryWarning
        If the result may be only a subgroup, as when the time limit or Ctrl-C ended the search.

    Raises
    ------
    InputError
        If the model is of another kind, or a formula holds constraints that are not clauses.

    Examples
    --------
    >>> find_symmetry([[1, 2, 3], [-1, -2, -3]]).order
    12
    >>> find_symmetry([[1, 2, 3], [-1, -2, -3]], pin=[1]).order
    2
    """
    deadline = Deadline(time_limit, progress)
    with rare_collections():
        request = Request(model, deadline, distinct=distinct, pin=pin)
        plain = request.neutral(deadline.without_limit())
        found = request.with_guesses(partial(_largest, plain, deadline))
    if reasons := "; ".join(filter(None, [found.shortfall, unknown_text(found.model.unknown)])):
        warnings.warn(f"the model may have more symmetry: {reasons}", PartialSymmetryWarning, stacklevel=2)
    return ModelGroup(found, deadline, plain)


def _largest(plain: NeutralModel, deadline: Deadline) -> Detection:
    """Return the group on all the variables, unless leaving out defined ones shows more."""
    found = _within_points(partial(find_group, plain, deadline, stops=STOPS))
    if found.model.definitions and not plain.definitions and plain.shown is None and not found.shortfall:
        whole = _within_points(partial(detect, plain, deadline, stops=STOPS))
        return whole if whole.order >= found.order else replace(found, interrupted=whole.interrupted)
    return found


def _within_points(search: Callable[..., Detection]) -> Detection:
    found = search()
    if found.model.formula is not None or found.interrupted:
        return found
    description = ModelGroup(found).description
    if description.sizes is None or sum(description.sizes) <= _MOST_POINTS:
        return found
    found = search(maps_values=False)
    reason = f"a group that maps values cannot have variables with more than {_MOST_POINTS:,} values in all"
    return replace(found, shortfall=found.shortfall or reason)
