"""Many signed permutations at once, in arrays."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass
from itertools import chain

import numpy as np
from numpy.typing import NDArray

from symreduce._core import Starts, row_sums, starts_of
from symreduce._native._tables import least_joined
from symreduce.symmetry.structure._signed import Signed, mirrored

Literals32 = NDArray[np.int32]
# From so many moves on, NumPy sorts and mirrors a map faster than Python does.
_MANY_MOVES = 100


@dataclass(frozen=True, eq=False)
class SignedMaps:
    """Permutations of literals. Map k sends ``variables[i]`` to ``images[i]`` from ``starts[k]`` to ``starts[k + 1]``.

    A variable counts from 1, and its negative is its negation or its reflection.
    """

    starts: Starts
    variables: Literals32
    images: Literals32

    @classmethod
    def of(cls, maps: Iterable[Mapping[int, int]]) -> SignedMaps:
        """Pack maps that list the image of each variable that they move. They may list negative literals too."""
        rows = [[move for move in each.items() if move[0] > 0] for each in maps]
        moves = np.fromiter(chain.from_iterable(chain.from_iterable(rows)), np.int32)
        return cls(starts_of(list(map(len, rows))), moves[::2].copy(), moves[1::2].copy())

    @classmethod
    def joined(cls, lots: Iterable[SignedMaps]) -> SignedMaps:
        lots = [cls.of([]), *lots]
        lengths, variables, images = zip(*((each.lengths, each.variables, each.images) for each in lots), strict=True)
        return cls(starts_of(np.concatenate(lengths)), np.concatenate(variables), np.concatenate(images))

    def __len__(self) -> int:
        return len(self.starts) - 1

    def __getitem__(self, number: int) -> Signed:
        own = slice(self.starts[number], self.starts[number + 1])
        variables, images = self.variables[own], self.images[own]
        if len(variables) < _MANY_MOVES:
            return mirrored(dict(sorted(zip(variables.tolist(), images.tolist(), strict=True))))
        kept = np.argsort(variables)
        kept = kept[variables[kept] != images[kept]]
        return dict(zip(*(np.append(each[kept], -each[kept]).tolist() for each in (variables, images)), strict=True))

    def __iter__(self) -> Iterator[Signed]:
        return map(self.__getitem__, range(len(self)))

    @property
    def lengths(self) -> NDArray[np.int64]:
        return np.diff(self.starts)

    @property
    def top(self) -> int:
        """The highest variable that is moved."""
        return int(self.variables.max(initial=0))

    def chosen(self, wanted: NDArray[np.bool_]) -> SignedMaps:
        """Return the maps for which the array is true."""
        kept = np.repeat(wanted, self.lengths)
        return SignedMaps(starts_of(self.lengths[wanted]), self.variables[kept], self.images[kept])

    def with_moves(self, kept: NDArray[np.bool_]) -> SignedMaps:
        """Return the maps with only some of their moves, which must be whole cycles, and without those left empty."""
        lengths = row_sums(kept, self.starts)
        return SignedMaps(starts_of(lengths[lengths > 0]), self.variables[kept], self.images[kept])

    def orbits(self, top: int) -> Literals32:
        """Return for each variable up to `top` a literal in its orbit that has the orbit's least variable."""
        return least_joined(self.variables, self.images, top)

    def components(self, top: int) -> Literals32:
        """Return for each variable up to `top` the least one to which a chain of maps links it."""
        return least_joined(self.variables, np.repeat(self.variables[self.starts[:-1]], self.lengths), top)
