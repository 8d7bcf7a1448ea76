"""From a coloured graph to the generators and the exact order of its automorphism group."""

from collections import Counter
from collections.abc import Callable, Generator, Iterable, Iterator
from contextlib import closing
from typing import Any

import numpy as np
from numpy.typing import NDArray

from symreduce._core import STOPS, Deadline, LimitError, long_product, row_sums, starts_of
from symreduce._native._automorphisms import PartSearches
from symreduce.model import Automorphisms, ColouredGraph

# The steps of backtracking after which a part goes to bliss. They take about as long as starting its process.
PATIENCE = 20_000_000

# The power to which each number is raised in a ratio by which further generators multiply a group's order.
Growth = Counter[int]


class BlissError(LimitError):
    """bliss's process ended without an answer."""


def automorphisms(
    graph: ColouredGraph, deadline: Deadline, telling: int | None = None, is_open: Callable[[], bool] = lambda: True
) -> Generator[tuple[Automorphisms, Growth], None, None]:
    """Yield generators of the graph's automorphism group in lots, with their moves of the first `telling` vertices.

    The growths so far always give the exact order of the group that the generators so far generate. So a caller whose
    deadline passes keeps a subgroup and its order. Hard parts go to bliss, if the question `is_open` still.
    """
    telling = len(graph.colours) if telling is None else telling
    searches = PartSearches(graph.colours, graph.tails, graph.heads, PATIENCE + 4 * len(graph.tails), deadline.report)
    steps, goes_on = [np.zeros((0, 3), np.uint32)], True
    while goes_on:
        stop = None
        try:
            goes_on = searches.advance(telling, deadline.report)
        except STOPS as error:
            stop = error
        starts, vertices, images, growths = searches.take()
        if len(growths):
            steps.append(growths.reshape(-1, 3))
            yield Automorphisms(starts, vertices, images), _growth(steps[-1])
        if stop is not None:
            raise stop
    if (abandoned := searches.abandoned()) and is_open():
        yield from _by_bliss(abandoned, np.concatenate(steps), telling, deadline)


def _by_bliss(
    parts: list[Any], steps: NDArray[np.uint32], telling: int, deadline: Deadline
) -> Iterator[tuple[Automorphisms, Growth]]:
    from symreduce.detection._bliss import bliss_groups

    with closing(bliss_groups([ColouredGraph(*each[2:]) for each in parts], deadline)) as groups:
        for (part, names, *_), (found, order) in zip(parts, groups, strict=True):
            if order > (known := order_after([_growth(steps[steps[:, 0] == part])])):
                kept = names[found.vertices] < telling
                starts = starts_of(row_sums(kept, found.starts))
                yield (
                    Automorphisms(starts, names[found.vertices[kept]], names[found.images[kept]]),
                    Growth({order: 1, known: -1}),
                )


def _growth(steps: NDArray[np.uint32]) -> Growth:
    growth = Growth(steps[:, 2].tolist())
    growth.subtract(Growth(steps[:, 1].tolist()))
    return growth


def order_after(growths: Iterable[Growth]) -> int:
    """Return the order that the trivial group has after these growths."""
    powers = Growth()
    for each in growths:
        powers.update(each)
    above, below = (long_product(factor**power for factor, power in side.items()) for side in (+powers, -powers))
    return above // below
