"""Symmetries that exchange variables with values, such as turning a board of queens or reversing a tour."""

from dataclasses import replace
from typing import Any

from symreduce.detection._detect import Detection, detect
from symreduce.model import Facts, Generators, ValueExchange, with_indicators


def detect_exchanges(facts: Facts, **options: Any) -> Detection | None:
    """Find the group of a model whose permutations are matrices of Booleans, unless it has no such symmetry."""
    if (indicated := with_indicators(facts, only_if_promising=True)) is None:
        return None
    found, model = detect(indicated.model, facts.deadline, **options), facts.model
    exchanges = tuple(ValueExchange.of(each, indicated.points) for each in found.generators)
    if not any(each.is_proper for each in exchanges):
        found, exchanges = replace(found, growths=()), ()
    return replace(found, model=model, generators=Generators.exchanging(model.domains, exchanges))
