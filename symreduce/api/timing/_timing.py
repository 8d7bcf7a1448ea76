"""Time several breaks of one symmetry against each other."""

import gc
import math
import os
import time
from collections.abc import Callable, Iterable, Mapping
from contextlib import suppress
from typing import Any

from symreduce._core import (
    Deadline,
    InputError,
    LimitError,
    OutOfTime,
    Progress,
    checked_time_limit,
    whole_number,
)
from symreduce.api._rows import as_rows, row_booleans
from symreduce.api._values import BreakScope, check_values, domain_for, refuse_only_constants, refuse_unmatched_domains
from symreduce.api.timing._contenders import Contender, contenders
from symreduce.api.timing._result import CountMismatchError, TimedBreak, TimedRun, Timing
from symreduce.breaks import AnyBreak, LexSet, Source, flat_variables, load
from symreduce.encoding import Domain
from symreduce.symmetry import Group, count_classes
from symreduce.systems import MiniZinc, MiniZincModel, RunOptions, Sat, SolverRun, System, system_named, system_of

ModelFactory = Callable[[], tuple[Any, Any]]

_MAX_ORDER_FOR_BURNSIDE = 1_000_000
_MAX_VALUES = 10**9
_SEEDS = 2 * 10**9


def time_breaks(
    source: Source,
    *,
    solver: str | None = None,
    domain: int | None = None,
    model: ModelFactory | None = None,
    sets: Mapping[str, Source] | None = None,
    only: Iterable[str] | None = None,
    all_solutions: bool = True,
    repeats: int = 3,
    time_limit: float | None = 10.0,
    seed: int = 0,
    progress: Progress | None = None,
    interchangeable: int | None = None,
) -> Timing:
    """Time a model under no break, the full lex-leader set, the generators' constraints and the reduced sets.

    Each round runs every break once, on one thread, with that round's seed and starting one break further on, so a
    drift in the machine's speed falls on all alike. A break whose first run times out is not repeated.

    Parameters
    ----------
    source
        A group or a constraint set, in any form that `load` takes.
    solver : "cpsat", "sat", "cpmpy" or "minizinc", optional
        By default the solver of `model`, or else CP-SAT.
    domain : int, optional
        The number of values; by default what the source implies, or 2 without `model`. It adds the set that is reduced
        for this domain.
    model : callable, optional
        Returns a new ``(model, variables)`` as `post` takes them, or a MiniZinc model's text or path and the name of
        its array. By default the variables are unconstrained.
    sets : dict, optional
        Further breaks by name: a `LexSet`, a `Break`, a source, or for a matrix a scheme such as ``"doublelex"``.
    only : iterable of str, optional
        Which to time of ``"none"``, ``"full"``, ``"generators"``, ``"reduced"`` and ``"reduced-for-domain"``.
    all_solutions : bool
        Count the solutions, or else stop at the first. A model with an objective is solved to optimality.
    repeats : int
        The number of rounds.
    time_limit : float or None
        Seconds for each run, from building the model to the answer. A set that takes longer than this to prepare, and
        longer than 2 seconds, is skipped.
    seed : int
        The solver's seed in the first round.
    progress : callable, optional
    interchangeable : int, optional
        Passed on to `load`.

    Raises
    ------
    CountMismatchError
        If complete breaks disagree with each other or with Burnside's count, or another break leaves fewer solutions.
    MissingDependencyError
        If the solver is not installed.

    Examples
    --------
    >>> timing = time_breaks("matrix:3x3", solver="sat", repeats=1)
    >>> timing["none"].solutions, timing["reduced"].solutions
    (512, 36)
    """
    loaded = load(source, interchangeable=interchangeable)
    repeats, seed = whole_number("repeats", repeats, least=1), whole_number("the seed", seed)
    time_limit = checked_time_limit(time_limit)
    domain = domain_for(loaded, domain)
    if domain is not None or model is None:
        domain = whole_number("the domain size", 2 if domain is None else domain, least=1)
    if sets is not None and not isinstance(sets, Mapping):
        raise InputError("sets must be a dict from names to breaks")
    system, make = _model_maker(loaded, solver, domain, model)
    made, terms = make()
    scope = BreakScope(loaded.description, terms, system.domains(made, terms))
    refuse_only_constants(terms, numbers_are_literals=isinstance(system, Sat))
    if isinstance(loaded, Group):
        refuse_unmatched_domains(loaded, scope)
    values = domain if loaded.description.sizes else Domain.union(scope.domains).size or domain
    entered, skipped = contenders(loaded, only, sets or {}, domain, time_limit, progress)
    for each in entered:
        check_values(each.constraints, scope, stacklevel=2)

    runs: list[list[TimedRun]] = [[] for _ in entered]
    for number in range(repeats * len(entered)):
        turn, step = divmod(number, len(entered))
        index = (turn + step) % len(entered)
        if progress:
            progress("timing", number, repeats * len(entered))
        if not (runs[index] and runs[index][0].timed_out):
            # Otherwise a small break can be charged for clearing up after the large one before it.
            gc.collect()
            search = RunOptions(Deadline(time_limit), all_solutions, (seed + turn) % _SEEDS)
            runs[index].append(_run(system, make, entered[index].constraints, search))

    counts_classes = model is None and all_solutions and isinstance(loaded, Group)
    timing = Timing(
        source=str(loaded) if isinstance(loaded, Group) else "a constraint set",
        solver=system.name,
        domain=domain,
        all_solutions=all_solutions,
        time_limit=time_limit,
        classes=_classes(loaded, domain) if counts_classes else None,
        breaks=tuple(_summary(each, its_runs, values) for each, its_runs in zip(entered, runs, strict=True)),
        skipped=skipped,
    )
    _check_counts(timing, source_is_group=isinstance(loaded, Group))
    return timing


