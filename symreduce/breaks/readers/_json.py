"""Read a constraint set from its JSON format."""

import json
import re
from collections.abc import Mapping
from typing import Any

from symreduce._core import MAX_NESTING, InputError, LimitError, excerpt
from symreduce.breaks._constraint import LexConstraint, trusted_constraint
from symreduce.breaks._lexset import LEXSET_FORMAT, NOT_LEX, LexSet
from symreduce.symmetry import checked_names

_STRING_OR_BRACKET = re.compile(r'"(?:[^"\\\n]|\\.)*"?|[\[\]{}]')


def decode_json(text: str) -> Any:
    """JSON as Python data, with errors that name the line. A repeated key is an error, not a silent choice."""
    try:
        return json.loads(text, object_pairs_hook=_unique_keys)
    except json.JSONDecodeError as error:
        if text[error.pos : error.pos + 2] in ("//", "/*"):
            raise InputError(f"line {error.lineno}: not valid JSON: JSON has no comments") from None
        _check_nesting(text[: min(error.pos, 100_000)])
        raise InputError(f"line {error.lineno}: not valid JSON: {error.msg}") from None
    except RecursionError:
        _check_nesting(text)
        raise
    except InputError:
        raise
    except ValueError:
        raise LimitError("the JSON holds a number with thousands of digits") from None


def parse_json(text: str) -> LexSet:
    return from_dict(decode_json(text), text)


def from_dict(document: Mapping[str, Any], text: str = "") -> LexSet:
    """The set in decoded JSON. Unknown keys are ignored; `text` serves only to find an error's line."""

    def fault(key: str, message: str, occurrence: int = 0) -> InputError:
        starts = [match.start() for match in re.finditer(f'"{key}"\\s*:', text)][occurrence : occurrence + 1] or [0]
        line = text.count("\n", 0, starts[0]) + 1
        return InputError(f"line {line}: {message}" if text else message)

    if str(document.get("format")).startswith("symreduce.break/"):
        raise fault("format", NOT_LEX)
    if document.get("format") != LEXSET_FORMAT:
        found = f"unknown format {excerpt(document['format'])}" if "format" in document else 'no "format" key'
        raise fault("format", f"{found}: this version of symreduce reads constraint sets in {LEXSET_FORMAT!r}")
    for key in ("variables", "constraints"):
        if not isinstance(document.get(key), list):
            raise fault(key, f'"{key}" must be a list')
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
    constraints = []
    for index, entry in enumerate(document["constraints"]):
        try:
            constraints.append(_constraint(entry, points))
        except InputError as error:
            raise fault("left", f"constraint {index + 1}: {error}", index) from None
    return LexSet(names, constraints, domain, complete)


def _constraint(entry: Any, points: dict[str, int]) -> LexConstraint:
    if not isinstance(entry, dict) or not all(isinstance(entry.get(side), list) for side in ("left", "right")):
        raise InputError('expected {"left": [...], "right": [...]}')
    left, right = entry["left"], entry["right"]
    if len(left) != len(right):
        raise InputError(f"the sides have unequal length: {len(left)} against {len(right)}")
    for name in left + right:
        if not isinstance(name, str) or name not in points:
            raise InputError(f'{excerpt(name)} is not among the "variables"')
    return trusted_constraint(tuple([(points[a], points[b]) for a, b in zip(left, right, strict=True)]))


def _unique_keys(items: list[tuple[str, Any]]) -> dict[str, Any]:
    result = dict(items)
    if len(result) < len(items):
        keys = [key for key, _ in items]
        repeated = next(key for key, first in zip(keys, [*result, None], strict=False) if key != first)
        raise InputError(f"the key {excerpt(repeated)} appears twice in one JSON object")
    return result


def _check_nesting(text: str) -> None:
    depth = 0
    for match in _STRING_OR_BRACKET.finditer(text):
        depth += (match[0] in "[{") - (match[0] in "]}")
        if depth > MAX_NESTING:
            line = text.count("\n", 0, match.start()) + 1
            raise LimitError(f"line {line}: brackets are nested past the limit of {MAX_NESTING}") from None
