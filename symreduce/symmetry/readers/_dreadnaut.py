"""Read what nauty's dreadnaut prints for its command ``x``, with nauty or with Traces."""

import re
import textwrap

from symreduce._core import InputError, counted
from symreduce.symmetry._group import Group
from symreduce.symmetry._permutations import moved_orbits
from symreduce.symmetry.readers._generators import ReadGenerators, check_order
from symreduce.symmetry.readers._scanner import Scanner, cycles_of

# Traces numbers its generators, and may say how it found each.
_LABEL = r"Gen(?:\(\w\))? #\d++:"
_MARK = re.compile(rf"^[> \t]*+(?:\d++ orbits?; grpsize|level \d++: ++\d++ (?:orbit|cell)|{_LABEL})", re.MULTILINE)
_SUMMARY = re.compile(r"(\d{1,9}) orbits?; grpsize=([\d.e]+); (\d{1,9}) gens?\b")
_PROMPTS = re.compile(rf"^(?:> )++(?=\(\d|{_LABEL}|\d+ orbit)")
_GENERATOR = re.compile(rf"\s*+(?:{_LABEL})?\s*+(\(\s*\d.*|\d[\d\s]*)")
_ORIGIN = re.compile(r"\$\$|\$ ?=? ?(\d{1,9})")
_SHOWN_ORIGIN = re.compile(r"\blabelorg=(\d{1,9})")
_FIXED_VERTEX = re.compile(r"level \d+:.* (\d{1,9}) fixed;.*")
_ORBITS = re.compile(r"(?:\s*+\d++(?:[ :]\d++)*+(?: \(\d++\))?;)++")
_CONTINUED = re.compile(r" {3}[\d ()]+")

# A numbered line, or a generator with its first line.
Line = tuple[int, str]


def is_dreadnaut(text: str) -> bool:
    return _MARK.search(text) is not None


def read_dreadnaut(text: str) -> Group:
    lines = [
        (number, _PROMPTS.sub("", line.rstrip(), count=1))
        for number, line in enumerate(textwrap.dedent(text.expandtabs(4)).split("\n"), 1)
        if line.strip() and not line.lstrip().startswith(("#", "!"))
    ]
    end, summary = _summary(lines)
    run = [line for line in lines if line[0] < end]
    written = _written_generators(run)
    if len(written) != int(summary[3]):
        raise InputError(
            f"line {end}: dreadnaut found {counted(int(summary[3]), 'generator')}, but the text holds {len(written)}. "
            "Give all of its output with its indentation, and leave the option +a on"
        )
    origin = _origin(run, lines)
    counting = (
        f"dreadnaut's vertices are counted from {origin} here. If it was told otherwise, as with $=1, "
        "put that command on a line above its output"
    )
    group = _group(written, ReadGenerators(origin, counting))
    check_order(group, summary[2], end)
    # The generators leave out the fixed vertices, but the number of orbits counts them.
    degree = int(summary[1]) + sum(len(orbit) - 1 for orbit in moved_orbits(group.degree, group.generators))
    for number, line in run:
        if (fixed := _FIXED_VERTEX.fullmatch(line)) and not origin <= int(fixed[1]) < origin + degree:
            raise InputError(f"line {number}: there is no vertex {fixed[1]} among {degree}: {counting}")
    following = [line for line in lines if line[0] > end]
    return _group(written, ReadGenerators(origin, counting, degree), _listed_vertices(following))


def _summary(lines: list[Line]) -> tuple[int, re.Match[str]]:
    """The line that ends the one run."""
    summaries = [(number, match) for number, line in lines if (match := _SUMMARY.match(line.lstrip()))]
    if not summaries:
        raise InputError("dreadnaut's output is cut short: the line with 'grpsize=' is missing")
    for number, line in lines:
        if number > summaries[0][0] and (_MARK.match(line) or re.match(r"\(\d+ \d", line)):
            raise InputError(f"line {number}: this is a second run of dreadnaut. Keep one of them")
    return summaries[0]


def _written_generators(run: list[Line]) -> list[Line]:
    """dreadnaut indents the further lines of a generator, and those of a printed graph or partition too."""
    written: list[tuple[int, list[str]]] = []
    in_generator = False
    for number, line in run:
        if _CONTINUED.fullmatch(line):
            if in_generator:
                written[-1][1].append(line)
        elif generator := _GENERATOR.fullmatch(line):
            written.append((number, [generator[1]]))
            in_generator = True
        else:
            in_generator = False
    return [(number, "\n".join(pieces)) for number, pieces in written]


def _origin(run: list[Line], lines: list[Line]) -> int:
    """The first vertex is 0 until ``$=`` sets it. ``$$`` restores the one before, and ``?`` shows it."""
    commands = [command for _, line in run for command in _ORIGIN.findall(line)]
    if not commands:
        commands = [shown for _, line in lines for shown in _SHOWN_ORIGIN.findall(line)][:1]
    origin = former = 0
    for command in commands:
        origin, former = (int(command), origin) if command else (former, former)
    return origin


def _listed_vertices(lines: list[Line]) -> list[tuple[int, int]]:
    """The vertices of the orbits, where the command ``o`` came next. They show a wrong origin for certain."""
    for number, line in lines:
        if "$" in line or re.search(r"\bn ?=? ?\d", line):
            break
        if _ORBITS.fullmatch(line):
            return [(number, int(vertex)) for vertex in re.findall(r"(?<![(\d])\d{1,9}", line)]
    return []


def _group(written: list[Line], generators: ReadGenerators, vertices: list[tuple[int, int]] | None = None) -> Group:
    for number, text in written:
        if text.startswith("("):
            generators.add_cycles(number, cycles_of(text, number))
        else:  # the option p
            generators.add_images(number, Scanner(f"[{text}]", number).numbers("[]"))
    for number, vertex in vertices or ():
        generators.add_cycles(number, [[vertex]])
    return generators.group()
