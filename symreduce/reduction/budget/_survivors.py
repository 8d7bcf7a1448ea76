"""How many assignments a set leaves, and how many that is of each class."""

import math
import random
from collections.abc import Sequence
from typing import NamedTuple

from symreduce._native._images import Assignments
from symreduce.breaks import Pairs
from symreduce.reduction._bounded._watch import Watch
from symreduce.reduction.budget._moves import Moves
from symreduce.reduction.budget._population import ROWS, Population
from symreduce.reduction.complete._candidates import GroupSupply, SetSupply
from symreduce.reduction.complete._tables import orderly_solutions, some_solutions, top
from symreduce.symmetry import cycles

_COUNTED_BITS = 2**27
_BURNSIDE_ENTRIES = 2**27
_TESTED_ROWS = 1000
_ENOUGH_LEADERS = 50
_TEST_EFFORT = 20_000


class PerClass(NamedTuple):
    mean: float
    is_exact: bool


def list_survivors(
    supply: GroupSupply | SetSupply, values: int, constraints: Sequence[Pairs], limit: int, watch: Watch
) -> Assignments | None:
    """Every solution of some of the source's constraints, or None if they are too many."""
    watch.check()
    start, packed = top(supply.degree, values), supply.packed(constraints)
    if isinstance(supply, GroupSupply):
        return orderly_solutions(start, packed, limit)
    rows, is_whole = some_solutions(start, packed, limit, watch, give_up=True)
    return rows if is_whole else None


def sample_survivors(
    supply: GroupSupply | SetSupply,
    values: int,
    constraints: Sequence[Pairs],
    rng: random.Random,
    watch: Watch,
    size: int = ROWS,
) -> Population:
    population = Population(supply, values, rng, watch, size)
    for done, constraint in enumerate(constraints):
        watch.report("estimating survivors", done, len(constraints))
        population.add(constraint)
    return population


def per_class(
    supply: GroupSupply | SetSupply,
    values: int,
    constraints: Sequence[Pairs],
    lengthened: Sequence[Pairs],
    moves: Moves,
    rng: random.Random,
    watch: Watch,
    sample_size: int,
) -> PerClass:
    """The mean number of survivors of a class. For a set, each of its own solutions counts as a class.

    The `constraints` are the source's own, and the `lengthened` ones, if there are any, entail them.
    """
    limit = _COUNTED_BITS // max(1, supply.degree * (values - 1).bit_length())
    survivors, classes = list_survivors(supply, values, constraints, limit, watch), None
    if survivors is not None:
        survivors = survivors.satisfying(supply.packed(lengthened))
    if isinstance(supply, GroupSupply) and supply.group.order * supply.degree <= _BURNSIDE_ENTRIES:
        classes = supply.group.count_classes(values)
    elif survivors is not None and isinstance(supply, SetSupply):
        classes = len(survivors.satisfying(supply.all))
    elif survivors is not None and isinstance(supply, GroupSupply) and len(survivors) <= _TESTED_ROWS:
        classes = _count_leaders(supply, survivors)
    if survivors is not None and classes is not None:
        return PerClass(len(survivors) / classes, True)

    # A fresh sample: the one that chose the constraints would flatter them.
    population = sample_survivors(supply, values, lengthened or constraints, rng, watch, sample_size)
    log_count = population.log_count if survivors is None else math.log(len(survivors))
    if isinstance(supply, SetSupply):
        log_count = population.log_count
        for constraint in supply.constraints:
            watch.check()
            if population.rows.violated_somewhere(supply.packed([constraint]))[0]:
                population.add(constraint)
        return _estimate(log_count - population.log_count)
    tested = population.rows.slice(0, _TESTED_ROWS)
    if (leaders := _count_leaders(supply, tested)) is not None and leaders >= _ENOUGH_LEADERS:
        return PerClass(len(tested) / leaders, False)
    return _estimate(log_count - math.log(classes or _guess_classes(supply, values, moves)))


def _count_leaders(supply: GroupSupply, rows: Assignments) -> int | None:
    """None if the image search is too slow to tell."""
    leaders = 0
    for index in range(len(rows)):
        improving = supply.tree.improving(rows.row(index), 1, _TEST_EFFORT)
        if improving is None:
            return None
        leaders += not improving
    return leaders


def _guess_classes(supply: GroupSupply, values: int, moves: Moves) -> int:
    """Burnside's sum is largest for the elements that move little, which a random sample misses."""
    fixed = 0
    for members in filter(None, moves.classes):
        fixed += len(members) * values ** (supply.degree - sum(len(cycle) - 1 for cycle in cycles(members[0])))
    return supply.rough_classes(values) + fixed // supply.group.order


def _estimate(log_mean: float) -> PerClass:
    # JSON has no infinity, so the largest means are cut off.
    return PerClass(math.exp(min(max(log_mean, 0), 700)), False)
