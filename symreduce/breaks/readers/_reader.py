"""Read a `Break` back from its text notation or its JSON format."""

import os
import re
from collections.abc import Mapping
from typing import Any

from symreduce._core import InputError, clean_text, excerpt, parse_file, unknown_name
from symreduce.breaks._break import BREAK_FORMAT, Break, OrderConstraint, Precedence, as_break
from symreduce.breaks._lexset import LEXSET_FORMAT, LexSet
from symreduce.breaks._orderings import ORDERINGS
from symreduce.breaks.readers._json import decode_json, from_dict
from symreduce.breaks.readers._sources import Source, load
from symreduce.breaks.readers._text import parse_text
from symreduce.symmetry import Group

_QUOTED = r'"(?:[^"\\\n]|\\.)*+"?'
_LABEL = re.compile(r"\s*+([A-Za-z][A-Za-z-]*+)([-+\d\s,]*+):(?!=)")
_PIECE = re.compile(rf"{_QUOTED}|(?P<comment>#.*)|(?P<relation><=|[≤⩽≦<])|(?P<stop>;)")
# What a lex set cannot hold: a label before a vector, or a strict relation.
_BEYOND_LEX = re.compile(
    r"^[^\S\n]*+(precedence[-+\d ,\t]*:|[a-z-]+[^\S\n]*:(?!=)[^#\n]*[<≤⩽≦]|[\w \t,\[\]]++<(?!=)[^>\n]*$)", re.I | re.M
)


def load_break(source: Source) -> Break:
    """The break that text, JSON or a file describes. A lex set, in any of its forms, is a break too.

    Parameters
    ----------
    source
        A `Break`, a `LexSet`, the ``str`` or the JSON of either, decoded JSON, the path of a file with one of these,
        or ``"-"`` for standard input.

    Raises
    ------
    InputError
        If the source cannot be read or is a group. The message names the cause and the line or constraint.

    Examples
    --------
    >>> load_break("reflex: AB < CD\\nprecedence 0 1: ABCD")
    <Break on 4 variables: reflex: AB < CD, precedence 0 1: ABCD>
    """
    loaded = load_any(source)
    if isinstance(loaded, Group):
        raise InputError("the source is a group, not a break. Make one from it with reduce or leader_break")
    return as_break(loaded)


def load_any(source: Source) -> Group | LexSet | Break:
    """Like `symreduce.load`, but a source may also be a break."""
    if isinstance(source, Break):
        return source
    if isinstance(source, Mapping) and "format" in source:
        return _from_document(source)
    if isinstance(source, os.PathLike) or (isinstance(source, str) and (source == "-" or os.path.exists(source))):
        # With a line end, the content is never taken for another path.
        return parse_file(source, lambda text: _parse(text + "\n"))
    return _parse(clean_text(source)) if isinstance(source, str) else load(source)


def _parse(text: str) -> Group | LexSet | Break:
    if text.lstrip().startswith("{"):
        return _from_document(decode_json(text), text)
    return _from_text(text) if _BEYOND_LEX.search(re.sub(_QUOTED, "name", text)) else load(text)


def _from_text(text: str) -> Break:
    """Each vector V goes to the lex reader as ``V <= V`` on its own line, which shares the names and the headers."""
    statements, lines = [], []
    for number, line in enumerate(text.split("\n"), 1):
        try:
            statement = _statement(line)
        except InputError as error:
            raise InputError(f"line {number}: {error}") from None
        if statement is not None:
            statements.append((number, *statement))
            line = ";".join(f"{vector} <= {vector}" for vector in statement[3])
        lines.append(line)
    frame = parse_text("\n".join(lines))
    vectors = (constraint.left for constraint in frame)
    constraints, precedences = [], []
    for number, kind, values, strict, _ in statements:
        try:
            if kind == "precedence":
                precedences.append(Precedence(next(vectors), values))
            else:
                constraints.append(OrderConstraint(kind, next(vectors), next(vectors), strict))
        except InputError as error:
            raise InputError(f"line {number}: {error}") from None
    return Break(frame.variables, constraints, precedences, frame.domain, frame.complete)


