"""Tell a permutation that goes on in the next line from a new one, where no bracket or comma says which it is."""

import re
from functools import cached_property

from symreduce._core import InputError
from symreduce.symmetry.readers.gap._tokens import Line, Token

# A line of this length may have been wrapped by anything. GAP itself fills at least the 18 of its narrowest screen.
_WRAPPED_WIDTH, _NARROWEST_WIDTH, _TERMINAL_WIDTH = 60, 18, 80
_CYCLES = re.compile(r"(?:\([0-9\s,]*\)?\s*)+")
_PADDED_POINT = re.compile(r"[(,]( *[0-9]+)(?=[,)])")


class Wrapping:
    """Only Print breaks a line between two cycles without indenting the next. It pads all points to one width."""

    def __init__(self, lines: list[Line]) -> None:
        self._lines = dict(lines)

    def continues(self, above: Token, below: Token, margin: int, cycles: list[list[int]]) -> bool:
        """Whether the cycle that starts a line belongs to those before, which start in the column `margin`."""
        indented = below.start > margin
        if indented and above.end >= _WRAPPED_WIDTH:
            return True
        if indented or self._may_be_wrapped(above, below, cycles):
            raise InputError(
                f"line {below.line}: this could continue the permutation above or start a new one. "
                "Put commas between the generators and [ ] around them"
            )
        return False

    def _may_be_wrapped(self, above: Token, below: Token, cycles: list[list[int]]) -> bool:
        following = "".join(_CYCLES.findall(self._lines[below.line])[:1])
        points = [int(point[:18]) - 1 for point in re.findall("[0-9]+", following)]
        if not points or not set(points).isdisjoint(point for cycle in cycles for point in cycle):
            return False
        if above.end == _TERMINAL_WIDTH == self._longest:
            return True
        if min(points) < max((min(cycle) for cycle in cycles if cycle), default=0):  # GAP sorts the cycles
            return False
        needed = above.end + len(following.partition(")")[0]) + 1
        is_even = len(_widths(self._lines[above.line] + following)) == 1
        return is_even and self._may_be_printed and needed >= max(_NARROWEST_WIDTH, self._longest_even)

    @cached_property
    def _longest(self) -> int:
        return max(len(line.rstrip()) for line in self._lines.values())

    @cached_property
    def _longest_even(self) -> int:
        """The screen is at least this wide."""
        lines = (line.strip() for line in self._lines.values())
        return max((len(line) for line in lines if _CYCLES.fullmatch(line) and len(_widths(line)) == 1), default=0)

    @cached_property
    def _may_be_printed(self) -> bool:
        """Whether some point is padded, or none needs it."""
        lines = self._lines.values()
        return any("( " in line or ", " in line for line in lines) or all(len(_widths(line)) <= 1 for line in lines)


def _widths(line: str) -> set[int]:
    return set(map(len, _PADDED_POINT.findall(line)))
