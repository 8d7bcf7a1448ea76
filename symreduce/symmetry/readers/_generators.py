"""What all notations do with the generators that they have read."""

import math
import re
from collections.abc import Iterable, Sequence

from symreduce._core import InputError, LimitError, check_degree, counted, excerpt, rough
from symreduce.symmetry._group import Group
from symreduce.symmetry._permutations import Permutation, from_cycles
from symreduce.symmetry.readers._scanner import Cycles

# Bounds the memory of a text that lists many permutations of many points.
MAX_POINTS = 20_000_000
# A printed order is checked where that takes a moment: up to this degree, and this degree times its digits.
_CHECKED_DEGREE, _CHECKED_SIZE = 256, 10_000
_ROUNDED = re.compile(r"([0-9]\.[0-9]{1,20}|[0-9])e\+?([0-9]{1,9})")
_POWER = re.compile(r"([0-9]{1,9})(?:\^([0-9]{1,4}))?")


class ReadGenerators:
    """The permutations of one group, in a notation whose first point is `origin`. `counting` says so in errors."""

    def __init__(self, origin: int, counting: str, degree: int | None = None) -> None:
        check_degree(degree or 0, "degree ")
        self._origin, self._counting, self._stated = origin, counting, degree
        self._degree = degree or 0
        self._permutations: list[Permutation] = []

    def __len__(self) -> int:
        return len(self._permutations)

    def add_cycles(self, line: int, cycles: Cycles, size: int = 0) -> None:
        points = self._points(line, (number for cycle in cycles for number in cycle))
        shifted = ([number - self._origin for number in cycle] for cycle in cycles)
        self._add(line, from_cycles(max(points, default=-1) + 1, *shifted), size)

    def add_images(self, line: int, images: Sequence[int], size: int = 0) -> None:
        points = self._points(line, images)
        if points and max(points) >= len(points):
            raise InputError(f"line {line}: a list of {len(points)} images names point {max(images)}: {self._counting}")
        self._add(line, tuple(points), size)

    def group(self) -> Group:
        return Group(self._degree, self._permutations)

    def _points(self, line: int, numbers: Iterable[int]) -> list[int]:
        points: dict[int, None] = {}
        for number in numbers:
            point = number - self._origin
            if point < 0 or (self._stated is not None and point >= self._stated):
                among = "" if self._stated is None else f" among {counted(self._stated, 'point')}"
                raise InputError(f"line {line}: point {number} does not exist{among}: {self._counting}")
            check_degree(point + 1, f"line {line}: degree ")
            if point in points:
                raise InputError(f"line {line}: point {number} is repeated in one permutation")
            points[point] = None
        return list(points)

    def _add(self, line: int, permutation: Permutation, size: int) -> None:
        check_degree(size, f"line {line}: degree ")
        self._degree = max(self._degree, len(permutation), size)
        self._permutations.append(permutation)
        if self._degree * len(self) > MAX_POINTS:
            raise LimitError(f"line {line}: the permutations hold more than {MAX_POINTS:,} points. Give fewer")


def check_order(group: Group, printed: str, line: int) -> None:
    """Refuse generators that do not give the order printed with them: in digits, as ``2.6e32`` or as ``2^3 * 3``."""
    spelled = re.sub(r"\s", "", printed)
    exact, digits = None, math.inf
    if rounded := _ROUNDED.fullmatch(spelled):
        digits = math.log10(max(float(rounded[1]), 1)) + int(rounded[2])
    elif re.fullmatch("[0-9]{1,600}", spelled):
        exact = int(spelled)
    elif len(spelled) < 600 and all(powers := list(map(_POWER.fullmatch, spelled.split("*")))):
        exact = math.prod(int(power[1]) ** int(power[2] or 1) for power in powers if power)
    if exact is not None:
        digits = math.log10(exact or 1)
    if group.degree > _CHECKED_DEGREE or max(group.degree, 1) * digits > _CHECKED_SIZE:
        return
    if abs(math.log10(group.order) - digits) > 1e-4 or exact not in (None, group.order):
        raise InputError(
            f"line {line}: the order is given as {excerpt(printed.strip())[1:-1]}, but the generators give "
            f"{rough(group.order)}. Some are missing or were changed"
        )
