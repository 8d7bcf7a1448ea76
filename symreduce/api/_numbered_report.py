"""The group of a formula as JSON and as text. `symmetry/readers/_detected.py` reads both."""

from collections.abc import Iterator
from dataclasses import replace
from typing import Any

import numpy as np

from symreduce._core import Deadline, counted, decimal_text
from symreduce.detection import Detection
from symreduce.symmetry import Signed


def numbered_json(found: Detection, deadline: Deadline) -> dict[str, Any]:
    from symreduce.symmetry import DETECTED_FORMAT

    return {
        "format": DETECTED_FORMAT,
        "variables": len(found.model.domains),
        "domain": 2,
        "order": decimal_text(found.order),
        "complete": found.shortfall is None,
        "factors": _factor_lines(found, deadline),
        "generators": [list(_with_mirrors(generator)) for generator in found.generators.plain],
        **({"auxiliary": sorted(x + 1 for x in found.model.auxiliary)} if found.model.auxiliary else {}),
    }


def numbered_text(document: dict[str, Any], found: Detection) -> str:
    size = f" ({len(digits):,} digits)" if len(digits := document["order"]) > 15 else ""
    lines = [f"# format: {document['format']}", f"# variables: {document['variables']}", f"# order: {digits}{size}"]
    if found.shortfall:
        lines.append(f"# The formula may have more symmetry: {found.shortfall}.")
    elif not found.generators:
        lines.append("# The formula has no symmetry.")
    if "auxiliary" in document:
        from symreduce.planning import number_ranges

        lines.append(f"# auxiliary: {','.join(number_ranges(document['auxiliary']))}")
        lines.append("# Solutions that differ only in auxiliary variables count as one.")
    lines += [f"# factor: {factor}" for factor in document["factors"]]
    lines += ["".join(f"({','.join(map(str, cycle))})" for cycle in _cycles(each)) for each in found.generators.plain]
    return "\n".join(lines)


def _factor_lines(found: Detection, deadline: Deadline) -> list[str]:
    """Say what each independent factor does, as far as that is recognised by the deadline."""
    from symreduce.planning import group_lines

    maps, is_free = found.generators.plain, np.zeros(len(found.model.domains) + 1, bool)
    is_free[found.unused + 1] = not found.skips_unused
    used = replace(found.generators, plain=maps.with_moves(~is_free[maps.variables]))
    unused = [f"{counted(len(found.unused), 'variable')} in no clause, freely permuted and negated"]
    return group_lines(found.model, used, deadline) + unused * bool(is_free[maps.variables].any())


def _cycles(generator: Signed) -> Iterator[list[int]]:
    """Yield one of each two cycles that mirror each other."""
    seen: set[int] = set()
    for start in generator:
        if abs(start) not in seen:
            cycle = [start]
            while generator[cycle[-1]] != start:
                cycle.append(generator[cycle[-1]])
            seen.update(map(abs, cycle))
            yield cycle


def _with_mirrors(generator: Signed) -> Iterator[list[int]]:
    for cycle in _cycles(generator):
        yield cycle
        if -cycle[0] not in cycle:
            yield [-literal for literal in cycle]
