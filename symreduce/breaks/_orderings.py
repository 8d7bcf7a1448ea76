"""The orderings on integer vectors, each stated as a sort key. All else is tested against these."""

from collections.abc import Callable, Sequence
from typing import Literal

Ordering = Literal["lex", "reflex", "gray", "multiset", "antimultiset", "allperm", "renaming"]

ORDERINGS: tuple[Ordering, ...] = ("lex", "reflex", "gray", "multiset", "antimultiset", "allperm")
# This one speaks of the values themselves, as value maps do.
ALL_ORDERINGS: tuple[Ordering, ...] = (*ORDERINGS, "renaming")
TOTAL_ORDERINGS: tuple[Ordering, ...] = ("lex", "reflex", "gray")


def _reflex_key(vector: Sequence[int]) -> list[tuple[int, int]]:
    return sorted((value, position) for position, value in enumerate(vector))


def _gray_key(vector: Sequence[int]) -> list[int]:
    key, odd = [], False
    for value in vector:
        key.append(-value if odd else value)
        odd ^= value % 2 == 1
    return key


def _descending(vector: Sequence[int]) -> list[int]:
    return sorted(vector, reverse=True)


def _least_renaming(vector: Sequence[int]) -> list[int]:
    names: dict[int, int] = {}
    return [names.setdefault(value, len(names)) for value in vector]


_Key = Callable[[Sequence[int]], list[int] | list[tuple[int, int]]]
_KEYS: dict[Ordering, tuple[_Key, _Key]] = {
    "lex": (list, list),
    "reflex": (_reflex_key, _reflex_key),
    "gray": (_gray_key, _gray_key),
    "multiset": (_descending, _descending),
    "antimultiset": (sorted, sorted),
    "allperm": (list, sorted),
    "renaming": (list, _least_renaming),
}


def are_ordered(ordering: Ordering, left: Sequence[int], right: Sequence[int], *, strict: bool = False) -> bool:
    """Whether two vectors of values stand in an ordering; `OrderConstraint` has the definitions."""
    left_key, right_key = _KEYS[ordering]
    first, second = tuple(left_key(left)), tuple(right_key(right))
    return first < second if strict else first <= second
