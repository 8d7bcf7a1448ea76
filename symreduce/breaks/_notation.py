"""Write constraints as text. `_text_reader` reads it back."""

import json
import re
from collections.abc import Iterable, Sequence
from string import ascii_uppercase
from typing import NamedTuple

from symreduce.symmetry import has_default_names

BARE_NAME = re.compile(r"\w[\w.]*(?:\[[\w,]*\])*")


class DisplayNames(NamedTuple):
    """How each variable is written, and what stands between two of them."""

    names: Sequence[str]
    separator: str


def display_names(variables: tuple[str, ...]) -> DisplayNames:
    """Up to 26 variables with default names are written as letters, side by side: A is x1, B is x2, and so on."""
    if len(variables) <= len(ascii_uppercase) and has_default_names(variables):
        return DisplayNames(ascii_uppercase[: len(variables)], "")
    single_letters = all(len(name) == 1 and name.isalpha() for name in variables)
    return DisplayNames([quoted(name) for name in variables], "" if single_letters else " ")


def quoted(name: str) -> str:
    """A name as one token: bare where it can be, and otherwise a JSON string with nothing unprintable left in it."""
    return name if BARE_NAME.fullmatch(name) else json.dumps(name, ensure_ascii=not name.isprintable())


def constraint_text(pairs: Sequence[tuple[int, int]], display: DisplayNames) -> str:
    left, right = (display.separator.join([display.names[pair[side]] for pair in pairs]) for side in (0, 1))
    return f"{left} <= {right}"


def set_text(
    variables: tuple[str, ...], constraints: Iterable[Sequence[tuple[int, int]]], domain: int | None, complete: bool
) -> str:
    """One constraint a line, after a header line for each fact that the constraints alone would not give back."""
    listed = list(constraints)
    mentioned = max((max(map(max, pairs)) + 1 for pairs in listed), default=None)
    lines = []
    if not has_default_names(variables):
        lines.append(f"# variables: {' '.join(map(quoted, variables))}")
    elif mentioned != len(variables):
        lines.append(f"# degree: {len(variables)}")
    if domain is not None:
        lines.append(f"# domain: {domain}")
    if not complete:
        lines.append("# complete: false")
    display = display_names(variables)
    return "\n".join(lines + [constraint_text(pairs, display) for pairs in listed])


def counted(number: int, noun: str) -> str:
    return f"{number:,} {noun}{'' if number == 1 else 's'}"
