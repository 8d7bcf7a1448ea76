"""Read a constraint set from text such as ``ABD <= BCE``, one constraint a line."""

import json
import re
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager

from symreduce._core import InputError, LimitError, check_degree, excerpt, unknown_name
from symreduce.breaks._constraint import LexConstraint, trusted_constraint
from symreduce.breaks._lexset import NOT_LEX, LexSet
from symreduce.breaks._notation import BARE_NAME, counted, quoted
from symreduce.symmetry import checked_names

# A bare "lex" belongs to the sign only where a side still follows: in `abc <=lex` it is three variables.
_RELATION = r"(?:<=|≤|⩽|≦|\\leq?)(?:_\{?lex\}?|lex(?=\s+[^\s#;]|[\[(\"]|x\d)|(?-i:lex(?=[A-Z])))?"
_TOKEN = re.compile(
    rf"(?P<quoted>\"(?:[^\"\\]|\\.)*\")|(?P<relation>{_RELATION})|(?P<bare>{BARE_NAME.pattern})"
    r"|(?P<comment>#.*)|[\s,\[\]()\u200b\ufeff]+|(?P<stop>;)|(?P<stray>.)",
    re.IGNORECASE,
)
_HEADER = re.compile(r"\s*#\s*(variables|degree|domain|complete)\s*:(.*)", re.IGNORECASE)
_LOOKS_LIKE_SET = re.compile(r"^[^#\n]*(<=|[≤⩽≦≥]|>=|\\le|\w\s?<\s?\w)", re.MULTILINE)
_CODE_LINE = re.compile(r"^[^\S\n]*[^#\s]", re.MULTILINE)
_INDEXED = re.compile(r"x(?:_?(\d{1,18})|\[(\d{1,18})\])", re.IGNORECASE | re.ASCII)

Resolver = Callable[[str], list[int]]


def is_set_text(text: str) -> bool:
    """Whether the text holds constraints, or only the header of an empty set."""
    if _LOOKS_LIKE_SET.search(text):
        return True
    headers = {header[1].casefold() for header in map(_HEADER.match, text.split("\n")) if header}
    if _CODE_LINE.search(text):  # a quoted name may hold the '#' that hid the relation above
        return "variables" in headers and "<=" in text
    return bool(headers)


def parse_text(text: str, names: Sequence[str] | None = None) -> LexSet:
    """The set that the text spells. `names` serve where the text declares none and does use them."""
    headers: dict[str, tuple[int, str]] = {}
    sides: list[tuple[int, list[str], list[str]]] = []
    for number, line in enumerate(text.split("\n"), 1):
        with _on_line(number):
            if header := _HEADER.match(line):
                if headers.setdefault(header[1].casefold(), (number, header[2]))[0] != number:
                    raise InputError(f"a second '# {header[1]}:' line")
            else:
                sides += [(number, left, right) for left, right in _constraints(line)]

    variables = _declared_names(headers)
    if variables is None and names is not None and _uses(names, sides):
        variables = checked_names(names)
    resolve = _default_resolver(sides) if variables is None else _declared_resolver(variables)
    constraints = []
    for number, left, right in sides:
        with _on_line(number):
            constraints.append(_paired(left, right, resolve))

    mentioned = max((max(map(max, constraint.pairs)) + 1 for constraint in constraints), default=0)
    degree = _header_number(headers, "degree", least=len(variables) if variables else mentioned)
    if variables and degree not in (None, len(variables)):
        raise InputError(f"line {headers['degree'][0]}: the degree is {degree}, but {len(variables)} names are given")
    return LexSet(
        variables or degree or mentioned, constraints, _header_number(headers, "domain", 1), _complete(headers)
    )


@contextmanager
def _on_line(number: int) -> Iterator[None]:
    try:
        yield
    except (InputError, LimitError) as error:
        raise type(error)(f"line {number}: {error}") from None


def _token_lists(line: str) -> Iterator[list[list[str]]]:
    """For each statement of a line, the names on each side of its relations."""
    sides: list[list[str]] = [[]]
    opened: list[str] = []
    for match in _TOKEN.finditer(line):
        if match.lastgroup in ("bare", "quoted"):
            sides[-1].append(match[0])
        elif match.lastgroup == "relation":
            sides.append([])
        elif match.lastgroup == "stop":
            yield sides
            sides = [[]]
        elif match[0] == ":" and len(sides) == 1:
            raise InputError(f"unexpected ':'. If it follows an ordering's name, {NOT_LEX}")
        elif match.lastgroup == "stray":
            raise InputError(f"unexpected {excerpt(match[0])}: write each constraint as LEFT <= RIGHT")
        elif match.lastgroup is None:
            _track_brackets(match[0], opened)
    if opened:
        raise InputError(f"unbalanced brackets: a '{opened[-1]}' is never closed")
    yield sides


