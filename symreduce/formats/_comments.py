"""What the formats say in their comments."""

import json

from symreduce._core import counted
from symreduce.breaks import AnyBreak, quoted


def comment_name(name: str) -> str:
    """A variable's name as one ASCII token, which no reader can take for the end of a line or of a comment."""
    return quoted(name) if name.isascii() else json.dumps(name)


def strength(constraints: AnyBreak) -> str:
    if not constraints.complete:
        return "A partial break: it may allow more assignments than its source does."
    if constraints.domain is None:
        return "Equivalent to its source for any number of values."
    return f"Equivalent to its source for at most {counted(constraints.domain, 'value')}, and sound for more."
