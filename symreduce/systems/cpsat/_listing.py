"""Listing solutions with CP-SAT."""

from collections.abc import Callable, Generator, Sequence
from contextlib import suppress
from typing import Any

from symreduce._core import Deadline, OutOfTime, SymreduceError
from symreduce.checking import Values
from symreduce.encoding import Chains
from symreduce.planning import ListingSolver, Literals, Solution
from symreduce.systems.cpsat._evaluation import SolutionCheck
from symreduce.systems.cpsat._posting import CpSatEditor
from symreduce.systems.cpsat._solutions import Exclusions, drop_objective, each_solution, needs_presolve

_FIRST_BATCH = 64
_LARGEST_BATCH = 2**16
_MOST_VALUES = 2**22


class CpSatListing(ListingSolver):
    """Takes solutions from a private model in batches, and excludes those that were used before it starts again."""

    restart_cost = 30

    def __init__(
        self, copy: Any, literals: Literals, own: int, item_of: Callable[[int], Any], deadline: Deadline
    ) -> None:
        self._model, self._deadline = copy, deadline
        drop_objective(copy)
        self._editor, self._exclusions = CpSatEditor(copy, literals, own, item_of), dict[tuple[int, ...], Exclusions]()
        self._batch, self._check, self._presolve = _FIRST_BATCH, SolutionCheck(copy), True

    def post(self, constraints: Chains) -> None:
        self._editor.add(constraints)
        self._editor.commit()

    def solutions(self, variables: Sequence[int]) -> Generator[Solution, None, None]:
        self._editor.resolve(variables)
        indices = [self._editor.index(variable + 1) for variable in variables]
        self._editor.commit()
        terms = list(map(self._model.get_int_var_from_proto_index, indices))
        exclusions = self._exclusions.setdefault(tuple(variables), Exclusions(self._model, terms))
        while True:
            batch, is_over = self._next_batch(indices)
            taken = []
            try:
                for values in dict.fromkeys(batch):
                    taken.append(values)
                    yield Solution(values)
                if is_over:
                    taken.clear()
                    return
                self._deadline.check()
                self._batch = min(4 * self._batch, _LARGEST_BATCH)
            finally:
                for values in taken if self._deadline.remaining() else ():
                    exclusions.add(values)

    def _next_batch(self, indices: Sequence[int]) -> tuple[list[Values], bool]:
        """Return some checked solutions' values of these variables, and whether there are no more."""
        solutions, is_over = list[Values](), False

        def take(values: Values) -> bool:
            solutions.append(values)
            return len(solutions) < self._batch and len(solutions) * len(values) < _MOST_VALUES

        with suppress(OutOfTime):
            is_over = each_solution(self._model, None, take, self._deadline, presolve=self._presolve)
        if self._check.passed(solutions).all():
            return [tuple(map(values.__getitem__, indices)) for values in solutions], is_over
        if not self._presolve or needs_presolve():
            raise SymreduceError("CP-SAT returned an assignment that is no solution. Try another version of OR-Tools")
        # A presolve that admits a non-solution may lose solutions as well.
        self._presolve = False
        return self._next_batch(indices)
