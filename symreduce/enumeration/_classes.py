"""The public `classes`."""

import math
import os
import warnings
from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from typing import TYPE_CHECKING, Any

from symreduce._core import (
    Deadline,
    InputError,
    OutOfTime,
    Progress,
    SymreduceWarning,
    checked_time_limit,
    thread_count,
)
from symreduce.breaks import Source, flat_variables, load_group
from symreduce.detection import CHECK_SECONDS, UNPROVED, is_proved
from symreduce.enumeration._report import class_count
from symreduce.enumeration._terms import listed_variables, on_literals, reader_of, shown_by, terms_of
from symreduce.symmetry import Group

if TYPE_CHECKING:
    from symreduce.enumeration._listing import Listing
    from symreduce.enumeration._problem import Problem

Solution = tuple[int, ...]
# Refuses a group that is no symmetry of these variables of a model, and warns if it cannot tell.
Check = Callable[[Any, Sequence[Any], Group], None]


class LowerBoundWarning(SymreduceWarning):
    """The time limit ended a listing of classes, so the model may have more."""


class UnprovedSymmetryWarning(SymreduceWarning):
    """Classes are listed under a given group that was neither proved nor refuted. If it is wrong, some are lost."""


def classes(
    model: Any,
    variables: Any = None,
    source: Source | None = None,
    *,
    time_limit: float | None = None,
    check_time: float | None = CHECK_SECONDS,
    threads: int | None = 1,
    scheduler: str | None = None,
    checkpoint: str | os.PathLike[str] | None = None,
    progress: Progress | None = None,
) -> Iterator[Solution]:
    """A class is a set of solutions that the model's symmetries turn into one another. This yields one of each.

    Solutions that agree on `variables` count as one. Without a `source`, the group is that of the detected symmetries
    which keep `variables` among themselves. The model is not changed. For a formula, memory stays bounded.

    Parameters
    ----------
    model : PySAT CNF or WCNF, list of clauses, path of a DIMACS file, or CP-SAT or CPMpy model
        The solutions of a WCNF are those of its hard clauses.
    variables : list, nested list or array, optional
        As `post` takes them. By default they are all variables. In a formula they are the first ones if there is a
        `source`, and otherwise those of its projection if it has one.
    source : group, optional
        The group to use, acting on `variables` by position. It is tested with `check_symmetry`.
    time_limit : float, optional
        Seconds from this call until the listing ends.
    check_time : float or None
        Seconds for the test of `source`.
    threads : int or None
        The number of cores for a SAT formula; None means all.
    scheduler : str, optional
        The address of a dask.distributed scheduler to run on instead. Its workers need symreduce.
    checkpoint : path, optional
        A file in which finished parts are saved. A later call yields their classes from it, and searches the rest.
    progress : callable, optional
        Is called with a stage's name, the work done, and the total or None.

    Yields
    ------
    tuple of int
        The values of `variables`, row by row. A literal has the value 1 if it is true. The order may vary between runs.

    Warns
    -----
    LowerBoundWarning
        If the time limit ended the listing.
    UnprovedSymmetryWarning
        If the check of `source` was undecided.

    Raises
    ------
    InputError
        If `source` is shown to be no symmetry of the model, or the checkpoint is some other file.
    LimitError
        If one independent part of the group moves too many variables.

    Examples
    --------
    >>> sorted(map(sum, classes([[1, 2, 3]], [1, 2, 3])))
    [1, 2, 3]
    """
    from symreduce.enumeration._listing import Listing
    from symreduce.models import is_constraint_model

    deadline, count = Deadline(time_limit, progress), thread_count(threads)
    if scheduler is not None and threads != 1:
        raise InputError("threads counts local cores; with a scheduler the cluster decides")
    checked_time_limit(check_time)
    group = None if source is None else load_group(source, "listing classes")
    flat = None
    if variables is not None:
        flat = listed_variables(variables) if group is None else flat_variables(variables, group.description)

    def check(checked: Any, items: Sequence[Any], given: Group) -> None:
        if not is_proved(checked, items, given, check_time or math.inf, deadline):
            warnings.warn(UNPROVED, UnprovedSymmetryWarning, stacklevel=4)

    try:
        if is_constraint_model(model):
            if scheduler is not None or checkpoint is not None:
                raise InputError("only a SAT formula's classes can be listed with a scheduler or a checkpoint")
            return _until_stopped(_of_constraint_model(model, flat, group, check, deadline))
        problem, read = _formula_problem(model, flat, group, check, deadline)
        listing = Listing(problem, deadline, threads=count, scheduler=scheduler, checkpoint=checkpoint)
    except OutOfTime:
        _warn_of_lower_bound(0)
        return iter(())
    return _until_stopped(_of_listing(listing, read))


def _formula_problem(
    model: Any, flat: Sequence[Any] | None, group: Group | None, check: Check, deadline: Deadline
) -> tuple["Problem", Callable[[Solution], Solution]]:
    """The problem, and the function from the values of its shown variables to those of the user's."""
    from symreduce.detection import first_variables
    from symreduce.enumeration import _formula_classes as formulas
    from symreduce.formats import read_dimacs
    from symreduce.models import pysat_formula

    formula = read_dimacs(model, deadline) if isinstance(model, str | os.PathLike) else pysat_formula(model)
    if flat is None:
        if group is None:
            return formulas.detected_problem(formula, formulas.default_shown(formula), deadline), tuple
        flat = first_variables(formula, group)
    terms = terms_of(flat)
    shown = shown_by(terms)
    formula = replace(formula, variable_count=max([formula.variable_count, *shown]), projection=None)
    if group is None:
        return formulas.detected_problem(formula, shown, deadline), reader_of(terms)
    generators = on_literals(group, terms)
    check(formula, flat, group)
    return formulas.given_problem(formula, shown, generators, group, deadline), reader_of(terms)


def _of_constraint_model(
    model: Any, flat: Sequence[Any] | None, group: Group | None, check: Check, deadline: Deadline
) -> Iterator[Solution]:
    from symreduce.enumeration._model_classes import model_classes

    if group is not None:
        if flat is None:
            raise InputError("a group needs the model's variables on which it acts: classes(model, variables, source)")
        check(model, flat, group)
    return model_classes(model, flat, group, deadline)


def _of_listing(listing: "Listing", read: Callable[[Solution], Solution]) -> Iterator[Solution]:
    yield from map(read, listing)
    if listing.stop is not None:
        raise listing.stop


def _until_stopped(solutions: Iterator[Solution]) -> Iterator[Solution]:
    count = 0
    try:
        for solution in solutions:
            count += 1
            yield solution
    except OutOfTime:
        _warn_of_lower_bound(count)


def _warn_of_lower_bound(count: int) -> None:
    message = f"the time limit ended the search after {class_count(count)}, which is a lower bound"
    warnings.warn(message, LowerBoundWarning, stacklevel=3)
