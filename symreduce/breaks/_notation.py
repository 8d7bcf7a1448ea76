"""Write constraints as text. `readers/_text.py` reads it back."""

import json
import re
from collections.abc import Iterable, Sequence
from string import ascii_uppercase
from typing import NamedTuple

from symreduce.symmetry import NEGATION, ValueMap, has_default_names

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


def term_text(name: str, images: ValueMap) -> str:
    """A variable through a value map: ``~A`` for a negated Boolean, and otherwise as in ``A{1,2,0}``."""
    if images in ((), NEGATION):
        return f"~{name}" if images else name
    return f"{name}{{{','.join(map(str, images))}}}"


def vector_text(variables: Iterable[int], display: DisplayNames, maps: Sequence[ValueMap] = ()) -> str:
    names = [display.names[variable] for variable in variables]
    return " ".join(map(term_text, names, maps)) if maps else display.separator.join(names)


def relation_text(
    left: Iterable[int], sign: str, right: Iterable[int], display: DisplayNames, maps: Sequence[ValueMap]
) -> str:
    # Spaces show which variable a map belongs to.
    display = display._replace(separator=" ") if maps else display
    return f"{vector_text(left, display)} {sign} {vector_text(right, display, maps)}"


def constraint_text(pairs: Sequence[tuple[int, int]], display: DisplayNames, maps: Sequence[ValueMap] = ()) -> str:
    if not maps:
        # A result can have millions of pairs, so each is read as few times as can be.
        names, join = display.names, display.separator.join
        return f"{join([names[left] for left, _ in pairs])} <= {join([names[right] for _, right in pairs])}"
    return relation_text([left for left, _ in pairs], "<=", [right for _, right in pairs], display, maps)
