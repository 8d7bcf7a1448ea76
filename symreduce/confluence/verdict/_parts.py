"""Split the choices that a reduction makes into parts that cannot affect each other."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from symreduce._core import Deadline
from symreduce.confluence.verdict._levels import Gap, Levels
from symreduce.confluence.verdict._outcomes import Outcomes
from symreduce.confluence.verdict._ties import TieLevel
from symreduce.confluence.verdict._tree import StemNode, Tree
from symreduce.symmetry import Partition


@dataclass(eq=False, frozen=True)
class Need:
    """Something that every fixpoint supplies at some of the `sites`: a gap's bridge, or a level's `ties`."""

    sites: Sequence[StemNode]
    ties: Outcomes | None = None


class LinkedNeeds:
    """Needs that share inputs, in the order of deciding them: higher levels first, and gaps before ties."""

    def __init__(self, needs: list[Need]) -> None:
        self.needs = sorted(needs, key=lambda need: (len(set(need.sites[0].level)), need.ties is not None))
        self.need_at = {site: need for need in needs for site in need.sites}


def independent_parts(levels: Levels, tree: Tree, deadline: Deadline) -> list[LinkedNeeds]:
    """The parts, smallest first. A fixpoint is one result of each, and all combinations occur."""
    deadline.begin("examining ties", len(tree.runs))
    needs = []
    for level, runs in tree.runs.items():
        deadline.done += 1
        needs.append(Need(runs, Outcomes(TieLevel(levels, level, runs, deadline))))
    needs += [Need(tree.bridges[gap]) for gap in levels.last_gaps]
    incidental = {gap for need in deadline.checking(needs) for gap in _bridged_on_the_way(need)}
    # Highest first, so that most are known to be incidental before the dear question whether they are essential.
    for gap in sorted((gap for gap in levels.inner_gaps if gap not in incidental), key=lambda gap: len(set(gap.level))):
        if gap not in incidental and levels.is_essential(gap):
            needs.append(Need(tree.bridges[gap]))
            incidental.update(_bridged_on_the_way(needs[-1]))
    needs = [need for need in needs if need.sites[0].gap not in incidental]

    number_at = {site: number for number, need in enumerate(needs) for site in need.sites}
    linked = Partition(len(needs))
    for site, number in number_at.items():
        deadline.tick()
        nearest = next((node for node in site.ancestors() if node in number_at), None)
        if nearest is not None:
            linked.merge(number, number_at[nearest])
    members: dict[int, list[Need]] = {}
    for number, need in enumerate(needs):
        members.setdefault(linked.find(number), []).append(need)
    return sorted(map(LinkedNeeds, members.values()), key=lambda part: len(part.need_at))


def _bridged_on_the_way(need: Need) -> Iterator[Gap]:
    """Gaps that a constraint bridges before it meets this need, however the need is met."""
    before = [{node.gap for node in site.ancestors() if node.gap is not None} for site in need.sites]
    yield from set.intersection(*before)
    if need.ties is not None:
        for gaps, fixed in zip(before, need.ties.fixed, strict=True):
            if fixed:
                yield from gaps
