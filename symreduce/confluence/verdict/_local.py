"""Refute confluence at a low level, without a fixpoint of the whole set.

The ties at and below a level depend only on the openings of the inputs. If two orders leave different ties there, they
lead to different fixpoints. `docs/theory/confluence.md` has the proof. Finding no such level proves nothing.
"""

import random
from collections import Counter
from collections.abc import Callable, Iterable, Iterator, Sequence
from itertools import cycle, islice
from typing import NamedTuple

from symreduce._core import Deadline
from symreduce._native._confluence import LevelClosure
from symreduce.breaks import LexSet, Pair, Pairs, trusted_constraint
from symreduce.confluence.verdict._cosets import Cosets
from symreduce.confluence.verdict._levels import Level
from symreduce.reduction import Reduction, Step, reduce_to_fixpoint
from symreduce.symmetry import Group

# A climb ends once so many of its steps have led to a level with too many openings.
_OVERSHOOTS = 4
# The most openings that a level may have, for each climb in turn.
_CEILINGS = (1000,) * 3 + (4000,) * 18 + (12_000,) * 60
# The search also ends once it has listed this many openings for each pair of variables.
_EFFORT = 2000
_DRAWS = 30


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
    deadline.begin("comparing orders at low levels")
    climber = _LevelClimber(source, generator, deadline)
    # Groups differ in which kind of step leads to a choice.
    for ceiling, choose in zip(_CEILINGS, cycle((_any_bridge, _any_gap, _narrow_gap)), strict=False):
        rung = climber.climb(ceiling, choose)
        if rung is not None and rung.level not in examined:
            level, openings, _ = rung
            examined.add(level)
            first = _way(level, openings, deadline)
            for order in (openings[::-1], generator.sample(openings, len(openings))) if first.starts else ():
                if (second := _way(level, order, deadline)).starts != first.starts:
                    return first, second
            if not rung.gaps():  # these openings were the whole source
                break
        if deadline.done > _EFFORT * source.degree**2:
            break
    return None


class _Rung(NamedTuple):
    level: Level
    openings: list[Pairs]
    closure: LevelClosure

    def gaps(self) -> list[Pair]:
        """The two classes at which each opening leaves the level."""
        level, ends = self.level, (opening[-1] for opening in self.openings)
        return [(level[left], level[right]) for left, right in ends if level[left] != level[right]]


_Choice = Callable[[random.Random, Level, list[Pair]], Pair]


def _any_bridge(generator: random.Random, level: Level, gaps: list[Pair]) -> Pair:
    return generator.choice(gaps)


def _any_gap(generator: random.Random, level: Level, gaps: list[Pair]) -> Pair:
    return generator.choice(sorted(set(gaps)))


def _narrow_gap(generator: random.Random, level: Level, gaps: list[Pair]) -> Pair:
    """One between small classes. Large classes let the openings multiply."""
    return min(generator.choices(gaps, k=_DRAWS), key=lambda gap: level.count(gap[0]) + level.count(gap[1]))


class _LevelClimber:
    """Finds levels that are high, yet have few openings. The openings that it lists count as the deadline's work."""

    def __init__(self, source: Group | LexSet, generator: random.Random, deadline: Deadline) -> None:
        self._inputs = Cosets(source) if isinstance(source, Group) else source
        self._generator, self._deadline = generator, deadline

    def climb(self, ceiling: int, choose: _Choice) -> _Rung | None:
        """Close one gap after another, for as long as there are at most `ceiling` openings."""
        rung, overshoots = self._closed(bytes(range(self._inputs.degree)), ceiling), 0
        while rung is not None and overshoots < _OVERSHOOTS and (gaps := rung.gaps()):
            higher = self._closed(rung.closure.above(rung.level, [choose(self._generator, rung.level, gaps)]), ceiling)
            rung, overshoots = higher or rung, overshoots + (higher is None)
        return rung

    def _closed(self, classes: Level, ceiling: int) -> _Rung | None:
        """The least level with these equalities, or None if it has too many openings."""
        while True:
            openings = list(islice(self._openings(classes), ceiling + 1))
            self._deadline.done += len(openings)
            self._deadline.tick()
            if len(openings) > ceiling:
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
