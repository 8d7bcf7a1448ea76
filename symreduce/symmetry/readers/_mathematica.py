"""Read a permutation group, or a list of its generators, in the Wolfram Language."""

import re

from symreduce._core import InputError
from symreduce.symmetry._group import Group
from symreduce.symmetry.readers._generators import ReadGenerators
from symreduce.symmetry.readers._scanner import Scanner, without

_COMMENT = r"\(\*(?s:.*?)(?:\*\)|\Z)|#.*"
_PROMPTED = r"(?m)^[ \t]*In\[\d+\]:=.*"
_LEAD = r"\s*+(?:Out\[\d+\](?://\w+)?=\s*+|\w++\s*+:?=\s*+)?"
_GROUP = r"PermutationGroup\s*\["
_START = re.compile(rf"{_LEAD}(?:{_GROUP}|(?:\{{\s*+)?Cycles\s*\[)")
_ASKS_FOR_GENERATORS = r"\]:=\s*GroupGenerators\[(?!.*(?:\[\[|//|/[.@])).*\]\s*$"
# The kernel marks the further lines of an answer.
_CONTINUATION = r"(?m)^[ \t]*>"


def is_mathematica(text: str) -> bool:
    return _START.match(_answer(text)) is not None


def read_mathematica(text: str) -> Group:
    scanner = Scanner(re.sub(r"\\\n", "", without(_CONTINUATION, _answer(text))))
    generators = ReadGenerators(1, "Mathematica counts points from 1")
    scanner.take(_LEAD)
    is_group, commands = scanner.take(_GROUP), re.findall(_PROMPTED, text)
    if not is_group and commands and not re.search(_ASKS_FOR_GENERATORS, commands[-1]):
        raise InputError(
            "symreduce does not run Mathematica, and cannot tell what these permutations are. Give GroupGenerators[G]"
        )
    if is_group or scanner.sees(r"\{"):
        scanner.expect(r"\{", "a list of generators in { }")
        scanner.listed(lambda: _permutation(scanner, generators), "}")
    else:
        while scanner.sees("Cycles"):
            _permutation(scanner, generators)
            scanner.take(",")
    if is_group:
        scanner.expect(r"\]", "']'")
    scanner.end()
    return generators.group()


def _answer(text: str) -> str:
    return without(_PROMPTED, without(_COMMENT, text))


def _permutation(scanner: Scanner, generators: ReadGenerators) -> None:
    line = scanner.line
    if scanner.sees(r"\{"):
        generators.add_images(line, scanner.numbers("{}"))
        return
    scanner.expect(r"Cycles\s*\[\s*\{", "a permutation such as Cycles[{{1, 2, 3}}]")
    generators.add_cycles(line, scanner.listed(lambda: scanner.numbers("{}"), "}"))
    scanner.expect(r"\]", "']'")
