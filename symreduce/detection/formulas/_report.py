"""A detection as JSON and as text. `symmetry/readers/_detected.py` reads both."""

from collections.abc import Iterator, Sequence
from typing import Any

from symreduce._core import Deadline, counted, decimal_text
from symreduce.detection.formulas._symmetry import Detection, SignedMap
from symreduce.symmetry import DETECTED_FORMAT, describe_factors, factors_of


def factor_lines(found: Detection, deadline: Deadline) -> list[str]:
    """What each independent factor does, as far as that is recognised by the deadline."""
    if found.clauses is None:
        return []
    used, unused = [], set[int]()
    for generator in found.generators:
        variable = next(iter(generator))
        if found.clauses.occurrences(variable) or found.clauses.occurrences(-variable):
            used.append(generator)
        else:
            unused.update(generator)
    lines = describe_factors(factors_of(used, deadline))
    if unused:
        lines.append(f"{counted(len(unused), 'variable')} in no clause, freely permuted and negated")
    return lines


def detection_json(found: Detection, factors: Sequence[str]) -> dict[str, Any]:
    return {
        "format": DETECTED_FORMAT,
        "variables": found.variable_count,
        "domain": 2,
        "order": decimal_text(found.order),
        "complete": found.complete,
        "factors": list(factors),
        "generators": [list(_with_mirrors(generator)) for generator in found.generators],
    }


def detection_text(found: Detection, factors: Sequence[str]) -> str:
    digits = decimal_text(found.order)
    size = f" ({len(digits):,} digits)" if len(digits) > 15 else ""
    lines = [f"# format: {DETECTED_FORMAT}", f"# variables: {found.variable_count}", f"# order: {digits}{size}"]
    if not found.complete:
        lines.append(f"# The formula may have more symmetry: {found.shortfall}.")
    elif not found.generators:
        lines.append("# The formula has no symmetry.")
    lines += [f"# factor: {factor}" for factor in factors]
    lines += ["".join(f"({','.join(map(str, cycle))})" for cycle in _cycles(each)) for each in found.generators]
    return "\n".join(lines)


def _cycles(generator: SignedMap) -> Iterator[list[int]]:
    """One of each two cycles that mirror each other."""
    seen: set[int] = set()
    for start in generator:
        if start not in seen:
            cycle, literal = [start], generator[start]
            while literal != start:
                cycle.append(literal)
                literal = generator[literal] if literal > 0 else -generator[-literal]
            seen.update(map(abs, cycle))
            yield cycle


def _with_mirrors(generator: SignedMap) -> Iterator[list[int]]:
    for cycle in _cycles(generator):
        yield cycle
        if -cycle[0] not in cycle:
            yield [-literal for literal in cycle]
