"""Saying what tells apart things that are almost alike, by leaving out one part of the model at a time."""

from collections import defaultdict
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import replace

from symreduce._core import Deadline, OutOfTime, counted
from symreduce.detection import Detection, find_group
from symreduce.model import CALL, PRESERVED, NeutralModel, Term
from symreduce.planning import Alike, alike_in, array_name, arrays_text, things_text

_MOST_VARIABLES = 200_000
_MOST_PARTS = 12
_LEAST_THINGS = 3


def almost_alike(model: NeutralModel, found: Detection, seconds: float) -> list[str]:
    """Return a note for each kind of thing that one part of a model tells apart, as far as the time allows."""
    if seconds <= 0 or not _is_worth_trying(model, found):
        return []
    deadline, notes, sizes = Deadline(seconds), dict[str, str](), defaultdict[str, int](int)

    def alike(group: Detection) -> list[Alike]:
        return alike_in(group.model, group.generators, deadline) if group.generators else []

    with suppress(OutOfTime):
        for each in alike(found):
            sizes[each.places[0]] = max(sizes[each.places[0]], len(each.labels))
        for part, larger in larger_groups(model, found, deadline):
            # Variables that only this part constrains would be alike for no better reason.
            if len(larger.unused) <= len(found.unused) + 1:
                for each in alike(larger):
                    if len(each.labels) > max(sizes[place := each.places[0]], _LEAST_THINGS - 1):
                        sizes[place] = len(each.labels)
                        notes[place] = f"{sizes[place]:,} {things_text(each.noun)} ({place}) are alike except in {part}"
    return list(notes.values())


def larger_groups(model: NeutralModel, found: Detection, deadline: Deadline) -> Iterator[tuple[str, Detection]]:
    """Yield each part of a model without which it has more symmetry, with that group."""
    for part, relaxed in _relaxations(model, deadline) if _is_worth_trying(model, found) else ():
        larger = find_group(relaxed, deadline, most_unused=0)
        deadline.check()
        if larger.order > found.order:
            yield part, larger


def _is_worth_trying(model: NeutralModel, found: Detection) -> bool:
    return model.formula is None and not found.shortfall and len(model.domains) <= _MOST_VARIABLES


def _relaxations(model: NeutralModel, deadline: Deadline) -> Iterator[tuple[str, NeutralModel]]:
    """Yield the model without its objective, and without each family of like constraints, the smallest first."""
    terms, families = model.terms, defaultdict[object, list[Term]](list)

    def without(dropped: list[Term]) -> NeutralModel:
        gone = set(dropped)
        return replace(model, constraints={each: None for each in model.constraints if each not in gone})

    for constraint in deadline.checking(model.constraints):
        kind, constants, _ = terms.entries[constraint]
        name = constants.name if kind == CALL else None
        if not isinstance(name, tuple) or name[0] not in (PRESERVED, "item"):
            own = list(terms.variables_in([constraint]))
            families[len(own), frozenset(array_name(model.names[x]) for x in own)].append(constraint)
    bare = model.without_objective()
    if len(bare.constraints) < len(model.constraints) or len(bare.marks) < len(model.marks):
        yield "the objective", bare
    for family in sorted(families.values(), key=len)[:_MOST_PARTS]:
        own = sorted(set(terms.variables_in(family)))
        names = [model.distinct_names[x] for x in [x for x in own if x not in model.introduced] or own]
        yield f"{counted(len(family), 'constraint')} on {arrays_text(names)}", without(family)
