"""Reading a solver's DRAT proof, as text or in binary."""

import re
from collections.abc import Iterable, Iterator
from functools import partial
from itertools import chain
from pathlib import Path
from typing import NamedTuple

from symreduce._core import InputError, excerpt

_PIECE_BYTES = 1 << 20
_BINARY_NUMBER = re.compile(rb"[\x80-\xff]*[\x00-\x7f]")


class Lemma(NamedTuple):
    """A clause that a solver adds or deletes."""

    is_deleted: bool
    clause: list[int]


class _BinaryLiterals(dict[bytes, int]):
    """A literal is twice its variable, plus 1 if it is negated, in groups of seven bits with the lowest first."""

    def __missing__(self, code: bytes) -> int:
        number = sum((byte & 127) << 7 * place for place, byte in enumerate(code))
        literal = self[code] = -(number >> 1) if number & 1 else number >> 1
        return literal


def lemmas_in(path: Path) -> Iterator[Lemma]:
    """Yield the proof's steps before the empty clause."""
    with open(path, "rb") as file:
        pieces = iter(partial(file.read, _PIECE_BYTES), b"")
        first = next(pieces, b"")
        # Each binary step ends in a zero byte, which no text has.
        read, end = (partial(_binary, _BinaryLiterals()), b"\0") if b"\0" in first else (_text, b"\n")
        for lemma in filter(None, map(read, _split(chain([first], pieces), end))):
            if lemma.clause:
                yield lemma
            elif not lemma.is_deleted:
                return


def _split(pieces: Iterable[bytes], end: bytes) -> Iterator[bytes]:
    rest = b""
    for piece in pieces:
        *steps, rest = (rest + piece).split(end)
        yield from steps
    yield from [rest] * bool(rest)


def _binary(literals: _BinaryLiterals, step: bytes) -> Lemma:
    if step[:1] not in (b"a", b"d"):
        raise _no_drat(step)
    return Lemma(step[:1] == b"d", list(map(literals.__getitem__, _BINARY_NUMBER.findall(step, 1))))


def _text(line: bytes) -> Lemma | None:
    if not (words := line.split()) or words[0] == b"c":
        return None
    try:
        *clause, end = map(int, words[(is_deleted := words[0] == b"d") :])
    except ValueError:
        raise _no_drat(line) from None
    if end or 0 in clause:
        raise _no_drat(line)
    return Lemma(is_deleted, clause)


def _no_drat(step: bytes) -> InputError:
    return InputError(f"the solver's proof is not in the DRAT format: {excerpt(step.decode(errors='replace'))}")
