"""Read the generators that BreakID prints: alone, or in the log of ``breakid --verb 2``."""

import re

from symreduce._core import InputError
from symreduce.symmetry._group import Group
from symreduce.symmetry.readers._literals import signed_group
from symreduce.symmetry.readers._scanner import Cycles, Scanner, code_lines, cycles_of

_MARK = re.compile(
    r"^[ \t]*+(?:c BreakID version|c Num generators:|(?:c )?-- Permutations:"
    r"|c[ \t]++\([ \t]*+-?[0-9]|rows \d+ columns \d)",
    re.MULTILINE,
)
_PREFIX = re.compile(r"\s*(?:c(?:\s+|$))?")
_COUNT = re.compile(r"Num generators:\s*([0-9]{1,18})")
_MATRIX = re.compile(r"rows ([0-9]{1,18}) columns ([0-9]{1,18})")
# Besides its comments BreakID prints these, and without an output file the formula.
_OTHER = re.compile(r"-- (Permutations|Matrices):|group size: |Adding binary |p cnf |(-?[0-9]++\s++)*+0$")


def is_breakid(text: str) -> bool:
    return _MARK.search(text) is not None


def read_breakid(text: str) -> Group:
    generators: list[tuple[int, Cycles]] = []
    announced = None
    lines = code_lines(text)
    for number, line in lines:
        content = _PREFIX.sub("", line, count=1)
        if content.startswith("("):
            generators.append((number, cycles_of(content, number)))
        elif matrix := _MATRIX.fullmatch(content):
            rows = [_row(*next(lines, (number, "")), int(matrix[2])) for _ in range(int(matrix[1]))]
            generators += [(number, list(map(list, zip(rows[0], row, strict=True)))) for row in rows[1:]]
        elif count := _COUNT.fullmatch(content):
            if announced is not None:
                raise InputError(f"line {number}: this is a second run of BreakID. Keep one of them")
            announced = int(count[1])
        elif content == line.lstrip() and not _OTHER.match(content):
            raise InputError(f"line {number}: this line is not part of what BreakID prints. Remove it")
    if not generators and announced != 0:
        raise InputError("BreakID's log lists no generators. Run it with --verb 2")
    if len(generators) < (announced or 0):
        raise InputError(f"BreakID found {announced} generators, but the text holds only {len(generators)}")
    return signed_group(generators)


def _row(line: int, text: str, length: int) -> list[int]:
    """A row of a matrix, any two of whose rows can be swapped."""
    row = Scanner(f"[{_PREFIX.sub('', text, count=1)}]", line).numbers("[]")
    if not row or len(row) != length:
        raise InputError(f"line {line}: expected a matrix's row of {length} literals, found {len(row)}")
    return row
