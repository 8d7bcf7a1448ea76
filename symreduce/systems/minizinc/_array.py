"""The array of a MiniZinc model that a break applies to: its shape and domains, which only MiniZinc can tell."""

import json
import re
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

from symreduce.encoding import Domain

_MOST_AXES = 6
# What MiniZinc's own solvers take for an integer without bounds.
_UNBOUNDED = [-(2**31) + 2, 2**31 - 2]
_ANSWER = re.compile(r"symreduce array: (\[[-0-9, \[\]]*\])")


@dataclass(frozen=True)
class ArrayEntry:
    """An entry of the array, by its position from 1 when that is read row by row."""

    position: int
    domain: Domain


def question(array: str) -> str:
    """Items that stop the compiler with the array's sizes and domains, before it flattens any other constraint."""
    lines = []
    for axes in range(1, _MOST_AXES + 1):
        index_sets = ["index_set"] if axes == 1 else [f"index_set_{axis}of{axes}" for axis in range(1, axes + 1)]
        indices, sizes = ", ".join(["int"] * axes), ", ".join(f"card({each}(a))" for each in index_sets)
        lines.append(f"function string: symreduce_sizes(array[{indices}] of var int: a) = show([{sizes}]);")
    return "\n".join(
        [
            *lines,
            "function string: symreduce_domain(var int: e) =",
            f'  if has_bounds(e) then show(set_to_ranges(dom(e))) else "{_UNBOUNDED}" endif;',
            f'constraint abort("symreduce array: [" ++ symreduce_sizes({array}\n)',
            f'  ++ concat([", " ++ symreduce_domain(symreduce_e) | symreduce_e in array1d({array}\n)]) ++ "]");\n',
        ]
    )


def answered_cells(messages: str) -> list[Any] | None:
    """The cells as nested lists, from what the compiler said to `question`."""
    if (match := _ANSWER.search(messages)) is None:
        return None
    sizes, *ranges = json.loads(match[1])
    cells: list[Any] = [
        ArrayEntry(position, Domain(tuple(zip(bounds[::2], bounds[1::2], strict=True))))
        for position, bounds in enumerate(ranges, 1)
    ]
    for size in reversed(sizes[1:] if cells else []):
        cells = [cells[start : start + size] for start in range(0, len(cells), size)]
    return cells


def cell_text(cell: ArrayEntry, values: Sequence[int] | None) -> str:
    """The cell of ``symreduce_cells`` as an expression; given `values`, its rank among them."""
    text = f"symreduce_cells[{cell.position}]"
    if values is None or values[-1] - values[0] < len(values):
        return text if not values or not values[0] else f"{text} - ({values[0]})"
    return f"sum(symreduce_v in {list(values[1:])})({text} >= symreduce_v)"
