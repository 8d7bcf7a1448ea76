"""Read a break from its JSON format."""

import re
from collections.abc import Callable, Iterator, Mapping
from typing import Any

from symreduce._core import InputError, excerpt
from symreduce.breaks._break import Break
from symreduce.breaks._constraint import LexConstraint, paired
from symreduce.breaks._lexset import NOT_LEX, LexSet
from symreduce.breaks._order_constraints import OrderConstraint, Precedence
from symreduce.symmetry import checked_names, stored_description

_FORMATS = ("symreduce.lexset/1", "symreduce.lexset/2", "symreduce.break/1", "symreduce.break/2")


def from_dict(document: Mapping[str, Any], text: str = "", *, lex_only: bool = False) -> LexSet | Break:
    """The break in decoded JSON. Unknown keys are ignored; `text` serves only to find an error's line."""

    def fault(key: str, message: str, occurrence: int = 0) -> InputError:
        starts = [match.start() for match in re.finditer(f'"{key}"\\s*:', text)][occurrence : occurrence + 1] or [0]
        line = text.count("\n", 0, starts[0]) + 1
        return InputError(f"line {line}: {message}" if text else message)

    def entries(key: str, first_key: str, read: Callable[[Any, dict[str, int]], Any]) -> Iterator[Any]:
        if not isinstance(listed := document.get(key, [] if key == "precedences" else None), list):
            raise fault(key, f'"{key}" must be a list of objects')
        for index, entry in enumerate(listed):
            try:
                fields = entry if isinstance(entry, dict) else {}
                if fields.get("maps") and not has_values:
                    raise InputError('"maps" needs version 2 of the format')
                yield read(fields, points)
            except InputError as error:
                raise fault(first_key, f"{key[:-1]} {index + 1}: {error}", index) from None

    if lex_only and str(document.get("format")).startswith("symreduce.break/"):
        raise fault("format", NOT_LEX)
    if document.get("format") not in _FORMATS:
        found = f"unknown format {excerpt(document['format'])}" if "format" in document else 'no "format" key'
        raise fault("format", f"{found}: this version of symreduce reads {', '.join(map(repr, _FORMATS))}")
    if not isinstance(document.get("variables"), list):
        raise fault("variables", '"variables" must be a list')
    domain, complete = document.get("domain"), document.get("complete", True)
    if domain is not None and (type(domain) is not int or domain < 1):
        raise fault("domain", f'"domain" must be null or a whole number of at least 1, not {excerpt(domain)}')
    if not isinstance(complete, bool):
        raise fault("complete", f'"complete" must be true or false, not {excerpt(complete)}')
    try:
        names = checked_names(document["variables"])
    except InputError as error:
        raise fault("variables", str(error)) from None
    points = {name: point for point, name in enumerate(names)}
    description = stored_description(names, document.get("shape"), document.get("significance"))
    if (has_values := document["format"].endswith("/2")) and not isinstance(domain := document.get("sizes"), list):
        raise fault("sizes", '"sizes" must list the number of values of each variable')
    if "lexset" in document["format"]:
        return LexSet(description, list(entries("constraints", "left", _lex_constraint)), domain, complete)
    constraints = list(entries("constraints", "left", _order_constraint))
    return Break(description, constraints, list(entries("precedences", "scope", _precedence)), domain, complete)


def _lex_constraint(entry: dict[str, Any], points: dict[str, int]) -> LexConstraint:
    if not all(isinstance(entry.get(side), list) for side in ("left", "right")):
        raise InputError('expected {"left": [...], "right": [...]}')
    return paired(_vector(entry, "left", points), _vector(entry, "right", points), entry.get("maps") or ())


def _order_constraint(entry: dict[str, Any], points: dict[str, int]) -> OrderConstraint:
    if not isinstance(entry.get("ordering"), str) or not isinstance(entry.get("strict", False), bool):
        raise InputError('"ordering" must be a name such as "reflex", and "strict" true or false')
    left, right = _vector(entry, "left", points), _vector(entry, "right", points)
    return OrderConstraint(
        entry["ordering"].strip().casefold(), left, right, entry.get("strict", False), entry.get("maps") or ()
    )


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
