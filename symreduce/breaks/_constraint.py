"""One lexicographic ordering constraint."""

import operator
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from typing import Any, ClassVar, Literal

from symreduce._core import InputError, counted, excerpt, in_order
from symreduce.breaks._notation import constraint_text, display_names
from symreduce.symmetry import ValueMap, checked_names, support

Pair = tuple[int, int]
Pairs = tuple[Pair, ...]
# For each position, the value map of its right variable, or () for none. It is empty if no position has one.
Maps = tuple[ValueMap, ...]


@dataclass(frozen=True, order=True, slots=True, init=False, repr=False)
class LexConstraint:
    """The constraint ``left <=lex right``, as pairs of 0-based variables with the most significant pair first.

    It holds when the two sides are equal, or the left one is smaller at the first pair where they differ.
    Variables may repeat, within a side and across the two.

    Parameters
    ----------
    pairs : iterable of (int, int)
    maps : iterable of sequences of int, optional
        For each pair, a permutation ``m`` of the values 0, 1, ..., or an empty one for none. The pair then compares its
        left variable with ``m[right variable]``. For Booleans, ``(1, 0)`` is negation.

    Raises
    ------
    InputError
        If a pair is not two whole numbers of at least 0, or a map is not a permutation.

    Examples
    --------
    >>> constraint = LexConstraint([(0, 2), (1, 0)])
    >>> print(constraint)
    AB <= CA
    >>> constraint.allows([1, 2, 1])
    False
    >>> print(LexConstraint([(0, 1), (1, 0)], [(1, 0), ()]))
    A B <= ~B A
    """

    ordering: ClassVar[Literal["lex"]] = "lex"
    strict: ClassVar[bool] = False

    pairs: Pairs
    maps: Maps

    def __init__(self, pairs: Iterable[Pair], maps: Iterable[Sequence[int] | None] = ()) -> None:
        try:
            checked = tuple([(operator.index(left), operator.index(right)) for left, right in in_order("pairs", pairs)])
        except (TypeError, ValueError):
            raise InputError(f"a constraint needs a list of pairs of variable numbers, not {excerpt(pairs)}") from None
        if checked and min(map(min, checked)) < 0:
            raise InputError(f"variables are numbered from 0, but {excerpt(checked)} has a negative one")
        object.__setattr__(self, "pairs", checked)
        object.__setattr__(self, "maps", checked_maps(maps, len(checked)))

    @property
    def left(self) -> tuple[int, ...]:
        """The variables of the smaller side."""
        return tuple([left for left, _ in self.pairs])

    @property
    def right(self) -> tuple[int, ...]:
        """The variables of the larger side."""
        return tuple([right for _, right in self.pairs])

    def allows(self, values: Sequence[Any]) -> bool:
        """Whether the assignment with ``values[i]`` for variable i satisfies the constraint."""
        if self.maps:
            return [values[left] for left in self.left] <= mapped_values(values, self.right, self.maps)
        for left, right in self.pairs:
            if values[left] != values[right]:
                return bool(values[left] < values[right])
        return True

    def __len__(self) -> int:
        return len(self.pairs)

    def __iter__(self) -> Iterator[Pair]:
        return iter(self.pairs)

    def __str__(self) -> str:
        display = display_names(checked_names(max(map(max, self.pairs), default=0) + 1))
        return constraint_text(self.pairs, display, self.maps)

    def __repr__(self) -> str:
        return f"LexConstraint(pairs={self.pairs}{f', maps={self.maps}' * bool(self.maps)})"


def trusted_constraint(pairs: Pairs, maps: Maps = ()) -> LexConstraint:
    """A constraint from pairs that our own code made, without the cost of checking them."""
    constraint = object.__new__(LexConstraint)
    object.__setattr__(constraint, "pairs", pairs)
    object.__setattr__(constraint, "maps", maps if any(maps) else ())
    return constraint


def paired(left: Sequence[int], right: Sequence[int], maps: Iterable[Any] = ()) -> LexConstraint:
    """The constraint with these two sides, which a reader has checked but for their lengths."""
    if len(left) != len(right):
        raise InputError(f"the sides have unequal length: {counted(len(left), 'variable')} against {len(right)}")
    return trusted_constraint(tuple(zip(left, right, strict=True)), checked_maps(maps, len(right)))


def checked_maps(maps: Iterable[Sequence[int] | None], length: int) -> Maps:
    """One permutation of the values, or none, for each of `length` positions. The identity counts as none."""
    try:
        listed = [tuple(map(operator.index, () if each is None else each)) for each in in_order("the maps", maps)]
    except TypeError:
        raise InputError(f"the maps must be lists of values, not {excerpt(maps)}") from None
    if listed and len(listed) != length:
        raise InputError(f"there are {counted(len(listed), 'map')} for {counted(length, 'pair')}")
    for each in set(listed):
        if sorted(each) != list(range(len(each))):
            raise InputError(f"a map must list each of the values 0 to {len(each) - 1} once, not {excerpt(each)}")
    kept = tuple([each if support(each) else () for each in listed])
    return kept if any(kept) else ()


def mapped_values(values: Sequence[Any], variables: Sequence[int], maps: Maps) -> list[Any]:
    """The values of these variables, each through its map."""
    taken = [values[variable] for variable in variables]
    for position, images in enumerate(maps):
        if images and taken[position] not in range(len(images)):
            raise InputError(f"a map takes the values 0 to {len(images) - 1}, not {excerpt(taken[position])}")
        taken[position] = images[int(taken[position])] if images else taken[position]
    return taken
