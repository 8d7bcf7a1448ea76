"""Read a break from text such as ``ABD <= BCE`` or ``reflex: AB < CD``, one constraint a line."""

import re
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from typing import Any, NamedTuple

from symreduce._core import InputError, LimitError, check_family_size, excerpt, unknown_name
from symreduce.breaks._break import Break
from symreduce.breaks._constraint import paired
from symreduce.breaks._lexset import NOT_LEX, LexSet
from symreduce.breaks._notation import BARE_NAME
from symreduce.breaks._order_constraints import OrderConstraint, Precedence
from symreduce.breaks._orderings import ALL_ORDERINGS
from symreduce.breaks.readers._names import Resolver, declared_resolver, default_resolver, unquoted
from symreduce.symmetry import NEGATION, ValueMap, checked_names, stored_description

# A bare "lex" belongs to the sign only where a side still follows: in `abc <=lex` it is three variables.
_RELATION = r"(?:<=|≤|⩽|≦|\\leq?)(?:_\{?lex\}?|lex(?=\s+[^\s#;]|[\[(\"]|x\d)|(?-i:lex(?=[A-Z])))?"
_TOKEN = re.compile(
    rf"(?P<quoted>\"(?:[^\"\\]|\\.)*\")|(?P<relation>{_RELATION})|(?P<strict><)|(?P<bare>{BARE_NAME.pattern})"
    r"|(?P<map>[~¬]|\{[^{}]{0,2000}\})|(?P<comment>#.*)|[\s,\[\]()\u200b\ufeff]+|(?P<stop>;)|(?P<stray>.)",
    re.IGNORECASE,
)
_HEADER = re.compile(r"\s*#\s*(variables|degree|domain|complete)\s*:(.*)", re.IGNORECASE)
_LOOKS_LIKE_SET = re.compile(r"^[^#\n]*(<=|[≤⩽≦≥]|>=|\\le|[\w\"\]]\s?<\s?[\w\"\[~])", re.MULTILINE)
_SHAPE = re.compile(r"\s*#\s*shape\s*:(.*)", re.IGNORECASE)
_LABEL = re.compile(r"\s*+([A-Za-z][A-Za-z-]*+)([-+\d\s,]*+):(?!=)")
_PRECEDENCE = re.compile(r"^[^\S\n]*+(precedence[-+\d ,\t]*:|sizes:)", re.IGNORECASE | re.MULTILINE)
_SIZES = re.compile(r"\s*sizes\s*:([0-9,\s]*)(#.*)?", re.IGNORECASE)
_MAP_STARTS = "~¬{"
_CODE_LINE = re.compile(r"^[^\S\n]*[^#\s]", re.MULTILINE)


class _Statement(NamedTuple):
    line: int
    kind: str | None  # None without a label or a strict relation
    values: list[int]  # of a precedence
    strict: bool
    sides: list[list[str]]


def is_set_text(text: str) -> bool:
    """Whether the text holds constraints, or only the header of an empty set."""
    if _LOOKS_LIKE_SET.search(text) or _PRECEDENCE.search(text):
        return True
    headers = {header[1].casefold() for header in map(_HEADER.match, text.split("\n")) if header}
    if _CODE_LINE.search(text):  # a quoted name may hold the '#' that hid the relation above
        return "variables" in headers and "<" in text
    return bool(headers)


def parse_text(text: str, names: Sequence[str] | None = None, *, lex_only: bool = False) -> LexSet | Break:
    """The break that the text spells. `names` serve where the text declares none and does use them."""
    headers: dict[str, tuple[int, str]] = {}
    shape, sizes = None, None
    statements: list[_Statement] = []
    for number, line in enumerate(text.split("\n"), 1):
        with _on_line(number):
            if header := _HEADER.match(line):
                if headers.setdefault(header[1].casefold(), (number, header[2]))[0] != number:
                    raise InputError(f"a second '# {header[1]}:' line")
            elif listed := _SIZES.fullmatch(line):
                if sizes is not None:
                    raise InputError("a second 'sizes:' line")
                sizes = [int(size[:18]) for size in re.findall("[0-9]+", listed[1])]
            elif remark := _SHAPE.match(line):
                shape = shape or remark[1]
            else:
                statements += _statements(number, line, lex_only)

    variables = _declared_names(headers)
    sides = [
        (each.line, [token for token in side if token[0] not in _MAP_STARTS])
        for each in statements
        for side in each.sides
    ]
    if variables is None and names is not None and _uses(names, sides):
        variables = checked_names(names)
    resolve = default_resolver(sides) if variables is None else declared_resolver(variables)
    is_lex, mentioned = not any(each.kind for each in statements), 0
    constraints: list[Any] = []
    precedences = []
    for number, kind, values, strict, tokens in statements:
        with _on_line(number):
            vectors, maps = zip(*(_terms(side, resolve) for side in tokens), strict=True)
            if any(maps[0]):
                raise InputError("a map, or ~, may stand only on the right side of a constraint")
            mentioned = max(mentioned, max(map(max, vectors)) + 1)
            if kind == "precedence":
                precedences.append(Precedence(vectors[0], values))
            else:
                left, right = vectors
                constraints.append(
                    paired(left, right, maps[1])
                    if is_lex
                    else OrderConstraint(kind or "lex", left, right, strict, maps[1])
                )

    degree = _header_number(headers, "degree", least=len(variables) if variables else mentioned)
    if variables and degree not in (None, len(variables)):
        raise InputError(f"line {headers['degree'][0]}: the degree is {degree}, but {len(variables)} names are given")
    description = stored_description(variables or checked_names(degree or mentioned), shape)
    domain = _header_number(headers, "domain", 1)
    if sizes and domain not in (None, max(sizes)):
        raise InputError(f"line {headers['domain'][0]}: the domain is {domain}, but the largest size is {max(sizes)}")
    facts = sizes or domain, _complete(headers)
    return LexSet(description, constraints, *facts) if is_lex else Break(description, constraints, precedences, *facts)