def _track_brackets(filler: str, opened: list[str]) -> None:
    for character in filler:
        if character in "([":
            opened.append(character)
        elif character in ")]" and (not opened or opened.pop() + character not in ("()", "[]")):
            raise InputError(f"unbalanced brackets: a '{character}' closes nothing")


def _constraints(line: str) -> Iterator[tuple[list[str], list[str]]]:
    for sides in _token_lists(line):
        if len(sides) == 2 and sides[0] and sides[1]:
            yield sides[0], sides[1]
        elif sides != [[]]:
            raise InputError(f"expected one constraint such as AB <= CA, found {excerpt(line.strip())}")


def _unquoted(token: str) -> str:
    try:
        return str(json.loads(token)) if token.startswith('"') else token
    except ValueError:
        raise InputError(f"{excerpt(token)} is not a valid quoted name") from None


def _paired(left: list[str], right: list[str], resolve: Resolver) -> LexConstraint:
    smaller, larger = ([point for token in side for point in resolve(token)] for side in (left, right))
    if len(smaller) != len(larger):
        raise InputError(f"the sides have unequal length: {counted(len(smaller), 'variable')} against {len(larger)}")
    return trusted_constraint(tuple(zip(smaller, larger, strict=True)))


def _uses(names: Sequence[str], sides: list[tuple[int, list[str], list[str]]]) -> bool:
    known = set(names)
    tokens = {token for _, left, right in sides for token in left + right}
    return all(token in known or token.startswith('"') or known.issuperset(token) for token in tokens)


def _declared_resolver(variables: tuple[str, ...]) -> Resolver:
    exact = {name: point for point, name in enumerate(variables)}
    folded = {name.casefold(): point for name, point in exact.items()}
    if len(folded) < len(exact):
        folded = {}

    def find(name: str) -> int | None:
        return exact.get(name, folded.get(name.casefold()))

    def resolve(token: str) -> list[int]:
        name = _unquoted(token)
        for pieces in ([name], list(token)):
            points = [point for piece in pieces if (point := find(piece)) is not None]
            if len(points) == len(pieces):
                return points
        raise unknown_name("variable", name, map(quoted, variables))

    return resolve


def _default_resolver(sides: list[tuple[int, list[str], list[str]]]) -> Resolver:
    """Letters from A, or x1, x2, ...; the first token decides which."""
    if sides and _INDEXED.match(sides[0][1][0]):
        return _indexed_points
    for number, left, right in sides:
        for side in (left, right):
            if len(side) > 1 and max(map(len, side)) > 1:
                with _on_line(number):
                    raise _undeclared(max(side, key=len))
    return _letter_points


def _letter_points(token: str) -> list[int]:
    if not (token.isascii() and token.isalpha()):
        raise _undeclared(token)
    return [ord(letter) - ord("A") for letter in token.upper()]


def _indexed_points(token: str) -> list[int]:
    if _INDEXED.sub("", token):
        raise _undeclared(token)
    numbers = [int(plain or bracketed) for plain, bracketed in _INDEXED.findall(token)]
    if min(numbers) == 0:
        raise InputError("x0 does not exist: variables are counted from 1")
    check_degree(max(numbers), "variable ")
    return [number - 1 for number in numbers]


def _undeclared(token: str) -> InputError:
    return InputError(
        f"unknown variable {excerpt(token)}. Write all variables as letters (ABD <= BCE) or all as x1 x2 ..., "
        "or list your own names in order on a line '# variables: ...'"
    )


def _declared_names(headers: dict[str, tuple[int, str]]) -> tuple[str, ...] | None:
    if "variables" not in headers:
        return None
    number, text = headers["variables"]
    with _on_line(number):
        return checked_names([_unquoted(token) for sides in _token_lists(text) for side in sides for token in side])


def _header_number(headers: dict[str, tuple[int, str]], key: str, least: int) -> int | None:
    if key not in headers:
        return None
    number, text = headers[key]
    with _on_line(number):
        if not re.fullmatch(r"[0-9]{1,18}", text.strip()) or int(text) < least:
            raise InputError(f"the {key} must be a whole number of at least {least}, not {excerpt(text.strip())}")
        if key == "degree":
            check_degree(int(text))
    return int(text)


def _complete(headers: dict[str, tuple[int, str]]) -> bool:
    number, text = headers.get("complete", (0, "true"))
    if text.strip().casefold() not in ("true", "false"):
        raise InputError(f"line {number}: complete must be true or false, not {excerpt(text.strip())}")
    return text.strip().casefold() == "true"
