"""Read generators on signed literals, such as ``(1,-2)(-1,2)``."""

import re
from collections.abc import Iterable, Sequence

from symreduce._core import MAX_DEGREE, InputError, LimitError, check_family_size
from symreduce.symmetry._group import Group, group_of
from symreduce.symmetry._symmetry import Symmetry
from symreduce.symmetry._variables import MAX_SAT_VARIABLES, Variables
from symreduce.symmetry.readers._scanner import Cycles, Scanner, code_lines, without

_START = re.compile(r"\s*+(?:Group\s*+\(\s*+)?(?:\[\s*+)?\(\s*+[-\d)]", re.IGNORECASE)
_NEGATIVE = re.compile(r"[(,\s]-[0-9]")


def is_signed(text: str) -> bool:
    code = without("#.*", text)
    return bool(_START.match(code) and _NEGATIVE.search(code))


def read_signed(text: str) -> Group:
    """Commas part the generators, and outside brackets so do line ends."""
    text = without("#.*", text)
    scanner = Scanner(text)
    if scanner.sees(r"\("):
        return signed_group(_loose(text))
    closings = [closing for start, closing in ((r"(?i)Group\s*\(", ")"), (r"\[", "]")) if scanner.take(start)]
    generators = scanner.listed(lambda: (scanner.line, scanner.cycles()), closings.pop())
    if closings:
        scanner.expect(r"\)", "')'")
    scanner.end()
    return signed_group(generators)


def read_large_cycles(text: str) -> Group | None:
    """Generators as plain cycles, on more points than dense permutations may have. None for other text."""
    code = without("#.*", text)
    if not _START.match(code) or _NEGATIVE.search(code):
        return None
    signed = read_signed(code)
    check_family_size(signed.degree, "point ")
    return group_of(Variables(signed.degree), signed.symmetries) if signed.degree > MAX_DEGREE else None


def signed_group(generators: Sequence[tuple[int, Cycles]]) -> Group:
    """The group of Booleans that generators, each with its line, stand for."""
    count = max((abs(literal) for _, cycles in generators for cycle in cycles for literal in cycle), default=0)
    if count > MAX_SAT_VARIABLES:
        raise LimitError(f"variable {count:,} is past the limit of {MAX_SAT_VARIABLES:,} variables")
    symmetries = [signed_symmetry(cycles, f"line {line}") for line, cycles in generators]
    return group_of(Variables(count, domain=2), symmetries)


def signed_symmetry(cycles: Iterable[Sequence[int]], where: str) -> Symmetry:
    """The symmetry with these cycles of literals. A cycle's mirror, with each literal negated, may be left out."""
    images: dict[int, int] = {}
    for cycle in cycles:
        for literal, image in zip(cycle, [*cycle[1:], *cycle[:1]], strict=True):
            if literal == 0:
                raise InputError(f"{where}: 0 is not a literal: variables are counted from 1, as in DIMACS")
            if literal in images:
                raise InputError(
                    f"{where}: the literal {literal} is repeated in one generator, which is then no bijection. "
                    "Separate generators with commas"
                )
            images[literal] = image
    for literal, image in images.items():
        if images.get(-literal, -image) != -image:
            raise InputError(
                f"{where}: the generator contradicts its mirror: it sends {literal} to {image}, "
                f"so it must send {-literal} to {-image}, not to {images[-literal]}"
            )
    return Symmetry.from_signed(images)


def _loose(text: str) -> list[tuple[int, Cycles]]:
    generators: list[tuple[int, Cycles]] = []
    margin = None  # of the line above, unless a comma ended it
    for number, line in code_lines(text):
        indent = len(line) - len(line.lstrip())
        if margin is not None and indent > margin:
            raise InputError(
                f"line {number}: this could continue the generator above or start a new one. "
                "Put commas between the generators and [ ] around them"
            )
        margin = None if line.endswith((",", ";")) else indent
        scanner = Scanner(line, number)
        generators += [(number, cycles) for cycles in scanner.listed(scanner.cycles, "")]
    return generators
