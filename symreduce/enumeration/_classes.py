"""The public `classes`."""

import os
import warnings
from collections.abc import Callable, Iterator
from typing import TYPE_CHECKING, Any

from symreduce._core import Deadline, InputError, OutOfTime, Progress, thread_count
from symreduce._core._warnings import SymreduceWarning
from symreduce.breaks import Source, flat_variables, load_group
from symreduce.enumeration._report import class_count

if TYPE_CHECKING:
    from symreduce.enumeration._listing import Listing
    from symreduce.enumeration._problem import Problem

Solution = tuple[int, ...]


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
    threads: int | None = 1,
    scheduler: str | None = None,
    checkpoint: str | os.PathLike[str] | None = None,
    progress: Progress | None = None,
) -> Iterator[Solution]:
    """A class is a set of solutions that the model's symmetries turn into one another. This yields one of each.

    Solutions that agree on `variables` count as one. Without a `source`, the group is that of the detected symmetries
    which keep `variables` among themselves. The model is not changed, and memory does not grow with the yield.

    Parameters
    ----------
    model : PySAT CNF or WCNF, list of clauses, or path of a DIMACS file
        The solutions of a WCNF are those of its hard clauses.
    variables : list, nested list or array, optional
        Each is a literal, or a dict from an integer's values to the literals that stand for them. By default they are
        the first variables, as many as `source` has, or else those of the model's projection, or else all.
    source : group, optional
        The group to use, acting on `variables` by position. It is tested with `check_symmetry`.
    time_limit : float, optional
        Seconds from this call until the listing ends.
    threads : int or None
        The number of cores; None means all.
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

    deadline, count = Deadline(time_limit, progress), thread_count(threads)
    if scheduler is not None and threads != 1:
        raise InputError("threads counts local cores; with a scheduler the cluster decides")
    try:
        problem, read = _formula_problem(model, variables, source, deadline)
        listing = Listing(problem, deadline, threads=count, scheduler=scheduler, checkpoint=checkpoint)
    except OutOfTime:
        _warn_of_lower_bound(0)
        return iter(())
    return _solutions(listing, read)


def _formula_problem(
    model: Any, variables: Any, source: Source | None, deadline: Deadline
) -> tuple["Problem", Callable[[Solution], Solution]]:
    """The problem, and the function from the values of its shown variables to those of the user's."""
    from dataclasses import replace

    from symreduce.enumeration import _formula_classes as formulas
    from symreduce.enumeration._terms import listed_variables, on_literals, reader_of, shown_by, terms_of
    from symreduce.formats._dimacs_reader import read_dimacs
    from symreduce.models._pysat_formula import pysat_formula

    formula = read_dimacs(model, deadline) if isinstance(model, str | os.PathLike) else pysat_formula(model)
    group = None if source is None else load_group(source, "listing classes")
    if variables is None and group is None:
        return formulas.detected_problem(formula, formulas.default_shown(formula), deadline), tuple
    if variables is None and group is not None:
        variables = formulas.first_variables(formula, group)
    flat = listed_variables(variables) if group is None else flat_variables(variables, group.description)
    terms = terms_of(flat)
    shown = shown_by(terms)
    formula = replace(formula, variable_count=max([formula.variable_count, *shown]))
    if group is None:
        return formulas.detected_problem(formula, shown, deadline), reader_of(terms)
    generators = on_literals(group, terms)
    if not formulas.is_proved(formula, flat, group, deadline):
        warnings.warn(formulas.UNPROVED, UnprovedSymmetryWarning, stacklevel=3)
    return formulas.given_problem(formula, shown, generators, group, deadline), reader_of(terms)


def _solutions(listing: "Listing", read: Callable[[Solution], Solution]) -> Iterator[Solution]:
    yield from map(read, listing)
    if isinstance(listing.stop, KeyboardInterrupt):
        raise listing.stop
    if listing.stop is not None:
        _warn_of_lower_bound(listing.count)


def _warn_of_lower_bound(count: int) -> None:
    message = f"the time limit ended the search after {class_count(count)}, which is a lower bound"
    warnings.warn(message, LowerBoundWarning, stacklevel=3)
