"""A first complete set for a number of values, by the cheaper of two routes."""

from symreduce._core import LimitError, rough
from symreduce.breaks import LexSet, Pairs
from symreduce.reduction._bounded._watch import Watch
from symreduce.reduction.complete._candidates import GroupSupply, SetSupply
from symreduce.reduction.complete._fewest import Best
from symreduce.reduction.complete._non_leaders import DiscoveredNonLeaders, NonLeaders
from symreduce.reduction.complete._tables import generations
from symreduce.reduction.rules._fixpoint import reduce_to_fixpoint
from symreduce.reduction.rules._structure import plan_for

MAX_LISTED_CLASSES = 5_000_000
MAX_PROVED_ELEMENTS = 1_000_000
MAX_PROVED_CONSTRAINTS = 20_000
MAX_SEARCH_STEPS = 20_000_000
_FEW_CLASSES = 20_000
_FEW_ELEMENTS = 1000
# Listing this many classes costs about as much as the SAT calls for one element of the group.
_CLASSES_PER_ELEMENT = 1000
_MAX_LISTED_BITS = 2**33


def find_complete(
    supply: GroupSupply | SetSupply, values: int, watch: Watch, best: Best, effort: int = MAX_SEARCH_STEPS
) -> NonLeaders:
    """Grow `best` until it is complete, and return the non-leaders by which to judge other sets."""
    listed = _list_classes(supply, values, watch, best, effort) if isinstance(supply, GroupSupply) else None
    if listed is not None:
        non_leaders = listed
    else:
        goals = goals_for(supply, values, watch)
        non_leaders = DiscoveredNonLeaders(supply, values, watch, goals)
        if supply.can_cover:
            non_leaders.repair(best.constraints)
        else:
            best.constraints = list(goals)
    best.complete = True
    return non_leaders


def worth_listing(supply: GroupSupply, values: int) -> bool:
    work = fixpoint_work(supply)
    if not supply.can_cover and work <= _FEW_ELEMENTS:
        return False
    affordable = max(_FEW_CLASSES, _CLASSES_PER_ELEMENT * work)
    return supply.rough_classes(values) <= min(affordable, MAX_LISTED_CLASSES)


def fixpoint(supply: GroupSupply | SetSupply, watch: Watch) -> list[Pairs]:
    """Constraints that are equivalent to the source for any number of values."""
    watch.check()
    source = supply.ranked if isinstance(supply, GroupSupply) else supply.source
    reduced = reduce_to_fixpoint(source, threads=watch.threads, progress=watch.report)
    return [constraint.pairs for constraint in reduced.constraints]


def fixpoint_work(supply: GroupSupply | SetSupply) -> int:
    """The number of constraints that `fixpoint` visits."""
    if isinstance(supply, SetSupply):
        return len(supply.constraints)
    plan = plan_for(supply.ranked)
    return len(plan.elements) + sum(group.order for group in plan.subgroups)


def simplified(degree: int, constraints: list[Pairs]) -> list[Pairs]:
    """The same solutions for any number of values, without the pairs that the rules remove."""
    return [constraint.pairs for constraint in reduce_to_fixpoint(LexSet(degree, constraints), threads=1).constraints]


def goals_for(supply: GroupSupply | SetSupply, values: int, watch: Watch) -> list[Pairs]:
    """The fixpoint, if it is small enough for a solver to check a set against."""
    if isinstance(supply, SetSupply):
        return fixpoint(supply, watch)
    if fixpoint_work(supply) <= MAX_PROVED_ELEMENTS and len(goals := fixpoint(supply, watch)) <= MAX_PROVED_CONSTRAINTS:
        return goals
    raise LimitError(
        f"a complete break for {values} values is out of reach: the classes are too many or too hard to list, and "
        f"{rough(supply.group.order)} elements are too many to check one by one. "
        "Ask for a partial break with --budget K"
    )


def _list_classes(supply: GroupSupply, values: int, watch: Watch, best: Best, effort: int) -> NonLeaders | None:
    if not worth_listing(supply, values):
        return None
    listed = NonLeaders(supply, values, watch)
    max_rows = _MAX_LISTED_BITS // max(1, supply.degree * values.bit_length())
    try:
        for generation in generations(supply, values, watch, effort, best.constraints):
            listed.leaders.extend(generation.leaders)
            listed.known.extend(generation.non_leaders)
            listed.reject(generation.non_leaders, best.constraints)
            if len(listed.leaders) > MAX_LISTED_CLASSES or len(listed.leaders) + len(listed.known) > max_rows:
                return None
    except LimitError:
        return None
    return listed
