"""Read a permutation group as it is typed into Magma, and as Magma prints it."""

import re

from symreduce._core import InputError
from symreduce.symmetry._families import symmetric_group
from symreduce.symmetry._group import Group
from symreduce.symmetry.readers._generators import ReadGenerators, check_order
from symreduce.symmetry.readers._scanner import Scanner, code_lines, cycles_of, without

_COMMENT = r"//.*|/\*(?s:.*?)(?:\*/|\Z)|#.*"
_PROMPT = r"(?m)^[ \t]*>(?= +[^\s;])"
_ASSIGNMENT = r"(?:\w++\s*+(?:<[\w\s,]*+>\s*+)?:=\s*+|return\s++)?"
_CONSTRUCTOR = r"(?:PermutationGroup\s*+<|sub\s*+<\s*+Sym(?:metricGroup)?\s*+\()"
_TYPED = re.compile(rf"^[> \t]*+{_ASSIGNMENT}{_CONSTRUCTOR}\s*+\d++[\s)]*+\|", re.MULTILINE)
_PRINTED = re.compile(
    r"^[ \t]*+(Permutation|Symmetric) group (?:\S++ )?acting on a set of cardinality (\d{1,18})[ \t]*$", re.MULTILINE
)
_IDENTITY = r"Id\(\s*[\w$]+\s*\)"
_COUNTING = "Magma counts points from 1"
# Magma fills its lines to about 80 columns.
_FILLED = 60


def is_magma(text: str) -> bool:
    return bool(_PRINTED.search(text) or _TYPED.search(text))


def read_magma(text: str) -> Group:
    text = without(_COMMENT, text)
    if _PRINTED.search(text):
        return _printed(without(_PROMPT + ".*", text))
    return _typed(Scanner(without(_PROMPT, text)))


def _typed(scanner: Scanner) -> Group:
    scanner.expect(_ASSIGNMENT + _CONSTRUCTOR, "one PermutationGroup< ... > and no other Magma code")
    generators = ReadGenerators(1, _COUNTING, max(scanner.number(), 0))
    scanner.expect(r"[\s)]*\|", "'|'")
    while not scanner.sees("[:>]"):
        if opening := scanner.take(r"[\[{](?=\s*[(\[\\])"):
            scanner.listed(lambda: _element(scanner, generators), "]" if opening[0] == "[" else "}")
        else:
            _element(scanner, generators)
        if not scanner.sees("[:>]"):
            scanner.expect(",", "',' or '>'")
    line, order = scanner.line, scanner.take(r":\s*Order\s*:=([\d\s^*\\]+)")
    scanner.expect(">", "'>'")
    scanner.end()
    group = generators.group()
    if order:
        check_order(group, order[1].replace("\\", ""), line)
    return group


def _element(scanner: Scanner, generators: ReadGenerators) -> None:
    if scanner.take(r"\\?(?=\[)"):
        generators.add_images(scanner.line, scanner.numbers("[]"))
    elif not scanner.take(_IDENTITY):
        generators.add_cycles(scanner.line, scanner.cycles())


def _printed(text: str) -> Group:
    (first, title), *lines = [*code_lines(text)] or [(1, "")]
    lines = [(number, line) for number, line in lines if line.strip() != ">"]
    if (heading := _PRINTED.fullmatch(title)) is None:
        raise InputError(f"line {first}: this is not part of the group that Magma printed. Remove it")
    if second := next((number for number, line in lines if _PRINTED.fullmatch(line)), None):
        raise InputError(f"line {second}: this is a second group, after the one on line {first}. Keep one of them")
    order = ""
    while lines and re.match(r"\s*[\d*=]" if order else r"\s*Order\s*=", lines[0][1]):
        order += lines.pop(0)[1].rstrip("\\")
    if heading[1] == "Symmetric" and not lines:
        return symmetric_group(int(heading[2]))
    generators = ReadGenerators(1, _COUNTING, int(heading[2]))
    for number, written in _written_generators(lines):
        if not re.fullmatch(_IDENTITY, written.strip()):
            generators.add_cycles(number, cycles_of(written, number))
    if not lines and order.replace(" ", "") != "Order=1":
        raise InputError(f"line {first}: no generators follow. In Magma, G: Magma; prints them")
    group = generators.group()
    if order:
        check_order(group, order.split("=")[1], first + 1)
    return group


def _written_generators(lines: list[tuple[int, str]]) -> list[tuple[int, str]]:
    """Magma indents each generator, and its further lines more."""
    written: list[tuple[int, list[str]]] = []
    margin = _indent(lines[0][1]) if lines else 0
    for number, line in lines:
        above = written[-1][1][-1] if written else ")"
        if _indent(line) > margin or not above.endswith(")"):
            written[-1][1].append(line)
        elif margin == 0 and len(above) >= _FILLED:
            raise InputError(
                f"line {number}: this could continue the permutation above or start a new one. "
                "Keep Magma's indentation, or give what G: Magma; prints"
            )
        else:
            written.append((number, [line]))
    return [(number, "\n".join(pieces)) for number, pieces in written]


def _indent(line: str) -> int:
    return len(line) - len(line.lstrip())
