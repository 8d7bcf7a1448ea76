"""OR-Tools CP-SAT, which has no lex constraint of its own."""

from __future__ import annotations

from typing import TYPE_CHECKING

from symreduce._core import file_label
from symreduce.systems._reading import Reading
from symreduce.systems._system import is_within
from symreduce.systems.cpsat._fields import cp_model_module, declared_domain, refresh_variables
from symreduce.systems.cpsat._size import cpsat_sizes

if TYPE_CHECKING:
    from symreduce.breaks import AnyBreak

import time
from collections.abc import Hashable, Sequence
from functools import reduce
from itertools import chain
from typing import Any, cast

from symreduce._core import Deadline, InputError, interruptible
from symreduce.encoding import FALSE, Circuit, Clause, Domain
from symreduce.systems._integers import not_a_variable, plain
from symreduce.systems._system import Answer, ClauseSystem, RunOptions, SolverRun, each_size

_MOST_QUICK_NUMBERS = 50_000


def run(solver: Any, model: Any, callback: Any = None) -> Any:
    """Call ``solver.solve(model, callback)``, except that Ctrl-C raises and that an invalid model is an error."""
    solver.parameters.catch_sigint_signal = False
    status = interruptible(lambda _: solver.solve(model, callback), solver.stop_search)
    if status == cp_model_module().MODEL_INVALID:
        raise InputError(f"CP-SAT rejects the model: {model.validate() or solver.solution_info()}")
    return status


def _solver(deadline: Deadline, seed: int = 0) -> Any:
    solver = cp_model_module().CpSolver()
    solver.parameters.num_workers = 1
    solver.parameters.random_seed = seed
    solver.parameters.max_time_in_seconds = deadline.remaining()
    return solver


def _is_in(model: Any, variable: Any) -> bool:
    """A clone shares its original's variables, so a variable that the model declares identically counts too."""
    if getattr(variable, "model_proto", None) is model.proto:  # OR-Tools 9.11 and 9.12 have no such attribute
        return True
    declared = model.proto.variables
    if variable.index >= len(declared):
        return False
    return declared[variable.index] is variable.proto or str(declared[variable.index]) == str(variable.proto)


def _domain(model: Any, position: int, term: Any) -> Domain:
    if isinstance(term, int):
        return Domain.between(term, term)
    if not isinstance(term, cp_model_module().LinearExpr) or not isinstance(getattr(term, "index", None), int):
        raise not_a_variable(position, term, "a CP-SAT variable, a negated Boolean variable or an integer")
    negated = term.index < 0
    variable = ~term if negated else term
    if not _is_in(model, variable):
        raise InputError(f"variable {position + 1} belongs to another CP-SAT model")
    if not (domain := declared_domain(model, variable.index)).intervals:
        raise InputError(f"variable {position + 1} has an empty domain")
    return Domain.of(1 - value for value in domain) if negated else domain


class CpSat(ClauseSystem):
    name = "cpsat"

    def require(self) -> None:
        cp_model_module()

    def open(self, model: Any) -> Reading:
        from symreduce.systems.cpsat._reading import CpSatReading

        return CpSatReading(model)

    def open_files(self, paths: Sequence[str], deadline: Deadline) -> Reading:
        from symreduce.systems.cpsat._files import loaded
        from symreduce.systems.cpsat._reading import CpSatReading

        self.require()
        model, is_text = loaded(paths[0])
        return CpSatReading(model, file_label(paths[0]), is_text)

    def loads_quickly(self, model: Any) -> bool:
        return is_within(_MOST_QUICK_NUMBERS, cpsat_sizes(model.proto))

    def blank(self, count: int, domain: int | Sequence[int]) -> tuple[Any, list[Any]]:
        model = cp_model_module().CpModel()
        sizes = each_size(count, domain)
        return model, [model.new_int_var(0, size - 1, f"x{point}") for point, size in enumerate(sizes, 1)]

    def domains(self, model: Any, variables: Sequence[Any]) -> list[Domain]:
        return [_domain(model, position, term) for position, term in enumerate(plain(variables))]

    def indicator(self, model: Any, variable: Any, value: int) -> Any:
        if isinstance(term := plain([variable])[0], int):
            return int(term == value)
        refresh_variables(model)
        holds = model.new_bool_var("")
        model.add(term == value).only_enforce_if(holds)
        model.add(term != value).only_enforce_if(~holds)
        return holds

    def post(self, model: Any, variables: Sequence[Any], constraints: AnyBreak, deadline: Deadline) -> None:
        from symreduce.encoding import lower
        from symreduce.systems._solver_integers import SolverIntegers

        def reify(boolean: Any, left: Any, right: Any) -> None:
            model.add(left <= right).only_enforce_if(boolean)
            model.add(left > right).only_enforce_if(~boolean)

        refresh_variables(model)
        integers = SolverIntegers(plain(variables), self.domains(model, variables))
        lower(constraints, integers, deadline)
        clauses = integers.clauses(is_boolean=lambda _: True, new_boolean=lambda: model.new_bool_var(""), reify=reify)
        for clause in deadline.checking(clauses):
            model.add_bool_or(clause)

    def constraints(self, model: Any) -> Sequence[Any]:
        return cast(Sequence[Any], model.proto.constraints)

    def copy(self, model: Any, without: Sequence[range]) -> Any:
        # Constraints refer to intervals by their place, so none can be deleted.
        copy = model.clone()
        never = copy.new_int_var(0, 0, "").index
        for place in chain.from_iterable(without):
            copy.proto.constraints[place].enforcement_literal.append(never)
        return copy

    def key(self, term: Any) -> Hashable:
        return getattr(term, "index", str(term))

    def solve(self, model: Any, variables: Sequence[Any], search: RunOptions) -> SolverRun:
        cp_model = cp_model_module()

        class Counter(cp_model.CpSolverSolutionCallback):  # type: ignore[misc, name-defined]
            solutions = 0

            def on_solution_callback(self) -> None:
                self.solutions += 1

        solver, counter = _solver(search.deadline, search.seed), Counter()
        counting = solver.parameters.enumerate_all_solutions = search.all_solutions and not model.has_objective()
        start = time.perf_counter()
        status = run(solver, model, counter)
        seconds = time.perf_counter() - start
        solutions = counter.solutions if counting else min(counter.solutions, 1)
        return SolverRun(solutions, solver.num_conflicts, seconds, status in (cp_model.OPTIMAL, cp_model.INFEASIBLE))

    def refute(self, circuit: Circuit, claims: Sequence[Clause], deadline: Deadline) -> Answer:
        circuit.require([-reduce(circuit.either, claim, FALSE) for claim in claims])
        cp_model = cp_model_module()
        model = cp_model.CpModel()
        booleans = [model.new_bool_var("") for _ in range(circuit.top + 1)]
        for clause in circuit.clauses:
            model.add_bool_or([booleans[literal] if literal > 0 else ~booleans[-literal] for literal in clause])
        solver = _solver(deadline)
        # On plain clauses the linear relaxation, symmetry detection and probing only cost time.
        solver.parameters.linearization_level = 0
        solver.parameters.symmetry_level = 0
        solver.parameters.cp_model_probing_level = 0
        status = run(solver, model)
        if status in (cp_model.OPTIMAL, cp_model.FEASIBLE):
            return Answer(frozenset(number for number, boolean in enumerate(booleans) if solver.value(boolean)))
        return Answer(None, finished=status == cp_model.INFEASIBLE)
