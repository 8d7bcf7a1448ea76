"""Finding an array among variables that have only names, such as ``x[2,1]``, ``x_2_1`` or ``x2_1``."""

import re
from collections.abc import Iterable
from typing import Any

from symreduce._core import InputError, unknown_name

_FIRST_INDEX = r"[\[(][\[( ]*([^,\])]+).*|_([^_]+)(?:_.*)?|([0-9]+)(?:[^0-9].*)?"


def slices_named(name: str, named: Iterable[tuple[str, Any]], label: str) -> list[list[Any]]:
    """Return the items with this name, or else those of the array with this name in slices along its first index."""
    named, slices = list(named), dict[str, list[Any]]()
    if exact := [[item] for own, item in named if own == name]:
        return exact
    for own, item in named:
        match = own.startswith(name) and re.fullmatch(_FIRST_INDEX, own[len(name) :])
        # x12 is a cell of x, and not of x1.
        if match and not (match[3] and name[-1:].isdigit()):
            slices.setdefault(match[1] or match[2] or match[3], []).append(item)
    if not slices or not name:
        arrays = dict.fromkeys(re.split(r"[\[(]|_?[0-9]", own)[0] for own, _ in named)
        raise InputError(f"{label}: {unknown_name('variable or array', name, filter(None, arrays))}")
    return list(slices.values())
