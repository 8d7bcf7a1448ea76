"""From a coloured graph to the generators and the exact order of its automorphism group."""

from collections import Counter, defaultdict
from collections.abc import Generator, Iterable
from contextlib import closing
from typing import NamedTuple

from symreduce._core import Deadline, long_product
from symreduce._native._automorphisms import PartSearches
from symreduce.detection.graphs._bliss import bliss_groups
from symreduce.detection.graphs._coloured_graph import Automorphism, ColouredGraph

# The steps of backtracking after which a part goes to bliss. They take about as long as starting its process.
PATIENCE = 20_000_000


class Growth(NamedTuple):
    """A growth is the ratio by which further generators multiply a group's order."""

    before: int
    after: int


def automorphisms(graph: ColouredGraph, deadline: Deadline) -> Generator[tuple[list[Automorphism], Growth], None, None]:
    """Generators of the graph's automorphism group, a few at a time.

    The growths so far always give the exact order of the group that the generators so far generate. So a caller whose
    deadline passes keeps a subgroup and its order.
    """
    searches = PartSearches(graph.colours, graph.tails, graph.heads, PATIENCE + 4 * len(graph.tails), deadline.report)
    growths: defaultdict[int, list[Growth]] = defaultdict(list)
    while found := searches.next(deadline.report):
        part, vertices, images, before, after = found
        growths[part].append(Growth(before, after))
        yield [Automorphism(vertices, images)], growths[part][-1]
    if not (abandoned := searches.abandoned()):
        return
    with closing(bliss_groups([ColouredGraph(*each[2:]) for each in abandoned], deadline)) as groups:
        for (part, names, *_), (generators, order) in zip(abandoned, groups, strict=True):
            if order > (known := order_after(growths[part])):
                renamed = [Automorphism(names[each.vertices], names[each.images]) for each in generators]
                yield renamed, Growth(known, order)


def order_after(growths: Iterable[Growth]) -> int:
    """The order that the trivial group has after these growths."""
    powers: Counter[int] = Counter()
    for before, after in growths:
        powers[before] -= 1
        powers[after] += 1
    above, below = (long_product(factor**power for factor, power in side.items()) for side in (+powers, -powers))
    return above // below