def _model_maker(
    source: Group | LexSet, solver: str | None, domain: int | None, factory: ModelFactory | None
) -> tuple[System, ModelFactory]:
    """The solver, and a function that gives a new model with its variables as a flat list."""
    if factory is None:
        if (domain or 0) > _MAX_VALUES:
            raise LimitError(f"the solvers take at most {_MAX_VALUES:,} values here; choose a smaller domain")
        blank = system_named(solver or "cpsat")
        return blank, lambda: blank.blank(source.degree, source.description.sizes or domain or 0)
    if not callable(factory):
        raise InputError("model must be a function that returns a new (model, variables) on each call")
    latest: list[Any] = [None]
    # Asking MiniZinc for its array takes a run of the compiler, which is no part of building a model.
    arrays: dict[tuple[str, str], list[Any]] = {}

    def make() -> tuple[Any, Any]:
        made = factory()
        if not isinstance(made, tuple) or len(made) != 2:
            raise InputError("the model function must return a pair (model, variables)")
        if isinstance(made[0], str | os.PathLike) and isinstance(made[1], str):
            written = MiniZincModel.of(*made)
            if (key := (written.text, written.array)) not in arrays:
                arrays[key] = flat_variables(MiniZinc().cells(written), source.description)
            return written, arrays[key]
        if made[0] is latest[0]:
            raise InputError("the model function returned the same model twice; each run needs a new one")
        latest[0] = made[0]
        if (rows := as_rows(made[1], source.description)) is not None:
            return made[0], row_booleans(system_of(made[0]), made[0], rows, source.description)
        return made[0], flat_variables(made[1], source.description)

    system = system_named(system_of(make()[0]).name)
    if solver is not None and system_named(solver).name != system.name:
        raise InputError(f"the model is one for {system.name}, not for {solver}")
    return system, make


def _run(system: System, make: ModelFactory, constraints: AnyBreak, search: RunOptions) -> TimedRun:
    start = time.perf_counter()
    model, variables = make()
    outcome = SolverRun(0, 0, 0.0, finished=False)
    with suppress(OutOfTime):
        system.post(model, variables, constraints, search.deadline)
        outcome = system.solve(model, variables, search)
    build_seconds = max(time.perf_counter() - start - outcome.seconds, 0.0)
    return TimedRun(outcome.solutions, outcome.conflicts, build_seconds, outcome.seconds, not outcome.finished)


def _classes(source: Group | LexSet, domain: int | None) -> int | None:
    if isinstance(source, Group) and domain is not None and source.order <= _MAX_ORDER_FOR_BURNSIDE:
        return count_classes(source, domain)
    return None


def _summary(contender: Contender, runs: list[TimedRun], values: int | None) -> TimedBreak:
    constraints = contender.constraints
    covers_values = constraints.domain is None or (values or math.inf) <= constraints.domain
    complete = contender.complete and covers_values
    return TimedBreak(
        contender.name, len(constraints), constraints.pair_count, complete, contender.prepare_seconds, tuple(runs)
    )


def _check_counts(timing: Timing, *, source_is_group: bool) -> None:
    counts = [(each, run.solutions) for each in timing.breaks for run in each.runs if not run.timed_out]
    references = [] if timing.classes is None else [("Burnside's lemma gives", timing.classes)]
    references += [(f"{each.name!r} leaves", count) for each, count in counts if each.complete]
    if not references:
        return
    reference, expected = references[0]
    for each, count in counts:
        if each.complete and count != expected:
            raise CountMismatchError(
                f"{each.name!r} is marked complete and leaves {count:,} solutions, but {reference} {expected:,}", timing
            )
        if source_is_group and count < expected:
            raise CountMismatchError(
                f"{each.name!r} loses classes: it leaves {count:,} solutions, but {reference} {expected:,}", timing
            )
