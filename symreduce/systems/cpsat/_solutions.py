"""The solutions of any model that can be copied into CP-SAT."""

import random
from collections import Counter
from collections.abc import Callable, Iterable, Mapping, Sequence
from importlib import import_module
from typing import Any

from symreduce._core import Deadline, LimitError, OutOfTime
from symreduce.checking import Solutions, Values
from symreduce.encoding import FALSE, TRUE, Domain
from symreduce.model import has, value_at
from symreduce.systems.cpsat._boxes import write_out_optional_boxes
from symreduce.systems.cpsat._fields import clear_field, cp_model_module, has_field
from symreduce.systems.cpsat._system import CpSat, run

# The first solutions are spread out. After them it is much quicker to list many in one run.
_DRAWN_AT_RANDOM = 16
_BATCH = 5_000


def private_copy(model: Any) -> Any:
    """Return a copy of a CP-SAT model, without its hints, in which the solver misses no solution."""
    copy = model.clone()
    copy.clear_hints()
    write_out_optional_boxes(copy)
    return copy


def formula_in_cpsat(
    hard: Iterable[Sequence[int]],
    soft: Counter[frozenset[int]],
    at_mosts: Iterable[Sequence[Any]],
    columns: Sequence[Mapping[int, int]],
) -> tuple[Any, list[Any]]:
    """Return a formula with weights or cardinality constraints as a CP-SAT model, and a term for each column."""
    if soft.total() >= 2**62:
        raise LimitError("as whole numbers, the weights are too large for the solver that has to check this group")
    model, booleans = cp_model_module().CpModel(), {}
    booleans[TRUE] = model.new_bool_var("")
    model.add_bool_or([booleans[TRUE]])

    def boolean(literal: int) -> Any:
        if abs(literal) not in booleans:
            booleans[abs(literal)] = model.new_bool_var("")
        return booleans[literal] if literal > 0 else ~booleans[-literal]

    for clause in hard:
        model.add_bool_or([boolean(literal) for literal in (*clause, FALSE)])
    for literals, bound, *weights in at_mosts:
        weighed = zip(literals, weights[0] if weights and weights[0] else [1] * len(literals), strict=True)
        model.add(sum(weight * boolean(literal) for literal, weight in weighed) + 0 * boolean(TRUE) <= bound)
    costs = []
    for literals, weight in soft.items():
        fails = model.new_bool_var("")
        model.add_bool_or([fails, *map(boolean, literals)])
        model.add_bool_and([~boolean(literal) for literal in literals]).only_enforce_if(fails)
        costs.append(weight * fails)
    if costs:
        model.minimize(sum(costs))
    terms = []
    for column in columns:
        if column.keys() == {0, 1} and column[0] == -column[1]:
            terms.append(int(column[1] == TRUE) if abs(column[1]) == TRUE else boolean(column[1]))
            continue
        terms.append(model.new_int_var_from_domain(cp_model_module().Domain.from_values(sorted(column)), ""))
        for value, literal in column.items():
            model.add(terms[-1] == value).only_enforce_if(boolean(literal))
            model.add(terms[-1] != value).only_enforce_if(~boolean(literal))
    return model, terms


def _solver(deadline: Deadline, seed: int = 0) -> Any:
    """Return a solver for many short runs, which keeps every solution."""
    deadline.check()
    solver = cp_model_module().CpSolver()
    parameters = solver.parameters
    parameters.num_workers, parameters.random_seed, parameters.max_time_in_seconds = 1, seed, deadline.remaining()
    parameters.symmetry_level = parameters.cp_model_probing_level = 0
    parameters.absolute_gap_limit = 0.0
    parameters.keep_all_feasible_solutions_in_presolve = True
    parameters.max_presolve_iterations = 1
    return solver


def solve_once(model: Any, deadline: Deadline, seed: int = 0) -> Any:
    """Return the solver after it has found an optimal solution, or None if there is no solution."""
    cp_model, solver = cp_model_module(), _solver(deadline, seed)
    # A fault in presolve aborts the process, and a small model has no need of it.
    solver.parameters.cp_model_presolve = needs_presolve() or len(model.proto.variables) > 100
    status = run(solver, model)
    if status not in (cp_model.OPTIMAL, cp_model.INFEASIBLE):
        raise OutOfTime
    return solver if status == cp_model.OPTIMAL else None


def presolved_domains(copy: Any, given: Iterable[tuple[int, int]], deadline: Deadline) -> list[tuple[int, int]] | None:
    """Fix some variables of a private model, and return the bounds that presolve leaves, or None if it leaves none."""
    drop_objective(copy)
    copy.clear_hints()
    for index, value in given:
        copy.add_linear_constraint(copy.get_int_var_from_proto_index(index), value, value)
    solver = _solver(deadline)
    solver.parameters.stop_after_presolve = solver.parameters.fill_tightened_domains_in_response = True
    solver.parameters.max_presolve_iterations = 3
    if run(solver, copy) == cp_model_module().INFEASIBLE:
        return None
    tightened = solver.response_proto.tightened_variables
    return [(min(each.domain), max(each.domain)) for each in (tightened if len(tightened) else copy.proto.variables)]


def drop_objective(model: Any) -> None:
    """Make a private model take any of its solutions."""
    proto = model.proto
    if has_field(proto, "objective") and len(proto.objective.domain):
        bound = proto.constraints.add().linear
        for name in ("vars", "coeffs", "domain"):
            getattr(bound, name).extend(list(getattr(proto.objective, name)))
    for name in ("objective", "floating_point_objective"):
        clear_field(proto, name)


