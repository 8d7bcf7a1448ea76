"""A user's nested variables as a flat list, refused if they are not in the shape that the break was made for."""

from collections.abc import Iterable, Mapping, Set
from itertools import accumulate, islice
from operator import mul
from typing import Any

from symreduce._core import MAX_NESTING, InputError, counted
from symreduce.symmetry import Variables

# Far past any source's degree. It only keeps an endless iterator from being read for ever.
_MOST_READ = 1_000_000


def flat_variables(variables: Any, description: Variables) -> list[Any]:
    """The variables row by row, checked against a source's count and shape."""
    count, shape = description.count, description.shape
    if not _is_nested(variables):
        raise InputError(f"the variables must be a list, a nested list or an array, not a {type(variables).__name__}")
    sizes: set[int] = set()
    flat = _flatten(variables, 0, sizes)
    if len(flat) != count:
        raise InputError(f"the break is on {counted(count, 'variable')}, but {len(flat):,} were given")
    # The count alone would let a transposed matrix through, and its break would lose solutions.
    if shape is not None and shape.kind == "matrix":
        given, expected = sizes - {1, count}, set(accumulate(reversed(shape.sizes), mul)) - {1, count}
        if not (given <= expected or expected <= given):
            raise InputError(
                f"the break is for {shape}, but the variables come in rows of {min(given - expected)}. "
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
