"""One lexicographic ordering constraint."""

import operator
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from typing import Any, ClassVar, Literal

from symreduce._core import InputError, counted, excerpt, in_order
from symreduce.breaks._notation import constraint_text, display_names
from symreduce.symmetry import checked_names

Pair = tuple[int, int]
Pairs = tuple[Pair, ...]


@dataclass(frozen=True, order=True, slots=True, init=False)
class LexConstraint:
    """The constraint ``left <=lex right``, as pairs of 0-based variables with the most significant pair first.

    It holds when the two sides are equal, or the left one is smaller at the first pair where they differ.
    Variables may repeat, within a side and across the two.

    Parameters
    ----------
    pairs : iterable of (int, int)

    Raises
    ------
    InputError
        If a pair is not two whole numbers of at least 0.

    Examples
    --------
    >>> constraint = LexConstraint([(0, 2), (1, 0)])
    >>> print(constraint)
    AB <= CA
    >>> constraint.allows([1, 2, 1])
    False
    """

    ordering: ClassVar[Literal["lex"]] = "lex"
    strict: ClassVar[bool] = False

    pairs: Pairs

    def __init__(self, pairs: Iterable[Pair]) -> None:
        try:
            checked = tuple([(operator.index(left), operator.index(right)) for left, right in in_order("pairs", pairs)])
        except (TypeError, ValueError):
            raise InputError(f"a constraint needs a list of pairs of variable numbers, not {excerpt(pairs)}") from None
        if checked and min(map(min, checked)) < 0:
            raise InputError(f"variables are numbered from 0, but {excerpt(checked)} has a negative one")
        object.__setattr__(self, "pairs", checked)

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
        for left, right in self.pairs:
            if values[left] != values[right]:
                return bool(values[left] < values[right])
        return True

    def __len__(self) -> int:
        return len(self.pairs)

    def __iter__(self) -> Iterator[Pair]:
        return iter(self.pairs)

    def __str__(self) -> str:
        return constraint_text(self.pairs, display_names(checked_names(max(map(max, self.pairs), default=0) + 1)))


def trusted_constraint(pairs: Pairs) -> LexConstraint:
    """A constraint from pairs that our own code made, without the cost of checking them."""
    constraint = object.__new__(LexConstraint)
    object.__setattr__(constraint, "pairs", pairs)
    return constraint


def paired(left: Sequence[int], right: Sequence[int]) -> LexConstraint:
    """The constraint with these two sides, which a reader has checked but for their lengths."""
    if len(left) != len(right):
        raise InputError(f"the sides have unequal length: {counted(len(left), 'variable')} against {len(right)}")
    return trusted_constraint(tuple(zip(left, right, strict=True)))
