"""Refute confluence at a low level, without a fixpoint of the whole set.

The ties at and below a level depend only on the openings of the inputs. If two orders leave different ties there, they
lead to different fixpoints. `docs/theory/confluence.md` has the proof. Finding no such level proves nothing.
"""

import random
from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from itertools import islice
from typing import NamedTuple

from symreduce._core import Deadline
from symreduce._native._confluence import LevelClosure
from symreduce.breaks import LexSet, Pairs, trusted_constraint
from symreduce.confluence.verdict._cosets import Cosets
from symreduce.confluence.verdict._levels import Level
from symreduce.reduction import Reduction, Step, reduce_to_fixpoint
from symreduce.symmetry import Group

# A climb ends once so many of its steps have led to a level with too many openings.
_MAX_OPENINGS = 4000
_OVERSHOOTS = 3
# The search gives up after listing this many openings for each pair of variables, or after this many climbs.
_EFFORT = 400
_MAX_CLIMBS = 200


class Way(NamedTuple):
    """One order of reducing the openings of a level.

    Attributes
    ----------
    openings : sequence of Pairs
        In the order in which the default reduction takes them.
    starts : Counter
        What the constraints of every fixpoint that goes on from here begin with, up to their last tie in the level.
    """

    level: Level
    openings: Sequence[Pairs]
    starts: Counter[Pairs]

    def steps(self, inputs: Sequence[Pairs], deadline: Deadline) -> Iterator[Step]:
        """The removals of ties that this way makes, as steps from the full set."""
        closure = LevelClosure(len(self.level), self.openings)
        ties = {opening: _ties(closure, len(self.level), opening) for opening in deadline.checking(self.openings)}
        holders: dict[Pairs, int] = {}
        for index, pairs in enumerate(deadline.checking(inputs)):
            opening = _opening(self.level, pairs)
            if holders.setdefault(opening, index) != index:  # the first input that opens so makes these redundant
                yield from (Step(index, position) for position in reversed(ties[opening]))
        left = [list(range(len(opening))) for opening in self.openings]
        for row, position in _reduced(self.level, self.openings, deadline).trace.steps:
            # Strict pairs go only from the end, so sparing them moves no tie.
            if left[row].pop(position) in ties[self.openings[row]]:
                yield Step(holders[self.openings[row]], position)


def two_ways(source: Group | LexSet, deadline: Deadline) -> tuple[Way, Way] | None:
    """Two ways with different starts, if a short search finds a level that has them."""
    generator, examined = random.Random(0), set()
    effort = _EFFORT * source.degree**2
    deadline.begin("comparing orders at low levels", effort)
    climber = _Climber(source, generator, deadline)
    for climb in range(_MAX_CLIMBS if climber.bottom else 0):
        level, openings, _ = climber.climb(by_gap=climb % 2 == 1)
        if level not in examined:
            examined.add(level)
            first = _way(level, openings, deadline)
            for order in (openings[::-1], generator.sample(openings, len(openings))) if first.starts else ():
                if (second := _way(level, order, deadline)).starts != first.starts:
                    return first, second
        if deadline.done > effort:
            break
    return None


class _Rung(NamedTuple):
    level: Level
    openings: list[Pairs]
    closure: LevelClosure


class _Climber:
    """Finds levels that are high, yet have few openings. The openings that it lists count as the deadline's work."""

    def __init__(self, source: Group | LexSet, generator: random.Random, deadline: Deadline) -> None:
        self._inputs = Cosets(source) if isinstance(source, Group) else source
        self._generator, self._deadline = generator, deadline
        self.bottom = self._closed(bytes(range(source.degree)))

    def climb(self, *, by_gap: bool) -> _Rung:
        """Each step closes a gap, drawn evenly from the gaps or from their bridges. Groups differ in which works."""
        assert self.bottom is not None
        rung, overshoots = self.bottom, 0
        while overshoots < _OVERSHOOTS:
            level = rung.level
            ends = (opening[-1] for opening in rung.openings)
            gaps = [(level[left], level[right]) for left, right in ends if level[left] != level[right]]
            if not gaps:
                break
            gap = self._generator.choice(sorted(set(gaps)) if by_gap else gaps)
            higher = self._closed(rung.closure.above(level, [gap]))
            rung, overshoots = higher or rung, overshoots + (higher is None)
        return rung

    def _closed(self, classes: Level) -> _Rung | None:
        """The least level with these equalities, or None if it has too many openings."""
        while True:
            openings = list(islice(self._openings(classes), _MAX_OPENINGS + 1))
            self._deadline.done += len(openings)
            self._deadline.tick()
            if len(openings) > _MAX_OPENINGS:
                return None
            openings = sorted(set(openings))
            closure = LevelClosure(len(classes), openings)
            if (closed := closure.above(classes, ())) == classes:
                return _Rung(classes, openings, closure)
            classes = closed

    def _openings(self, classes: Level) -> Iterable[Pairs]:
        if isinstance(self._inputs, Cosets):
            return self._inputs.openings(classes)
        return {_opening(classes, constraint.pairs) for constraint in self._deadline.checking(self._inputs)}


def _opening(level: Level, pairs: Pairs) -> Pairs:
    """The pairs up to the first that is not equal in the level."""
    for position, (left, right) in enumerate(pairs):
        if level[left] != level[right]:
            return pairs[: position + 1]
    return pairs


def _reduced(level: Level, openings: Sequence[Pairs], deadline: Deadline) -> Reduction:
    constraints = LexSet(len(level), map(trusted_constraint, openings))
    return reduce_to_fixpoint(constraints, threads=1, progress=lambda *_: deadline.tick())


def _way(level: Level, openings: Sequence[Pairs], deadline: Deadline) -> Way:
    forms = [constraint.pairs for constraint in _reduced(level, openings, deadline).constraints]
    closure = LevelClosure(len(level), forms)
    tied = ((pairs, _ties(closure, len(level), pairs)) for pairs in deadline.checking(forms))
    return Way(level, openings, Counter(pairs[: ties[-1] + 1] for pairs, ties in tied if ties))


def _ties(closure: LevelClosure, degree: int, pairs: Pairs) -> list[int]:
    """The positions of the pairs that are equal once they are reached."""
    level, ties = closure.above(bytes(range(degree)), ()), []
    for position, (left, right) in enumerate(pairs):
        if level[left] == level[right]:
            ties.append(position)
        elif position + 1 < len(pairs):
            level = closure.above(level, [(left, right)])
    return ties
