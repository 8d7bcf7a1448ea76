"""SAT: opening files and PySAT's objects, posting to its formulas and solvers, and searching with its CaDiCaL."""

from __future__ import annotations

import math
from collections.abc import Sized
from itertools import chain
from typing import TYPE_CHECKING

from symreduce.systems._reading import Reading
from symreduce.systems._system import is_within
from symreduce.systems.sat._dimacs_reader import read_dimacs
from symreduce.systems.sat._items import sat_variables, value_literals
from symreduce.systems.sat._reading import SatReading

if TYPE_CHECKING:
    from symreduce.breaks import AnyBreak

import threading
import time
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any

from symreduce._core import Deadline, InputError, interruptible, require
from symreduce.encoding import FALSE, Circuit, Clause, Domain
from symreduce.systems._system import Answer, ClauseSystem, RunOptions, SolverRun, outside
from symreduce.systems.sat._numbers import highest_variable, is_formula, unused_variables

ENGINE = "cadical195"
_MOST_QUICK_LITERALS = 50_000


@dataclass(frozen=True)
class _Encoded:
    """An integer as literals: one for each value if `one_hot`, else one for ``x > value`` below the highest."""

    domain: Domain
    literals: Mapping[int, int]
    one_hot: bool = False

    def ladder(self, circuit: Circuit) -> Mapping[int, int]:
        if not self.one_hot:
            return self.literals
        ladder, above = {}, FALSE
        values = list(self.domain)
        for lower_value, value in zip(values[-2::-1], values[:0:-1], strict=True):
            above = ladder[lower_value] = circuit.either(above, self.literals[value])
        return ladder


def _encoded(variables: Sequence[Any]) -> list[_Encoded]:
    if variables and isinstance(variables[0], _Encoded):
        return list(variables)
    return [
        _Encoded(Domain.of(column), column, one_hot=True)
        if isinstance(item, Mapping)
        else _Encoded(Domain.between(0, 1), {0: column[1]})
        for item, column in zip(variables, value_literals(variables), strict=True)
    ]


def _sat_variables(terms: Sequence[_Encoded]) -> list[int]:
    return sorted(sat_variables(term.literals for term in terms))


def _solve_in_slices(
    solver: Any, deadline: Deadline, cancelled: threading.Event, assumptions: Sequence[int] = ()
) -> bool | None:
    from symreduce.planning import CONFLICTS_PER_SLICE

    while deadline.remaining() and not cancelled.is_set():
        solver.conf_budget(CONFLICTS_PER_SLICE)
        if (answer := solver.solve_limited(assumptions)) is not None:
            return bool(answer)
    return None


class Sat(ClauseSystem):
    name = "sat"

    def __init__(self, pool: Any = None) -> None:
        self._pool = pool

    def require(self) -> None:
        require("pysat.solvers", "pip install python-sat")

    def open(self, model: Any) -> Reading:
        return SatReading(model)

    def open_files(self, paths: Sequence[str], deadline: Deadline) -> Reading:
        return SatReading(read_dimacs(paths[0], deadline.without_limit()))

    def check_postable(self, model: Any) -> None:
        # A propagator's add_clause gives a clause and takes none.
        if not is_formula(model) and (not hasattr(model, "add_clause") or hasattr(model, "on_assignment")):
            raise InputError(
                f"PySAT's {type(model).__name__} takes no clauses: post to the formula that it is made from"
            )

    def loads_quickly(self, model: Any) -> bool:
        clauses = chain(self.constraints(model), getattr(model, "soft", ()))
        sizes = (len(clause) if isinstance(clause, Sized) else math.inf for clause in clauses)
        return is_formula(model) and is_within(_MOST_QUICK_LITERALS, sizes)

    def blank(self, count: int, domain: int | Sequence[int]) -> tuple[Any, list[Any]]:
        from symreduce.encoding import OrderEncoded

        circuit = Circuit()
        variables = OrderEncoded.fresh(circuit, count, domain)
        terms = [_Encoded(*parts) for parts in zip(variables.domains, variables.ladders, strict=True)]
        return [list(clause) for clause in circuit.clauses], terms

    def domains(self, model: Any, variables: Sequence[Any]) -> list[Domain]:
        return [term.domain for term in _encoded(variables)]

    def post(self, model: Any, variables: Sequence[Any], constraints: AnyBreak, deadline: Deadline) -> None:
        from symreduce.encoding import OrderEncoded, lower

        terms = _encoded(variables)
        top = max([highest_variable(model, self._pool), *_sat_variables(terms)])
        circuit = Circuit(top)
        ladders = [term.ladder(circuit) for term in terms]
        lower(constraints, OrderEncoded(circuit, [term.domain for term in terms], ladders), deadline)

        numbers = {}
        for literal, number in zip(range(top + 1, circuit.top + 1), unused_variables(top, self._pool), strict=False):
            numbers[literal], numbers[-literal] = number, -number
        add = model.add_clause if hasattr(model, "add_clause") else model.append
        for clause in circuit.clauses:
            add([numbers.get(literal, literal) for literal in clause])

    def constraints(self, model: Any) -> Sequence[Any]:
        if not is_formula(model):
            return ()
        return model if isinstance(model, list) else getattr(model, "hard", getattr(model, "clauses", ()))

    def copy(self, model: Any, without: Sequence[range]) -> Any:
        clauses = outside(self.constraints(model), without)
        if isinstance(model, list):
            return clauses
        other = object.__new__(type(model))  # PySAT's own constructor may return a formula that exists already
        vars(other).update(vars(model), **{"hard" if hasattr(model, "hard") else "clauses": clauses})
        return other

    def solve(self, model: Any, variables: Sequence[Any], search: RunOptions) -> SolverRun:
        clauses = model if isinstance(model, list) else getattr(model, "clauses", None)
        if clauses is None or getattr(model, "atmosts", None):
            raise InputError(f"to be timed, a SAT model must be a CNF or a list of clauses, not {type(model).__name__}")
        shown = _sat_variables(_encoded(variables))

        def work(cancelled: threading.Event) -> SolverRun:
            # The tautologies declare variables that no clause mentions.
            with self._solver([*clauses, *([number, -number] for number in shown)], search.seed) as solver:
                start, solutions = time.perf_counter(), 0
                while answer := _solve_in_slices(solver, search.deadline, cancelled):
                    solutions += 1
                    if not search.all_solutions or not shown:
                        break
                    assignment = solver.get_model()
                    solver.add_clause([-assignment[number - 1] for number in shown])
                seconds = time.perf_counter() - start
                return SolverRun(solutions, solver.accum_stats()["conflicts"], seconds, answer is not None)

        return interruptible(work)

    def refute(self, circuit: Circuit, claims: Sequence[Clause], deadline: Deadline) -> Answer:
        def work(cancelled: threading.Event) -> Answer:
            with self._solver(circuit.clauses) as solver:
                # As assumptions the claims stay out of the formula, which is far quicker than one question about all.
                for claim in claims:
                    answer = _solve_in_slices(solver, deadline, cancelled, [-literal for literal in claim])
                    if answer is None:
                        return Answer(None, finished=False)
                    if answer:
                        return Answer(frozenset(literal for literal in solver.get_model() if literal > 0))
                return Answer(None)

        return interruptible(work)

    def _solver(self, clauses: Sequence[Sequence[int]], seed: int = 0) -> Any:
        solver = require("pysat.solvers", "pip install python-sat").Solver(name=ENGINE)
        solver.configure({"seed": seed})
        solver.append_formula(clauses)
        return solver
