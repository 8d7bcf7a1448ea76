"""Read what bliss prints."""

import re
from collections.abc import Iterator

from symreduce._core import InputError, counted
from symreduce.symmetry._group import Group
from symreduce.symmetry.readers._generators import ReadGenerators, check_order
from symreduce.symmetry.readers._scanner import code_lines, cycles_of

_MARK = re.compile(r"^[ \t]*+(?:Generator:[ \t]*+\(|\|Aut\|:)", re.MULTILINE | re.IGNORECASE)
_FIELD = re.compile(r"(Generators?|\|Aut\|):(.*)", re.IGNORECASE)


def is_bliss(text: str) -> bool:
    return _MARK.search(text) is not None


def read_bliss(text: str) -> Group:
    generators = ReadGenerators(1, "bliss counts vertices from 1")
    order = None
    for number, line in _unwrapped(text):
        if (field := _FIELD.fullmatch(line)) is None:
            continue
        key, value = field[1].casefold(), field[2].strip()
        if order is not None:
            raise InputError(f"line {number}: this is a second run of bliss. Keep one of them")
        if key == "generator":
            generators.add_cycles(number, cycles_of(value, number))
        elif key == "|aut|":
            order = value, number
        elif value != str(len(generators)):
            raise InputError(
                f"line {number}: the text holds {counted(len(generators), 'generator')}, and bliss counted otherwise"
            )
    group = generators.group()
    if order is not None:
        check_order(group, *order)
    return group


def _unwrapped(text: str) -> Iterator[tuple[int, str]]:
    """bliss breaks no line, but a terminal does, even inside a number. Each whole line starts with a label."""
    first, pieces = 0, [""]
    for number, line in code_lines(text):
        if (line := line.lstrip())[0] not in "0123456789,()":
            yield first, "".join(pieces)
            first, pieces = number, []
        elif not pieces[0].casefold().startswith(("generator:", "canonical labeling:", "|aut|:")):
            raise InputError(f"line {number}: this continues no generator. The start of bliss's output may be missing")
        pieces.append(line)
    yield first, "".join(pieces)
