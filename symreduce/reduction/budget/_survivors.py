"""How many assignments a set leaves, and how many that is of each class."""

import math
import random
from collections.abc import Sequence

from symreduce._core import Deadline
from symreduce._native._images import Assignments, Growth
from symreduce.breaks import Pairs
from symreduce.reduction.budget._estimate import (
    RUNS,
    Estimate,
    PerClass,
    mean_of,
    solution_share,
    symmetric_excess,
    trusted,
)
from symreduce.reduction.budget._moves import Moves
from symreduce.reduction.complete._candidates import AnyCandidates, GroupCandidates, SetCandidates
from symreduce.reduction.complete._tables import orderly_solutions, some_solutions
from symreduce.symmetry import count_classes, known_layout

_COUNTED_BITS = 2**27
_BURNSIDE_ENTRIES = 2**27
_TESTED_ROWS = 1000
_TEST_EFFORT = 20_000
_TEST_SAMPLE_SIZE = 8192
# Listing is not tried where the survivors seem to be this many times too many.
_HOPELESS = 3


def list_survivors(
    candidates: AnyCandidates, values: int, constraints: Sequence[Pairs], limit: int, deadline: Deadline
) -> Assignments | None:
    """Every solution of some of the source's constraints, or None if they are too many."""
    deadline.check()
    order = candidates.group.order if isinstance(candidates, GroupCandidates) else math.inf
    if _log_assignments(candidates, values) - math.log(order) > math.log(max(limit, 1)):
        return None
    start, packed = candidates.terms.top(values), candidates.packed(constraints)
    if isinstance(candidates, GroupCandidates) and candidates.terms.sizes is None:
        return orderly_solutions(start, packed, limit)
    rows, is_whole = some_solutions(start, packed, limit, deadline, give_up=True)
    return rows if is_whole else None


def per_class(
    candidates: AnyCandidates,
    values: int,
    constraints: Sequence[Pairs],
    lengthened: Sequence[Pairs],
    moves: Moves,
    rng: random.Random,
    deadline: Deadline,
) -> PerClass | None:
    """The mean number of survivors of a class, or None. For a set, each of its own solutions counts as a class.

    The `constraints` are the source's own, and the `lengthened` ones, if there are any, entail them.
    """
    limit = _COUNTED_BITS // max(1, candidates.degree * (values - 1).bit_length())
    everything, final = _log_assignments(candidates, values), lengthened or constraints

    def estimated(solved: Sequence[Pairs]) -> Estimate | None:
        literals = candidates.terms.table(values).literals
        share = solution_share(candidates.degree, values, solved, literals, rng, deadline)
        return share and Estimate(everything + share.log, share.error)

    count, survivors, classes = estimated(final), None, None
    if count is None or count.log <= math.log(max(_HOPELESS * limit, 1)):
        survivors = list_survivors(candidates, values, constraints, limit, deadline)
    if survivors is not None:
        survivors = survivors.satisfying(candidates.packed(lengthened))
        count = Estimate(math.log(len(survivors)))
    if isinstance(candidates, SetCandidates):
        if survivors is not None:
            return PerClass(len(survivors) / len(survivors.satisfying(candidates.all)))
        solutions = count and estimated(candidates.constraints)
        return trusted(count.over(solutions)) if count and solutions else None

    if count is None:
        return None
    entries = _BURNSIDE_ENTRIES if candidates.terms.sizes is None else _BURNSIDE_ENTRIES // 32
    excess = _excess(candidates, values, moves)
    if candidates.group.order * candidates.points <= entries:
        classes = candidates.group.count_classes(values)
    elif (survivors is not None or excess is None) and (layout := known_layout(candidates.group)):
        classes = count_classes(layout, values)
    if classes is None and survivors is not None and len(survivors) <= _TESTED_ROWS:
        classes = _count_leaders(candidates, survivors, deadline)
    if classes is not None:
        if survivors is not None:
            return PerClass(len(survivors) / classes)
        return trusted(count.over(Estimate(math.log(classes))))
    if excess is not None:
        return trusted(count.over(Estimate(everything - math.log(candidates.group.order))).over(excess))
    share = _leader_share(candidates, values, final, rng, deadline)
    return share and trusted(Estimate(0).over(share))


def _log_assignments(candidates: AnyCandidates, values: int) -> float:
    return math.fsum(map(math.log, candidates.terms.domains(values)))


def _excess(candidates: GroupCandidates, values: int, moves: Moves) -> Estimate | None:
    """Burnside's sum is largest for the elements that move little, which a random sample misses."""
    everything, terms = _log_assignments(candidates, values), []
    for members, is_whole in zip(moves.classes, moves.are_whole, strict=True):
        if fixed := candidates.fixed_by(members[0], values):
            # Of a class that was cut short, allow for as many members as there are 3-cycles of the points.
            size = len(members) if is_whole else max(len(members), min(candidates.group.order, candidates.points**3))
            terms.append(math.log(size * fixed) - everything)
    return symmetric_excess(terms)


def _leader_share(
    candidates: GroupCandidates, values: int, constraints: Sequence[Pairs], rng: random.Random, deadline: Deadline
) -> Estimate | None:
    """The share of the survivors that are leaders, which is one over the survivors per class."""
    growth = Growth(candidates.degree, values, constraints, candidates.terms.table(values).literals)
    of_survivors, of_leaders = [], []
    for _ in range(RUNS):
        log_share, rows = growth.sample(_TEST_SAMPLE_SIZE, rng.getrandbits(64))
        rows = rows.slice(0, _TESTED_ROWS // RUNS)
        if (leaders := _count_leaders(candidates, rows, deadline)) is None:
            return None
        of_survivors.append(log_share)
        of_leaders.append(log_share + math.log(leaders / len(rows)) if leaders else -math.inf)
    part, whole = mean_of(of_leaders), mean_of(of_survivors)
    return part.over(whole) if part and whole else None


def _count_leaders(candidates: GroupCandidates, rows: Assignments, deadline: Deadline) -> int | None:
    """None if the image search is too slow to tell."""
    leaders = 0
    for index in deadline.checking(range(len(rows))):
        improving = candidates.tree.improving(rows.row(index), 1, _TEST_EFFORT)
        if improving is None:
            return None
        leaders += not improving
    return leaders
