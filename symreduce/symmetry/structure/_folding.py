"""Leave out the orbits on which a group acts exactly as on another, such as all vertices of a colouring but one."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from symreduce.symmetry.structure._signed import Signed

# An array indexed by literals, the negative ones from its end.
Dense = NDArray[np.int64]

_WIDEST_ORBIT = 100
_LEAST_COPIES = 16
_HASH_ROUNDS = 4


class _Copies(NamedTuple):
    """Row k of `table` lists the literals that stand in each copy where literal k stands in the kept orbit."""

    row_of: dict[int, int]
    table: NDArray[np.int64]


class Folding:
    """A folding is a group on fewer literals, each of whose elements extends in one way to the group that was given."""

    def __init__(self, generators: list[Signed]) -> None:
        top = max(map(max, generators))
        identity = np.concatenate([np.arange(top + 1), np.arange(-top, 0)])
        maps = [identity.copy() for _ in generators]
        for dense, generator in zip(maps, generators, strict=True):
            dense[np.fromiter(generator, np.int64)] = np.fromiter(generator.values(), np.int64)
        self._copies = list(_find_copies(maps, identity))
        kept = np.ones(len(identity), bool)
        for copies in self._copies:
            kept[copies.table] = False
        moved = (identity[kept & (dense != identity)] for dense in maps)
        self.generators = [dict(zip(x.tolist(), g[x].tolist(), strict=True)) for x, g in zip(moved, maps, strict=True)]

    def unfolded(self, element: Signed) -> Signed:
        whole = dict(element)
        for row_of, table in self._copies:
            moved = [literal for literal in row_of if literal in element]
            rows, images = [row_of[x] for x in moved], [row_of[element[x]] for x in moved]
            whole.update(zip(table[rows].ravel().tolist(), table[images].ravel().tolist(), strict=True))
        return whole


def _find_copies(maps: list[Dense], identity: Dense) -> Iterator[_Copies]:
    """Orbits that look alike by a hash are matched literal by literal, and each match is checked."""
    orbit = _orbit_labels(maps, identity)
    if orbit is None:
        return
    sizes, look = np.bincount(orbit), np.zeros(len(identity), np.int64)
    for dense in maps * _HASH_ROUNDS:
        look = (look * 0x2545F4914F6CDD1D + (look[dense] >> 7)) * 0x5851F42D4C957F2D + (dense == identity) + 1
    moved = identity[np.any([dense != identity for dense in maps], axis=0)]
    moved = moved[np.lexsort((look[moved], orbit[moved]))]
    roots = moved[np.unique(orbit[moved], return_index=True)[1]]
    kinds, counts = np.unique(look[roots], return_counts=True)
    steps = [*maps, -identity]
    for kind in kinds[counts >= _LEAST_COPIES]:
        alike = roots[look[roots] == kind]
        rows, row_of = [alike], {int(alike[0]): 0}
        for row in rows:
            for step in steps:
                if row_of.setdefault(int(step[row[0]]), len(rows)) == len(rows):
                    rows.append(step[row])
        table = np.array(rows)
        matches = sizes[orbit[alike]] == len(rows)
        for step in steps:
            matches &= (step[table] == table[[row_of[image] for image in step[table[:, 0]].tolist()]]).all(axis=0)
        matches[0] = False
        yield _Copies(row_of, table[:, matches])


def _orbit_labels(maps: list[Dense], identity: Dense) -> Dense | None:
    """For each literal, the least variable of its orbit. None if an orbit is too wide to be worth it."""
    labels: Dense = abs(identity)
    for _ in range(_WIDEST_ORBIT):
        before = labels
        for dense in maps:
            labels = np.minimum(labels, labels[dense])
        if np.array_equal(before, labels):
            return labels
    return None
