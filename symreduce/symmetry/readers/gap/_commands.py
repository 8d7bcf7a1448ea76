"""Split what was typed at a GAP prompt into commands, and tell from a command's shape what its answer stands for."""

import re
from collections import deque
from collections.abc import Iterator
from typing import NamedTuple

from symreduce._core import MAX_NESTING
from symreduce.symmetry.readers.gap._tokens import Exchange, Line

FAILURE = re.compile(r"\s*(Error|Syntax error)")
_STRING = r'"(?:[^"\\]|\\.)*+"?'
_STRUCTURE = re.compile(rf"{_STRING}|\b(?:(do|if|function|repeat)|(od|fi|end|until))\b|(;+)")
_ASSIGNMENT = re.compile(r"(?:(\w++):=)?(.*)")
_PRINTS_NOTHING = re.compile(
    r"(?:Add|(?:Add|Remove|Unite|Subtract|Intersect)Set|Append|Apply|Sort(?:By)?|Set[A-Z]\w*|Unbind|Read"
    r'|PrintTo|AppendTo|LogTo)\(|Print\(""\)'
)
_PRINTERS = ("Print", "View", "Display", "PrintObj", "ViewObj")
_PRINTER = "|".join(_PRINTERS)
_LOOP = re.compile(r"(?:Perform|for|while|if|repeat)\b")
_PRINTS_FREELY = re.compile(rf"(?:{_PRINTER})\b|{_LOOP.pattern}")
_COPIES = ("List", "Set", "AsList", "AsSet", "AsSortedList", "AsSSortedList", "Elements", "ShallowCopy")
_PRINTING_LOOP = re.compile(rf'for (\w++) in\b ?(.{{1,999}}?) ?do (?:{_PRINTER})\(\1(?:,"")*\);(?:Print\(""\);)?od')
# Maps under which the images of generators generate the image.
_HOMOMORPHISM = re.compile(
    rf"ListPerm|{_PRINTER}|(\w++)->(?:\1|(?:ListPerm|Permutation|RestrictedPerm)\(\1(?:,[^()]*+)?\)|Image\(\w++,\1\))"
)
_GENERATORS = re.compile(r"GeneratorsOf(?:Group|MagmaWithInverses)|\w*GeneratingSet|StrongGeneratorsStabChain")
_MAKES_GROUP = re.compile(
    r"(?!Is|Generators|Id|Nr)\w*?(?:[Gg]roup|Stabili[sz]er|Centrali[sz]er|Normali[sz]er|Cent(?:re|er)|\wProduct"
    r"|Closure|Action|Core|Socle)|AutGroup\w*|P(?:S|G|Gamma|Sigma)[LUp]"
)
_MAKES_NO_GROUP = re.compile(
    r"Size|Order|Length|Index|Factorial|Binomial|Orbits?(?:Domain|Lengths)?|(?:All)?Blocks|Transitivity|MovedPoints"
    r"|(?:Largest|Smallest)MovedPoint|Nr\w+|Is[A-Z]\w*|IdGroup|\w+Identification|StructureDescription|Name|Runtime"
    r"|Isomorphism\w+|\w+Homomorphism|AbelianInvariants|CharacterTable|CycleIndex|Combinations|Tuples|Arrangements|GF|rec"
)
_SELECTS = re.compile(
    r"\{|[\w)\]]\[|\w\.\d|Group|Generat|Elements|Coset|Class|Random|Representative|Filtered|Difference"
)


class Command(NamedTuple):
    """One statement, such as ``target := expression;``. Its text has no strings and only the spaces that it needs."""

    lines: list[Line]
    target: str | None
    expression: str
    silent: bool


def answered_commands(exchange: Exchange) -> Iterator[tuple[Command, list[Line]]]:
    """Each command with its share of what GAP printed. Where that is in doubt it gets nothing."""
    commands = list(_commands(exchange.typed))
    shares = {0: exchange.printed} if len(commands) == 1 else _shares(commands, exchange.printed)
    return ((command, shares.get(index, [])) for index, command in enumerate(commands))


def subject_of(expression: str) -> str:
    """What a command shows, without the calls and loops that only print it."""
    for _ in range(MAX_NESTING):
        function, arguments = call_in(expression)
        arguments = [argument for argument in arguments if argument != '""']
        if loop := _PRINTING_LOOP.fullmatch(expression):
            expression = loop[2]
        elif (function in _PRINTERS and len(arguments) == 1) or (
            function in ("List", "Perform") and len(arguments) == 2 and _HOMOMORPHISM.fullmatch(arguments[1])
        ):
            expression = arguments[0]
        else:
            break
    return expression


