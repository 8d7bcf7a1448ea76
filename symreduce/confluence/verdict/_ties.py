"""Entailment among the ties of one level. Only the level's own runs vary; its background is fixed.

A form of a run is the subsequence of its ties that is left, as bits by position.
"""

from collections.abc import Sequence
from typing import NamedTuple

from symreduce._core import Deadline
from symreduce.breaks import Pairs
from symreduce.confluence.verdict._levels import Level, Levels, Row, equal_pairs
from symreduce.confluence.verdict._tree import StemNode
from symreduce.reduction import Order, positions


class Form(NamedTuple):
    run: int
    kept: int


class TieLevel:
    """The runs of one level. All orders here are closed under the background and cut down to the level's classes."""

    def __init__(self, levels: Levels, level: Level, runs: Sequence[StemNode], deadline: Deadline) -> None:
        self.orders, self.runs, self.deadline = levels.orders, runs, deadline
        self.full = levels.close(level, 0, equal_pairs(level))
        self._levels, self._level = levels, level
        self._rows: dict[tuple[int, int, int], Row] = {}
        self._premises: dict[tuple[int, int], Order] = {}

    def whole(self, run: int) -> int:
        return (1 << len(self.runs[run].pairs)) - 1

    def pairs(self, form: Form) -> Pairs:
        return tuple([self.runs[form.run].pairs[position] for position in positions(form.kept)])

    def row(self, run: int, kept: int, unguarded: int = 0) -> Row:
        """The ties in `unguarded` hold, but the later ones do not wait for them: as strong as any form without them."""
        key = run, kept, unguarded
        if key not in self._rows:
            node = self.runs[run]
            ties = [(*node.pairs[at], not unguarded >> at & 1) for at in positions(kept)]
            self._rows[key] = self._levels.row(node.entry, ties)
        return self._rows[key]

    def premise(self, run: int, kept: int) -> Order:
        """What the background derives from the run's entry and the equality of these ties."""
        if not kept:
            return self.runs[run].entry
        if (run, kept) not in self._premises:
            equal = self.pairs(Form(run, kept))
            self._premises[run, kept] = self._levels.close(self._level, self.runs[run].entry, equal)
        return self._premises[run, kept]

    def close(self, order: Order, rows: Sequence[Row]) -> Order:
        return self._levels.close(self._level, order, (), rows) if rows else order

    def objection(self, run: int, kept: int, position: int, others: Sequence[Row]) -> Order | None:
        """None if this tie of a form is redundant, and otherwise all that its premise and the other rows derive."""
        pair, order = self.runs[run].pairs[position], self.premise(run, kept & (1 << position) - 1)
        if others and not self.orders.holds(order, *pair):
            order = self._levels.close(self._level, order, (), others, pair)
        return None if self.orders.holds(order, *pair) else order

    def is_redundant(self, run: int, kept: int, position: int, others: Sequence[Row]) -> bool:
        self.deadline.tick()
        return self.objection(run, kept, position, others) is None
