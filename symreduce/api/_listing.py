"""From a model's group to the search for the least solution of each class."""

from collections.abc import Generator, Iterable, Sequence
from contextlib import closing
from pathlib import Path
from typing import Any

from symreduce._core import STOPS, Deadline, InputError, Journal, SymreduceError, cached_journal, thread_count
from symreduce.api._driver import Request
from symreduce.api._listing_report import class_count
from symreduce.detection import Detection
from symreduce.enumeration import (
    CHECKPOINT_FORMAT,
    ClassProblem,
    CubeListing,
    ValueBatches,
    class_problem,
    made_whole,
    problem_name,
)
from symreduce.planning import LeaderSearch, Plan, Solution, plan_break
from symreduce.symmetry import known_order

# A number of classes, with their solutions.
Batches = Generator[tuple[int, Iterable[Solution]], None, None]


def leader_batches(
    request: Request,
    found: Detection,
    variables: Sequence[int],
    count_only: bool,
    threads: int | None,
    scheduler: str | None,
    checkpoint: Any,
    notes: list[str],
) -> Batches:
    """Plan the search and copy the model. The batches raise `OutOfTime` at the deadline, and add to the `notes`."""
    model, deadline = found.model, request.deadline
    if model.formula is None and (scheduler is not None or checkpoint not in (None, True, False)):
        raise InputError("only a DIMACS or PySAT formula's classes can be listed with a scheduler or a checkpoint")
    plan = plan_break(model, found.generators, deadline, is_exact=True)
    deadline.check()  # a plan that the deadline has hurried is poor
    if model.formula is None:
        solver = request.reading.listing_solver(model, plan.literals, deadline, thread_count(threads or 1))
        solver.post(plan.chains)
        return _one_by_one(LeaderSearch(plan, solver, deadline).leaders(variables), deadline)
    problem = _problem(request, found, plan, searched := [x for x in variables if x not in model.auxiliary])
    path = _cached_checkpoint(problem, notes) if checkpoint is True else checkpoint or None
    journal = None if path is None else Journal(path, CHECKPOINT_FORMAT, is_optional=checkpoint is True)
    listing = CubeListing(
        problem,
        deadline,
        solutions=not count_only,
        threads=thread_count(threads),
        scheduler=scheduler,
        checkpoint=journal,
    )
    batches = listing.batches()
    if not count_only and len(searched) < len(variables):
        batches = made_whole(batches, model.formula, searched, variables, deadline)
    return _from_cubes(listing, batches, journal, checkpoint is True, notes)


def as_begun(
    request: Request, found: Detection, variables: Sequence[int], checkpoint: Any, notes: list[str]
) -> Detection:
    """Return the group of the clauses as they are written if the checkpoint was begun under it, and else `found`."""
    if found.plain is None or found.model.formula is None or not checkpoint or checkpoint is True:
        return found
    name = problem_name(found.model.formula, variables, _detected_name(request, found.plain))
    if (Journal(checkpoint, CHECKPOINT_FORMAT).header or {}).get("problem") != name:
        return found
    notes.append(
        "note: the checkpoint was begun under a smaller group, which is kept. A new one may give fewer classes"
    )
    return found.plain


def _one_by_one(leaders: Generator[Solution, None, None], deadline: Deadline) -> Batches:
    deadline.begin("classes")
    with closing(leaders):
        for solution in leaders:
            yield 1, [solution]


def _problem(request: Request, found: Detection, plan: Plan, variables: Sequence[int]) -> ClassProblem:
    """Name the problem as its checkpoints do: by a given group's generators, or by what narrows detection."""
    if request.group is None:
        return class_problem(plan, variables, found.unused, _detected_name(request, found), found.order)
    generators = sorted(sorted(each.items()) for each in found.generators.plain)
    return class_problem(plan, variables, found.unused, generators, known_order(request.group))


def _detected_name(request: Request, found: Detection) -> object:
    if found.plain is not None:
        return ["lifted", request.narrowing, hex(found.order)]
    return ["detected", request.narrowing] if request.narrowing else "detected"


def _from_cubes(
    listing: CubeListing, batches: ValueBatches, journal: Journal | None, is_cached: bool, notes: list[str]
) -> Batches:
    is_saved = False
    try:
        with closing(batches):
            for count, rows in batches:
                yield count, map(Solution, rows)
    except (*STOPS, SymreduceError):
        if journal is not None and journal.failure is None:
            is_saved = True
            notes.append(f"stopped. Finished parts are saved in {journal.path}; the same command goes on from there")
        raise
    finally:
        notes[:0] = [f"{class_count(listing.resumed)} came from the checkpoint"] * bool(listing.resumed)
        if is_cached and journal is not None and not is_saved:
            notes += [f"warning: {journal.failure}, so this search cannot resume"] * bool(journal.failure)
            journal.path.unlink(missing_ok=True)


def _cached_checkpoint(problem: ClassProblem, notes: list[str]) -> Path | None:
    if (path := cached_journal(f"classes-{problem.name[:16]}")) is None:
        notes.append("warning: the cache folder is not writable, so this search cannot resume. Give --checkpoint FILE")
    return path
