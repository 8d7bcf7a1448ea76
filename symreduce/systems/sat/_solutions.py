"""The solutions of a SAT formula, or of a user's own SAT solver."""

import random
from collections import Counter
from collections.abc import Iterable, Mapping, Sequence
from itertools import combinations
from typing import Any

from symreduce._core import Deadline, OutOfTime, interruptible, require
from symreduce.checking import Solutions, Values
from symreduce.encoding import FALSE, TRUE
from symreduce.planning import CONFLICTS_PER_SLICE

# For each given variable, the literal of each value.
Columns = Sequence[Mapping[int, int]]


class TimedSolver:
    """A SAT solver that stops at the deadline. It takes TRUE and FALSE, and variables with any numbers."""

    def __init__(self, deadline: Deadline) -> None:
        # Unlike CaDiCaL, Glucose can be interrupted at any moment.
        self._solver = require("pysat.solvers", "pip install python-sat").Solver(name="glucose4")
        self._deadline = deadline
        self._numbers = {TRUE: 1, FALSE: -1}
        self._solver.add_clause([1])

    def add(self, clauses: Iterable[Iterable[int]]) -> None:
        for count, clause in enumerate(clauses):
            if not count & 1023:
                self._deadline.check()
            self._solver.add_clause(self._renumbered(clause))

    def prefer(self, literals: Iterable[int]) -> None:
        self._solver.set_phases(self._renumbered(literals))

    def solve(self, assumptions: Iterable[int]) -> bool:
        assumed, solver = self._renumbered(assumptions), self._solver
        self._deadline.check()
        solver.clear_interrupt()
        return bool(
            interruptible(
                lambda _: solver.solve_limited(assumed, expect_interrupt=True), solver.interrupt, self._deadline
            )
        )

    def true_among(self, variables: Iterable[int]) -> set[int]:
        """The literals of these variables that hold in the last solution."""
        model, variables = set(self._solver.get_model()), list(map(abs, variables))
        numbered = zip(variables, self._renumbered(variables), strict=True)
        return {variable if number in model else -variable for variable, number in numbered}

    def close(self) -> None:
        self._solver.delete()

    def _renumbered(self, literals: Iterable[int]) -> list[int]:
        numbers = self._numbers
        return [numbers.get(literal) or self._declare(literal) for literal in literals]

    def _declare(self, literal: int) -> int:
        number = len(self._numbers) // 2 + 1
        self._numbers[abs(literal)], self._numbers[-abs(literal)] = number, -number
        return self._numbers[literal]


def one_value_each(columns: Columns) -> Iterable[Sequence[int]]:
    """A dict's literals stand for a variable only where exactly one is true. The formula may not say so yet."""
    for column in columns:
        yield list(column.values())
        yield from combinations([-literal for literal in column.values()], 2)


def values_in(columns: Columns, true: set[int]) -> Values:
    return tuple([next(value for value, literal in column.items() if literal in true) for column in columns])


def literals_of(columns: Columns, values: Values) -> list[int]:
    return [column.get(value, FALSE) for column, value in zip(columns, values, strict=True)]


class SatSolutions(Solutions):
    """The soft clauses must be on the given variables alone."""

    def __init__(
        self, hard: Iterable[Sequence[int]], soft: Counter[frozenset[int]], columns: Columns, deadline: Deadline
    ) -> None:
        self._solver, self._soft, self._columns = TimedSolver(deadline), soft, columns
        self._given = sorted({abs(literal) for column in columns for literal in column.values()})
        # A number that no formula uses. Assuming it excludes the solutions that were returned.
        self._is_new = TRUE + 1
        self._random = random.Random(0)
        self._solver.add(hard)
        self._solver.add(one_value_each(columns))

    def another(self) -> Values | None:
        share = self._random.choice((0.2, 0.5, 0.5, 0.8))
        self._solver.prefer(each if self._random.random() < share else -each for each in self._given)
        if not self._solver.solve([self._is_new]):
            return None
        values = values_in(self._columns, self._solver.true_among(self._given))
        self._solver.add([[-self._is_new, *(-literal for literal in literals_of(self._columns, values))]])
        return values

    def objective(self, values: Values) -> float | None:
        if not self._solver.solve(literals_of(self._columns, values)):
            return None
        true = self._solver.true_among(self._given) if self._soft else set()
        return sum(weight for clause, weight in self._soft.items() if true.isdisjoint(clause))

    def close(self) -> None:
        self._solver.close()


class LiveSolutions(Solutions):
    """Asks the user's solver under assumptions, so that no clause is added to it."""

    def __init__(self, solver: Any, columns: Columns, deadline: Deadline) -> None:
        self._solver, self._columns, self._deadline = solver, columns, deadline
        self._random = random.Random(0)
        # Disjoint sets of the solutions that are left: those that agree with some values up to a position, where they
        # have another value.
        self._open: list[tuple[Values, int, int] | None] = [None]

    def another(self) -> Values | None:
        while self._open:
            pick = self._random.randrange(len(self._open))
            start: Values = () if (entry := self._open[pick]) is None else (*entry[0][: entry[1]], entry[2])
            found = self._solve(start)
            self._open[pick] = self._open[-1]
            self._open.pop()
            if found:
                model = set(self._solver.get_model() or ())
                true = {TRUE} | {x for column in self._columns for x in column.values() if (abs(x) in model) == (x > 0)}
                true.discard(FALSE)
                rest = [
                    next((value for value, literal in column.items() if literal in true), min(column))
                    for column in self._columns[len(start) :]
                ]
                values = (*start, *rest)
                for position in range(len(start), len(values)):
                    self._open += [(values, position, x) for x in self._columns[position] if x != values[position]]
                return values
        return None

    def objective(self, values: Values) -> float | None:
        return 0 if self._solve(values) else None

    def _solve(self, start: Values) -> bool:
        columns = self._columns[: len(start)]
        assumed = set(literals_of(columns, start))
        assumed.update(
            -x for column, own in zip(columns, start, strict=True) for value, x in column.items() if value != own
        )
        if FALSE in assumed:
            return False

        def work(cancelled: Any) -> bool | None:
            while self._deadline.remaining() and not cancelled.is_set():
                self._solver.conf_budget(CONFLICTS_PER_SLICE)
                if (answer := self._solver.solve_limited(sorted(assumed - {TRUE}))) is not None:
                    return bool(answer)
            return None

        if (answer := interruptible(work)) is None:
            raise OutOfTime
        return answer
