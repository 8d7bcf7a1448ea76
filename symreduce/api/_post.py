"""Add a break to the user's own model."""

import warnings
from collections.abc import Iterable
from dataclasses import replace
from typing import Any

from symreduce._core import Deadline, InputError, NotASymmetryWarning, Progress
from symreduce._reduce import reduced
from symreduce.api._rows import as_rows, row_booleans
from symreduce.api._values import (
    BreakScope,
    check_values,
    domain_for,
    refuse_only_constants,
    refuse_unmatched_domains,
    scales_of,
)
from symreduce.api.losses._claims import Claim, claim_of
from symreduce.api.losses._history import remember
from symreduce.api.losses._search import evidence_of_loss
from symreduce.breaks import (
    Break,
    LexSet,
    Source,
    flat_variables,
    load,
    load_any,
    renamed,
)
from symreduce.reduction import Reduction
from symreduce.symmetry import Group
from symreduce.systems import Sat, System, system_of


def post(
    model: Any,
    variables: Iterable[Any],
    source: Source,
    *,
    domain: int | None = None,
    budget: int | None = None,
    pool: Any = None,
    progress: Progress | None = None,
    degree: int | None = None,
    interchangeable: int | None = None,
    check: bool = True,
) -> LexSet | Break:
    """Add a symmetry break to an OR-Tools CP-SAT model, a CPMpy model or a PySAT formula.

    The variables determine every auxiliary variable that this adds, so solution counts stay exact.

    Parameters
    ----------
    model
        A ``CpModel``; a CPMpy ``Model`` or solver; a PySAT formula, solver, ``RC2``, ``LBX``, ``MCSls`` or
        ``Processor``, or a list of clauses.
    variables : dict, list, nested list, array, DataFrame or Series
        The model's variables by name, node, edge or cell, or else by point, read row by row. The edges of ``graph:N``
        may also be a triangle or a square matrix. Constants and repeats are allowed. For PySAT, each is a literal,
        ``True`` or ``False``, or a dict from values to literals of which the formula makes exactly one true.
    source
        A `LexSet`, a `Break` or a `Reduction`, which is posted as it is; or anything that `load` takes, which is
        reduced first. Where it maps values, its 0, 1, ... stand for the variables' own values in ascending order.
    domain, budget : int, optional
        Passed on to `reduce`: the number of values, and the most constraints to post.
    pool : pysat.formula.IDPool, optional
        Where to take new SAT variables from. Without it they follow the highest one in use.
    progress : callable, optional
        Passed on to `reduce`.
    degree, interchangeable : int, optional
        Passed on to `load`: the number of variables, and the number of values that may be permuted at will.
    check : bool
        Spend a small share of a second on looking for a solution that the break loses.

    Returns
    -------
    LexSet or Break
        What was posted.

    Raises
    ------
    InputError
        If the model is of another kind, or the variables are not its own or not as many as the source has, or not
        in its shape, or have other values than it maps or puts in order. The model is then unchanged, as it is after
        Ctrl-C during the reduction.
    LimitError
        If an encoding that lists the values meets more than 1,000: any in PySAT, and any ordering but lex.

    Warns
    -----
    NotASymmetryWarning
        If the check finds evidence that the break loses solutions. No warning is no proof; see `check_symmetry`.
    IncompleteBreakWarning
        If the break records a domain size and the variables take more values between them.

    Examples
    --------
    >>> formula = [[1, 2, 3]]
    >>> post(formula, [1, 2, 3], "symmetric:3")
    <LexSet on 3 variables: ...>
    """
    system = _system(model, pool)
    given = source.constraints if isinstance(source, Reduction) else source
    loaded = load_any(given)
    asks_for_reduction = domain is not None or budget is not None
    if isinstance(loaded, Break) and asks_for_reduction:
        raise InputError("domain and budget apply to what is reduced, and a Break is posted as it is")
    is_ready = isinstance(loaded, Break) or (isinstance(loaded, LexSet) and loaded is given and not asks_for_reduction)
    loaded = _extended(loaded, degree, interchangeable)

    constraints = loaded if is_ready and not isinstance(loaded, Group) else None
    if (rows := as_rows(variables, loaded.description)) is not None and not isinstance(loaded, Break):
        # The Booleans change the model, so the reduction, which may be stopped, comes first.
        if constraints is None:
            constraints = reduced(loaded, Deadline(None, progress), domain_for(loaded, domain), budget)
        variables = row_booleans(system, model, rows, loaded.description)
    terms = flat_variables(variables, loaded.description)
    scope = BreakScope(loaded.description, terms, system.domains(model, terms))
    refuse_only_constants(terms, numbers_are_literals=isinstance(system, Sat))
    scales_of(scope)
    group = _group_behind(source, loaded)
    if check and group is not None:
        refuse_unmatched_domains(group, replace(scope, description=group.description))

    if constraints is None:
        assert not isinstance(loaded, Break)
        constraints = reduced(loaded, Deadline(None, progress), domain_for(loaded, domain), budget)
    check_values(constraints, scope, stacklevel=2)
    claim = None if group is None else Claim(group, is_whole=True)
    if check:
        claim = claim or claim_of(constraints, scope)
        if evidence := evidence_of_loss(model, scope, constraints, claim):
            warnings.warn(evidence, NotASymmetryWarning, stacklevel=2)
    start = len(system.constraints(model))
    system.post(model, terms, constraints, Deadline())
    remember(system, model, start, scope, claim)
    return constraints


def _system(model: Any, pool: Any) -> System:
    system = system_of(model)
    if pool is None:
        return system
    if not isinstance(system, Sat) or not hasattr(pool, "id"):
        raise InputError("pool must be a PySAT IDPool, and goes only with a PySAT formula")
    return Sat(pool)


def _extended(
    source: Group | LexSet | Break, degree: int | None, interchangeable: int | None
) -> Group | LexSet | Break:
    if not isinstance(source, Break):
        return load(source, degree=degree, interchangeable=interchangeable)
    if interchangeable is not None:
        raise InputError("interchangeable values extend a group; a break no longer has one")
    if degree is None:
        return source
    return renamed(source, load(LexSet(source.variables, []), degree=degree).variables)


def _group_behind(source: Source, loaded: Group | LexSet | Break) -> Group | None:
    """The group that was given, or that a `Reduction` was made from."""
    if isinstance(source, Reduction) and isinstance(source.source, Group):
        return source.source if source.source.degree == loaded.degree else renamed(source.source, loaded.variables)
    return loaded if isinstance(loaded, Group) else None
