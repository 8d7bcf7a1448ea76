"""PySAT: posting to its formulas and solvers, and searching with its CaDiCaL."""

import threading
import time
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any

from symreduce._core import Deadline, InputError, interruptible, require
from symreduce.breaks import AnyBreak
from symreduce.encoding import FALSE, TRUE, Circuit, Clause, Domain, OrderEncoded, lower
from symreduce.models.adapters._backend import Answer, ClauseBackend, Outcome, Search, comes_from, outside
from symreduce.models.adapters._integers import as_constant, not_a_variable
from symreduce.models.adapters._pysat_numbers import highest_variable, is_formula, unused_variables

ENGINE = "cadical195"
# CaDiCaL cannot be interrupted, so it searches in slices with a look at the clock between them.
CONFLICTS_PER_SLICE = 2000
MAX_LITERAL = 2**31 - 1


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


def _literal(position: int, value: Any) -> int:
    if type(value).__module__ == "numpy":
        value = value.item()
    if isinstance(value, bool):
        return TRUE if value else FALSE
    if not isinstance(value, int):
        raise not_a_variable(position, value, "a literal, True, False or a dict from values to literals")
    if not 0 < abs(value) <= MAX_LITERAL:
        raise InputError(f"variable {position + 1}: {value} is not a SAT literal; write constants as True or False")
    return value


def _encoded(position: int, term: Any) -> _Encoded:
    if isinstance(term, _Encoded):
        return term
    if isinstance(term, Mapping):
        if not term or any(as_constant(value) is None for value in term):
            raise InputError(f"variable {position + 1}: a dict must map one or more integer values to literals")
        literals = {int(value): _literal(position, literal) for value, literal in term.items()}
        return _Encoded(Domain.of(literals), literals, one_hot=True)
    return _Encoded(Domain.between(0, 1), {0: _literal(position, term)})


def _sat_variables(terms: Sequence[_Encoded]) -> list[int]:
    return sorted({abs(literal) for term in terms for literal in term.literals.values()} - {TRUE})


def _solve_in_slices(
    solver: Any, deadline: Deadline, cancelled: threading.Event, assumptions: Sequence[int] = ()
) -> bool | None:
    while deadline.remaining() and not cancelled.is_set():
        solver.conf_budget(CONFLICTS_PER_SLICE)
        if (answer := solver.solve_limited(assumptions)) is not None:
            return bool(answer)
    return None


class PySat(ClauseBackend):
    name = "sat"

    def __init__(self, pool: Any = None) -> None:
        self._pool = pool

    def require(self) -> None:
        require("pysat.solvers", "pip install python-sat")

    def owns(self, model: object) -> bool:
        # A propagator's add_clause gives a clause and takes none.
        takes_clauses = (hasattr(model, "add_clause") and not hasattr(model, "on_assignment")) or is_formula(model)
        return isinstance(model, list) or (comes_from(model, "pysat") and takes_clauses)

    def blank(self, count: int, domain: int | Sequence[int]) -> tuple[Any, list[Any]]:
        circuit = Circuit()
        variables = OrderEncoded.fresh(circuit, count, domain)
        terms = [_Encoded(*parts) for parts in zip(variables.domains, variables.ladders, strict=True)]
        return [list(clause) for clause in circuit.clauses], terms

    def domains(self, model: Any, variables: Sequence[Any]) -> list[Domain]:
        return [_encoded(position, term).domain for position, term in enumerate(variables)]

    def post(self, model: Any, variables: Sequence[Any], constraints: AnyBreak, deadline: Deadline) -> None:
        terms = [_encoded(position, term) for position, term in enumerate(variables)]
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

    def solve(self, model: Any, variables: Sequence[Any], search: Search) -> Outcome:
        clauses = model if isinstance(model, list) else getattr(model, "clauses", None)
        if clauses is None or getattr(model, "atmosts", None):
            raise InputError(f"to be timed, a SAT model must be a CNF or a list of clauses, not {type(model).__name__}")
        shown = _sat_variables([_encoded(position, term) for position, term in enumerate(variables)])

        def work(cancelled: threading.Event) -> Outcome:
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
                return Outcome(solutions, solver.accum_stats()["conflicts"], seconds, answer is not None)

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
