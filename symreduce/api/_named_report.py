"""The group of a model as JSON and as text, in the user's names."""

from collections.abc import Iterator, Mapping
from typing import Any

from symreduce._core import Deadline, decimal_text, printable
from symreduce.detection import Detection
from symreduce.model import NeutralModel, unknown_text
from symreduce.symmetry import Symmetry, VariableValue

NAMED_FORMAT = "symreduce.named-symmetry/1"


def named_json(found: Detection, deadline: Deadline) -> dict[str, Any]:
    from symreduce.planning import auxiliary_notes, group_lines

    model = found.model
    return {
        "format": NAMED_FORMAT,
        "order": decimal_text(found.order),
        "complete": found.shortfall is None,
        "shortfall": found.shortfall,
        "unknown": dict(model.unknown),
        "factors": group_lines(model, found.generators, deadline),
        "notes": auxiliary_notes(model),
        "generators": [
            *(list(_cycles(each, model)) for each in found.generators),
            *(
                [*_literal_cycles(each.literals, model), *_cycles(each.rest, model)]
                for each in found.generators.exchanges
            ),
        ],
    }


def named_text(document: dict[str, Any], found: Detection) -> str:
    digits = document["order"]
    lines = [f"order: {digits}" + (f" ({len(digits):,} digits)" if len(digits) > 15 else "")]
    if found.shortfall:
        lines.append(f"note: the model may have more symmetry: {found.shortfall}")
    if unknown := unknown_text(found.model.unknown):
        lines.append(f"note: {unknown}")
    lines += [f"symmetry: {factor}" for factor in document["factors"]]
    lines += [f"note: {note}" for note in document["notes"]]
    lines += ["".join(f"({', '.join(map(printable, cycle))})" for cycle in each) for each in document["generators"]]
    return "\n".join(lines)


def _cycles(generator: Symmetry, model: NeutralModel) -> Iterator[list[str]]:
    """Yield cycles of variables, or where their values change, of literals such as ``x[1]=2``."""
    names, domains = model.distinct_names, model.domains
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
        values = {x: list(domains[x]) for x in variables}
        ranks = (((x, value), generator(x, rank)) for x in variables for rank, value in enumerate(values[x]))
        yield from _literal_cycles({literal: (x, values[x][rank]) for literal, (x, rank) in ranks}, model)


def _literal_cycles(images: Mapping[VariableValue, VariableValue], model: NeutralModel) -> Iterator[list[str]]:
    left = dict(images)
    for start in sorted(images):
        cycle, literal = [], start
        while literal in left:
            cycle.append(model.literal_text(*literal))
            literal = left.pop(literal)
        if len(cycle) > 1:
            yield cycle
