"""The public `check_symmetry`."""

from contextlib import suppress
from typing import Any

from symreduce._core import Deadline, InputError, OutOfTime, Progress
from symreduce.api._driver import Request
from symreduce.breaks import Source, load_group
from symreduce.checking import SymmetryCheck, check_group


def check_symmetry(
    model: Any, variables: Any, source: Source, *, time_limit: float | None = 10, progress: Progress | None = None
) -> SymmetryCheck:
    """Prove or refute that a group maps each solution of a model to a solution with the same objective value.

    The group acts on the given variables only. The model's other variables, such as counters, may take any values
    in the image. The model is left as it is.

    Parameters
    ----------
    model, variables
        As `post` or `break_symmetry` takes them. For a file, None stands for its first variables. If those are all
        of a formula's, the ones that `find_symmetry` calls auxiliary may take any values too.
    source
        A group, in any form that `load` takes.
    time_limit : float, optional
        Seconds, after which the verdict is "unknown".
    progress : callable, optional
        Is called with a stage's name, the work done, and the total or None.

    Returns
    -------
    SymmetryCheck
        "proved", "refuted" with a solution and its image, or "unknown".

    Raises
    ------
    InputError
        If the source is a constraint set, or the variables do not fit it or the model.

    Examples
    --------
    >>> check_symmetry([[1, 2, 3]], [1, 2, 3], "symmetric:3").verdict
    'proved'
    >>> print(check_symmetry([[1], [-2]], [1, 2], "symmetric:2"))
    refuted: the group maps the solution [1, 0] to [0, 1], which is no solution
    """
    deadline, group = Deadline(time_limit, progress), load_group(source, "checking a symmetry")
    request = Request(model, deadline, group, variables)
    check = check_group(request.subject(deadline), request.group or group, deadline)
    is_whole_formula = variables is None and request.reading.has_numbered_variables
    # What has native cardinality constraints cannot be lifted.
    with suppress(OutOfTime, InputError):
        if check.verdict == "refuted" and is_whole_formula and request.as_lifted(request.reading.neutral(deadline)):
            return SymmetryCheck("proved", "every generator keeps the solutions on all but the auxiliary variables")
    return check
