"""A DIMACS file or a PySAT object, opened."""

from __future__ import annotations

import operator
import os
import re
import warnings
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import replace
from functools import cached_property
from itertools import islice
from typing import TYPE_CHECKING, Any

import numpy as np

from symreduce._core import Deadline, InputError, SymreduceWarning, counted, excerpt
from symreduce.encoding import Chains, Domain
from symreduce.model import Formula, Generators, NeutralModel, Term, past_variable_limit
from symreduce.symmetry import MAX_SAT_VARIABLES, SignedMaps
from symreduce.systems._integers import as_constant
from symreduce.systems._reading import Hint, Reading, Shown, SolutionFormat, first_items
from symreduce.systems.sat._items import on_literals, sat_variables, value_literals, values_reader

if TYPE_CHECKING:
    from symreduce.checking import Subject
    from symreduce.encoding import LexClauses
    from symreduce.planning import Plan, Solution
    from symreduce.symmetry import Group


class ModelCountWarning(SymreduceWarning):
    """A break was added to a formula whose models are to be counted. It keeps every class, but not the count."""


class SatReading(Reading):
    """The source is a `Formula` from a file, or the user's own object."""

    has_numbered_variables = True

    def __init__(self, source: Any) -> None:
        self._source, self._added = source, Chains.of([]).encoded(0)
        self._is_changed, self._pool, self._steps = False, None, Formula.from_clauses([])
        self._prove: Callable[[LexClauses], None] | None = None
        if isinstance(source, Formula):
            self.label, self.is_file = source.label, True

    @cached_property
    def _formula(self) -> Formula:
        if isinstance(self._source, Formula):
            return self._source
        from symreduce.systems.sat._objects import pysat_formula

        return pysat_formula(self._source)

    def neutral(self, deadline: Deadline) -> NeutralModel:
        self._model = NeutralModel.of_formula(self._formula)
        return self._model

    def term_of(self, item: Any) -> Term:
        return self._model.literal(item)

    def subject(self, items: Sequence[Any], deadline: Deadline) -> Subject:
        from symreduce.systems.sat._subject import SatSubject

        return SatSubject(self._source, value_literals(items), deadline)

    def all_items(self) -> Iterable[tuple[str, Any]]:
        return ((f"x{number}", number) for number in range(1, self._formula.variable_count + 1))

    def array_named(self, name: str) -> list[list[Any]]:
        """Take numbers and ranges such as ``1-4,9`` for one item."""
        if not re.fullmatch(r"(?:[0-9]{1,9}(?:-[0-9]{1,9})?(?:,|\Z))+", text := name.replace(" ", "")):
            return super().array_named(name)
        ranges = [list(map(int, each.split("-"))) for each in text.split(",") if each]
        if not all(0 < ends[0] <= ends[-1] <= self._formula.variable_count for ends in ranges):
            raise InputError(
                f"{excerpt(name)} is not among the {counted(self._formula.variable_count, 'variable')} of {self.label}"
            )
        return [[number for ends in ranges for number in range(ends[0], ends[-1] + 1)]]

    def is_item(self, given: Any) -> bool:
        return bool(given) and all(
            as_constant(key) is not None and as_constant(x) is not None for key, x in given.items()
        )

    def default_items(self, group: Group | None) -> list[Any] | None:
        if group is None:
            return None
        if (group.description.domain or 2) > 2:
            raise InputError(
                f"the given group is for {group.description.domain} values, but a formula's variables have 2"
            )
        return first_items(range(1, self._formula.variable_count + 1), group, self.label)

    def variables_of(self, model: NeutralModel, item: Any) -> list[int]:
        return [number - 1 for number in sat_variables(value_literals([item])) if number <= len(model.domains)]

    def show(self, model: NeutralModel, items: Sequence[Any]) -> Shown:
        shown, read = sat_variables(columns := value_literals(items)), values_reader(columns)
        if (count := max([self._formula.variable_count, *shown])) > MAX_SAT_VARIABLES:
            raise past_variable_limit(excerpt(count))
        projection = np.sort(np.array(shown, np.int32)) if len(shown) < count else None
        self._model = NeutralModel.of_formula(replace(self._formula, variable_count=count, projection=projection))
        self._model.kept.update(number - 1 for number in shown)
        return Shown(self._model, [number - 1 for number in shown], lambda solution: read(solution.values))

    def act(
        self, model: NeutralModel, items: Sequence[Any], group: Group, domains: Sequence[Domain]
    ) -> tuple[Shown, Generators]:
        maps, shown = SignedMaps.of(on_literals(group, value_literals(items))), self.show(model, items)
        if self._is_changed and (projection := self._formula.projection) is not None:
            leaves = np.isin(maps.variables, projection) & ~np.isin(abs(maps.images), projection)
            for variable, image in zip(maps.variables[leaves].tolist(), maps.images[leaves].tolist(), strict=True):
                raise InputError(
                    f"the symmetry maps the projected variable {variable} to {image}, which is not projected"
                )
        return shown, Generators(shown.model.domains, maps)

    def check_changeable(self, output: str | os.PathLike[str] | None) -> None:
        self._is_changed = True
        if isinstance(self._source, tuple):
            raise InputError("the break is added in place, so give the clauses as a list and not as a tuple")

    def take_numbers_from(self, pool: Any) -> None:
        if self.is_file or not hasattr(pool, "id"):
            super().take_numbers_from(pool)
        self._pool = pool

    def prove_with(self, prove: Callable[[LexClauses], None]) -> Formula:
        if self._formula.weights is not None:
            raise InputError(f"a proof can be written only for a CNF, and {self.label} has weights")
        self._prove = prove
        return self._formula

    def listing_notes(self, group: Group | None) -> Iterable[str]:
        if self._formula.weights is not None:
            yield "the solutions are those of the hard clauses, whatever their cost"
        if (
            group
            and self._formula.projection is not None
            and self._formula.projection.tolist() != self.default_items(group)
        ):
            yield f"warning: solutions are projected onto the group's {group.degree:,} variables, not as the file says"

    def add(self, plan: Plan, hint: Hint | None) -> int:
        count = len(plan.model.domains)
        added = plan.chains.encoded(count)
        if plan.steps:
            from symreduce.planning import clauses_of

            self._steps = clauses_of(plan.steps)
        self._added = added if self._pool is None else _renumbered(added, count, self._pool)
        if len(plan.chains) and self._is_counted():
            warnings.warn(
                "a break changes a model count: it keeps every class of models, but not every model",
                ModelCountWarning,
                stacklevel=4,
            )
        if self._prove is not None:
            self._prove(self._added)
        if not isinstance(self._source, Formula) and (len(plan.chains) or plan.steps):
            _extend(self._source, self._extra)
        return added.top - count

    @property
    def _extra(self) -> Formula:
        """The clauses of the steps, and then those of the lex constraints."""
        return replace(self._steps.with_hard(self._added.literals, self._added.starts), variable_count=self._added.top)

    def check_uncounted(self) -> None:
        if self._is_counted():
            raise InputError(
                f"{self.label} has a projection or asks for a model count, and keeping only the answer keeps neither. "
                "Remove that comment, or keep the classes"
            )

    def _is_counted(self) -> bool:
        """Say whether the formula has a projection, or the comment that names a model-counting task."""
        layout, comments = self._formula.layout, getattr(self._source, "comments", ())
        text = "\n".join(map(str, comments)).encode(errors="replace") if layout is None else layout.comments
        return self._formula.projection is not None or bool(re.search(rb"(?m)^\s*c[ \t]+t[ \t]+[pwa]*mc\b", text))

    def chunks(self, output: str | os.PathLike[str]) -> Iterable[bytes]:
        from symreduce.systems.sat._dimacs_writer import dimacs_chunks

        return dimacs_chunks(self._formula, self._extra)

    def break_fields(self, plan: Plan | None) -> dict[str, Any]:
        return {
            "variables": max(self._formula.variable_count, self._added.top),
            "literals": [] if plan is None else plan.order.tolist(),
            "clauses": self._extra.clauses(),
        }

    def solution_format(self, shown: Shown) -> SolutionFormat:
        words = [(f"-{variable + 1}", str(variable + 1)) for variable in shown.variables]

        def literals(solution: Solution) -> Iterator[str]:
            return map(operator.getitem, words, solution.values)

        return SolutionFormat(
            lambda x: " ".join(["v", *literals(x), "0\n"]), lambda x: f"[{', '.join(literals(x))}]", "c"
        )


def _renumbered(added: LexClauses, count: int, pool: Any) -> LexClauses:
    """Give the variables after the first `count` numbers from the user's pool."""
    from symreduce.systems.sat._numbers import unused_variables

    numbers = np.array([*range(count + 1), *islice(unused_variables(count, pool), added.top - count)], np.int32)
    literals, guards = (np.sign(each) * numbers[abs(each)] for each in (added.literals, added.guards))
    return replace(added, literals=literals, guards=guards, top=int(numbers.max()))


def _extend(model: Any, added: Formula) -> None:
    clauses = added.clauses()
    if isinstance(model, list):
        model += clauses
        return
    own, old_top = model.hard if hasattr(model, "hard") else model.clauses, model.nv
    count = len(own)
    try:
        own += clauses
        model.nv = added.variable_count
    except BaseException:
        del own[count:]
        model.nv = old_top
        raise
