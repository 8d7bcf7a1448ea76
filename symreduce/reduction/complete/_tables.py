"""Listing assignments one variable at a time.

Raising the last value that is not the largest keeps any lex-leader constraint, or prefix of one, satisfied (Read's
orderly generation). So a partial assignment extends to a solution exactly when padding it with the largest value gives
one, and listing the solutions meets no dead end. Other constraints lack this property, and so do those with
value maps.
"""

from collections.abc import Iterator, Sequence
from itertools import chain, count
from typing import NamedTuple

from symreduce._core import Deadline, LimitError
from symreduce._native._images import Assignments, Constraints
from symreduce.breaks import Pairs
from symreduce.reduction.complete._candidates import GroupCandidates

_BATCH = 16384
_COUNTED_ORDER = 4_000_000


class Listing(NamedTuple):
    rows: Assignments
    is_whole: bool


class Generation(NamedTuple):
    """What orderly generation learns in one step."""

    variable: int  # the one that was lowered
    leaders: Assignments
    non_leaders: Assignments
    unrejected: Assignments  # the non-leaders that the known constraints allow


def lowered(table: Assignments, variable: int) -> Iterator[Assignments]:
    """A copy of the table for each value of the variable below the one that its rows have."""
    size = len(table)
    for value in range(table.row(0)[variable] if size else 0):
        if table.literals is None or value < table.literals.sizes[variable]:
            copy = table.slice(0, size)
            copy.fill(variable, value)
            yield copy


def orderly_solutions(start: Assignments, constraints: Constraints, limit: int) -> Assignments | None:
    """All solutions of lex-leader constraints from `SourceTerms.top`, or None if there are more than `limit`."""
    rows = start.slice(0, 1)
    for variable in range(rows.variables):
        for trials in lowered(rows, variable):
            rows.extend(trials.satisfying(constraints))
            if len(rows) > limit:
                return None
    return rows


def some_solutions(
    start: Assignments,
    constraints: Constraints,
    limit: int,
    deadline: Deadline,
    *,
    give_up: bool = False,
    joining: Sequence[Assignments] = (),
) -> Listing:
    """Solutions of any constraints from `SourceTerms.top`: all, unless more than `limit` partial ones arise.

    `joining` has for each variable some partial assignments that end with it, padded with the largest values. Their
    completions are listed too, and from an empty start only they.
    """
    rows, is_whole, seeds = start.slice(0, 1), True, count()
    for variable in range(rows.variables):
        deadline.check()
        decided = constraints.decided_by(variable)
        grown = rows.satisfying(decided)
        for trials in chain(lowered(rows, variable), joining[variable : variable + 1]):
            grown.extend(trials.satisfying(decided))
            while len(grown) > limit:
                if give_up:
                    return Listing(rows.slice(0, 0), False)
                grown, is_whole = grown.halved(next(seeds)), False
        rows = grown
    # A row that joined has not met the prefixes that earlier variables decide.
    return Listing(rows.satisfying(constraints) if joining else rows, is_whole)


def generations(
    candidates: GroupCandidates, values: int, deadline: Deadline, effort: int, known: Sequence[Pairs] = ()
) -> Iterator[Generation]:
    """Every leader of a group, and every non-leader that one lowered value makes from a leader.

    Lex-leader constraints that reject all those non-leaders reject every non-leader. The `known` constraints, to
    which the caller may add meanwhile, spare the image search for what they reject.

    With value maps the rows are partial assignments of the first variables: one further value stands for none.
    """
    is_partial = candidates.terms.sizes is not None
    leaders = candidates.terms.table(values + is_partial, [values + is_partial - 1] * candidates.degree)
    yield Generation(0, leaders.slice(0, 1), leaders.slice(0, 0), leaders.slice(0, 0))
    classes, packed = None, candidates.packed(())

    def report(*_: object) -> None:
        deadline.report("classes listed", len(leaders), classes)

    for variable in range(candidates.degree):
        # The total only serves the progress bar, so it waits until it is cheap beside the work so far.
        if not (classes or is_partial) and candidates.group.order <= min(_COUNTED_ORDER, 8 * len(leaders)):
            classes = candidates.group.count_classes(values)
        parents, leaders = leaders, leaders.slice(0, 0) if is_partial else leaders
        for trials in lowered(parents, variable):
            for start in range(0, len(trials), _BATCH):
                report()
                if len(packed) < len(known):
                    packed = candidates.packed(known)
                survivors, non_leaders = trials.slice(start, start + _BATCH).split(packed)
                halves = candidates.tree.split(survivors, effort, candidates.threads, report)
                if halves is None:
                    raise LimitError(f"the search for a smaller image takes more than {effort:,} steps")
                found, unrejected = halves
                non_leaders.extend(unrejected)
                leaders.extend(found)
                yield Generation(variable, found, non_leaders, unrejected)
