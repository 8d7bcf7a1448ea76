"""CPMpy. Its own ``LexLessEq`` is not used, because that shares nothing between constraints."""

import time
from collections.abc import Sequence
from typing import Any

from symreduce._core import Deadline, InputError, interruptible, require
from symreduce.breaks import AnyBreak
from symreduce.encoding import Domain, lower
from symreduce.systems._integers import not_a_variable, plain
from symreduce.systems._reading import Reading
from symreduce.systems._signpost import comes_from
from symreduce.systems._solver_integers import SolverIntegers
from symreduce.systems._system import RunOptions, SolverRun, System, each_size, is_within, outside
from symreduce.systems.cpmpy._expressions import avoid_names
from symreduce.systems.cpmpy._size import cpmpy_sizes

_MOST_QUICK_EXPRESSIONS = 1_500


def _cpmpy() -> Any:
    return require("cpmpy", "pip install cpmpy")


def _domain(position: int, term: Any) -> Domain:
    if isinstance(term, int):
        return Domain.between(term, term)
    if not comes_from(term, "cpmpy") or not hasattr(term, "get_bounds"):
        raise not_a_variable(position, term, "a CPMpy variable or expression, or an integer")
    lowest, highest = term.get_bounds()
    return Domain.between(int(lowest), int(highest))


class Cpmpy(System):
    name = "cpmpy"

    def require(self) -> None:
        _cpmpy()

    def open(self, model: Any) -> Reading:
        from symreduce.systems.cpmpy._reading import CpmpyReading

        return CpmpyReading(model)

    def loads_quickly(self, model: Any) -> bool:
        return is_within(_MOST_QUICK_EXPRESSIONS, cpmpy_sizes(self.constraints(model)))

    def blank(self, count: int, domain: int | Sequence[int]) -> tuple[Any, list[Any]]:
        cp = _cpmpy()
        variables = [cp.boolvar() if size == 2 else cp.intvar(0, size - 1) for size in each_size(count, domain)]
        # A CPMpy model knows only the variables that its constraints mention.
        return cp.Model([variable >= 0 for variable in variables]), variables

    def domains(self, model: Any, variables: Sequence[Any]) -> list[Domain]:
        return [_domain(position, term) for position, term in enumerate(plain(variables))]

    def indicator(self, model: Any, variable: Any, value: int) -> Any:
        (term,) = plain([variable])
        return int(term == value) if isinstance(term, int) else term == value

    def post(self, model: Any, variables: Sequence[Any], constraints: AnyBreak, deadline: Deadline) -> None:
        cp = _cpmpy()
        integers = SolverIntegers(plain(variables), self.domains(model, variables))
        lower(constraints, integers, deadline)
        held = [self.constraints(model), getattr(model, "objective_", None), list(getattr(model, "user_vars", ()))]
        avoid_names([*held, list(variables)])
        posted = []
        clauses = integers.clauses(
            is_boolean=lambda term: bool(term.is_bool()),
            new_boolean=cp.boolvar,
            reify=lambda boolean, left, right: posted.append(boolean == (left <= right)),
        )
        posted.extend(cp.any(clause) for clause in deadline.checking(clauses))
        model += posted

    def constraints(self, model: Any) -> Sequence[Any]:
        return getattr(model, "constraints", ())

    def copy(self, model: Any, without: Sequence[range]) -> Any:
        copy = model.copy()
        copy.constraints = outside(model.constraints, without)
        return copy

    def solve(self, model: Any, variables: Sequence[Any], search: RunOptions) -> SolverRun:
        cp = _cpmpy()
        if not isinstance(model, cp.Model):
            raise InputError(f"to be timed, a CPMpy model must be a Model, not a {type(model).__name__}")
        solver = cp.SolverLookup.get("ortools", model)
        options = {"num_workers": 1, "random_seed": search.seed, "catch_sigint_signal": False}
        counting = search.all_solutions and not solver.has_objective()
        call = solver.solveAll if counting else solver.solve
        start = time.perf_counter()
        time_limit = search.deadline.as_time_limit()
        found = interruptible(lambda _: call(time_limit=time_limit, **options), solver.ort_solver.stop_search)
        seconds = time.perf_counter() - start
        # CPMpy's own status says FEASIBLE both for a finished enumeration and for one that was cut short.
        finished = solver.ort_solver.status_name(solver.ort_status) in ("OPTIMAL", "INFEASIBLE")
        return SolverRun(int(found), solver.ort_solver.num_conflicts, seconds, finished)
