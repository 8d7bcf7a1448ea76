"""Read what Sage prints for a permutation group or for its generators."""

import re

from symreduce._core import InputError
from symreduce.symmetry._group import Group
from symreduce.symmetry.readers._generators import ReadGenerators
from symreduce.symmetry.readers._scanner import Scanner, without

_PROMPTED = r"(?m)^[ \t]*(?:sage:|\.\.\.\.:).*"
_GROUP = r"(?i:(?:Permutation\s+Group\s+with\s+generators|Subgroup\s+generated\s+by)\s*\[)"
# Before Sage 8.9 the whole group came first.
_OLDER_SUBGROUP = r"Subgroup\s+of\s+\((?s:.*)\)\s+generated\s+by\s*\["
_TUPLE = r"(?:Family\s*)?\((?=\s*\()"
_NAME = r"[\w' -]{1,60}? group of order \S{1,60} as a permutation group"
_START = re.compile(rf"\s*+(?:{_GROUP}|Subgroup\s+of\s+\(|(?:Family\s*)?\(\s*+\([\d\s,]*+\)|{_NAME})")
_COUNTING = "Sage's points are read from 1. For a graph on 0, 1, ..., first call G.relabel(lambda v: v + 1)"


def is_sage(text: str) -> bool:
    return _START.match(_answer(text)) is not None


def read_sage(text: str) -> Group:
    scanner, generators = Scanner(_answer(text)), ReadGenerators(1, _COUNTING)
    heading = scanner.take(f"{_GROUP}|{_OLDER_SUBGROUP}")
    if heading is None:
        commands = re.findall(_PROMPTED, without("#.*", text))
        if scanner.sees(_NAME):
            raise InputError(
                f"line {scanner.line}: this is only a group's name. In Sage, G.gens() gives its generators"
            )
        if commands and not re.search(r"\.(?:gens|gens_small|group_generators)\(\)\s*$", commands[-1]):
            raise InputError("symreduce does not run Sage, and cannot tell what these permutations are. Give G.gens()")
        scanner.expect(_TUPLE, "generators")
    scanner.listed(lambda: generators.add_cycles(scanner.line, scanner.cycles()), "]" if heading else ")")
    if heading and scanner.take(r"of\s"):
        _pass_whole_group(scanner)
    scanner.end()
    return generators.group()


def _answer(text: str) -> str:
    return without(_PROMPTED, without("#.*", text))


def _pass_whole_group(scanner: Scanner) -> None:
    scanner.expect(r"\(", "the whole group in brackets")
    depth = 1
    while depth:
        depth += 1 if scanner.expect(r"[^()]*+[()]", "')'")[0].endswith("(") else -1
