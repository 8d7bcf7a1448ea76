"""Levels: what the whole set entails once the pairs before a pair are equal.

The rules keep the set's meaning, so a pair's level never changes, and any equivalent set computes it.
`docs/theory/confluence.md` defines the terms (level, tie, gap, background) and proves what is used here.
"""

from collections import defaultdict
from collections.abc import Sequence
from typing import Any, NamedTuple

from symreduce._core import Deadline
from symreduce._native._confluence import LevelClosure
from symreduce.breaks import Pair, Pairs
from symreduce.reduction import Order, Orders

# A level is the closure of its equalities, so its classes name it: for each variable, the least one of its class.
Level = bytes
# A form of a run, ready for `Levels.close`.
Row = bytes


class Gap(NamedTuple):
    """Two classes of a level, each named by its least variable. A strict pair between them bridges the gap."""

    level: Level
    lower: int
    upper: int


class Levels:
    """The levels of a set, and those at which every equivalent set needs a pair.

    Attributes
    ----------
    bottom : Level
        The level of first pairs.
    last_gaps : list of Gap
        The gaps at which a constraint of the fixpoint ends. They are essential.
    inner_gaps : list of Gap
        The other gaps that the fixpoint bridges, which include all other essential ones.
    tied : list of Level
        The levels that may need a tie. At any other level every tie is removable at all times.
    """

    def __init__(self, degree: int, fixpoint: Sequence[Pairs], deadline: Deadline) -> None:
        self.orders = Orders(degree)
        self._deadline, self._fixpoint, self._order_size = deadline, fixpoint, (degree * degree + 7) // 8
        self._closure = LevelClosure(degree, fixpoint)
        self._hidden: Level | None = None
        self._starts: dict[Level, dict[int, int]] = defaultdict(dict)
        self._above: dict[Gap, Level] = {}
        self.bottom = self._closure.above(bytes(range(degree)), ())

        tied: dict[Level, None] = {}
        is_last: dict[Gap, bool] = {}
        deadline.begin("finding levels", len(fixpoint))
        for index, pairs in enumerate(fixpoint):
            deadline.done = index
            level = self.bottom
            for position, (left, right) in enumerate(pairs):
                self._starts[level].setdefault(index, position)
                if level[left] == level[right]:
                    tied[level] = None
                    continue
                gap = Gap(level, level[left], level[right])
                is_last[gap] = position == len(pairs) - 1
                level = level if is_last[gap] else self.above(gap)
        self.tied = list(tied)
        self.last_gaps = [gap for gap, last in is_last.items() if last]
        self.inner_gaps = [gap for gap, last in is_last.items() if not last]

    def __getstate__(self) -> dict[str, Any]:
        return {key: value for key, value in vars(self).items() if key != "_closure"}

    def __setstate__(self, state: dict[str, Any]) -> None:
        vars(self).update(state, _closure=LevelClosure(state["orders"].degree, state["_fixpoint"]), _hidden=None)

    def above(self, gap: Gap) -> Level:
        """The level of the pair that follows a bridge of this gap."""
        if (level := self._above.get(gap)) is None:
            level = self._above[gap] = self._without(None).above(gap.level, (gap[1:],))
        return level

    def close(
        self, level: Level, order: Order, equal: Sequence[Pair] = (), rows: Sequence[Row] = (), goal: Pair | None = None
    ) -> Order:
        """What the level's background and the rows derive within its classes. With a goal, only until that holds."""
        known = self._without(level).close(level, order.to_bytes(self._order_size, "little"), equal, rows, goal)
        return int.from_bytes(known, "little")

    def row(self, entry: Order, ties: Sequence[tuple[int, int, bool]]) -> Row:
        """Ties that wait for the entry, each with whether the later ones wait for its equality."""
        return entry.to_bytes(self._order_size, "little") + bytes([item for tie in ties for item in tie])

    def is_essential(self, gap: Gap) -> bool:
        level, lower, upper = gap
        holds = self.orders.holds
        order = int.from_bytes(self._without(None).order_of(level), "little")
        if any(holds(order, lower, point) and holds(order, point, upper) for point in set(level) - {lower, upper}):
            return False
        return not holds(int.from_bytes(self._without(level).order_of(level), "little"), lower, upper)

    def _without(self, level: Level | None) -> LevelClosure:
        """Cutting each constraint where it reaches the level leaves the background: higher levels cannot fire."""
        self._deadline.tick()
        if level != self._hidden:
            self._closure.cut([] if level is None else list(self._starts[level].items()))
            self._hidden = level
        return self._closure


def equal_pairs(level: Level) -> list[Pair]:
    """Pairs whose equality gives the level's classes."""
    return [(point, name) for point, name in enumerate(level) if point != name]
