"""The group of a FlatZinc model as JSON and as text, in the user's names."""

from collections.abc import Iterator, Sequence
from typing import Any

from symreduce._core import Deadline, decimal_text
from symreduce.detection.constraint_models._plan import plan_for_model
from symreduce.detection.constraint_models._symmetry import ModelDetection, distinct_names
from symreduce.detection.constraint_models._wording import structure_lines, unknown_text
from symreduce.encoding import Domain
from symreduce.symmetry import Symmetry

NAMED_FORMAT = "symreduce.named-symmetry/1"


def named_json(found: ModelDetection, deadline: Deadline) -> dict[str, Any]:
    model, names = found.model, distinct_names(found.model.names)
    plan = plan_for_model(model, found.generators, deadline, budget=0, with_helpers=True)
    return {
        "format": NAMED_FORMAT,
        "order": decimal_text(found.order),
        "complete": found.shortfall is None,
        "shortfall": found.shortfall,
        "unknown": dict(model.unknown),
        "factors": structure_lines(plan.factors, plan.literals, names),
        "generators": [list(_cycles(each, names, model.terms.domains)) for each in found.generators],
    }


def named_text(document: dict[str, Any]) -> str:
    digits = document["order"]
    lines = [f"order: {digits}" + (f" ({len(digits):,} digits)" if len(digits) > 15 else "")]
    if document["shortfall"]:
        lines.append(f"note: the model may have more symmetry: {document['shortfall']}")
    if unknown := unknown_text(document["unknown"]):
        lines.append(f"note: {unknown}")
    lines += [f"symmetry: {factor}" for factor in document["factors"]]
    lines += ["".join(f"({', '.join(cycle)})" for cycle in each) for each in document["generators"]]
    return "\n".join(lines)


def _cycles(generator: Symmetry, names: Sequence[str], domains: Sequence[Domain]) -> Iterator[list[str]]:
    """Cycles of variables, or where their values change, of literals such as ``x[1]=2``."""
    left = {*generator.moves, *generator.value_maps}
    for start in sorted(left):
        if start not in left:
            continue
        variables = [start]
        while (image := generator.moves.get(variables[-1], start)) != start:
            variables.append(image)
        left.difference_update(variables)
        if all(x not in generator.value_maps and domains[x] == domains[start] for x in variables):
            yield [names[x] for x in variables]
            continue
        values, seen = {x: list(domains[x]) for x in variables}, set[tuple[int, int]]()
        for rank in range(domains[start].size):
            cycle, (variable, place) = [], (start, rank)
            while (variable, place) not in seen:
                seen.add((variable, place))
                cycle.append(f"{names[variable]}={values[variable][place]}")
                variable, place = generator(variable, place)
            if len(cycle) > 1:
                yield cycle
