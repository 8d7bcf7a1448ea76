"""The search for a solution whose image is none."""

import math
from abc import ABC, abstractmethod
from collections.abc import Iterable
from functools import cache

from symreduce._core import Deadline
from symreduce.checking._action import Action, Values
from symreduce.checking._result import SymmetryCheck, refuted
from symreduce.symmetry import Symmetry


class Solutions(ABC):
    """The solutions of a private copy of a model, as the values of some variables. Methods may raise `OutOfTime`."""

    @abstractmethod
    def another(self) -> Values | None:
        """A solution that this has not returned before, or None if there is none."""

    @abstractmethod
    def objective(self, values: Values) -> float | None:
        """The best objective value of a solution with these values, or None. Without an objective it is 0."""

    def close(self) -> None:  # noqa: B027
        """Free the solver."""


class WitnessSearch:
    """Tries solution after solution. It can be resumed after a time-out."""

    def __init__(self, solutions: Solutions, action: Action, deadline: Deadline) -> None:
        self.tried = 0
        self._solutions, self._action, self._deadline = solutions, action, deadline
        self._objective = cache(solutions.objective)
        self._current: Values | None = None

    def refutation(self, solution: Values, generators: Iterable[Symmetry]) -> SymmetryCheck | None:
        for generator in self._deadline.checking(generators):
            if (image := self._action.image(generator, solution)) != solution:
                own, other = self._objective(solution), self._objective(image)
                if own is not None and (other is None or not _same(own, other)):
                    return refuted(solution, image, own, other)
        return None

    def run(self, generators: list[Symmetry], most: float = math.inf) -> SymmetryCheck | None:
        """The verdict on these generators, or None once `most` solutions have been tried in all."""
        while self.tried < most:
            if self._current is None:
                self._current = self._solutions.another()
            if self._current is None:
                reason = "the image of every solution is a solution" if self.tried else "the model has no solution"
                return SymmetryCheck("proved", reason)
            if (found := self.refutation(self._current, generators)) is not None:
                return found
            self._current = None
            self.tried += 1
            self._deadline.report("trying solutions", self.tried)
        return None


def _same(one: float, other: float) -> bool:
    """A solver optimises a fractional objective only approximately."""
    return one == other or (isinstance(one, float) and math.isclose(one, other, rel_tol=1e-6, abs_tol=1e-6))