def _statement(line: str) -> tuple[str, list[int], bool, list[str]] | None:
    """A line's kind, precedence values, strictness and vectors as text; None for a comment or a blank line."""
    if line.replace("\ufeff", "").lstrip()[:1] in ("", "#"):
        return None
    label = _LABEL.match(line)
    kind = label[1].casefold().replace("-", "") if label else "lex"
    if kind not in (*ORDERINGS, "precedence"):
        raise unknown_name("kind of constraint", kind, (*ORDERINGS, "precedence"))
    numbers = label[2].replace(",", " ").split() if label else []
    vectors, strict = _split(line[label.end() :] if label else line)
    if kind == "precedence":
        well_formed = len(vectors) == 1 and all(re.fullmatch(r"[-+]?\d{1,100}", number) for number in numbers)
    else:
        well_formed = len(vectors) == 2 and not numbers
    if not well_formed or not all(re.search(r'[\w"]', vector) for vector in vectors):
        example = "precedence 0 1 2: ABCD" if kind == "precedence" else f"{kind}: AB <= CD"
        raise InputError(f"expected one constraint such as {example!r}, found {excerpt(line.strip())}")
    return kind, list(map(int, numbers)), strict, vectors


def _split(body: str) -> tuple[list[str], bool]:
    vectors, start, end, strict = [], 0, len(body), False
    for piece in _PIECE.finditer(body):
        if piece.lastgroup == "relation":
            vectors.append(body[start : piece.start()])
            start, strict = piece.end(), piece[0] == "<"
        elif piece.lastgroup is not None:
            if piece.lastgroup == "stop" and body[piece.end() :].lstrip()[:1] not in ("", "#"):
                raise InputError("a break has one constraint a line")
            end = piece.start()
            break
    return [*vectors, body[start:end]], strict


def _from_document(document: Mapping[str, Any], text: str = "") -> LexSet | Break:
    found = document.get("format")
    if found == LEXSET_FORMAT or found is None:
        return from_dict(document, text)
    if found != BREAK_FORMAT:
        raise InputError(f"unknown format {excerpt(found)}: this version reads {BREAK_FORMAT!r} and {LEXSET_FORMAT!r}")
    frame = from_dict({**document, "format": LEXSET_FORMAT, "constraints": []}, text)
    points = {name: point for point, name in enumerate(frame.variables)}
    parts: dict[str, list[Any]] = {"constraints": [], "precedences": []}
    for key, read in (("constraints", _order_constraint), ("precedences", _precedence)):
        entries = document.get(key, [] if key == "precedences" else None)
        if not isinstance(entries, list) or not all(isinstance(entry, dict) for entry in entries):
            raise InputError(f'"{key}" must be a list of objects')
        for number, entry in enumerate(entries, 1):
            try:
                parts[key].append(read(entry, points))
            except InputError as error:
                raise InputError(f"{key[:-1]} {number}: {error}") from None
    return Break(frame.variables, parts["constraints"], parts["precedences"], frame.domain, frame.complete)


def _order_constraint(entry: dict[str, Any], points: dict[str, int]) -> OrderConstraint:
    if not isinstance(entry.get("ordering"), str) or not isinstance(entry.get("strict", False), bool):
        raise InputError('"ordering" must be a name such as "reflex", and "strict" true or false')
    left, right = _vector(entry, "left", points), _vector(entry, "right", points)
    return OrderConstraint(entry["ordering"].strip().casefold(), left, right, entry.get("strict", False))


def _precedence(entry: dict[str, Any], points: dict[str, int]) -> Precedence:
    values = entry.get("values")
    if not isinstance(values, list) or any(type(value) is not int for value in values):
        raise InputError('"values" must be a list of integers')
    return Precedence(_vector(entry, "scope", points), values)


def _vector(entry: dict[str, Any], key: str, points: dict[str, int]) -> list[int]:
    if not isinstance(entry.get(key), list):
        raise InputError(f'"{key}" must be a list of names')
    for name in entry[key]:
        if not isinstance(name, str) or name not in points:
            raise InputError(f'{excerpt(name)} is not among the "variables"')
    return [points[name] for name in entry[key]]
