"""Making witnesses of the elements of a plan that has left out some of the variables which its group moves."""

from __future__ import annotations

import numpy as np
from numpy.typing import NDArray

from symreduce._core import Deadline, distinct_items
from symreduce.model import Formula
from symreduce.symmetry import Literals32, Signed, SignedMaps

# Each round reads the whole formula for each element. With more, planning on all variables is quicker.
_MOST_ROUNDS = 8


class WholeElements:
    """Extends a group's elements from the variables of an order to all others.

    Each literal outside the order gets a colour from its clauses. If all these differ, an element can send it only to
    the literal that has its colour once the element has moved the colours of the order.
    """

    def __init__(self, formula: Formula, generators: SignedMaps, order: Literals32, deadline: Deadline) -> None:
        clauses = self._clauses = formula.clause_set(deadline)
        variables = clauses.variables
        is_open = np.isin(variables, generators.variables) & ~np.isin(variables, abs(order))
        self._literals = np.stack([variables, -variables], axis=1).ravel()
        self._codes = dict(zip(self._literals.tolist(), range(len(self._literals)), strict=True))
        self._open = np.flatnonzero(np.repeat(is_open, 2))
        colours = self._start = np.arange(1, len(self._literals) + 1, dtype=np.uint64)
        colours[self._open], self._rounds, self.are_determined = 0, 0, False
        while not self.are_determined and self._rounds < _MOST_ROUNDS:
            colours, self._rounds = clauses.refined(colours), self._rounds + 1
            self.are_determined = len(distinct_items(colours[self._open])) == len(self._open)
        self.are_determined &= clauses.preserved_by(generators.starts, generators.variables, generators.images)
        self._sources = self._by_colour(colours)

    def __call__(self, element: Signed) -> Signed:
        """Return the one symmetry that moves the variables of the order as this element does."""
        colours, codes = self._start.copy(), self._codes
        moves = [(codes[literal], codes[image]) for literal, image in element.items() if literal in codes]
        before, after = np.array(moves, np.int64).reshape(-1, 2).T
        colours[after] = self._start[before]
        for _ in range(self._rounds):
            colours = self._clauses.refined(colours)
        images = self._by_colour(colours)
        is_moved = images != self._sources
        return element | dict(zip(self._sources[is_moved].tolist(), images[is_moved].tolist(), strict=True))

    def _by_colour(self, colours: NDArray[np.uint64]) -> Literals32:
        return self._literals[self._open[np.argsort(colours[self._open])]]
