"""Add a break to the user's own model."""

from collections.abc import Iterable
from typing import Any

from symreduce._core import Deadline, InputError, Progress, warn_if_wider
from symreduce._reduce import reduced
from symreduce.breaks import Break, LexSet, Source, flat_variables, load_any
from symreduce.encoding import Domain
from symreduce.models.adapters._pysat import PySat
from symreduce.models.adapters._registry import backend_of
from symreduce.reduction import Reduction


def post(
    model: Any,
    variables: Iterable[Any],
    source: Source,
    *,
    domain: int | None = None,
    budget: int | None = None,
    pool: Any = None,
    progress: Progress | None = None,
) -> LexSet | Break:
    """Add a symmetry break to an OR-Tools CP-SAT model, a CPMpy model or a PySAT formula.

    The variables determine every auxiliary variable that this adds, so solution counts stay exact.

    Parameters
    ----------
    model
        A ``CpModel``; a CPMpy ``Model`` or solver; a PySAT ``CNF``, ``WCNF`` or ``Solver``, or a list of clauses.
    variables : list, nested list or numpy array
        The model's variables by point, read row by row. Constants and repeats are allowed. For PySAT, each is a
        literal, ``True`` or ``False``, or a dict from values to literals of which the formula makes exactly one true.
    source
        A `LexSet`, a `Break` or a `Reduction`, which is posted as it is; or anything that `load` takes, which is
        reduced first.
    domain, budget : int, optional
        Passed on to `reduce`: the number of values, and the most constraints to post.
    pool : pysat.formula.IDPool, optional
        Where to take new SAT variables from. Without it they follow the highest one in use.
    progress : callable, optional
        Passed on to `reduce`.

    Returns
    -------
    LexSet or Break
        What was posted.

    Raises
    ------
    InputError
        If the model is of another kind, or the variables are not its own or not as many as the source has, or not
        in the shape of its matrix. The model is then unchanged, as it is after Ctrl-C during the reduction.
    LimitError
        If an encoding that lists the values meets more than 1,000: any in PySAT, and any ordering but lex.

    Warns
    -----
    IncompleteBreakWarning
        If the break records a domain size and the variables take more values between them.

    Examples
    --------
    >>> formula = [[1, 2, 3]]
    >>> post(formula, [1, 2, 3], "symmetric:3")
    <LexSet on 3 variables: ...>
    """
    backend = backend_of(model)
    if pool is not None:
        if not isinstance(backend, PySat) or not hasattr(pool, "id"):
            raise InputError("pool must be a PySAT IDPool, and goes only with a PySAT formula")
        backend = PySat(pool)
    given = source.constraints if isinstance(source, Reduction) else source
    loaded = load_any(given)
    asks_for_reduction = domain is not None or budget is not None
    if isinstance(loaded, Break) and asks_for_reduction:
        raise InputError("domain and budget apply to what is reduced, and a Break is posted as it is")
    flat = flat_variables(variables, loaded.description)
    values = Domain.union(backend.domains(model, flat)).size
    if isinstance(loaded, Break) or (isinstance(loaded, LexSet) and loaded is given and not asks_for_reduction):
        constraints = loaded
    else:
        constraints = reduced(loaded, Deadline(None, progress), domain, budget)
    warn_if_wider(constraints.domain, values, stacklevel=2)
    backend.post(model, flat, constraints, Deadline())
    return constraints
