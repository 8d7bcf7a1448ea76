"""Putting equivalent terms in place of others, as most passes do."""

from collections.abc import Iterable, Mapping
from dataclasses import replace

from symreduce.model._model import NeutralModel
from symreduce.model.global_terms import TOURS
from symreduce.model.term_table import CALL, LABEL, PRESERVED, Term, name_start
from symreduce.model.terms._facts import Facts
from symreduce.model.terms._substitution import Substitution


def rewritten(
    facts: Facts, images: Mapping[Term, Term], added: Iterable[Term] = (), sealed: Iterable[Term] = ()
) -> NeutralModel:
    """Return the model with these images wherever the terms occur, and with `added` constraints as they are.

    Nothing changes within the `sealed` terms. The result is the same object if nothing changes at all.
    """
    model, added = facts.model, list(added)
    if not (images := {term: image for term, image in images.items() if term != image}) and not added:
        return model
    substitution = Substitution(model.terms, facts.deadline)
    substitution.replace({call: call for call in facts.by_kind[CALL] if _is_sealed(facts, call)})
    substitution.replace({**{term: term for term in sealed}, **images})
    result, is_nested = replace(model, constraints={}), not facts.uses.keys().isdisjoint(images)
    for constraint in model.constraints:
        if (image := substitution(constraint) if is_nested else images.get(constraint, constraint)) == constraint:
            result.constraints[constraint] = None
        else:
            result.require(image)
    for constraint in added:
        result.require(constraint)
    return model if result.constraints.keys() == model.constraints.keys() else result


def _is_sealed(facts: Facts, call: Term) -> bool:
    """Say whether a call needs its very terms: two arcs of a tour must not become one, and a pin names variables."""
    _, function, parts = facts.terms.entries[call]
    name = name_start(function)
    is_item = any(facts.terms.entries[part][0] == LABEL for part in parts)
    return is_item or name[:1] == (TOURS,) or name == (PRESERVED, "fixed")
