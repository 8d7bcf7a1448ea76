"""A FlatZinc file or a MiniZinc model with its data, opened."""

from __future__ import annotations

import json
import os
from collections.abc import Iterable, Sequence
from itertools import accumulate
from pathlib import Path
from typing import TYPE_CHECKING, Any

from symreduce._core import Deadline, InputError, counted
from symreduce.encoding import Domain
from symreduce.model import NeutralModel, Term
from symreduce.systems._reading import Hint, Reading, Shown, SolutionFormat
from symreduce.systems._registry import has_suffix
from symreduce.systems.minizinc._editing import FlatZincEditor
from symreduce.systems.minizinc._face import Array, Leaf, data_json, data_text, items_of_node
from symreduce.systems.minizinc._flatzinc import FlatZinc, Items, Value, flatzinc_text, variables_in
from symreduce.systems.minizinc._flatzinc_reader import kind_of
from symreduce.systems.minizinc._translation import FlatZincTranslation, is_read

if TYPE_CHECKING:
    from symreduce.checking import Subject
    from symreduce.planning import ListingSolver, Literals, Plan, Solution
    from symreduce.symmetry import Group


class FlatZincReading(Reading):
    """An item is a variable or a constant of the FlatZinc. Solutions are told apart by what the model prints."""

    is_file = True

    def __init__(self, source: FlatZinc) -> None:
        self._source, self.label, self._added = source, source.label, Items()

    def neutral(self, deadline: Deadline) -> NeutralModel:
        self._translation = FlatZincTranslation(self._source, deadline)
        return self._translation.model

    def term_of(self, item: Any) -> Term:
        if kind_of(item) not in ("int", "bool"):
            raise InputError(
                f"the variables of {self.label} are given by their names, and must be integers or Booleans"
            )
        return self._translation.term_of(item)

    def variables_of(self, model: NeutralModel, item: Any) -> list[int]:
        if kind_of(item) is None:
            raise InputError(f"the variables of {self.label} are given by their names")
        return list(self._translation.numbers_in(item))

    def stand_in(self, model: NeutralModel, item: Any, domain: Domain) -> int:
        return self._translation.new_variable(item, domain)

    def subject(self, items: Sequence[Any], deadline: Deadline) -> Subject:
        from symreduce.systems.minizinc._solving import FlatZincSubject

        return FlatZincSubject(self._source, items, deadline)

    def all_items(self) -> Iterable[tuple[str, Any]]:
        return ((name, item) for each in self._source.face for name, leaf in each.leaves() for item in leaf.items)

    def array_named(self, name: str) -> list[list[Any]]:
        for each in self._source.face:
            if name in (each.name, each.name.strip("'")):
                if not isinstance(each.node, Array):
                    return [each.items]
                entries, rows = each.node.entries, len(each.node.axes[0].indices)
                width = len(entries) // rows if entries else 1
                slices = (entries[start : start + width] for start in range(0, len(entries), width))
                return [[item for entry in own for item in items_of_node(entry)] for own in slices]
        return super().array_named(name)

    def default_items(self, group: Group | None) -> list[Any] | None:
        return None if group is None else _acted_on(self._source, group)

    def check_changeable(self, output: str | os.PathLike[str] | None) -> None:
        if output is not None and has_suffix(output, ("mzn", "dzn")):
            raise InputError(f"the result is FlatZinc, so name it .fzn and not {Path(output).suffix}")

    def check_listable(self) -> None:
        source = self._source
        # The compiler leaves nothing of a model that it finds inconsistent.
        if not source.outputs and (source.variables or not source.constraints):
            raise InputError(f"{self.label} prints no variables, so its solutions cannot be told apart")
        if unread := {each for each in variables_in(source.shown) if not is_read(each)}:
            name = next((each.name for each in source.printed if unread.intersection(each.items)), "a variable")
            raise InputError(f"{self.label} prints {name}, whose values cannot be listed. Leave it out of the output")

    def listing_notes(self, group: Group | None) -> Iterable[str]:
        return ["the solutions are those of the constraints, whatever their objective value"] * (
            self._source.objective is not None
        )

    def listing_solver(
        self, model: NeutralModel, literals: Literals, deadline: Deadline, threads: int = 1
    ) -> ListingSolver:
        from symreduce.systems.minizinc._solving import GecodeListing

        return GecodeListing(self._source, model, literals, deadline, threads)

    def default_values(self, solution: Solution) -> tuple[int, ...]:
        """Return what the model prints, array by array. A set gives 0 or 1 for each of its possible members."""
        from symreduce.systems.minizinc._solving import valuation

        value_of, values = valuation(self._source, solution), list[int]()
        for item in (item for each in self._source.printed for item in each.items if kind_of(item) != "float"):
            if kind_of(item) == "set":
                values += [int(member in value_of(item)) for member in getattr(item, "domain", item) or ()]
            else:
                values.append(int(value_of(item)))
        return tuple(values)

    def solution_format(self, shown: Shown) -> SolutionFormat:
        from symreduce.systems.minizinc._solving import valuation

        source, printed = self._source, self._source.printed
        return SolutionFormat(
            lambda solution: f"{data_text(printed, valuation(source, solution))}{'-' * 10}\n",
            lambda solution: json.dumps(data_json(printed, valuation(source, solution))),
            "%",
        )

    def add(self, plan: Plan, hint: Hint | None) -> int:
        editor = FlatZincEditor(self._source, plan.model)
        editor.add_chains(plan.posted, plan.literals)
        editor.add_cuts(plan.cuts)
        self._added = editor.items
        return len(self._added.declarations)

    def chunks(self, output: str | os.PathLike[str]) -> Iterable[bytes]:
        return [flatzinc_text(self._source, [self._added]).encode()]

    def break_fields(self, plan: Plan | None) -> dict[str, Any]:
        return {"flatzinc": flatzinc_text(self._source, [self._added])}


def _acted_on(source: FlatZinc, group: Group) -> list[Value]:
    """Return the cells of the first output array that fits the group, or else the first output variables."""
    from symreduce.breaks import flat_variables

    outputs = [each for each in source.printed if all(map(_is_one_integer, (leaf for _, leaf in each.leaves())))]
    misfits = []
    for declared in outputs if group.degree else ():
        node, items = declared.node, declared.items
        shaped = node.nested(items) if isinstance(node, Array) and len(node.entries) == len(items) else items
        try:
            return flat_variables(shaped if not isinstance(node, Leaf) else items[0], group.description)
        except InputError as error:
            misfits += [f"{declared.name} in {source.label}: {error}"] * (
                isinstance(node, Array) and len(node.axes) > 1
            )
    # The first rows of a larger matrix are hardly what a group with a shape is meant for.
    if misfits and group.description.shape and group.degree not in accumulate(len(each.items) for each in outputs):
        raise InputError(f"the symmetry does not fit {misfits[0]}")
    if len(everything := [cell for each in outputs for cell in each.items]) < group.degree:
        raise InputError(
            f"the symmetry acts on {group.degree:,} variables, "
            f"but {source.label} prints only {counted(len(everything), 'integer or Boolean variable')}"
        )
    return everything[: group.degree]


def _is_one_integer(leaf: Leaf) -> bool:
    return len(leaf.items) == 1 and kind_of(leaf.value) in ("int", "bool")
