"""Read what sympy prints for a group, a permutation or a list of permutations."""

import re

from symreduce._core import InputError
from symreduce.symmetry._group import Group
from symreduce.symmetry.readers._generators import ReadGenerators
from symreduce.symmetry.readers._scanner import Scanner, without

_PROMPTED = r"(?m)^[ \t]*(?:>>>|\.\.\.|In ?\[\d+\]:).*"
_LEAD = r"\s*+(?:Out ?\[\d+\]:\s*+|\w++\s*+=\s*+)?"
_GROUP = r"PermutationGroup\s*\("
_CALL = r"(?:Permutation|Cycle)\s*(?=\()"
_START = re.compile(rf"{_LEAD}(?:{_GROUP}|(?:[\[({{]\s*+)?{_CALL})")
_CLOSING = {"[": "]", "(": ")", "{": "}"}


def is_sympy(text: str) -> bool:
    return _START.match(_answer(text)) is not None


def read_sympy(text: str) -> Group:
    scanner, generators = Scanner(_answer(text)), ReadGenerators(0, "sympy counts points from 0")
    scanner.take(_LEAD)
    is_group = scanner.take(_GROUP)
    if not is_group and re.search(_PROMPTED, text):
        raise InputError("symreduce does not run Python, and cannot tell what these permutations are. Print the group")
    if opening := scanner.take(r"[\[{]" if is_group else r"[\[({]"):
        scanner.listed(lambda: _permutation(scanner, generators), _CLOSING[opening[0]])
        if is_group:
            scanner.expect(r"\)", "')'")
    elif is_group:
        scanner.listed(lambda: _permutation(scanner, generators), ")")
    else:
        while scanner.sees(_CALL):
            _permutation(scanner, generators)
            scanner.take(",")
    scanner.end()
    return generators.group()


def _answer(text: str) -> str:
    return without(_PROMPTED, without("#.*", text))


def _permutation(scanner: Scanner, generators: ReadGenerators) -> None:
    line = scanner.line
    if not scanner.take(_CALL):
        if scanner.sees(r"""\(\s*\d+\s*,|[\['"]"""):
            raise InputError(
                f"line {line}: this is not how sympy prints a permutation. If it is input for Sage, "
                "give what Sage prints for the group, or the generators alone"
            )
        generators.add_cycles(line, scanner.cycles())
    elif not scanner.take(r"\(\s*(?=\[)"):
        generators.add_cycles(line, scanner.cycles())
    elif scanner.take(r"\[\s*(?=\[)"):
        generators.add_cycles(line, scanner.listed(lambda: scanner.numbers("[]"), "]"), _size(scanner))
    else:
        generators.add_images(line, scanner.numbers("[]"), _size(scanner))


def _size(scanner: Scanner) -> int:
    size = scanner.number() if scanner.take(r",\s*size\s*=") else 0
    scanner.expect(r"\)", "')'")
    return size
