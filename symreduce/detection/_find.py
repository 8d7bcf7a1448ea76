"""A model's group."""

import os
import warnings
from typing import Any

from symreduce._core import STOPS, Deadline, Progress, SymreduceWarning, checked_time_limit
from symreduce.symmetry import Group


class PartialSymmetryWarning(SymreduceWarning):
    """Detection stopped early. The group holds only true symmetries, but the model may have more."""


def find_symmetry(model: Any, *, time_limit: float | None = None, progress: Progress | None = None) -> Group:
    """The syntactic symmetry group of a model permutes its variables and values so that its constraints stay the same.

    The group also keeps the objective, the weights of soft clauses, and the set of projected variables. For a formula,
    ``x1`` is the DIMACS variable 1. Every generator has been checked against the constraints.

    Parameters
    ----------
    model : PySAT CNF or WCNF, list of clauses, path, CP-SAT model or CPMpy model
        A path names a DIMACS CNF or WCNF file, which may be compressed.
    time_limit : float, optional
        Seconds for the search, which starts once the model is read.
    progress : callable, optional
        Is called with a stage's name, the work done, and the total or None.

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
    """
    from symreduce.models import is_constraint_model

    checked_time_limit(time_limit)
    if is_constraint_model(model):
        from symreduce.detection.constraint_models._find import find_model_symmetry

        group, shortfall = find_model_symmetry(model, time_limit, progress)
    else:
        group, shortfall = _find_formula_symmetry(model, time_limit, progress)
    if shortfall is not None:
        warnings.warn(f"the model may have more symmetry: {shortfall}", PartialSymmetryWarning, stacklevel=2)
    return group


def _find_formula_symmetry(model: Any, time_limit: float | None, progress: Progress | None) -> tuple[Group, str | None]:
    from symreduce.detection.formulas._symmetry import detect_symmetry
    from symreduce.formats import read_dimacs
    from symreduce.models import pysat_formula

    is_path = isinstance(model, str | os.PathLike)
    formula = read_dimacs(model, Deadline(None, progress)) if is_path else pysat_formula(model)
    found = detect_symmetry(formula, Deadline(time_limit, progress), stops=STOPS)
    return found.group, found.shortfall
