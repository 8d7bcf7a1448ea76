"""A user's nested variables as a flat list, refused if they are not in the shape that the break was made for."""

import math
import re
from collections.abc import Iterable, Mapping, Set
from itertools import accumulate, islice
from operator import mul
from typing import Any, TypeVar

from symreduce._core import MAX_NESTING, InputError
from symreduce.breaks._lexset import LexSet
from symreduce.breaks._notation import counted
from symreduce.symmetry import Group

Constraints = TypeVar("Constraints")

# Far past any source's degree. It only keeps an endless iterator from being read for ever.
_MOST_READ = 1_000_000


def made_for(shape: tuple[int, ...] | None, constraints: Constraints) -> Constraints:
    """A new set or break, marked with its shape. The mark is no part of its value; text and JSON do not store it."""
    vars(constraints)["_shape"] = shape
    return constraints


def shape_of(source: object) -> tuple[int, ...] | None:
    """The sizes, for a matrix's group, or for constraints that were made for a matrix."""
    if isinstance(source, Group) and (match := re.match(r"matrix:(\d+(?:x\d+)+)", source.name or "")):
        shape = tuple(map(int, match[1].split("x")))
        return shape if math.prod(shape) == source.degree else None
    held = getattr(source, "constraints", None)  # a Reduction holds the marked set
    return getattr(held if isinstance(held, LexSet) else source, "_shape", None)


def shape_text(shape: tuple[int, ...]) -> str:
    return f"matrix:{'x'.join(map(str, shape))}"


def flat_variables(variables: Any, count: int, shape: tuple[int, ...] | None) -> list[Any]:
    """The variables row by row, checked against a source's count and shape."""
    if not _is_nested(variables):
        raise InputError(f"the variables must be a list, a nested list or an array, not a {type(variables).__name__}")
    sizes: set[int] = set()
    flat = _flatten(variables, 0, sizes)
    if len(flat) != count:
        raise InputError(f"the break is on {counted(count, 'variable')}, but {len(flat):,} were given")
    # The count alone would let a transposed matrix through, and its break would lose solutions.
    if shape is not None:
        given, expected = sizes - {1, count}, set(accumulate(reversed(shape), mul)) - {1, count}
        if not (given <= expected or expected <= given):
            raise InputError(
                f"the break is for {shape_text(shape)}, but the variables come in rows of {min(given - expected)}. "
                "Transpose them, or give the sizes in their order"
            )
    return flat


def _is_nested(item: Any) -> bool:
    unordered_or_text = isinstance(item, str | bytes | Mapping | Set)
    return isinstance(item, Iterable) and not unordered_or_text and getattr(item, "ndim", 1) > 0


def _flatten(item: Any, depth: int, sizes: set[int]) -> list[Any]:
    """Also notes in `sizes` how many variables each nested list holds."""
    if not _is_nested(item):
        return [item]
    if depth >= MAX_NESTING:
        raise InputError(f"the variables are nested more than {MAX_NESTING} deep")
    flat = [variable for part in islice(item, _MOST_READ) for variable in _flatten(part, depth + 1, sizes)]
    sizes.add(len(flat))
    return flat
