"""Minimal sets of facts that entail ``a <= b`` or ``a = b`` by transitivity."""

import heapq
from collections import defaultdict
from collections.abc import Iterable, Iterator
from typing import NamedTuple

from symreduce._core import Deadline


class Fact(NamedTuple):
    """``left <= right``, or for an assumption ``left = right``."""

    left: int
    right: int
    both_ways: bool


_Arcs = dict[int, list[tuple[int, Fact]]]


def minimal_sets(
    facts: Iterable[Fact], left: int, right: int, *, equality: bool, deadline: Deadline
) -> Iterator[frozenset[Fact]]:
    """Each minimal set once, short arguments first.

    An inequality takes a path from `left` to `right`. An equality takes a path back as well.
    """
    arcs = _arcs(facts)
    if equality and left not in _reachable(arcs, right):
        return
    seen = set()
    for there in _paths(arcs, left, right, deadline):
        for back in _paths(arcs, right, left, deadline) if equality else [frozenset()]:
            both = there | back
            # The two paths may overlap so that part of them suffices. Trimming gives an answer without delay.
            for fact in sorted(both) if equality else ():
                if _makes_equal(both - {fact}, left, right):
                    both -= {fact}
            if both not in seen:
                seen.add(both)
                yield both


def on_a_walk(facts: Iterable[Fact], left: int, right: int, *, equality: bool) -> set[Fact]:
    """A superset of the facts in any minimal set, which tells a search for all of them when it may stop."""
    listed = [fact for fact in facts if fact.left != fact.right]
    after, before = _reachable(_arcs(listed), left), _reachable(_arcs(map(_converse, listed)), right)
    return {
        fact
        for fact in listed
        if all(point in after and point in before for point in fact[:2])
        and (equality or fact.both_ways or (fact.left != right and fact.right != left))
    }


def _converse(fact: Fact) -> Fact:
    return Fact(fact.right, fact.left, fact.both_ways)


def _arcs(facts: Iterable[Fact]) -> _Arcs:
    arcs: _Arcs = defaultdict(list)
    for fact in facts:
        arcs[fact.left].append((fact.right, fact))
        if fact.both_ways:
            arcs[fact.right].append((fact.left, fact))
    return arcs


def _reachable(arcs: _Arcs, start: int, avoiding: frozenset[int] = frozenset()) -> dict[int, int]:
    """The distance to each point that can be reached."""
    distance, queue = {start: 0}, [start]
    for point in queue:
        for target, _ in arcs.get(point, ()):
            if target not in distance and target not in avoiding:
                distance[target] = distance[point] + 1
                queue.append(target)
    return distance


def _makes_equal(facts: frozenset[Fact], left: int, right: int) -> bool:
    arcs = _arcs(facts)
    return right in _reachable(arcs, left) and left in _reachable(arcs, right)


def _paths(arcs: _Arcs, start: int, end: int, deadline: Deadline) -> Iterator[frozenset[Fact]]:
    """The simple paths by length. Each partial path is ranked by its shortest completion, so none is a dead end."""
    backwards = _arcs(Fact(target, point, False) for point, leaving in arcs.items() for target, _ in leaving)
    queue: list[tuple[int, int, tuple[int, ...], tuple[Fact, ...]]] = [(0, 0, (start,), ())]
    while queue:
        deadline.tick()
        _, _, points, used = heapq.heappop(queue)
        if points[-1] == end:
            yield frozenset(used)
            continue
        remaining = _reachable(backwards, end, frozenset(points))
        for target, fact in arcs.get(points[-1], ()):
            if target in remaining:
                length = len(points) + remaining[target]
                heapq.heappush(queue, (length, remaining[target], (*points, target), (*used, fact)))
