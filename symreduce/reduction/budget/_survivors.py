"""How many assignments a set leaves, and how many that is of each class."""

import math
import random
from collections.abc import Sequence
from typing import NamedTuple

from symreduce._core import Deadline
from symreduce._native._images import Assignments
from symreduce.breaks import Pairs
from symreduce.reduction.budget._moves import Moves
from symreduce.reduction.budget._population import ROWS, Population
from symreduce.reduction.complete._candidates import AnyCandidates, GroupCandidates, SetCandidates
from symreduce.reduction.complete._tables import orderly_solutions, some_solutions

_COUNTED_BITS = 2**27
_BURNSIDE_ENTRIES = 2**27
_TESTED_ROWS = 1000
_ENOUGH_LEADERS = 50
_TEST_EFFORT = 20_000


class PerClass(NamedTuple):
    mean: float
    is_exact: bool


def list_survivors(
    candidates: AnyCandidates, values: int, constraints: Sequence[Pairs], limit: int, deadline: Deadline
) -> Assignments | None:
    """Every solution of some of the source's constraints, or None if they are too many."""
    deadline.check()
    start, packed = candidates.terms.top(values), candidates.packed(constraints)
    if isinstance(candidates, GroupCandidates) and candidates.terms.sizes is None:
        return orderly_solutions(start, packed, limit)
    rows, is_whole = some_solutions(start, packed, limit, deadline, give_up=True)
    return rows if is_whole else None


def sample_survivors(
    candidates: AnyCandidates,
    values: int,
    constraints: Sequence[Pairs],
    rng: random.Random,
    deadline: Deadline,
    size: int = ROWS,
) -> Population:
    population = Population(candidates, values, rng, deadline, size)
    for done, constraint in enumerate(constraints):
        deadline.report("estimating survivors", done, len(constraints))
        population.add(constraint)
    return population


def per_class(
    candidates: AnyCandidates,
    values: int,
    constraints: Sequence[Pairs],
    lengthened: Sequence[Pairs],
    moves: Moves,
    rng: random.Random,
    deadline: Deadline,
    sample_size: int,
) -> PerClass:
    """The mean number of survivors of a class. For a set, each of its own solutions counts as a class.

    The `constraints` are the source's own, and the `lengthened` ones, if there are any, entail them.
    """
    limit = _COUNTED_BITS // max(1, candidates.degree * (values - 1).bit_length())
    survivors, classes = list_survivors(candidates, values, constraints, limit, deadline), None
    if survivors is not None:
        survivors = survivors.satisfying(candidates.packed(lengthened))
    entries = _BURNSIDE_ENTRIES if candidates.terms.sizes is None else _BURNSIDE_ENTRIES // 32
    if isinstance(candidates, GroupCandidates) and candidates.group.order * candidates.points <= entries:
        classes = candidates.group.count_classes(values)
    elif survivors is not None and isinstance(candidates, SetCandidates):
        classes = len(survivors.satisfying(candidates.all))
    elif survivors is not None and isinstance(candidates, GroupCandidates) and len(survivors) <= _TESTED_ROWS:
        classes = _count_leaders(candidates, survivors)
    if survivors is not None and classes is not None:
        return PerClass(len(survivors) / classes, True)

    # A fresh sample: the one that chose the constraints would flatter them.
    population = sample_survivors(candidates, values, lengthened or constraints, rng, deadline, sample_size)
    log_count = population.log_count if survivors is None else math.log(len(survivors))
    if isinstance(candidates, SetCandidates):
        log_count = population.log_count
        for constraint in candidates.constraints:
            deadline.check()
            if population.rows.violated_somewhere(candidates.packed([constraint]))[0]:
                population.add(constraint)
        return _estimate(log_count - population.log_count)
    tested = population.rows.slice(0, _TESTED_ROWS)
    if (leaders := _count_leaders(candidates, tested)) is not None and leaders >= _ENOUGH_LEADERS:
        return PerClass(len(tested) / leaders, False)
    return _estimate(log_count - math.log(classes or _guess_classes(candidates, values, moves)))


def _count_leaders(candidates: GroupCandidates, rows: Assignments) -> int | None:
    """None if the image search is too slow to tell."""
    leaders = 0
    for index in range(len(rows)):
        improving = candidates.tree.improving(rows.row(index), 1, _TEST_EFFORT)
        if improving is None:
            return None
        leaders += not improving
    return leaders


def _guess_classes(candidates: GroupCandidates, values: int, moves: Moves) -> int:
    """Burnside's sum is largest for the elements that move little, which a random sample misses."""
    fixed = 0
    for members in filter(None, moves.classes):
        fixed += len(members) * candidates.fixed_by(members[0], values)
    return candidates.rough_classes(values) + fixed // candidates.group.order


def _estimate(log_mean: float) -> PerClass:
    # JSON has no infinity, so the largest means are cut off.
    return PerClass(math.exp(min(max(log_mean, 0), 700)), False)
