"""A cursor over text, for the notations that are made of cycles, brackets and a few words."""

import re
from collections.abc import Callable, Iterator
from typing import TypeVar

from symreduce._core import InputError, LimitError, excerpt

Item = TypeVar("Item")
# One permutation as it is written, with nothing checked yet.
Cycles = list[list[int]]

_SPACE = re.compile(r"\s*")
_NUMBER = re.compile("-?[0-9]+")
_NUMBERS = r"(?:-?[0-9]++(?:(?:\s*+,\s*+-?[0-9]++)++(?:\s*+,)?|(?:\s++-?[0-9]++)++|\s*+,)?)?"
_MAX_DIGITS = 18
_INVISIBLE = re.compile(r"\x1b\[[0-9;]*m|[\u200b\ufeff]")
_LOOKALIKES = str.maketrans("\xa0\u2212\u2013\uff08\uff09\uff0c", " --(),")


def plain(text: str) -> str:
    """The text without a terminal's colours, and without the lookalikes of ASCII that pages and keyboards put in."""
    if text.isascii():
        return _INVISIBLE.sub("", text) if "\x1b" in text else text
    return _INVISIBLE.sub("", text).translate(_LOOKALIKES)


def code_lines(text: str) -> Iterator[tuple[int, str]]:
    """The numbered lines that hold more than a comment, without it."""
    for number, line in enumerate(text.split("\n"), 1):
        if code := line.partition("#")[0].rstrip():
            yield number, code


def without(pattern: str, text: str) -> str:
    """The text without the matches of a pattern, such as comments. Its lines keep their numbers."""
    return re.sub(pattern, lambda match: "\n" * match[0].count("\n"), text)


class Scanner:
    """Each method passes over white space first. Errors name the line, where the text starts on `first_line`."""

    def __init__(self, text: str, first_line: int = 1) -> None:
        self._text, self._at = text, 0
        self._line, self._counted = first_line, 0

    @property
    def line(self) -> int:
        """The line of what comes next."""
        self._skip()
        end = self._at if self._at < len(self._text) else max(len(self._text.rstrip()), self._counted)
        self._line += self._text.count("\n", self._counted, end)
        self._counted = end
        return self._line

    def sees(self, pattern: str) -> re.Match[str] | None:
        self._skip()
        return re.compile(pattern).match(self._text, self._at)

    def take(self, pattern: str) -> re.Match[str] | None:
        if match := self.sees(pattern):
            self._at = match.end()
        return match

    def expect(self, pattern: str, expected: str) -> re.Match[str]:
        if match := self.take(pattern):
            return match
        found = self._text[self._at : self._at + 100].partition("\n")[0]
        raise InputError(
            f"line {self.line}: expected {expected}, found {excerpt(found, 40) if found else 'the end of the text'}"
        )

    def end(self) -> None:
        self.take(r"[;\s]+")
        self.expect(r"\Z", "the end of the text")

    def number(self) -> int:
        return self._numbers(self.expect(_NUMBER.pattern, "a number")[0])[0]

    def numbers(self, brackets: str) -> list[int]:
        """The numbers in a pair of brackets, with commas between all of them or between none."""
        opening, closing = map(re.escape, brackets)
        expected = f"numbers in brackets, such as {brackets[0]}1,2,3{brackets[1]}"
        return self._numbers(self.expect(rf"{opening}\s*+{_NUMBERS}\s*+{closing}", expected)[0])

    def cycles(self) -> Cycles:
        cycles = [self.numbers("()")]
        while self.sees(r"\("):
            cycles.append(self.numbers("()"))
        return cycles

    def listed(self, item: Callable[[], Item], closing: str) -> list[Item]:
        """Items with commas between them, up to and with a closing bracket, or to the end of the text for ``""``."""
        pattern, name = (re.escape(closing), repr(closing)) if closing else (r"[;\s]*\Z", "the end of the line")
        items = []
        while not self.take(pattern):
            items.append(item())
            if not self.sees(pattern):
                self.expect(",", f"',' or {name}")
        return items

    def _numbers(self, text: str) -> list[int]:
        words = _NUMBER.findall(text)
        if len(longest := max(words, key=len, default="")) > _MAX_DIGITS:
            raise LimitError(f"line {self.line}: {excerpt(longest)} is past the limit of {_MAX_DIGITS} digits")
        return list(map(int, words))

    def _skip(self) -> None:
        if space := _SPACE.match(self._text, self._at):
            self._at = space.end()


def cycles_of(text: str, line: int) -> Cycles:
    """The cycles of a text that holds one permutation and nothing else."""
    scanner = Scanner(text, line)
    cycles = scanner.cycles()
    scanner.end()
    return cycles
