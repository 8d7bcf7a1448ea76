"""A user's model and variables, in the forms that the checks need."""

from collections.abc import Sequence
from functools import cached_property
from typing import TYPE_CHECKING, Any

from symreduce._core import Deadline
from symreduce.encoding import FALSE, TRUE
from symreduce.models.adapters._integers import plain
from symreduce.models.adapters._pysat_reading import literals_by_value, soft_clauses
from symreduce.models.adapters._reading import is_constraint_model
from symreduce.models.adapters._registry import backend_of
from symreduce.models.checking._action import Action
from symreduce.models.checking._cpsat_solutions import CpSatSolutions, cpsat_copy, formula_in_cpsat
from symreduce.models.checking._sat_solutions import LiveSolutions, SatSolutions
from symreduce.models.checking._witness import Solutions
from symreduce.symmetry import Symmetry

if TYPE_CHECKING:
    from symreduce.formats import Formula


def is_formula(model: object) -> bool:
    return hasattr(model, "hard_clauses")


class Subject:
    """The subject of a check is a model with the variables on which a group is said to act. It is only ever read."""

    def __init__(self, model: Any, flat: Sequence[Any], deadline: Deadline) -> None:
        self.model, self._deadline = model, deadline
        self.is_sat = not is_constraint_model(model)
        self.domains = backend_of([] if is_formula(model) else model).domains(model, flat)
        self.items = list(flat) if self.is_sat else plain(flat)
        self.columns = [literals_by_value(item) for item in flat] if self.is_sat else []
        self.at_mosts = [*getattr(model, "atmosts", ()), *getattr(model, "atms", ())]
        # A solver does not show what it holds.
        self.is_solver = hasattr(model, "add_clause") if self.is_sat else hasattr(model, "solver_var")

    @property
    def can_be_asked(self) -> bool:
        """Whether it is a SAT solver that can search under assumptions, a little at a time."""
        if not hasattr(self.model, "solve_limited"):
            return False
        try:
            self.model.conf_budget(-1)
        except NotImplementedError:
            return False
        return True

    @cached_property
    def formula(self) -> "Formula":
        """The clauses of a SAT model, without its native cardinality constraints."""
        from copy import copy

        from symreduce.models._pysat_formula import pysat_formula

        model = self.model
        if self.at_mosts:
            model = copy(model)
            model.atmosts = model.atms = []
        return model if is_formula(model) else pysat_formula(model)

    @cached_property
    def given(self) -> set[int]:
        """Both literals of each SAT variable that the columns hold."""
        return {sign * literal for column in self.columns for literal in column.values() for sign in (1, -1)}

    @cached_property
    def is_plain_formula(self) -> bool:
        """Whether it has only clauses, and the given variables decide its cost."""
        is_formula = self.is_sat and not self.is_solver and not self.at_mosts
        return is_formula and all(map(self.given.issuperset, soft_clauses(self.formula)))

    def in_cpsat(self) -> tuple[Any, list[Any]]:
        """A private copy in CP-SAT, and its terms for the variables."""
        if not self.is_sat:
            return cpsat_copy(self.model, self.items)
        hard = self._deadline.checking(self.formula.hard_clauses())
        return formula_in_cpsat(hard, soft_clauses(self.formula), self.at_mosts, self.columns)

    def solutions(self) -> Solutions:
        if self.is_solver:
            return LiveSolutions(self.model, self.columns, self._deadline)
        if self.is_plain_formula:
            return SatSolutions(self.formula.hard_clauses(), soft_clauses(self.formula), self.columns, self._deadline)
        return CpSatSolutions(*self.in_cpsat(), self.domains, self._deadline)

    @cached_property
    def _has_repeats(self) -> bool:
        """Whether some SAT variable stands at two positions, so that a position which does not move holds it too."""
        own = [{abs(literal) for literal in column.values()} - {TRUE} for column in self.columns]
        return sum(map(len, own)) > len(set[int]().union(*own))

    def literal_pairs(self, action: Action, generator: Symmetry, *, everywhere: bool = False) -> list[tuple[int, int]]:
        """In a SAT model, pairs of literals: the image has the first just when the solution has the second."""
        pairs: list[tuple[int, int]] = []
        self._deadline.check()
        for position in range(len(self.columns)) if everywhere or self._has_repeats else action.moved(generator):
            own, other = self.columns[position], self.columns[generator.moves.get(position, position)]
            values = action.equivalences(generator, position)
            pairs += [(own.get(one, FALSE), other.get(two, FALSE)) for one, two in values]
        return pairs
