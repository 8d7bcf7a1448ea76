"""The fixpoint of a cyclic or dihedral group whose points ascend around its circle, written down at once.

`docs/theory/reduction.md` proves that it is one.
"""

from collections.abc import Iterator, Sequence
from math import gcd
from typing import NamedTuple

from symreduce.breaks import Pairs
from symreduce.symmetry import Group, support

# The proof for dihedral groups needs this many points.
_LEAST_POINTS = 5


class Circle(NamedTuple):
    """All rotations of these points, and perhaps all reflections."""

    points: list[int]
    has_reflections: bool

    def fixpoint(self) -> list[Pairs]:
        """Rotation i keeps its first i pairs, and a reflection keeps all that Rule 1 leaves."""
        rotations = [tuple(zip(self.points[:shift], self._turned(shift), strict=False)) for shift in self._shifts()]
        return [*rotations, *self._reflections()]

    def origins(self) -> list[Pairs]:
        """For each constraint of the fixpoint, the lex-leader constraint that it comes from."""
        rotations = [tuple(zip(self.points, self._turned(shift), strict=True)) for shift in self._shifts()]
        return [*rotations, *self._reflections()]

    def _shifts(self) -> range:
        return range(2, len(self.points) - 2) if self.has_reflections else range(1, len(self.points))

    def _turned(self, shift: int) -> list[int]:
        return self.points[shift:] + self.points[:shift]

    def _reflections(self) -> Iterator[Pairs]:
        """Each reverses the first few points, and the rest."""
        for cut in range(1, len(self.points)) if self.has_reflections else ():
            yield _folded(self.points[:cut]) + _folded(self.points[cut:])


def circle_of(group: Group) -> Circle | None:
    """The group as a circle, if it is one. The generators show that, so no stabiliser chain is needed."""
    points = sorted({point for generator in group.generators for point in support(generator)})
    if len(points) < _LEAST_POINTS:
        return None
    shifts, axes = [], []
    for generator in group.generators:
        images = [generator[point] for point in points]
        first = points.index(images[0])
        if images == points[first:] + points[:first]:
            shifts.append(first)
        elif images == points[first::-1] + points[:first:-1]:
            axes.append(first)
        else:
            return None
    # Two reflections make the rotation by their difference.
    if gcd(len(points), *shifts, *(axis - axes[0] for axis in axes)) > 1:
        return None
    return Circle(points, has_reflections=bool(axes))


def _folded(points: Sequence[int]) -> Pairs:
    return tuple(zip(points[: len(points) // 2], reversed(points), strict=False))
