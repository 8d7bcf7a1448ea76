"""A detected group, as the `Group` that users get."""

from collections.abc import Iterable, Sequence
from dataclasses import replace
from functools import cached_property, partial
from typing import Any

from symreduce._core import Deadline, chosen, json_text
from symreduce.api._named_report import named_json, named_text
from symreduce.api._numbered_report import numbered_json, numbered_text
from symreduce.detection import Detection
from symreduce.model import NeutralModel, Point
from symreduce.symmetry import Group, Symmetry, Variables, group_of, renumbered_symmetry

_LEAST_SECONDS_FOR_STRUCTURE = 0.5
_MOST_SECONDS_FOR_STRUCTURE = 10.0
_SECONDS_FOR_WHY_NOT = 2.0


class ModelGroup(Group):
    """The group that was found for a model. It acts on the model's variables in their order, less any defined ones.

    If it exchanges variables with values, it has a Boolean for each value in place of each variable concerned.
    """

    def __init__(self, found: Detection, deadline: Deadline | None = None, read: NeutralModel | None = None) -> None:
        model, generators = found.model, found.generators
        variables: Sequence[int] = range(len(model.domains))
        if gone := model.definitions.keys() | (model.auxiliary if model.formula is None else set()):
            variables = [variable for variable in variables if variable not in gone]
        spelled = {variable for each in generators.exchanges for variable, _ in each.literals}
        others = [*generators.others, *(each.rest for each in generators.exchanges)]
        maps_values = bool((generators.plain.images < 0).any()) or any(each.value_maps for each in others)
        points = [(x, v) for x in variables for v in (model.domains[x] if x in spelled else [None])] if spelled else []
        if spelled:
            names = (model.distinct_names[x] if value is None else model.literal_text(x, value) for x, value in points)
            widths = tuple([model.domains[x].size if x in spelled else 1 for x in variables])
            description = Variables(len(points), tuple(names), widths=widths)
            if maps_values:
                sizes = tuple([model.domains[x].size if value is None else 2 for x, value in points])
                description = replace(description, domain=max(sizes), sizes=sizes)
        elif model.formula is not None:
            description = Variables(len(variables), domain=2).with_domain(2, values_matter=maps_values)
        else:
            description = Variables(len(variables), tuple(map(model.distinct_names.__getitem__, variables)))
            if maps_values:
                sizes = tuple(model.domains.each(lambda domain: domain.size, object, list(variables)).tolist())
                description = replace(description, domain=max(sizes), sizes=sizes)
        self.__dict__.update(description=description, name=None, _found=found, _deadline=deadline or Deadline())
        self.__dict__.update(_numbered=variables, _points=points, _read=read)

    _found: Detection
    _numbered: Sequence[int]
    _points: Sequence[Point]
    _deadline: Deadline
    # The model before any pass, from which a report learns what is almost alike.
    _read: NeutralModel | None

    @cached_property
    def symmetries(self) -> tuple[Symmetry, ...]:
        """The generators, each as what it does to variables and values."""
        found: Iterable[Symmetry] = self._found.generators
        if exchanges := self._found.generators.exchanges:
            places = {point: place for place, point in enumerate(self._points)}
            found = (each.on(places) for each in exchanges)
        elif len(self._numbered) < len(self._found.model.domains):
            numbers = {variable: number for number, variable in enumerate(self._numbered)}
            found = (renumbered_symmetry(each, numbers) for each in found)
        return tuple(dict.fromkeys(found))

    @cached_property
    def _known_order(self) -> int:  # type: ignore[override]
        return self._found.order

    @property
    def interrupted(self) -> bool:
        """Whether Ctrl-C ended the search."""
        return self._found.interrupted

    def report(self, format: str = "text") -> str:
        """Return the order, the structure and the generators as ``symreduce detect`` prints them, as text or JSON."""
        found, left = self._found, 0 if self._found.interrupted else self._deadline.remaining()
        # The factors are recognised even if detection has used up its own time.
        deadline = Deadline(min(max(left, _LEAST_SECONDS_FOR_STRUCTURE), _MOST_SECONDS_FOR_STRUCTURE))
        as_json, as_text = (
            (numbered_json, numbered_text) if found.model.formula is not None else (named_json, named_text)
        )
        document = as_json(found, deadline)
        if self._read is not None and found.model.formula is None:
            from symreduce.api._almost_alike import almost_alike

            document["notes"] += almost_alike(self._read, found, min(left, _SECONDS_FOR_WHY_NOT))
        return json_text(document) if chosen("format", format, ("text", "json")) == "json" else as_text(document, found)

    def __reduce__(self) -> tuple[Any, ...]:
        """Pickle the group without its model."""
        return partial(group_of, order=self.order), (self.description, self.symmetries)
