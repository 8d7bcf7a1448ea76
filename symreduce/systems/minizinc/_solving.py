"""The solutions of a FlatZinc model, from Gecode."""

import re
import tempfile
from collections.abc import Generator, Sequence
from contextlib import closing
from dataclasses import replace
from itertools import islice
from pathlib import Path
from typing import Any

from symreduce._core import Deadline, InputError, OutOfTime
from symreduce.checking import Solutions, Subject, Values
from symreduce.encoding import Chains, Domain
from symreduce.model import NeutralModel, Term
from symreduce.planning import Column, ListingSolver, Literals, Solution
from symreduce.systems.minizinc._annotations import searches
from symreduce.systems.minizinc._editing import FlatZincEditor
from symreduce.systems.minizinc._face import Valuation
from symreduce.systems.minizinc._flatzinc import (
    Annotation,
    FlatVariable,
    FlatZinc,
    Items,
    Value,
    flatzinc_text,
    value_text,
    variables_in,
)
from symreduce.systems.minizinc._flatzinc_reader import kind_of
from symreduce.systems.minizinc._installed import GECODE, missing_solver
from symreduce.systems.minizinc._program import END_OF_SOLUTION, Rejection, printed_lines
from symreduce.systems.minizinc._translation import FlatZincTranslation, domain_of

_END_OF_SEARCH = ("==========", "=====UNSATISFIABLE=====")
_CELL = re.compile(r"\{[^}]*\}|[^,\s\];]+")
_RANGE = re.compile(r"(-?[0-9]+)(?:\.\.(-?[0-9]+))?")
# So many solutions come as quickly as Gecode starts.
_MOST_FETCHED = 2000
# Judging another one's image takes a run of Gecode, unless all are known.
_MOST_JUDGED = 2


def solutions(
    source: FlatZinc, added: Items, row: str, deadline: Deadline, options: Sequence[str] = ("--all-solutions",)
) -> Generator[Solution, None, None]:
    """The solutions of the model with some items added, among which is the output array named `row`."""
    with tempfile.TemporaryDirectory(prefix="symreduce-") as folder:
        path = Path(folder, "model.fzn")
        path.write_text(flatzinc_text(source, [added]), encoding="utf-8")
        lines, values, is_over, start = list[str](), Values(), False, f"{row} = "
        try:
            arguments = ["--solver", "gecode", "--non-unique", *options, str(path)]
            with closing(printed_lines(arguments, deadline)) as printed:
                for line in printed:
                    if line == END_OF_SOLUTION:
                        yield Solution(values, tuple(lines))
                        lines.clear()
                        is_over = not options
                    elif line.startswith(start):
                        values = tuple(map(int, _cells(line)))
                    elif line in _END_OF_SEARCH:
                        is_over = True
                    elif " = " in line:
                        lines.append(line)
        except Rejection as rejection:
            if "no solver with tag" in str(rejection):
                raise missing_solver(GECODE) from None
            raise InputError(f"Gecode cannot run {source.label}:\n{rejection}") from None
    if not is_over:
        raise InputError(f"Gecode stopped before the end of its search of {source.label}")


def any_solution_item(source: FlatZinc) -> str:
    """A solve item without the objective. A search on variables that are not printed would only repeat solutions."""
    printed = {variable for each in source.outputs for variable in variables_in(each.cells)}
    parts = [each for each in searches(source.solve_annotations) if printed.issuperset(variables_in(each))]
    return f"solve :: {value_text(Annotation('seq_search', (tuple(parts),)))} satisfy;" if parts else "solve satisfy;"


def valuation(source: FlatZinc, solution: Solution) -> Valuation:
    """Return what gives the value of each constant, and of each variable that is printed."""
    lines = {line.partition(" = ")[0]: line for line in solution.lines}
    values = {
        cell: _value(text)
        for each in source.outputs
        for cell, text in zip(each.cells, _cells(lines[each.name]), strict=True)
        if isinstance(cell, FlatVariable)
    }
    return lambda cell: values[cell] if isinstance(cell, FlatVariable) else cell


