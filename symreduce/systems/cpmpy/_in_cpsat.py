"""A CPMpy model handed to CP-SAT, which answers the questions about its solutions."""

from collections.abc import Sequence
from typing import Any

from symreduce._core import Deadline
from symreduce.encoding import Domain
from symreduce.model import NeutralModel, Term
from symreduce.systems.cpmpy._expressions import avoid_names
from symreduce.systems.cpmpy._translation import CpmpyTranslation
from symreduce.systems.cpsat._subject import CpSatSubject


class CpSatCopy:
    """A private CP-SAT model with the solutions of a CPMpy model, which may be asked for the terms of some items."""

    def __init__(self, source: Any, items: Sequence[Any]) -> None:
        import cpmpy

        avoid_names([source.constraints, source.objective_, list(items)])
        self._solver = cpmpy.SolverLookup.get("ortools", source)
        self.model = self._solver.ort_model

    def term(self, item: Any) -> Any:
        import cpmpy

        if not isinstance(item, int) and not hasattr(item, "lb"):
            expression, item = item, cpmpy.intvar(*map(int, item.get_bounds()))
            self._solver += item == expression
        return self._solver.solver_var(item)


class CpmpySubject(CpSatSubject):
    def __init__(self, source: Any, items: Sequence[Any], domains: Sequence[Domain], deadline: Deadline) -> None:
        super().__init__(source, items, domains, deadline)
        self.shows_constraints = self.shows_solutions = not hasattr(source, "solver_var")

    def as_terms(self) -> tuple[NeutralModel, list[Term]]:
        translation = CpmpyTranslation(self._source, self._deadline)
        return translation.model, list(map(translation.term_of, self._items))

    def copied(self) -> tuple[Any, Sequence[Any]]:
        copy = CpSatCopy(self._source, self._items)
        return copy.model, list(map(copy.term, self._items))
