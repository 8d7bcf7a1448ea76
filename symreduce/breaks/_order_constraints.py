"""Constraints under any ordering, and value precedence.

A variable may occur more than once in a constraint, and on both sides. ``allows`` is the meaning of each, for any
integers.
"""

import operator
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field

from symreduce._core import InputError, excerpt, unknown_name
from symreduce.breaks._constraint import LexConstraint, Maps, checked_maps, mapped_values
from symreduce.breaks._orderings import ALL_ORDERINGS, Ordering, are_ordered


@dataclass(frozen=True, init=False)
class OrderConstraint:
    """One vector of variables comes no later than another in an ordering.

    With ``x`` the values of `left` and ``y`` those of `right`, the orderings are:

    ``lex``
        ``x == y``, or ``x[i] < y[i]`` at the first position where they differ.
    ``reflex``
        The pairs (value, position) of ``x``, sorted, are lex-below those of ``y``. Equivalently, the 0/1 vector
        ``[x[i] == v for v ascending for i]`` is lex-*above* that of ``y``.
    ``gray``
        The reflected Gray code order: ``x == y``, or at the first position ``i`` where they differ, ``x[i] < y[i]``
        if ``sum(x[:i])`` is even and ``x[i] > y[i]`` if it is odd (-1 is odd). On two bits: 00, 01, 11, 10.
    ``multiset``
        ``x`` sorted downwards is lex-below ``y`` sorted downwards: ``x`` has fewer of the largest value whose
        counts differ.
    ``antimultiset``
        ``x`` sorted upwards is lex-below ``y`` sorted upwards: ``x`` has more of the smallest value whose counts
        differ.
    ``allperm``
        ``x``, as it stands, is lex-below ``y`` sorted upwards, and so below every permutation of ``y``. Only here
        may the lengths differ; as in a dictionary, a proper prefix is then strictly below the longer vector.
    ``renaming``
        ``x`` is lex-below ``y`` with its values renamed 0, 1, ... in the order in which they first appear, and so below
        every renaming of ``y``. The values are interchangeable and count from 0, and the break records their number.

    Parameters
    ----------
    ordering : str
        One of the names above.
    left, right : sequence of int
        Variables, counted from 0. Neither is empty.
    strict : bool
        Forbid a tie: equal vectors, equal multisets, or for ``allperm`` ``x == sorted(y)``.
    maps : iterable of sequences of int, optional
        A value map for each variable of `right`, as in `symreduce.LexConstraint`.

    Examples
    --------
    >>> OrderConstraint("reflex", (0, 1, 2), (3, 4, 5)).allows([2, 0, 1, 1, 2, 0])
    True
    >>> OrderConstraint("lex", (0, 1, 2), (3, 4, 5)).allows([2, 0, 1, 1, 2, 0])
    False
    """

    ordering: Ordering
    left: tuple[int, ...]
    right: tuple[int, ...]
    strict: bool
    maps: Maps = field(repr=False)

    def __init__(
        self,
        ordering: str,
        left: Iterable[int],
        right: Iterable[int],
        strict: bool = False,
        maps: Iterable[Sequence[int] | None] = (),
    ) -> None:
        if ordering not in ALL_ORDERINGS:
            raise unknown_name("ordering", ordering, ALL_ORDERINGS)
        smaller, larger = _variables(left), _variables(right)
        if len(smaller) != len(larger) and ordering != "allperm":
            raise InputError(
                f"the sides have unequal length, {len(smaller)} against {len(larger)}, which only allperm allows"
            )
        self.__dict__.update(
            ordering=ordering, left=smaller, right=larger, strict=bool(strict), maps=checked_maps(maps, len(larger))
        )

    def allows(self, values: Sequence[int]) -> bool:
        """Whether the constraint holds when variable ``i`` has the value ``values[i]``."""
        left, right = [values[i] for i in self.left], mapped_values(values, self.right, self.maps)
        return are_ordered(self.ordering, left, right, strict=self.strict)

    def __len__(self) -> int:
        return max(len(self.left), len(self.right))


@dataclass(frozen=True, init=False)
class Precedence:
    """Value precedence: along `scope`, each of `values` occurs only after the one listed before it has occurred.

    Values that are not listed may occur anywhere. The first listed value need not occur.

    Parameters
    ----------
    scope : sequence of int
        Variables, counted from 0, in the order in which they are read.
    values : sequence of int
        Distinct interchangeable values, in the order in which they must first appear.

    Examples
    --------
    >>> rule = Precedence((0, 1, 2), (0, 1, 2))
    >>> rule.allows([0, 1, 0]), rule.allows([0, 2, 1]), rule.allows([7, 0, 1])
    (True, False, True)
    """

    scope: tuple[int, ...]
    values: tuple[int, ...]

    def __init__(self, scope: Iterable[int], values: Iterable[int]) -> None:
        listed = checked_integers("the interchangeable values", values)
        if len(set(listed)) < len(listed):
            raise InputError(f"the interchangeable values must differ, but they are {excerpt(listed)}")
        self.__dict__.update(scope=_variables(scope), values=listed)

    def allows(self, values: Sequence[int]) -> bool:
        """Whether the constraint holds when variable ``i`` has the value ``values[i]``."""
        listed = set(self.values)
        appearance = tuple(dict.fromkeys(values[i] for i in self.scope if values[i] in listed))
        return appearance == self.values[: len(appearance)]


# Both have `ordering`, `left`, `right`, `strict`, `maps`, a length and `allows`.
AnyConstraint = LexConstraint | OrderConstraint


def trusted_order(
    ordering: Ordering, left: tuple[int, ...], right: tuple[int, ...], strict: bool = False, maps: Maps = ()
) -> OrderConstraint:
    """A constraint that our own code made, without the cost of checking it."""
    constraint = object.__new__(OrderConstraint)
    constraint.__dict__.update(ordering=ordering, left=left, right=right, strict=strict, maps=maps if any(maps) else ())
    return constraint


def values_within(values: tuple[int, ...], domain: int) -> tuple[int, ...]:
    """Those of a precedence's values from 0 to ``domain - 1``. Any other before them would forbid them."""
    inside = tuple(value for value in values if 0 <= value < domain)
    if inside != values[: len(inside)]:
        raise InputError(
            f"the variables take the values 0 to {domain - 1} here, but a precedence puts another value before "
            f"one of them: {excerpt(values)}"
        )
    return inside


def checked_integers(what: str, items: Iterable[int]) -> tuple[int, ...]:
    try:
        return tuple(map(operator.index, items))
    except TypeError:
        raise InputError(f"{what} must be a list of integers, not {excerpt(items)}") from None


def _variables(items: Iterable[int]) -> tuple[int, ...]:
    points = checked_integers("a vector of variables", items)
    if not points or min(points) < 0:
        raise InputError(f"a vector needs at least one variable, numbered from 0, not {excerpt(points)}")
    return points
