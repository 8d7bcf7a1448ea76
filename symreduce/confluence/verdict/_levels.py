"""Levels: what the whole set entails once the pairs before a pair are equal.

The rules keep the set's meaning, so a pair's level never changes, and any equivalent set computes it.
`docs/theory/confluence.md` defines the terms (level, tie, gap, background) and proves what is used here.
"""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from typing import Any, NamedTuple

from symreduce._core import Deadline
from symreduce._native._reduction import Store
from symreduce.breaks import Pair, Pairs
from symreduce.reduction import Order, Orders


class Gap(NamedTuple):
    """Two classes of a level, each named by its least variable. A strict pair between them bridges the gap."""

    level: Order
    lower: int
    upper: int


class Levels:
    """The levels of a set, and those at which every equivalent set needs a pair.

    Attributes
    ----------
    bottom : Order
        The level of first pairs.
    gaps : list of Gap
        The essential gaps: an equivalent set bridges each of them, and needs no other strict pair for its own sake.
    tied : list of Order
        The levels that may need a tie. At any other level every tie is removable at all times.
    """

    def __init__(self, degree: int, fixpoint: Sequence[Pairs], deadline: Deadline) -> None:
        self.orders = Orders(degree)
        self._deadline, self._fixpoint = deadline, fixpoint
        self._store = Store(degree, fixpoint)
        self._hidden: Order | None = None
        self._starts: dict[Order, dict[int, int]] = defaultdict(dict)
        self._above: dict[tuple[Order, Pair], Order] = {}
        self._representatives: dict[Order, list[int]] = {}
        self.bottom = self._close([], [], None)

        deadline.begin("finding levels", len(fixpoint))
        placed = dict.fromkeys(self._place_pairs())
        self.tied = list(dict.fromkeys(level for level, pair in placed if self.orders.equal(level, *pair)))
        gaps = dict.fromkeys(self.gap(level, pair) for level, pair in placed if not self.orders.equal(level, *pair))
        self.gaps = [gap for gap in gaps if self._is_essential(gap)]

    def __getstate__(self) -> dict[str, Any]:
        return {key: value for key, value in vars(self).items() if key != "_store"}

    def __setstate__(self, state: dict[str, Any]) -> None:
        vars(self).update(state, _store=Store(state["orders"].degree, state["_fixpoint"]))

    def above(self, level: Order, pair: Pair) -> Order:
        """The level of the pair that follows this one."""
        names = self.class_names(level)
        key = level, (names[pair[0]], names[pair[1]])
        if key not in self._above:
            is_tie = names[pair[0]] == names[pair[1]]
            self._above[key] = level if is_tie else self._close([*self.equal_pairs(level), pair], [], None)
        return self._above[key]

    def background(self, level: Order, *, equal: Sequence[Pair] = (), less_equal: Sequence[Pair] = ()) -> Order:
        """What the pairs of lower levels derive from assumptions that hold at this level."""
        return self._close(equal, less_equal, level)

    def equal_pairs(self, level: Order) -> list[Pair]:
        """Pairs whose equality gives the level's classes."""
        return [(point, name) for point, name in enumerate(self.class_names(level)) if point != name]

    def classes(self, level: Order) -> Order:
        """The level without its strict part."""
        return self.orders.equate(self.orders.identity, self.equal_pairs(level))

    def gap(self, level: Order, pair: Pair) -> Gap:
        names = self.class_names(level)
        return Gap(level, names[pair[0]], names[pair[1]])

    def class_names(self, level: Order) -> list[int]:
        """For each variable, the least one of its class."""
        if level not in self._representatives:
            self._representatives[level] = self.orders.representatives(level)
        return self._representatives[level]

    def _close(self, equal: Sequence[Pair], less_equal: Sequence[Pair], hidden: Order | None) -> Order:
        self._deadline.tick()
        if hidden != self._hidden:
            # Cutting each constraint where it reaches the level leaves the background: higher levels cannot fire.
            for index in () if self._hidden is None else self._starts[self._hidden]:
                self._store.replace(index, self._fixpoint[index])
            for index, start in () if hidden is None else self._starts[hidden].items():
                self._store.replace(index, self._fixpoint[index][:start])
            self._hidden = hidden
        return self.orders.from_rows(self._store.preorder(equal, less_equal))

    def _place_pairs(self) -> Iterator[tuple[Order, Pair]]:
        for index, pairs in enumerate(self._fixpoint):
            self._deadline.done = index
            level = self.bottom
            for position, pair in enumerate(pairs):
                if position:
                    level = self.above(level, pairs[position - 1])
                self._starts[level].setdefault(index, position)
                yield level, pair

    def _is_essential(self, gap: Gap) -> bool:
        level, lower, upper = gap
        holds = self.orders.holds
        between = set(self.class_names(level)) - {lower, upper}
        if any(holds(level, lower, point) and holds(level, point, upper) for point in between):
            return False
        return not holds(self.background(level, equal=self.equal_pairs(level)), lower, upper)
