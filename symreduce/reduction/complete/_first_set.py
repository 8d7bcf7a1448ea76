"""A first complete set for a number of values, by the cheaper of two routes."""

import math

from symreduce._core import Deadline, LimitError, rough
from symreduce.breaks import Pairs
from symreduce.reduction.complete._candidates import AnyCandidates, GroupCandidates, SetCandidates
from symreduce.reduction.complete._fewest import BestSoFar, drop_redundant
from symreduce.reduction.complete._non_leaders import DiscoveredNonLeaders, NonLeaders
from symreduce.reduction.complete._tables import generations
from symreduce.reduction.rules._fixpoint import reduce_to_fixpoint
from symreduce.reduction.rules._structure import plan_for

MAX_LISTED_CLASSES = 20_000_000
MAX_PROVED_ELEMENTS = 1_000_000
MAX_PROVED_CONSTRAINTS = 20_000
MAX_SEARCH_STEPS = 20_000_000
_MAX_MAPPED_ELEMENTS = 50_000
_FEW_CLASSES = 20_000
_FEW_ELEMENTS = 1000
# Listing this many classes costs about as much as the SAT calls for one element of the group.
_CLASSES_PER_ELEMENT = 1000
_MAX_LISTED_BITS = 2**33


def find_complete(
    candidates: AnyCandidates, values: int, deadline: Deadline, best: BestSoFar, effort: int = MAX_SEARCH_STEPS
) -> NonLeaders:
    """Grow `best` until it is complete, and return the non-leaders by which to judge other sets."""
    non_leaders = (
        _list_classes(candidates, values, deadline, best, effort) if isinstance(candidates, GroupCandidates) else None
    )
    if non_leaders is None:
        goals = goals_for(candidates, values, deadline)
        non_leaders = DiscoveredNonLeaders(candidates, values, deadline, goals)
        if candidates.can_cover:
            non_leaders.repair(best.constraints)
        else:
            best.constraints = list(goals)
    best.complete = True
    return non_leaders


def worth_listing(candidates: GroupCandidates, values: int) -> bool:
    work = fixpoint_work(candidates)
    if not candidates.can_cover and work <= _FEW_ELEMENTS:
        return False
    if math.prod(candidates.terms.domains(values)) <= min(_FEW_CLASSES, MAX_LISTED_CLASSES):
        return True
    affordable = max(_FEW_CLASSES, _CLASSES_PER_ELEMENT * work)
    return candidates.rough_classes(values) <= min(affordable, MAX_LISTED_CLASSES)


def fixpoint(candidates: AnyCandidates, deadline: Deadline) -> list[Pairs]:
    """Constraints that are equivalent to the source for any number of values."""
    deadline.check()
    if candidates.terms.sizes is not None:
        return candidates.terms.simplified(candidates.every(), candidates.threads, deadline.report)
    reduced = reduce_to_fixpoint(candidates.ranked, threads=candidates.threads, progress=deadline.report)
    return [constraint.pairs for constraint in reduced.constraints]


def fixpoint_work(candidates: AnyCandidates) -> int:
    """The number of constraints that `fixpoint` visits."""
    if isinstance(candidates, SetCandidates):
        return len(candidates.constraints)
    if candidates.terms.sizes is not None:
        return candidates.group.order
    plan = plan_for(candidates.ranked)
    return len(plan.elements) + sum(group.order for group in plan.subgroups)


def goals_for(candidates: AnyCandidates, values: int, deadline: Deadline) -> list[Pairs]:
    """The fixpoint, if it is small enough for a solver to check a set against."""
    if isinstance(candidates, SetCandidates):
        return fixpoint(candidates, deadline)
    if (
        fixpoint_work(candidates) <= (MAX_PROVED_ELEMENTS if candidates.terms.sizes is None else _MAX_MAPPED_ELEMENTS)
        and len(goals := fixpoint(candidates, deadline)) <= MAX_PROVED_CONSTRAINTS
    ):
        return goals
    raise LimitError(
        f"a complete break for {values} values is out of reach: the classes are too many or too hard to list, and "
        f"{rough(candidates.group.order)} elements are too many to check one by one. "
        "Ask for a partial break with --budget K"
    )


def _list_classes(
    candidates: GroupCandidates, values: int, deadline: Deadline, best: BestSoFar, effort: int
) -> NonLeaders | None:
    if not worth_listing(candidates, values):
        return None
    is_partial = candidates.terms.sizes is not None
    listed = NonLeaders(candidates, values + is_partial, deadline)
    prefixes = [candidates.terms.table(values) for _ in range(candidates.degree if is_partial else 0)]
    max_rows = _MAX_LISTED_BITS // max(1, candidates.degree * values.bit_length())
    rows = 0
    try:
        for step in generations(candidates, values, deadline, effort, best.constraints):
            rows += len(step.leaders)
            if step.leaders and max(step.leaders.row(0), default=0) < values:  # no value is missing
                listed.leaders.extend(step.leaders)
            listed.known.extend(step.non_leaders)
            if prefixes:
                prefixes[step.variable].extend(step.non_leaders.padded(values))
            if step.unrejected:
                listed.reject(step.unrejected, best.constraints, are_allowed=True)
            if rows > MAX_LISTED_CLASSES or rows + len(listed.known) > max_rows:
                return None
    except LimitError:
        return None
    if not is_partial:
        return listed
    # Rejecting the partial assignments is enough, but their completions can also be rejected in other ways.
    best.constraints, _ = drop_redundant(listed, best.constraints)
    discovered = DiscoveredNonLeaders(candidates, values, deadline, list(best.constraints), prefixes)
    discovered.leaders = listed.leaders.padded(values)
    return discovered
