"""The one interface behind which every modelling system sits."""

from __future__ import annotations

from collections.abc import Iterable
from itertools import accumulate
from typing import TYPE_CHECKING

from symreduce._core import InputError

if TYPE_CHECKING:
    from symreduce.breaks import AnyBreak
    from symreduce.encoding import Circuit, Clause, Domain
    from symreduce.systems._reading import Reading


from abc import ABC, abstractmethod
from collections.abc import Hashable, Sequence
from dataclasses import dataclass
from typing import Any

from symreduce._core import Deadline


@dataclass(frozen=True)
class RunOptions:
    """What one run of a solver is asked for."""

    deadline: Deadline
    all_solutions: bool = True
    seed: int = 0


@dataclass(frozen=True)
class SolverRun:
    """What one run found. `seconds` is the search alone; whatever else the call took counts as building."""

    solutions: int
    conflicts: int
    seconds: float
    finished: bool


@dataclass(frozen=True)
class Answer:
    """A counterexample's true variables, if one was found; otherwise `finished` tells a proof from a timeout."""

    true_variables: frozenset[int] | None
    finished: bool = True


class System(ABC):
    """A modelling system. `variables` is always a flat list in its own terms, and a model is changed in place."""

    name: str

    @abstractmethod
    def require(self) -> None:
        """Raise `MissingDependencyError`, with the command that installs the solver, if it is absent."""

    def open(self, model: Any) -> Reading:
        """Open an object that the system's signpost owns."""
        raise NotImplementedError

    def open_files(self, paths: Sequence[str], deadline: Deadline) -> Reading:
        """Open a file, with its data files if the system has such. Text is read to its end, to be written again."""
        raise NotImplementedError

    def check_postable(self, model: Any) -> None:  # noqa: B027
        """Refuse an object of this system that takes no constraints."""

    def loads_quickly(self, model: Any) -> bool:
        """Say whether a copy of the model reaches a solver within about a tenth of a second."""
        return False

    @abstractmethod
    def blank(self, count: int, domain: int | Sequence[int]) -> tuple[Any, list[Any]]:
        """A model of `count` unconstrained variables with `domain` values each, counted from 0, and those variables."""

    @abstractmethod
    def domains(self, model: Any, variables: Sequence[Any]) -> list[Domain]:
        """The values of each variable; raises `InputError` for anything that is no variable or constant."""

    @abstractmethod
    def post(self, model: Any, variables: Sequence[Any], constraints: AnyBreak, deadline: Deadline) -> None:
        """Add a break. On an error the model is unchanged; past the deadline it may hold a part of the break."""

    @abstractmethod
    def solve(self, model: Any, variables: Sequence[Any], search: RunOptions) -> SolverRun:
        """Search on one thread. A model with an objective is solved to optimality, which counts as one solution."""

    def indicator(self, model: Any, variable: Any, value: int) -> Any:
        """A Boolean for ``variable == value``, which is added to the model if need be."""
        raise InputError("the source is on one Boolean for each value of each variable, so give those Booleans")

    def constraints(self, model: Any) -> Sequence[Any]:
        """The list at whose end a break is posted. It is empty where the model does not show it, as in a solver."""
        return ()

    def copy(self, model: Any, without: Sequence[range]) -> Any:
        """A copy of a model that shows its `constraints`, in which those at these places have no effect."""
        raise NotImplementedError

    def key(self, term: Any) -> Hashable:
        """What tells a variable from the others of its model, and is the same in a copy."""
        return str(term)


class ClauseSystem(System):
    """A solver that can also decide entailment between plain clauses, as verification needs."""

    @abstractmethod
    def refute(self, circuit: Circuit, claims: Sequence[Clause], deadline: Deadline) -> Answer:
        """Look for an assignment that satisfies the circuit but not all `claims`, until `deadline`."""


def each_size(count: int, domain: int | Sequence[int]) -> Sequence[int]:
    """The number of values of each variable, from one number for all or a list."""
    return [domain] * count if isinstance(domain, int) else domain


def outside(items: Sequence[Any], places: Sequence[range]) -> list[Any]:
    skipped = {place for each in places for place in each}
    return [item for place, item in enumerate(items) if place not in skipped]


def is_within(most: int, sizes: Iterable[float]) -> bool:
    """Say whether some sizes add up to at most so much, without looking at more than that takes."""
    return all(total <= most for total in accumulate(sizes))
