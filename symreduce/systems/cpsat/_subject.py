"""A CP-SAT model as the subject of a check."""

from collections.abc import Iterator, Sequence
from typing import Any

from symreduce._core import Deadline
from symreduce.checking import Action, Finding, Solutions, Subject
from symreduce.detection import direct_symmetry
from symreduce.encoding import Domain
from symreduce.model import NeutralModel, Term, without_defined
from symreduce.symmetry import Symmetry
from symreduce.systems.cpsat._solutions import CpSatSolutions, private_copy
from symreduce.systems.cpsat._translation import CpSatTranslation
from symreduce.systems.cpsat._violations import violating_solution


class CpSatSubject(Subject):
    def __init__(self, source: Any, items: Sequence[Any], domains: Sequence[Domain], deadline: Deadline) -> None:
        super().__init__(domains, deadline)
        self._source, self._items = source, items

    def as_terms(self) -> tuple[NeutralModel, list[Term]]:
        return _translated(self._source, self._items, self._deadline)

    def solutions(self) -> Solutions:
        return CpSatSolutions(*self.copied(), self.domains, self._deadline)

    def copied(self) -> tuple[Any, Sequence[Any]]:
        """Return a private CP-SAT model with the same solutions, and its terms for the items."""
        return private_copy(self._source), self._items

    def decided_by_solver(self, action: Action, generators: Sequence[Symmetry]) -> Iterator[Finding]:
        """Ask for a solution whose image breaks a constraint if the other variables keep their values."""
        copy, items = self.copied()
        model, given = _translated(copy, items, self._deadline)
        model = without_defined(model, self._deadline, model.terms.variables_in(given))
        for generator in generators:
            symmetry = direct_symmetry(model.terms, set(self.term_pairs(model, given, action, generator)))
            found = symmetry is None or violating_solution(copy, items, model, symmetry, self._deadline)
            if found is not True:
                yield generator, found


def _translated(source: Any, items: Sequence[Any], deadline: Deadline) -> tuple[NeutralModel, list[Term]]:
    translation = CpSatTranslation(source, deadline, may_use_bulk=False)
    return translation.model, list(map(translation.term_of, items))
