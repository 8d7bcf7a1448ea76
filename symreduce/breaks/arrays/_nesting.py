"""Nested lists and arrays of variables, and whether their rows are those of a matrix."""

from collections.abc import Iterable, Iterator, Mapping, Set
from itertools import accumulate, islice
from operator import mul
from typing import Any

from symreduce._core import MAX_NESTING, InputError
from symreduce.symmetry import Shape

# Far past any source's degree. It only keeps an endless iterator from being read for ever.
_MOST_READ = 1_000_000


def is_nested(item: Any) -> bool:
    unordered_or_text = isinstance(item, str | bytes | Mapping | Set)
    return isinstance(item, Iterable) and not unordered_or_text and getattr(item, "ndim", 1) > 0


def is_pandas(item: Any, kind: str) -> bool:
    """Whether the item is of pandas' class of that name. Nothing is imported to find out."""
    return any(cls.__name__ == kind and cls.__module__.partition(".")[0] == "pandas" for cls in type(item).__mro__)


def nested_lists(item: Any, depth: int = 0) -> Any:
    """The item with a plain list in place of each array, table or iterator."""
    if not is_nested(item):
        return item
    if depth >= MAX_NESTING:
        raise InputError(f"the variables are nested more than {MAX_NESTING} deep")
    # Iterating over a DataFrame gives its column labels, and over an np.matrix it gives matrices for ever.
    if is_pandas(item, "DataFrame"):
        item = item.to_numpy(dtype=object)
    if hasattr(item, "ndim") and hasattr(item, "tolist"):
        item = item.tolist()
    return [nested_lists(part, depth + 1) for part in islice(item, _MOST_READ)]


def flattened(rows: Any) -> list[Any]:
    return [variable for part in rows for variable in flattened(part)] if isinstance(rows, list) else [rows]


def check_rows(rows: list[Any], shape: Shape) -> None:
    """The count alone would let a transposed matrix through, and its break would lose solutions."""
    spans = list(_spans(rows, 0))
    trivial = {0, 1, spans[-1][1]}
    given = {length for _, length in spans} - trivial
    expected = set(accumulate(reversed(shape.sizes), mul)) - trivial
    if not (given <= expected or expected <= given):
        raise InputError(
            f"the break is for {shape}, but the variables come in rows of {min(given - expected)}. "
            "Transpose them, or give the sizes in their order"
        )
    for start, length in spans:
        for size in expected if length else ():
            is_inside_one = start // size == (start + length - 1) // size
            if not is_inside_one and (start % size or length % size):
                raise InputError(
                    f"the break is for {shape}, but the variables come in uneven rows: "
                    f"one of {length} starts at variable {start + 1}"
                )


def _spans(rows: list[Any], start: int) -> Iterator[tuple[int, int]]:
    """Where each nested list starts and how many variables it holds, with the outermost last."""
    end = start
    for part in rows:
        inner = list(_spans(part, end)) if isinstance(part, list) else []
        yield from inner
        end += inner[-1][1] if inner else 1
    yield start, end - start
