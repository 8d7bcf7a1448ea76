"""What a check needs of a model, whatever its system."""

from abc import ABC, abstractmethod
from collections.abc import Iterator, Sequence
from typing import TYPE_CHECKING, Literal

from symreduce._core import Deadline
from symreduce.checking._action import Action, Values
from symreduce.checking._witness import Solutions
from symreduce.encoding import Domain
from symreduce.symmetry import Symmetry

if TYPE_CHECKING:
    from symreduce.model import NeutralModel, Term

# A generator with the given variables' values in a solution whose image may be none, or with False if there is no such.
Finding = tuple[Symmetry, Values | Literal[False]]


class Subject(ABC):
    """A model with the variables on which a group is said to act. It is only ever read."""

    # A live solver does not show its constraints, and some cannot be asked for solutions either.
    shows_constraints = shows_solutions = True

    def __init__(self, domains: Sequence[Domain], deadline: Deadline) -> None:
        self.domains, self._deadline = domains, deadline

    @abstractmethod
    def as_terms(self) -> "tuple[NeutralModel, list[Term]]":
        """Return the model with all its constraints as terms, and a term for each of the variables."""

    @abstractmethod
    def solutions(self) -> Solutions:
        """Return the solutions of a private copy."""

    def term_pairs(
        self, model: "NeutralModel", given: "Sequence[Term]", action: Action, generator: Symmetry
    ) -> "Iterator[tuple[Term, Term]]":
        """Yield pairs of terms: a solution's image gives the first the value that the solution gives the second."""
        for position, own in enumerate(given):
            source = given[generator.moves.get(position, position)]
            if action.values is None:
                yield own, source
            else:
                values = action.equivalences(generator, position)
                yield from (
                    (model.terms.has_value(own, one), model.terms.has_value(source, other)) for one, other in values
                )

    def proved_at_sight(self, action: Action, generators: Sequence[Symmetry]) -> Iterator[tuple[Symmetry, bool]]:
        """Yield the generators that need no search, each with whether it keeps the constraints as they are written."""
        return iter(())

    def decided_by_solver(self, action: Action, generators: Sequence[Symmetry]) -> Iterator[Finding]:
        """Ask a solver about each generator, and yield what it finds."""
        return iter(())

    def close(self) -> None:  # noqa: B027
        """Free any solvers."""
