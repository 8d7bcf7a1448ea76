"""Write constraints as text. `readers/_text.py` reads it back."""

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


def vector_text(variables: Iterable[int], display: DisplayNames) -> str:
    return display.separator.join([display.names[variable] for variable in variables])


def constraint_text(pairs: Sequence[tuple[int, int]], display: DisplayNames) -> str:
    return " <= ".join(vector_text([pair[side] for pair in pairs], display) for side in (0, 1))
