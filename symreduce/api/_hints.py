"""Keeping the meaning of a hint under a break. docs/theory/breaking.md has the argument."""

from dataclasses import replace

import numpy as np
from numpy.typing import NDArray

from symreduce._core import Deadline
from symreduce.api._driver import Request
from symreduce.detection import Detection, detect
from symreduce.model import CONSTANT, Generators, Invariance, forced_values, has, with_values_marked
from symreduce.planning import Plan, lowering
from symreduce.systems import Hint


class HintMove:
    """Narrows a group until a hint can follow it, and then moves the hint to an image that the plan allows.

    The hint follows on the orbits whose values it gives or implies. Symmetries must keep the rest as it is.

    Attributes
    ----------
    found : Detection
        The group that may be broken.
    leading : frozenset of int
        The variables that must come first in the plan's order.
    """

    def __init__(self, request: Request, found: Detection, hint: Hint) -> None:
        self._request, self._hint, self.found = request, hint, found
        model, is_given = found.model, request.group is not None
        is_moved = np.zeros(len(model.domains), bool)
        is_moved[found.generators.moved] = True
        # The group does not say what becomes of these, so they are worked out again.
        self._is_dependent = hint.is_set & ~self._is_acted_on(is_given) & model.domains.each(lambda x: x.size > 1, bool)
        self._known = known = self._implied(is_moved)
        orbits, is_lacking = found.generators.orbits(), np.zeros(len(is_moved), bool)
        is_lacking[orbits[is_moved & ~known.is_set]] = True
        self._follows = follows = is_moved & ~is_lacking[orbits]
        searched = np.fromiter(model.search, np.int64)
        if (is_moved & ~follows)[searched].any() or not self._determines_dependents(is_moved & ~follows, is_given):
            follows[:] = False
        is_held = hint.is_set & ~follows & (is_moved | (self._is_dependent & ~follows.any()))
        self.is_narrowed = bool(is_held.any())
        if self.is_narrowed:
            self.found = self._keeping(is_held, is_given)
        self.leading = frozenset(np.flatnonzero(follows).tolist()) if (is_moved & ~follows).any() else frozenset[int]()

    def moved(self, plan: Plan) -> tuple[Plan, Hint | None]:
        """Return the plan, less any constraints for which the time ran out, and the hint if it has to change."""
        if not self._follows.any() or not plan.constraint_count:
            return plan, None
        hint, follows, literals, deadline = self._hint, self._follows, plan.literals, self._request.deadline
        numbers = literals.numbers(follows, self._known.values)
        images, plan = lowering(plan, numbers, deadline)
        values = np.where(follows, literals.values(numbers[abs(images)] * np.sign(images)), hint.values)
        if self.found.generators.exchanges:
            # Only a solution is sure to have an image that gives each variable one value.
            if (literals.numbers(follows, values) != numbers[abs(images)] * np.sign(images))[len(follows) + 1 :].any():
                return plan, None
            hint = hint._replace(is_set=hint.is_set | follows)
        sources = abs(images[1 : len(follows) + 1]) - 1
        for variable, first in literals.spelled_out.items():
            sources[variable] = literals.variable(images[first])
        if not self._is_dependent.any():
            return plan, Hint(hint.is_set[sources], values)
        image = Hint((hint.is_set | follows) & ~self._is_dependent, values)
        again = self._request.reading.implied(plan.model, image, deadline.without_limit()) or image
        return plan, Hint(image.is_set | (again.is_set & self._is_dependent), again.values)

    def notes(self, is_moved: bool) -> list[str]:
        notes = ["the hints were moved to a symmetric assignment that the break allows"] * is_moved
        return notes + ["the hints leave a choice, so only symmetries that keep them were broken"] * self.is_narrowed

    def _is_acted_on(self, is_given: bool) -> NDArray[np.bool_]:
        model = self.found.model
        is_acted_on = np.full(len(model.domains), not is_given)
        if is_given:
            is_acted_on[list(model.shown or ())] = True
        else:
            is_acted_on[[x for x, term in model.definitions.items() if model.terms.entries[term][0] != CONSTANT]] = (
                False
            )
            is_acted_on[list(model.auxiliary)] = False
        return is_acted_on

    def _implied(self, is_moved: NDArray[np.bool_]) -> Hint:
        """Return the values that the hint gives or implies. If it has no solution, that may be none at all."""
        hint, model, deadline = self._hint, self.found.model, self._request.deadline
        is_valid = np.ones(len(is_moved), bool)
        lowest, highest = model.domains.bounds()
        is_valid &= (lowest <= hint.values) & (hint.values <= highest)
        for variable in np.flatnonzero(hint.is_set & model.domains.each(lambda x: len(x.intervals) > 1, bool)).tolist():
            is_valid[variable] = has(model.domains[variable], int(hint.values[variable]))
        known: Hint | None = Hint(hint.is_set & is_valid, hint.values)
        if (hint.is_set & ~is_valid).any():
            known = None
        elif self._is_dependent.any() or (is_moved & ~hint.is_set).any():
            known = None
            with deadline.within(0.3):
                if model.rows is None or self._is_dependent.any():
                    known = self._request.reading.implied(model, hint, deadline)
                else:
                    known = Hint(*forced_values(model.rows, model.domains, *hint, deadline))
        return known or Hint(np.zeros(len(is_moved), bool), hint.values)

    def _determines_dependents(self, is_open: NDArray[np.bool_], is_given: bool) -> bool:
        model, dependents = self.found.model, np.flatnonzero(self._is_dependent).tolist()
        if is_given or not model.auxiliary.isdisjoint(dependents):
            return not dependents or not is_open.any()
        inputs = list(model.terms.variables_in(model.definitions[x] for x in dependents))
        return bool((self._known.is_set & ~is_open)[inputs].all()) and bool(
            (self._follows | self._hint.is_set)[inputs].all()
        )

    def _keeping(self, is_held: NDArray[np.bool_], is_given: bool) -> Detection:
        """Return the symmetries that keep the hints on these variables."""
        found, deadline = self.found, self._request.deadline
        if is_held[list(found.model.auxiliary)].any():  # no constraint says any more what these hints mean
            return replace(found, generators=Generators.of(found.model.domains, []), growths=())
        base = replace(found.model, constraints={}, rows=None, marks=(), shown=None) if is_given else found.model
        model = with_values_marked(base, is_held & ~(self._is_dependent & is_given), self._hint.values)
        if not is_given:
            with deadline.within(0.7):
                narrowed = detect(model, deadline, most_unused=0)
            return replace(narrowed, model=found.model, shortfall=found.shortfall or narrowed.shortfall)
        keeps = Invariance(model, [block.clause_set(Deadline()) for block in model.blocks]).holds
        each = () if (is_held & self._is_dependent).any() else found.generators
        return replace(
            found,
            generators=Generators.of(model.domains, (x for x in each if keeps(Generators.of(model.domains, [x])))),
        )
