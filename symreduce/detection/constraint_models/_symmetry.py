"""From a neutral model to its checked group."""

from collections import Counter
from collections.abc import Collection, Sequence
from contextlib import closing
from dataclasses import dataclass
from functools import cached_property

from symreduce._core import Deadline, OutOfTime, SymreduceError
from symreduce.detection.constraint_models._graph import ModelGraph
from symreduce.detection.graphs._automorphisms import Growth, automorphisms, order_after
from symreduce.models import Invariance, NeutralModel
from symreduce.symmetry import Group, Symmetry, Variables, group_of

TIME_RAN_OUT = "the time limit ended the search"


@dataclass(frozen=True, eq=False)
class ModelDetection:
    """The group that was found for a neutral model. A value is known to it by its rank in its variable's domain."""

    model: NeutralModel
    generators: tuple[Symmetry, ...]
    growths: tuple[Growth, ...]
    # Why the search stopped early, if it did.
    shortfall: str | None

    @cached_property
    def order(self) -> int:
        return order_after(self.growths)

    @cached_property
    def group(self) -> Group:
        """The group on the model's variables in their order, without those that were looked through."""
        model = self.model
        variables = [variable for variable in range(len(model.names)) if variable not in model.definitions]
        numbers = {variable: number for number, variable in enumerate(variables)}
        symmetries = [
            Symmetry(
                {numbers[variable]: numbers[image] for variable, image in each.moves.items()},
                {numbers[variable]: ranks for variable, ranks in each.value_maps.items()},
            )
            for each in self.generators
        ]
        sizes = tuple([model.terms.domains[variable].size for variable in variables])
        names = distinct_names(model.names)
        description = Variables(len(variables), tuple([names[variable] for variable in variables]))
        if any(each.value_maps for each in symmetries):
            description = Variables(description.count, description.own_names, domain=max(sizes), sizes=sizes)
        return group_of(description, symmetries, order=self.order)


def distinct_names(names: Sequence[str]) -> list[str]:
    """A variable whose name is missing or shared also gets its index."""
    counts = Counter(names)
    return [
        name if name and counts[name] == 1 and "#" not in name else f"{name}#{index}"
        for index, name in enumerate(names)
    ]


def detect_in_model(
    model: NeutralModel,
    deadline: Deadline,
    *,
    unused: bool = False,
    shown: Collection[int] = (),
    maps_values: bool = True,
) -> ModelDetection:
    """The symmetries that keep the model's constraints, and the set of `shown` variables.

    Other variables that occur in no constraint stay fixed unless `unused` is set. Past the deadline the result is the
    subgroup that was found until then.
    """
    generators: list[Symmetry] = []
    growths: list[Growth] = []
    try:
        present = model.free_variables() if unused else shown
        graph = ModelGraph(model, deadline, present=present, shown=shown, maps_values=maps_values)
        invariance = None
        with closing(automorphisms(graph.graph, deadline)) as found:
            for each, growth in found:
                invariance = invariance or Invariance(model, deadline)
                if not all(map(invariance.holds, fresh := list(map(graph.symmetry, each)))):
                    raise SymreduceError(
                        "detection found a map that is no symmetry. This is a bug in symreduce: please report it"
                    )
                generators += fresh
                growths.append(growth)
                deadline.report("finding symmetries", len(generators))
    except OutOfTime:
        return ModelDetection(model, tuple(generators), tuple(growths), TIME_RAN_OUT)
    return ModelDetection(model, tuple(generators), tuple(growths), None)
