"""The group that is detected in a FlatZinc model."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import chain
from typing import TYPE_CHECKING

from symreduce._core import Deadline, OutOfTime
from symreduce.detection.constraint_models._helpers import restricted
from symreduce.detection.constraint_models._symmetry import TIME_RAN_OUT, ModelDetection, detect_in_model
from symreduce.formats import FlatZinc
from symreduce.models import VIEW, FlatZincReading, NeutralModel, restore, without_defined
from symreduce.symmetry import Symmetry

# A model with no symmetry is spared the import of the planning.
if TYPE_CHECKING:
    from symreduce.detection.constraint_models._plan import ModelPlan


@dataclass(frozen=True, eq=False)
class FlatZincSymmetry:
    """A group on a neutral model whose handles are cells of `source`. It keeps the set of `shown` variables.

    Those tell solutions apart: they determine what is printed, or they are what a given group acts on.
    """

    source: FlatZinc
    found: ModelDetection
    shown: frozenset[int] = frozenset()

    def plan_for_break(self, deadline: Deadline, budget: int | None) -> ModelPlan:
        """A break on the variables that the user declared, searches or prints."""
        from symreduce.detection.constraint_models._plan import plan_for_model

        model, generators = self.found.model, self.found.generators
        own = (x for x, cell in enumerate(model.handles) if not getattr(cell.value, "is_introduced", False))
        decisions = _closure({*own, *model.search, *self.shown}, generators)
        return plan_for_model(model, restricted(generators, decisions), deadline, budget=budget)

    def plan_for_classes(self, deadline: Deadline) -> ModelPlan:
        from symreduce.detection.constraint_models._plan import plan_for_model

        generators = restricted(self.found.generators, set(self.shown))
        return plan_for_model(self.found.model, generators, deadline, with_helpers=True)


def detected_symmetry(source: FlatZinc, deadline: Deadline) -> FlatZincSymmetry:
    """Past the deadline, the result is the subgroup that was found until then."""
    try:
        reading = FlatZincReading(source, deadline)
        model = without_defined(reading.model, deadline)
        shown = _shown(model, [x for each in source.outputs for x in reading.numbers_in(each.cells)], deadline)
    except OutOfTime:
        return FlatZincSymmetry(source, ModelDetection(NeutralModel(), (), (), TIME_RAN_OUT))
    return FlatZincSymmetry(source, detect_in_model(model, deadline, shown=shown), shown)


def _shown(model: NeutralModel, printed: Sequence[int], deadline: Deadline) -> frozenset[int]:
    """A printed variable stays looked through only if the other printed ones determine it."""
    terms = model.terms
    entries = (terms.entries[model.definitions.get(x, terms.views[x])] for x in printed)
    shown = {constants[0] for kind, constants, _ in entries if kind == VIEW}
    defined = [x for x in dict.fromkeys(printed) if x in model.definitions]
    if not shown.issuperset(terms.variables_in(model.definitions[x] for x in defined)):
        hidden = [
            x for x in deadline.checking(defined) if not shown.issuperset(terms.variables_in([model.definitions[x]]))
        ]
        for variable in hidden:
            restore(model, variable)
        shown.update(hidden)
    return frozenset(shown)


def _closure(variables: set[int], generators: Sequence[Symmetry]) -> set[int]:
    links: dict[int, list[int]] = {}
    for variable, image in chain.from_iterable(each.moves.items() for each in generators):
        links.setdefault(variable, []).append(image)
    waiting = list(variables)
    for variable in waiting:
        waiting += (fresh := set(links.get(variable, ())) - variables)
        variables |= fresh
    return variables