def _statements(number: int, line: str, lex_only: bool) -> Iterator[_Statement]:
    label = _LABEL.match(line)
    if label and lex_only:
        raise InputError(f"unexpected ':'. If it follows an ordering's name, {NOT_LEX}")
    kind = label[1].casefold().replace("-", "") if label else None
    if kind not in (None, *ALL_ORDERINGS, "precedence"):
        raise unknown_name("kind of constraint", str(kind), (*ALL_ORDERINGS, "precedence"))
    values = label[2].replace(",", " ").split() if label else []
    found = [each for each in _token_lists(line[label.end() if label else 0 :]) if each[0] != [[]]]
    if len(found) > 1 and (label or any(strict for _, strict in found)):
        raise InputError("a break has one constraint a line")
    for sides, strict in found or [([[]], False)] * bool(label):
        if strict and lex_only:
            raise InputError("unexpected '<': write each constraint as LEFT <= RIGHT")
        if kind == "precedence":
            well_formed = len(sides) == 1 and all(re.fullmatch(r"[-+]?\d{1,100}", value) for value in values)
        else:
            well_formed = len(sides) == 2 and not values
        if not well_formed or not all(any(token[0] not in _MAP_STARTS for token in side) for side in sides):
            example = {None: "AB <= CA", "precedence": "'precedence 0 1 2: ABCD'"}.get(kind, f"'{kind}: AB <= CD'")
            raise InputError(f"expected one constraint such as {example}, found {excerpt(line.strip())}")
        yield _Statement(number, kind or ("lex" if strict else None), list(map(int, values)), strict, sides)


def _terms(tokens: list[str], resolve: Resolver) -> tuple[list[int], list[ValueMap]]:
    """A side's variables with their maps. A ``~`` belongs to the next variable, and braces to the one before."""
    variables: list[int] = []
    maps: dict[int, ValueMap] = {}
    for token in tokens:
        if token[0] not in _MAP_STARTS:
            variables += resolve(token)
        elif (position := len(variables) - (token[0] == "{")) in maps or position < 0:
            raise InputError(f"{excerpt(token)} belongs to no variable, or to one that has a map already")
        elif token[0] == "{" and not re.fullmatch(r"\{\s*[0-9]{1,9}([,\s]+[0-9]{1,9})*\s*\}", token):
            raise InputError(f"a map lists values, as in B{{1,2,0}}, but {excerpt(token)} does not")
        else:
            maps[position] = tuple(map(int, re.findall("[0-9]+", token))) if token[0] == "{" else NEGATION
    if len(variables) in maps:
        raise InputError("a '~' needs a variable after it")
    return variables, [maps.get(position, ()) for position in range(len(variables))] if maps else []


def _uses(names: Sequence[str], sides: list[tuple[int, list[str]]]) -> bool:
    known, tokens = set(names), {token for _, side in sides for token in side}
    return all(token in known or token.startswith('"') or known.issuperset(token) for token in tokens)


@contextmanager
def _on_line(number: int) -> Iterator[None]:
    try:
        yield
    except (InputError, LimitError) as error:
        raise type(error)(f"line {number}: {error}") from None


def _token_lists(line: str) -> Iterator[tuple[list[list[str]], bool]]:
    """For each statement of a line, the names on each side of its relations, and whether the last is strict."""
    strict = False
    sides: list[list[str]] = [[]]
    opened: list[str] = []
    for match in _TOKEN.finditer(line):
        if match.lastgroup in ("bare", "quoted", "map"):
            sides[-1].append(match[0])
        elif match.lastgroup in ("relation", "strict"):
            sides.append([])
            strict = match.lastgroup == "strict"
        elif match.lastgroup == "stop":
            yield sides, strict
            sides = [[]]
        elif match.lastgroup == "stray":
            raise InputError(f"unexpected {excerpt(match[0])}: write each constraint as LEFT <= RIGHT")
        elif match.lastgroup is None:
            _track_brackets(match[0], opened)
    if opened:
        raise InputError(f"unbalanced brackets: a '{opened[-1]}' is never closed")
    yield sides, strict


def _track_brackets(filler: str, opened: list[str]) -> None:
    for character in filler:
        if character in "([":
            opened.append(character)
        elif character in ")]" and (not opened or opened.pop() + character not in ("()", "[]")):
            raise InputError(f"unbalanced brackets: a '{character}' closes nothing")


def _declared_names(headers: dict[str, tuple[int, str]]) -> tuple[str, ...] | None:
    if "variables" not in headers:
        return None
    number, text = headers["variables"]
    with _on_line(number):
        return checked_names([unquoted(name) for sides, _ in _token_lists(text) for side in sides for name in side])


def _header_number(headers: dict[str, tuple[int, str]], key: str, least: int) -> int | None:
    if key not in headers:
        return None
    number, text = headers[key]
    with _on_line(number):
        if not re.fullmatch(r"[0-9]{1,18}", text.strip()) or int(text) < least:
            raise InputError(f"the {key} must be a whole number of at least {least}, not {excerpt(text.strip())}")
        if key == "degree":
            check_family_size(int(text))
    return int(text)


def _complete(headers: dict[str, tuple[int, str]]) -> bool:
    number, text = headers.get("complete", (0, "true"))
    if text.strip().casefold() not in ("true", "false"):
        raise InputError(f"line {number}: complete must be true or false, not {excerpt(text.strip())}")
    return text.strip().casefold() == "true"
