"""Reads what `symreduce detect` writes, as JSON or as text."""

import re
from collections.abc import Mapping, Sequence
from itertools import chain
from typing import Any

from symreduce._core import InputError, LimitError, decimal_value, excerpt
from symreduce.symmetry._group import Group, group_of
from symreduce.symmetry._symmetry import Symmetry
from symreduce.symmetry._variables import MAX_SAT_VARIABLES, Variables
from symreduce.symmetry.readers._literals import signed_symmetry

DETECTED_FORMAT = "symreduce.symmetry/1"
_FAMILY = DETECTED_FORMAT.rstrip("0123456789")
# A longer order takes too long to convert, and is left out.
_MAX_ORDER_DIGITS = 1_000_000
_FIELD = re.compile(r"#\s*(format|variables|order)\s*:\s*(\S*).*")
_CYCLE = re.compile(r"\(\s*(-?[0-9]{1,18}(?:\s*,\s*-?[0-9]{1,18})*+)?\s*\)\s*")


def is_detected_json(document: object) -> bool:
    return isinstance(document, dict) and str(document.get("format")).startswith(_FAMILY)


def is_detected_text(text: str) -> bool:
    return re.search(rf"^[ \t]*#[ \t]*format[ \t]*:[ \t]*{re.escape(_FAMILY)}", text[:10_000], re.MULTILINE) is not None


def detected_from_json(document: Mapping[str, Any]) -> Group:
    count = _variable_count(document)
    if not isinstance(generators := document.get("generators"), list):
        raise InputError(f"'generators' must be a list, not {excerpt(generators)}")
    symmetries = []
    for number, cycles in enumerate(generators, 1):
        if not isinstance(cycles, list) or not all(isinstance(cycle, list) for cycle in cycles):
            raise InputError(f"generator {number} must be a list of cycles, not {excerpt(cycles)}")
        symmetries.append(_symmetry(cycles, count, f"generator {number}"))
    return _group(count, symmetries, document.get("order"))


def detected_from_text(text: str) -> Group:
    lines = [line.strip() for line in text.split("\n")]
    fields: dict[str, Any] = {}
    for number, line in enumerate(lines, 1):
        if (match := _FIELD.fullmatch(line)) and fields.setdefault(match[1], match[2]) != match[2]:
            raise InputError(f"line {number}: a second '# {match[1]}:' line contradicts the first")
    if re.fullmatch("[0-9]{1,18}", fields.get("variables", "")):
        fields["variables"] = int(fields["variables"])
    count = _variable_count(fields)
    symmetries = [
        _symmetry(_cycles(code, f"line {number}"), count, f"line {number}")
        for number, line in enumerate(lines, 1)
        if (code := line.partition("#")[0])
    ]
    return _group(count, symmetries, fields.get("order"))


def _variable_count(fields: Mapping[str, Any]) -> int:
    if (version := fields.get("format")) != DETECTED_FORMAT:
        raise InputError(f"the format {excerpt(version)} is not {DETECTED_FORMAT}. A later symreduce may read it")
    if type(count := fields.get("variables")) is not int or count < 0:
        raise InputError(f"'variables' must be their number, not {excerpt(count)}")
    if count > MAX_SAT_VARIABLES:
        raise LimitError(f"{excerpt(count)} is past the limit of {MAX_SAT_VARIABLES:,} variables")
    return count


def _cycles(code: str, where: str) -> list[list[int]]:
    cycles, at = [], 0
    while at < len(code):
        if (match := _CYCLE.match(code, at)) is None:
            raise InputError(f"{where}: expected a cycle of literals such as (1,-2), not {excerpt(code[at:])}")
        cycles.append([int(word) for word in match[1].split(",")] if match[1] else [])
        at = match.end()
    return cycles


def _symmetry(cycles: Sequence[Sequence[Any]], count: int, where: str) -> Symmetry:
    for literal in chain.from_iterable(cycles):
        if type(literal) is not int or abs(literal) > count:
            raise InputError(f"{where}: {excerpt(literal)} is not a literal of the {count:,} variables")
    return signed_symmetry(cycles, where)


def _group(count: int, symmetries: list[Symmetry], order: object) -> Group:
    """The file may have been edited, so its order is only recorded, and nothing builds on it."""
    digits = str(order) if isinstance(order, str | int) else ""
    if order is not None and not re.fullmatch("[1-9][0-9]*", digits):
        raise InputError(f"the order must be a positive whole number, not {excerpt(order)}")
    recorded = decimal_value(digits) if 0 < len(digits) <= _MAX_ORDER_DIGITS else None
    return group_of(Variables(count, domain=2), symmetries, recorded_order=recorded)