def _cells(line: str) -> list[str]:
    return _CELL.findall(line, (line.find("[") + 1) or (line.index("=") + 1))[: -1 if "[" in line else None]


def _value(text: str) -> Any:
    if text in ("true", "false"):
        return text == "true"
    if text.startswith("{") or ".." in text:
        bounds = [(int(low), int(high or low)) for low, high in _RANGE.findall(text)]
        return Domain.union(Domain.between(low, high) for low, high in bounds if low <= high)
    return int(text) if text.lstrip("-").isdigit() else float(text)


class GecodeListing(ListingSolver):
    """Starts Gecode afresh for each listing, with all the constraints so far."""

    restart_cost = 300

    def __init__(
        self, source: FlatZinc, model: NeutralModel, literals: Literals, deadline: Deadline, threads: int
    ) -> None:
        self._source, self._model, self._literals, self._deadline = source, model, literals, deadline
        self._options = ["--all-solutions", *(["--parallel", str(threads)] if threads > 1 else [])]
        self._posted = Chains.of([])

    def post(self, constraints: Chains) -> None:
        self._posted = self._posted.joined(constraints)

    def solutions(self, variables: Sequence[int]) -> Generator[Solution, None, None]:
        editor = FlatZincEditor(self._source, self._model)
        editor.add_chains(self._posted, self._literals)
        editor.items.solve = any_solution_item(self._source)
        row = editor.add_output([editor.value(Column(variable)) for variable in variables] or [0])
        return solutions(self._source, editor.items, row, self._deadline, self._options)


class FlatZincSubject(Subject):
    def __init__(self, source: FlatZinc, cells: Sequence[Value], deadline: Deadline) -> None:
        super().__init__(list(map(domain_of, cells)), deadline)
        self._source, self._cells = source, cells

    def as_terms(self) -> tuple[NeutralModel, list[Term]]:
        translation = FlatZincTranslation(self._source, self._deadline)
        return replace(translation.model, shown=None), list(map(translation.term_of, self._cells))

    def solutions(self) -> Solutions:
        return GecodeSolutions(self._source, self._cells, self._deadline)


class GecodeSolutions(Solutions):
    """The values of some cells in the solutions. Each question after the first few solutions starts Gecode again."""

    def __init__(self, source: FlatZinc, cells: Sequence[Value], deadline: Deadline) -> None:
        self._source, self._cells, self._deadline = source, cells, deadline
        editor = FlatZincEditor(source, NeutralModel())
        editor.items.solve = any_solution_item(source)
        self._known: dict[Values, None] = {}
        self.are_all_known = False
        with (
            deadline.within(0.5),
            closing(solutions(source, editor.items, editor.add_output(cells), deadline)) as found,
        ):
            for solution in islice(found, _MOST_FETCHED):
                self._known[solution.values] = None
            self.are_all_known = next(found, None) is None
        # Neighbours in a search are alike, so the last ones say more than the second does.
        rows = list(self._known)
        self._unseen = iter([*rows[:1], *reversed(rows[1:])][: None if self.are_all_known else _MOST_JUDGED])

    def another(self) -> Values | None:
        if (row := next(self._unseen, None)) is None and not self.are_all_known:
            raise OutOfTime
        return row

    def objective(self, values: Values) -> float | None:
        source, goal = self._source, self._source.objective
        if values not in self._known and self.are_all_known:
            return None
        if values in self._known and goal is None:
            return 0
        if kind_of(goal) == "float":
            raise OutOfTime
        editor = FlatZincEditor(source, NeutralModel())
        for cell, value in zip(self._cells, values, strict=True):
            editor.require("int_eq", editor.integer(cell), value)
        row = editor.add_output([0 if goal is None else goal])
        best = list(solutions(source, editor.items, row, self._deadline, options=()))
        return best[-1].values[0] if best else None
