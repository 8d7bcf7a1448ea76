"""Split GAP text into tokens, undoing what GAP's printer and terminal add."""

import re
from collections.abc import Iterator
from typing import NamedTuple

from symreduce.symmetry.readers._scanner import plain

# A numbered line, after backslash continuations have been joined.
Line = tuple[int, str]

_PROMPT = re.compile(r"\s*(?:gap|brk(?:_\d+)?)>", re.IGNORECASE)
_CONTINUATION_PROMPT = re.compile(r"\s*> ?")
_TOKEN = re.compile(r"(?P<number>[0-9]+)|(?P<word>[A-Za-z_][A-Za-z0-9_]*)|:=|\.\.|;+|\S")


class Token(NamedTuple):
    kind: str  # "number", "word", "end", or the punctuation itself
    text: str
    line: int
    start: int
    end: int


class Exchange(NamedTuple):
    """What was typed at one prompt, and what GAP printed in answer."""

    typed: list[Line]
    printed: list[Line]


def exchanges(text: str) -> list[Exchange]:
    """The text by prompts. The first exchange holds what precedes them, which is everything where there are none."""
    result = [Exchange([], [])]
    for number, line in _joined_lines(text):
        if prompt := _PROMPT.match(line):
            result.append(Exchange([(number, line[prompt.end() :])], []))
        elif prompt := _CONTINUATION_PROMPT.match(line):
            (result[-1].typed or result[-1].printed).append((number, line[prompt.end() :]))
        elif result[-1].typed and not result[-1].printed and _is_unfinished(result[-1].typed):
            result[-1].typed.append((number, line))
        else:
            result[-1].printed.append((number, line))
    return result


def has_prompts(text: str) -> bool:
    return "gap>" in text and any(map(_PROMPT.match, plain(text).split("\n")))


def tokens(lines: list[Line]) -> Iterator[Token]:
    """The tokens of some lines, and then the end token without end."""
    for number, line in lines:
        for match in _TOKEN.finditer(line):
            yield Token(match.lastgroup or match[0][: 1 if match[0][0] == ";" else 2], match[0], number, *match.span())
    while True:
        yield Token("end", "", lines[-1][0] if lines else 1, 0, 0)


def _is_unfinished(typed: list[Line]) -> bool:
    return typed[-1][1].rstrip().endswith((",", "(", "[", ":="))


def _joined_lines(text: str) -> Iterator[Line]:
    """Lines that hold something, without comments. As in GAP, a backslash does not continue a comment."""
    pieces: list[str] = []
    first = 1
    for number, raw in enumerate([*plain(text).split("\n"), ""], 1):
        line, comment, _ = raw.partition("#")
        if not pieces:
            first = number
        elif prompt := _CONTINUATION_PROMPT.match(line):
            line = line[prompt.end() :]
        if not comment and line.rstrip().endswith("\\"):
            pieces.append(line.rstrip()[:-1])
        elif raw.strip() or not pieces:
            joined, pieces = "".join(pieces) + line, []
            if joined.strip():
                yield first, joined
    if "".join(pieces).strip():
        yield first, "".join(pieces)