def call_in(expression: str) -> tuple[str, list[str]]:
    """The function and the arguments of an expression that is one call and no more. Otherwise both are empty."""
    if (call := re.fullmatch(r"(\w++)\((.*)\)", expression)) is None:
        return "", []
    arguments, start, depth = [], 0, 0
    for mark in re.finditer(r"[][(){},]", call[2]):
        depth += (mark[0] in "([{") - (mark[0] in ")]}")
        if depth < 0:
            return "", []
        if depth == 0 and mark[0] == ",":
            arguments.append(call[2][start : mark.start()])
            start = mark.end()
    return call[1], [*arguments, call[2][start:]]


def generated_group(expression: str) -> str | None:
    """The group whose generators the expression lists, all of them and unchanged."""
    function, arguments = call_in(expression)
    if function in _COPIES and len(arguments) == 1:
        function, arguments = call_in(arguments[0])
    return arguments[0] if _GENERATORS.fullmatch(function) else None


def makes_group(expression: str) -> bool:
    return _MAKES_GROUP.fullmatch(call_in(expression)[0]) is not None


def makes_no_group(expression: str) -> bool:
    is_plain = re.match(r'function\(|""|[-+*/^\d]+$|\w+\.\d+$', expression) or re.fullmatch(r"\w+->.*", expression)
    return bool(is_plain or _MAKES_NO_GROUP.fullmatch(call_in(expression)[0]))


def selects(expression: str) -> bool:
    """Whether it may pick some of a list or of a group's elements."""
    return _SELECTS.search(expression) is not None


def _commands(typed: list[Line]) -> Iterator[Command]:
    lines: list[Line] = []
    depth = 0
    for number, line in typed:
        start = 0
        for mark in _STRUCTURE.finditer(line):
            depth += bool(mark[1]) - bool(mark[2])
            if mark[3] and depth <= 0:
                yield _command([*lines, (number, line[start : mark.start()])], silent=len(mark[3]) > 1)
                lines, start, depth = [], mark.end(), 0
        if line[start:].strip():
            lines.append((number, line[start:]))
    if lines:
        yield _command(lines, silent=False)


def _command(lines: list[Line], *, silent: bool) -> Command:
    text = " ".join(re.sub(_STRING, '""', " ".join(line for _, line in lines)).split())
    match = _ASSIGNMENT.match(re.sub(r"(?<!\w) | (?!\w)", "", text))
    assert match
    target, expression = match.groups()
    silent = silent and not _PRINTS_FREELY.match(expression)
    return Command(lines, target, expression, silent or (not target and bool(_PRINTS_NOTHING.match(expression))))


def _shares(commands: list[Command], printed: list[Line]) -> dict[int, list[Line]]:
    """An expression has one answer. Loops and calls of Print have any number, so they get what is left over."""
    waiting = deque(index for index, each in enumerate(commands) if not each.silent)
    answers = deque(answer for answer in _answers(printed) if not FAILURE.match(answer[0][1]))
    has_loop = any(_LOOP.match(commands[index].expression) for index in waiting)
    if len(answers) == len(waiting) and not has_loop:
        return dict(zip(waiting, answers, strict=True))
    if any(FAILURE.match(line) for _, line in printed):
        return {}

    def is_answer(end: int) -> bool:
        may_be_the_loops = has_loop and answers[end][0][1].lstrip().startswith("(")
        return not (may_be_the_loops or _PRINTS_FREELY.match(commands[waiting[end]].expression))

    shares = {}
    while answers and len(waiting) > 1 and is_answer(0):
        shares[waiting.popleft()] = answers.popleft()
    while answers and len(waiting) > 1 and is_answer(-1):
        shares[waiting.pop()] = answers.pop()
    if len(waiting) <= 1 or not has_loop:
        shares[waiting[-1] if waiting else len(commands) - 1] = [line for answer in answers for line in answer]
    return shares


def _answers(printed: list[Line]) -> list[list[Line]]:
    answers: list[list[Line]] = []
    depth = 0
    for number, line in printed:
        if depth <= 0:
            answers.append([])
            depth = 0
        answers[-1].append((number, line))
        depth += sum(map(line.count, "([")) - sum(map(line.count, ")]"))
    return answers
