"""The search's benchmark problems on CP-SAT, from the same description that the native search runs."""

import time
from collections.abc import Sequence
from itertools import combinations, product
from typing import Any

from symreduce._core import Deadline, InputError, LimitError, Progress
from symreduce.search import _description as data
from symreduce.search._model import Model, describe
from symreduce.search._solve import SearchResult, check_options
from symreduce.systems import CpSat, run

_MAX_MAGNITUDE = 2**60


def solve_with_cpsat(
    model: Model,
    *,
    goal: str = "first",
    branching: str = "input-order",
    value_order: str = "min",
    time_limit: float | None = None,
    progress: Progress | None = None,
) -> SearchResult:
    """As `symreduce.search.solve`, on one CP-SAT worker. Failures are its conflicts, and nodes its branches.

    A count is exact if the decisions determine every other variable, as they do in the built-in problems.
    """
    from ortools.sat.python import cp_model

    check_options(model, goal, branching, value_order, time_limit)
    description, start, deadline = describe(model), time.perf_counter(), Deadline(time_limit)
    if description.dynamic:
        raise InputError(f"{description.dynamic.method} works inside the native search; CP-SAT takes a static break")
    translation = _Translation(cp_model, description)
    variables, objective = translation.variables, description.objective if goal == "best" else None
    translation.branch(description.decisions, branching, value_order)
    if objective:
        translation.model.minimize(variables[objective.variable] * (-1 if objective.maximize else 1))

    class Recorder(cp_model.CpSolverSolutionCallback):  # type: ignore[misc]
        count = 0
        solution: tuple[int, ...] | None = None

        def on_solution_callback(self) -> None:
            self.count += 1
            if self.solution is None or objective:
                self.solution = tuple(self.value(variable) for variable in variables)
            if progress:
                progress("solutions", self.count, None)

    solver, recorder = cp_model.CpSolver(), Recorder()
    solver.parameters.num_workers = 1
    solver.parameters.enumerate_all_solutions = goal == "all"
    solver.parameters.search_branching = cp_model.FIXED_SEARCH
    solver.parameters.linearization_level = 0  # these models have no useful linear relaxation
    solver.parameters.max_time_in_seconds = deadline.remaining()
    finished = run(solver, translation.model, recorder) in (cp_model.OPTIMAL, cp_model.INFEASIBLE)
    value = recorder.solution[objective.variable] if objective and recorder.solution else None
    effort = solver.num_conflicts, solver.num_branches, time.perf_counter() - start
    return SearchResult(recorder.count, *effort, finished, recorder.solution, value)


class _Translation:
    """A CP-SAT model in which the description's variables determine every added one."""

    def __init__(self, cp_model: Any, description: data.Description) -> None:
        self._cp, self._domains = cp_model, description.domains
        self.model = cp_model.CpModel()
        self.variables = [self._variable(values) for values in description.domains]
        self._literals: dict[tuple[int, int], Any] = {}
        for constraint in description.constraints:
            self._post(constraint)

    def branch(self, decisions: data.Scope | None, branching: str, value_order: str) -> None:
        cp = self._cp
        choice = {"smallest-domain": cp.CHOOSE_MIN_DOMAIN_SIZE, "minmin": cp.CHOOSE_LOWEST_MIN}
        self.model.add_decision_strategy(
            self.variables if decisions is None else self._terms(decisions),
            choice.get(branching, cp.CHOOSE_FIRST),
            cp.SELECT_MAX_VALUE if value_order == "max" else cp.SELECT_MIN_VALUE,
        )

    def _post(self, constraint: data.Constraint) -> None:
        model, x = self.model, self.variables
        match constraint:
            case data.Linear(scope, coefficients, low, high):
                model.add_linear_constraint(
                    self._cp.LinearExpr.weighted_sum(self._terms(scope), coefficients), low, high
                )
            case data.PairSum(left, right, cost, total):
                model.add(sum(self._cost(*pair, cost) for pair in zip(left, right, strict=True)) == x[total])
            case data.AllDifferent(scope, offsets):
                model.add_all_different([x[i] + offset for i, offset in zip(scope, offsets, strict=True)])
            case data.TakesEach(scope, values):
                for value in values:
                    model.add_bool_or([self._takes(i, value) for i in scope])
            case data.Table(scope, rows):
                model.add_allowed_assignments(self._terms(scope), rows)
            case data.Distance(left, right, result):
                model.add_abs_equality(x[result], x[left] - x[right])
            case data.Determinant(matrix, order, result):
                model.add(self._determinant(matrix, order) == x[result])
            case data.Nogoods(steps):
                escapes: list[Any] = []
                for variable, value, refuted in steps:
                    if refuted:
                        model.add_bool_or([*escapes, ~self._takes(variable, value)])
                    else:
                        escapes.append(~self._takes(variable, value))
            case data.Ordered(rules, scope, _):
                CpSat().post(model, self._terms(scope), rules, Deadline())

    def _terms(self, scope: data.Scope) -> list[Any]:
        return [self.variables[i] for i in scope]

    def _variable(self, values: Sequence[int]) -> Any:
        if isinstance(values, range):
            return self.model.new_int_var(values[0], values[-1], "")
        return self.model.new_int_var_from_domain(self._cp.Domain.from_values(values), "")

    def _takes(self, variable: int, value: int) -> Any:
        if (variable, value) not in self._literals:
            literal = self._literals[variable, value] = self.model.new_bool_var("")
            self.model.add(self.variables[variable] == value).only_enforce_if(literal)
            self.model.add(self.variables[variable] != value).only_enforce_if(~literal)
        return self._literals[variable, value]

    def _cost(self, left: int, right: int, cost: data.Rows) -> Any:
        rows = [(a, b, cost[a][b]) for a, b in product(self._domains[left], self._domains[right])]
        result = self._variable(sorted({row[2] for row in rows}))
        self.model.add_allowed_assignments([self.variables[left], self.variables[right], result], rows)
        return result

    def _determinant(self, matrix: data.Scope, order: int) -> Any:
        """Laplace's expansion, with one variable for each minor of the leading rows."""
        largest = max(max(-self._domains[i][0], self._domains[i][-1], 1) for i in matrix)
        minors: dict[tuple[int, ...], Any] = {(): 1}
        bound = 1
        for row in range(order):
            bound *= (row + 1) * largest
            if bound * 2**order * order > _MAX_MAGNITUDE:
                raise LimitError("the determinant is too large for CP-SAT's integers")
            for columns in combinations(range(order), row + 1):
                expansion = 0
                for k, column in enumerate(columns):
                    term = self.model.new_int_var(-bound, bound, "")
                    factors = [self.variables[matrix[row * order + column]], minors[columns[:k] + columns[k + 1 :]]]
                    self.model.add_multiplication_equality(term, factors)
                    expansion += (-1) ** (row + k) * term
                minors[columns] = self.model.new_int_var(-bound, bound, "")
                self.model.add(minors[columns] == expansion)
        return minors[tuple(range(order))]
