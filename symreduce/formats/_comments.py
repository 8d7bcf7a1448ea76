"""What the formats say in their comments."""

import json

from symreduce._core import counted
from symreduce.breaks import AnyBreak, quoted


def comment_name(name: str) -> str:
    """A variable's name as one ASCII token, which no reader can take for the end of a line or of a comment."""
    return quoted(name) if name.isascii() else json.dumps(name)


def strength(constraints: AnyBreak) -> str:
    partial = "A partial break: it may allow more assignments than its source does."
    if sizes := sorted(set(constraints.description.sizes or ())):
        values = f"exactly {counted(sizes[0], 'value')}" if len(sizes) == 1 else "each variable's own number of values"
        if constraints.complete:
            return f"Equivalent to its source for {values}, and not valid for any other number."
        return f"{partial} It is valid only for {values}."
    if not constraints.complete:
        return partial
    if constraints.domain is None:
        return "Equivalent to its source for any number of values."
    return f"Equivalent to its source for at most {counted(constraints.domain, 'value')}, and sound for more."
