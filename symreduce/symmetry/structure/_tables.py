"""Tables, which are the axes that can be found in bulk: those whose points are rows of variables of their own."""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property

import numpy as np
from numpy.typing import NDArray

from symreduce._core import Starts, spans, starts_of
from symreduce._native._tables import tables
from symreduce.symmetry._maps import Literals32, SignedMaps


@dataclass(frozen=True, eq=False)
class Tables:
    """Tables of literals whose rows a group permutes freely. `cells` has one table after another, row by row."""

    heights: NDArray[np.int32]
    widths: NDArray[np.int32]
    cells: Literals32
    # For each generator, the table in which it exchanges two rows, or -1.
    homes: NDArray[np.int32]

    @classmethod
    def among(cls, generators: SignedMaps, places: NDArray[np.int32]) -> Tables:
        """Find the tables of some generators. Rows and columns follow `places`, a number for each variable."""
        return cls(*tables(generators.starts, generators.variables, generators.images, places))

    @cached_property
    def starts(self) -> Starts:
        return starts_of(self.heights.astype(np.int64) * self.widths)

    def table(self, number: int) -> Literals32:
        return self.cells[self.starts[number] : self.starts[number + 1]].reshape(self.heights[number], -1)

    def points(self) -> NDArray[np.int64]:
        """Return the row of each cell within its table."""
        return np.repeat(spans(np.zeros_like(self.heights), self.heights), np.repeat(self.widths, self.heights))

    def swaps(self) -> SignedMaps:
        """Return the swaps of neighbouring rows, table by table."""
        counts = (self.heights - 1).astype(np.int64) * self.widths
        upper = spans(self.starts[:-1], counts)
        pairs = np.stack([self.cells[upper], self.cells[upper + np.repeat(self.widths, counts)]], axis=1)
        lengths = np.repeat(2 * self.widths, self.heights - 1)
        return SignedMaps(starts_of(lengths), abs(pairs).ravel(), (pairs[:, ::-1] * np.sign(pairs)).ravel())
