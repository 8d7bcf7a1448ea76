"""Entailment among the ties of one level. Only the level's own runs vary; its background is fixed.

A form of a run is the subsequence of its ties that is left, as bits by position.
"""

from collections.abc import Sequence
from typing import NamedTuple

from symreduce._core import Deadline
from symreduce.breaks import Pairs
from symreduce.confluence.verdict._levels import Levels
from symreduce.confluence.verdict._tree import Node
from symreduce.reduction import Order, positions


class Form(NamedTuple):
    run: int
    kept: int


class Row(NamedTuple):
    """A form ready for `TieLevel.close`: its entry, and for each tie its two variables and whether it guards."""

    entry: Order
    ties: tuple[tuple[int, int, bool], ...]


class TieLevel:
    """The runs of one level. All orders here are closed under the background and cut down to the level's classes."""

    def __init__(self, levels: Levels, level: Order, runs: Sequence[Node], deadline: Deadline) -> None:
        self.orders, self.runs, self.deadline = levels.orders, runs, deadline
        self.full = levels.classes(level)
        self._levels, self._level = levels, level
        self._grown: dict[tuple[Order, int, int], Order] = {}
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
            ties = tuple([(*node.pairs[at], not unguarded >> at & 1) for at in positions(kept)])
            self._rows[key] = Row(node.entry, ties)
        return self._rows[key]

    def premise(self, run: int, kept: int) -> Order:
        """What the background derives from the run's entry and the equality of these ties."""
        if (run, kept) not in self._premises:
            order = self.runs[run].entry
            for left, right in self.pairs(Form(run, kept)):
                for pair in ((left, right), (right, left)):
                    order = order if self.orders.holds(order, *pair) else self._grow(order, *pair)
            self._premises[run, kept] = order
        return self._premises[run, kept]

    def close(self, order: Order, rows: Sequence[Row]) -> Order:
        self.deadline.tick()
        degree, before = self.orders.degree, 0
        while order != before:
            before = order
            for entry, ties in rows:
                if order & entry == entry:
                    for left, right, guards in ties:
                        if not order >> left * degree + right & 1:
                            order = self._grow(order, left, right)
                            if order == self.full:
                                return order
                        if guards and not order >> right * degree + left & 1:
                            break
        return order

    def is_redundant(self, run: int, kept: int, position: int, others: Sequence[Row]) -> bool:
        order = self.close(self.premise(run, kept & (1 << position) - 1), others)
        return self.orders.holds(order, *self.runs[run].pairs[position])

    def _grow(self, order: Order, left: int, right: int) -> Order:
        if not self.orders.holds(order, right, left):  # only a new equality can wake the background
            return self.orders.add(order, left, right)
        key = order, left, right
        if key not in self._grown:
            known = [*self.orders.pairs(order), (left, right)]
            self._grown[key] = self._levels.background(self._level, less_equal=known) & self.full
        return self._grown[key]
