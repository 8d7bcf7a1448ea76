"""Looking for a sign that a model has symmetry which detection has missed."""

from collections.abc import Iterator
from contextlib import suppress

import numpy as np

from symreduce._core import Deadline, OutOfTime, SymreduceError
from symreduce.api._almost_alike import larger_groups
from symreduce.api._driver import Request
from symreduce.api._model_group import ModelGroup
from symreduce.checking import check_group
from symreduce.detection import Detection
from symreduce.planning import arrays_text
from symreduce.symmetry import Group, Symmetry, Variables, group_of, renumbered_symmetry

_MOST_GUESSES = 6


def hidden_symmetry(request: Request, found: Detection, seconds: float) -> str | None:
    """Describe a proved symmetry that the group lacks, if a part of the model suggests one in time."""
    if (model := request.model) is None or request.group is not None:
        return None
    deadline, items = Deadline(seconds), dict(request.reading.all_items())
    # The listing is done, so a guess that a checker cannot take is no error.
    with suppress(OutOfTime, SymreduceError):
        for part, larger in larger_groups(model, found, deadline):
            for guess, moved in _guesses(larger, found, set(items)):
                subject = request.reading.subject([items[name] for name in guess.variables], deadline)
                if check_group(subject, guess, deadline):
                    return f"a further symmetry of {arrays_text(moved)} is hidden in {part}"
                deadline.check()
    return None


def _guesses(larger: Detection, found: Detection, known: set[str]) -> Iterator[tuple[Group, list[str]]]:
    """Yield the generators that join orbits of the known group, on the variables that the part still constrains."""
    group, model = ModelGroup(larger), larger.model
    numbers = {name: number for number, name in enumerate(model.distinct_names)}
    unused, orbits, left = set(larger.unused.tolist()), found.generators.orbits(), _MOST_GUESSES
    own = [numbers.get(name, len(orbits)) for name in group.variables]
    if max(own, default=0) >= len(orbits):
        return
    kept = [at for at, name in enumerate(group.variables) if name in known and own[at] not in unused]
    kept = [at for at in kept if found.model.shown is None or own[at] in found.model.shown]
    places, is_moved = {at: place for place, at in enumerate(kept)}, np.isin(own, found.generators.moved)

    sizes = group.description.sizes and tuple(group.description.sizes[at] for at in kept)
    description = Variables(
        len(kept), tuple(group.variables[at] for at in kept), domain=max(sizes) if sizes else None, sizes=sizes
    )

    def is_new(each: Symmetry) -> bool:
        joins = any(orbits[own[x]] != orbits[own[y]] for x, y in each.moves.items() if x in places)
        return joins or any(x in places and not is_moved[x] for x in each.value_maps)

    for each in filter(is_new, group.symmetries):
        if left and all((x in places) == (y in places) for x, y in each.moves.items()):
            left -= 1
            moves = {x: y for x, y in each.moves.items() if x in places}
            values = {x: images for x, images in each.value_maps.items() if x in places}
            names = [group.variables[at] for at in sorted({*moves, *values})]
            yield group_of(description, [renumbered_symmetry(Symmetry(moves, values), places)]), names
