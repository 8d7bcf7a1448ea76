"""Proving guessed symmetries, and adding them to a model's group."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterable, Sequence
from contextlib import suppress
from dataclasses import replace
from typing import TYPE_CHECKING, Any

import numpy as np

from symreduce._core import Deadline, OutOfTime, SymreduceError
from symreduce.detection import Detection, Guess, guesses
from symreduce.model import Generators, Invariance, NeutralModel, changed_by
from symreduce.symmetry import Group, Symmetry, Variables, group_of, renumbered_symmetry

if TYPE_CHECKING:
    from symreduce.api._driver import Request

_SECONDS = 2.0
# A break that misses a symmetry is still right, and its user wants to save time.
_HURRIED_SHARE = 0.15
_SHARE = 0.1
_MOST_VARIABLES = 20_000
# Where only a part of a guess is proved, the order takes a stabiliser chain.
_MOST_POINTS_IN_CHAIN = 400


def with_proved_guesses(request: Request, found: Detection, spent: float, is_hurried: bool) -> Detection:
    """Return a larger group if some guess is proved in a short time, given the seconds `spent` on detection.

    Otherwise return the same group. Its `doubt` then describes a guess that was neither proved nor refuted.
    """
    if found.shortfall or found.generators.exchanges or len(found.model.domains) > _MOST_VARIABLES:
        return found
    # Reading a large model again for a solver takes as long as detection did.
    seconds = min(_SECONDS * (_HURRIED_SHARE if is_hurried else 1) + spent, _SHARE * request.deadline.remaining())
    deadline, doubt = Deadline(max(seconds, 1e-6)), None
    with suppress(OutOfTime):
        for guess in guesses(found, deadline):
            doubt = f"a further symmetry may be hidden in {guess.rest}, but that was neither proved nor refuted"
            # A model that no solver takes has no guess proved, which is no error.
            with suppress(SymreduceError):
                if (larger := _Trial(request, found, deadline).larger(guess)) is not None:
                    return larger
            doubt = None
    return replace(found, doubt=doubt) if doubt else found


class _Trial:
    """Checks guesses on the variables that tell solutions apart, against the user's own model."""

    def __init__(self, request: Request, found: Detection, deadline: Deadline) -> None:
        self._reading, self._found, self._deadline = request.reading, found, deadline
        model = found.model
        is_free = model.is_free()
        is_free[list(model.auxiliary)] = False
        self._free = np.flatnonzero(is_free).tolist()
        # What is pinned or distinct must keep its value in the image, though it may not be shown.
        shown = None if request.narrowing else model.shown
        self._variables = self._free if shown is None else [x for x in self._free if x in shown]
        self._places = {variable: place for place, variable in enumerate(self._variables)}
        self._items = self._items_for(request.model or model)

    def larger(self, guess: Guess) -> Detection | None:
        """Return the group with what is proved of the guess, if that is larger. Raise `OutOfTime` if it stays open."""
        found, model, guessed = self._found, self._found.model, guess.group
        if self._items is None:
            return None
        kept = model if found.lifting is None else found.lifting.model
        invariance = Invariance(kept, [block.clause_set(self._deadline) for block in kept.blocks])
        new = [each for each in guessed.generators if not invariance.holds(Generators.of(model.domains, [each]))]
        if not (new := self._restricted(new)):
            return None
        if self._are_symmetries(new):
            proved, blocks = new, [block.clause_set(self._deadline) for block in guessed.model.blocks]
            if self._variables == self._free and Invariance(guessed.model, blocks).holds(found.generators):
                return self._with(guessed.generators, guessed.growths)
        else:
            proved = [each for each in new if len(new) > 1 and self._are_symmetries([each])]
        known = self._restricted(found.generators)
        if not proved or (order := self._order([*known, *proved])) <= self._order(known):
            return None
        result = self._with(Generators.of(model.domains, [*known, *proved]), (Counter({order: 1}),))
        others = frozenset(self._free) - self._places.keys()
        return replace(result, model=replace(model, auxiliary=model.auxiliary | others))

    def _with(self, generators: Generators, growths: tuple[Counter[int], ...]) -> Detection:
        found = self._found
        plain = None if found.model.formula is None else found.plain or found
        return replace(found, generators=generators, growths=growths, plain=plain, lifting=None)

    def _items_for(self, read: NeutralModel) -> list[Any] | None:
        """Return the user's variable for each of the variables, or None if one has none."""
        items = {}
        for name, item in self._reading.all_items():
            own = self._reading.variables_of(read, item)
            if len(own) == 1 and own[0] in self._places and read.names[own[0]] == name:
                items[own[0]] = item
        return [items[x] for x in self._variables] if len(items) == len(self._variables) else None

    def _restricted(self, symmetries: Iterable[Symmetry]) -> list[Symmetry]:
        return list(Generators.of(self._found.model.domains, symmetries).restricted(self._places.keys()))

    def _group(self, symmetries: Sequence[Symmetry], variables: Sequence[int]) -> Group:
        places, description = {x: place for place, x in enumerate(variables)}, Variables(len(variables))
        domains = self._found.model.domains
        if any(each.value_maps or any(domains[x] != domains[y] for x, y in each.moves.items()) for each in symmetries):
            sizes = tuple([domains[x].size for x in variables])
            description = replace(description, domain=max(sizes), sizes=sizes)
        return group_of(description, [renumbered_symmetry(each, places) for each in symmetries])

    def _order(self, symmetries: Sequence[Symmetry]) -> int:
        moved = sorted(set[int]().union(*map(changed_by, symmetries)))
        if len(moved) > _MOST_POINTS_IN_CHAIN:
            raise OutOfTime
        return self._group(symmetries, moved).order if moved else 1

    def _are_symmetries(self, symmetries: Sequence[Symmetry]) -> bool:
        from symreduce.checking import check_group

        subject = self._reading.subject(self._items or [], self._deadline)
        # Values go by their ranks, which must be the same for the solver.
        if list(subject.domains) != [self._found.model.domains[x] for x in self._variables]:
            return False
        check = check_group(subject, self._group(symmetries, self._variables), self._deadline)
        if check.verdict == "unknown":
            raise OutOfTime
        return bool(check)