def without_objective(model: Any) -> Any:
    drop_objective(copy := model.clone())
    return copy


def needs_presolve() -> bool:
    """Say whether this is OR-Tools 9.11, which without presolve lists non-solutions or aborts the process."""
    return bool(import_module("ortools").__version__.startswith("9.11."))


def each_solution(
    model: Any,
    terms: Sequence[Any] | None,
    take: Callable[[Values], bool],
    deadline: Deadline,
    *,
    presolve: bool = True,
) -> bool:
    """Hand each solution's values of the terms, or of all variables, to `take`, and say whether it took them all."""
    cp_model, errors, is_stopped = cp_model_module(), list[Exception](), False

    class Callback(cp_model.CpSolverSolutionCallback):  # type: ignore[misc, name-defined]
        def on_solution_callback(self) -> None:
            nonlocal is_stopped
            try:
                values = self.response_proto.solution if terms is None else map(self.value, terms)
                is_stopped = is_stopped or not take(tuple(values))
            # An exception must not unwind through the solver.
            except Exception as error:
                errors.append(error)
                is_stopped = True
            if is_stopped:
                self.stop_search()

    solver = _solver(deadline)
    solver.parameters.enumerate_all_solutions = True
    solver.parameters.linearization_level = 0
    solver.parameters.cp_model_presolve = presolve
    status = run(solver, model, Callback())
    if errors:
        raise errors[0]
    if not is_stopped and status not in (cp_model.OPTIMAL, cp_model.INFEASIBLE):
        raise OutOfTime
    return not is_stopped


class Exclusions:
    """Forbids assignments of some terms. The terms determine the variables that this adds."""

    def __init__(self, model: Any, terms: Sequence[Any]) -> None:
        self._model, self._terms = model, terms
        self._is_boolean = [domain.intervals == ((0, 1),) for domain in CpSat().domains(model, terms)]
        self._differs: dict[tuple[int, int], Any] = {}

    def add(self, values: Values) -> None:
        free = (each for each in enumerate(values) if not isinstance(self._terms[each[0]], int))
        self._model.add_bool_or([self._other_than(position, value) for position, value in free])

    def _other_than(self, position: int, value: int) -> Any:
        term = self._terms[position]
        if self._is_boolean[position]:
            return ~term if value else term
        if (position, value) not in self._differs:
            self._differs[position, value] = differs = self._model.new_bool_var("")
            self._model.add(term != value).only_enforce_if(differs)
            self._model.add(term == value).only_enforce_if(~differs)
        return self._differs[position, value]


class CpSatSolutions(Solutions):
    def __init__(self, model: Any, terms: Sequence[Any], domains: Sequence[Domain], deadline: Deadline) -> None:
        self._model, self._terms, self._domains, self._deadline = model, terms, domains, deadline
        self._unseen = without_objective(model)
        self._free = [position for position, term in enumerate(terms) if not isinstance(term, int)]
        self._exclusions = Exclusions(self._unseen, terms)
        self._random = random.Random(0)
        self._found: set[Values] = set()
        self._waiting: list[Values] = []
        self._has_all = False

    def another(self) -> Values | None:
        if len(self._found) < _DRAWN_AT_RANDOM:
            return self._drawn()
        if not self._waiting and not self._has_all:
            batch: list[Values] = []

            def take(values: Values) -> bool:
                batch.append(values)
                return len(batch) < _BATCH

            self._has_all = each_solution(self._unseen, self._terms, take, self._deadline)
            self._waiting = list(dict.fromkeys(batch))
            self._found.update(batch)
            for values in () if self._has_all else self._waiting:
                self._exclusions.add(values)
        return self._waiting.pop() if self._waiting else None

    def _drawn(self) -> Values | None:
        model, hinted = self._unseen, set()
        model.clear_hints()
        for position in self._free:
            term, domain = self._terms[position], self._domains[position]
            if term.index >= 0 and term.index not in hinted:
                hinted.add(term.index)
                model.add_hint(term, value_at(domain, self._random.randrange(domain.size)))
        if (solver := solve_once(model, self._deadline, self._random.randrange(2**30))) is None:
            return None
        values = tuple([term if isinstance(term, int) else int(solver.value(term)) for term in self._terms])
        self._exclusions.add(values)
        self._found.add(values)
        return values

    def objective(self, values: Values) -> float | None:
        if values in self._found and not self._model.has_objective() and not self._has_fractions():
            return 0
        if (solver := self.completion(dict(enumerate(values)))) is None:
            return None
        if not self._model.has_objective():
            return float(solver.objective_value) if self._has_fractions() else 0
        objective, solution = self._model.proto.objective, list(solver.response_proto.solution)
        summands = zip(objective.coeffs, objective.vars, strict=True)
        exact = sum(weight * (solution[each] if each >= 0 else -solution[~each]) for weight, each in summands)
        scale, offset = objective.scaling_factor or 1, objective.offset
        return (
            int(scale) * (exact + int(offset))
            if scale == int(scale) and offset == int(offset)
            else float(solver.objective_value)
        )

    def completion(self, values: dict[int, int]) -> Any:
        """A solver that holds a best solution with the values at these positions, or None if there is none."""
        model = self._model.clone()
        for position, value in values.items():
            term = self._terms[position]
            if not (term == value if isinstance(term, int) else has(self._domains[position], value)):
                return None
            if not isinstance(term, int):
                model.add_linear_constraint(term, value, value)
        return solve_once(model, self._deadline)

    def _has_fractions(self) -> bool:
        return has_field(self._model.proto, "floating_point_objective")
