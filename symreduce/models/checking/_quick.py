"""The check that is cheap enough to run unasked: it only looks for a witness, among a few solutions."""

from collections.abc import Sequence
from contextlib import closing
from itertools import islice
from typing import Any

from symreduce._core import Deadline, OutOfTime, SymreduceError
from symreduce.models.adapters._cpmpy import Cpmpy
from symreduce.models.adapters._cpmpy_reading import leaves
from symreduce.models.adapters._cpsat import CpSat
from symreduce.models.checking._action import Action
from symreduce.models.checking._result import SymmetryCheck
from symreduce.models.checking._subject import Subject, is_formula
from symreduce.models.checking._witness import Solutions, WitnessSearch
from symreduce.symmetry import Group

QUICK_SECONDS = 0.15
_MOST_TRIED = 8
# Copying a model into a solver cannot be stopped, so a larger one is left alone.
_MOST_LITERALS = 150_000
_MOST_CPSAT_CONSTRAINTS = 5_000
_MOST_CPSAT_CHARACTERS = 1_000_000
_MOST_CPSAT_VALUES = 25_000
_MOST_VALUES_EXPANDED = 64
_MOST_CPMPY_EXPRESSIONS = 1_500
_LINEAR_IN_SIZE = ("Abs", "Count", "Division", "Element", "Maximum", "Minimum", "Modulo", "Multiplication", "Xor")
_NATIVE_TO_CPSAT = ("AllDifferent", "NegativeTable", "Table")


def quick_solutions(model: Any, flat: Sequence[Any], deadline: Deadline) -> Solutions | None:
    """The solutions of a copy of the model, or None if it is a live solver, too large, or cannot be copied."""
    try:
        if not _is_small(model) or (subject := Subject(model, flat, deadline)).is_solver:
            return None
        return subject.solutions()
    # CPMpy has errors of many classes for what it cannot hand to CP-SAT, and none of them is evidence.
    except Exception:
        return None


def quick_check(model: Any, flat: Sequence[Any], group: Group, seconds: float = QUICK_SECONDS) -> SymmetryCheck:
    deadline = Deadline(seconds)
    if (solutions := quick_solutions(model, flat, deadline)) is None:
        return SymmetryCheck("unknown", "the model cannot be copied quickly")
    with closing(solutions):
        return quick_verdict(solutions, Action(group, Subject(model, flat, deadline).domains), deadline)


def quick_verdict(solutions: Solutions, action: Action, deadline: Deadline) -> SymmetryCheck:
    try:
        found = WitnessSearch(solutions, action, deadline).run(list(action.generators), _MOST_TRIED)
    except (OutOfTime, SymreduceError):
        found = None
    return SymmetryCheck("unknown", "a short search found no witness") if found is None else found


def _is_small(model: Any) -> bool:
    if is_formula(model):
        return bool(len(model.literals) + model.clause_count <= _MOST_LITERALS)
    if CpSat().owns(model):
        return _is_small_cpsat(model.proto)
    if Cpmpy().owns(model):
        return _is_small_cpmpy(model)
    parts = [model] if isinstance(model, list) else [getattr(model, name, ()) for name in ("clauses", "hard", "soft")]
    parts.append([each[0] for name in ("atmosts", "atms") for each in islice(getattr(model, name, ()), _MOST_LITERALS)])
    count = sum(map(len, parts))
    return count <= _MOST_LITERALS and count + sum(sum(map(len, part)) for part in parts) <= _MOST_LITERALS


def _is_small_cpsat(proto: Any) -> bool:
    if len(proto.constraints) + len(proto.variables) > _MOST_CPSAT_CONSTRAINTS:
        return False
    bounds = (list(variable.domain) or [0] for variable in proto.variables)
    values = sum(min(each[-1] - each[0], _MOST_VALUES_EXPANDED) for each in bounds)
    return values <= _MOST_CPSAT_VALUES and len(str(proto)) <= _MOST_CPSAT_CHARACTERS


def _is_small_cpmpy(model: Any) -> bool:
    if len(model.constraints) > _MOST_CPMPY_EXPRESSIONS:
        return False
    expressions = list(islice(leaves([model.constraints, model.objective_]), _MOST_CPMPY_EXPRESSIONS + 1))
    cost = len(expressions)
    for expression in expressions:
        if cost > _MOST_CPMPY_EXPRESSIONS:
            return False
        # CPMpy may write a global constraint out, for each pair of its arguments or for each of their values.
        if ".global" in type(expression).__module__ and type(expression).__name__ not in _LINEAR_IN_SIZE:
            widths = [each.ub - each.lb for each in leaves(expression) if hasattr(each, "lb")]
            cells = len(widths) * max([len(widths), *widths]) + sum(map(_size, expression.args))
            cost += cells // 20 if type(expression).__name__ in _NATIVE_TO_CPSAT else cells
    return cost <= _MOST_CPMPY_EXPRESSIONS


def _size(argument: Any) -> int:
    return int(getattr(argument, "size", len(argument) if isinstance(argument, list | tuple) else 0))
