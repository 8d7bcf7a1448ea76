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
from symreduce.systems.minizinc._flatzinc import FlatZinc, Items, Value, flatzinc_text, value_text, variables_in
from symreduce.systems.minizinc._flatzinc_reader import kind_of
from symreduce.systems.minizinc._translation import Cell, FlatZincTranslation, is_read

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
        return model.new_variable(self._translation.names.get(item, value_text(item)), domain, Cell(item))

    def subject(self, items: Sequence[Any], deadline: Deadline) -> Subject:
        from symreduce.systems.minizinc._solving import FlatZincSubject

        return FlatZincSubject(self._source, items, deadline)

    def all_items(self) -> Iterable[tuple[str, Any]]:
        own = (each for each in self._source.declarations if not each.name.startswith("X_INTRODUCED_"))
        return (pair for each in own for pair in zip(each.cell_names(), each.cells, strict=True))

    def default_items(self, group: Group | None) -> list[Any] | None:
        return None if group is None else _acted_on(self._source, group)

    def check_changeable(self, output: str | os.PathLike[str] | None) -> None:
        if output is not None and has_suffix(output, ("mzn", "dzn")):
            raise InputError(f"the result is FlatZinc, so name it .fzn and not {Path(output).suffix}")

    def check_listable(self) -> None:
        if not self._source.outputs:
            raise InputError(f"{self.label} prints no variables, so its solutions cannot be told apart")
        for each in self._source.outputs:
            if not all(map(is_read, variables_in(each.cells))) or any(type(cell) is float for cell in each.cells):
                raise InputError(
                    f"{self.label} prints {each.name}, whose values cannot be listed. Leave it out of the output"
                )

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
        from symreduce.systems.minizinc._solving import printed_cells

        values: list[int] = []
        for each, printed in zip(self._source.outputs, printed_cells(self._source, solution), strict=True):
            for cell, value in zip(each.cells, printed, strict=True):
                members = getattr(cell, "domain", cell)
                values += [int(x in value["set"]) for x in members] if isinstance(value, dict) else [int(value)]
        return tuple(values)

    def solution_format(self, shown: Shown) -> SolutionFormat:
        from symreduce.systems.minizinc._solving import printed_cells

        def as_json(solution: Solution) -> str:
            printed = zip(self._source.outputs, printed_cells(self._source, solution), strict=True)
            return json.dumps({each.name: each.nested(cells) for each, cells in printed})

        return SolutionFormat(
            lambda solution: "".join(f"{line}\n" for line in (*solution.lines, "-" * 10)), as_json, "%"
        )

    def add(self, plan: Plan, hint: Hint | None) -> int:
        editor = FlatZincEditor(self._source, plan.model)
        editor.add_chains(plan.chains, plan.literals)
        self._added = editor.items
        return len(self._added.declarations)

    def chunks(self, output: str | os.PathLike[str]) -> Iterable[bytes]:
        return [flatzinc_text(self._source, [self._added]).encode()]

    def break_fields(self, plan: Plan | None) -> dict[str, Any]:
        return {"flatzinc": flatzinc_text(self._source, [self._added])}


def _acted_on(source: FlatZinc, group: Group) -> list[Value]:
    """Return the cells of the first output array that fits the group, or else the first output variables."""
    from symreduce.breaks import flat_variables

    outputs = [each for each in source.outputs if all(kind_of(cell) in ("int", "bool") for cell in each.cells)]
    misfits = []
    for declaration in outputs if group.degree else ():
        try:
            return flat_variables(declaration.nested(declaration.cells), group.description)
        except InputError as error:
            misfits += [f"{declaration.name} in {source.label}: {error}"] * (len(declaration.axes or ()) > 1)
    # The first rows of a larger matrix are hardly what a group with a shape is meant for.
    if misfits and group.description.shape and group.degree not in accumulate(len(each.cells) for each in outputs):
        raise InputError(f"the symmetry does not fit {misfits[0]}")
    if len(everything := [cell for each in outputs for cell in each.cells]) < group.degree:
        raise InputError(
            f"the symmetry acts on {group.degree:,} variables, "
            f"but {source.label} prints only {counted(len(everything), 'integer or Boolean variable')}"
        )
    return everything[: group.degree]
