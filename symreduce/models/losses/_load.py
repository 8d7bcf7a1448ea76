"""Whether a model loads into a solver in a moment. Loading cannot be stopped, and a short model may grow a lot."""

import math
from collections.abc import Iterable, Iterator, Sized
from itertools import accumulate, chain
from typing import Any

from symreduce.models.adapters._cpmpy import Cpmpy
from symreduce.models.adapters._cpsat import CpSat
from symreduce.models.adapters._pysat import PySat
from symreduce.models.adapters._pysat_numbers import is_formula

# Each of these takes up to about a tenth of a second.
_MOST_LITERALS = 50_000
_MOST_CPSAT_NUMBERS = 50_000
_MOST_CPMPY_EXPRESSIONS = 1_500

# What any constraint or variable costs CP-SAT, as so many numbers.
_CPSAT_OVERHEAD = 10
# The global constraints and functions of CPMpy that CP-SAT takes as they are.
_NOT_DECOMPOSED = {"abs", "alldifferent", "div", "element", "max", "min", "mod", "mul", "negative_table", "table"}


def loads_quickly(model: Any) -> bool:
    if CpSat().owns(model):
        return _within(_MOST_CPSAT_NUMBERS, _cpsat_sizes(model.proto))
    if Cpmpy().owns(model):
        return _within(_MOST_CPMPY_EXPRESSIONS, _cpmpy_sizes(getattr(model, "constraints", [])))
    if not is_formula(model):
        return False
    clauses = chain(PySat().constraints(model), getattr(model, "soft", ()))
    return _within(_MOST_LITERALS, (len(clause) if isinstance(clause, Sized) else math.inf for clause in clauses))


def _within(most: int, sizes: Iterable[float]) -> bool:
    return all(total <= most for total in accumulate(sizes))


def _cpsat_sizes(proto: Any) -> Iterator[int]:
    yield _CPSAT_OVERHEAD * (len(proto.constraints) + len(proto.variables))
    for each in proto.constraints:
        if _is(each, "linear"):
            yield len(each.linear.vars)
        elif _is(each, "table"):
            yield len(each.table.values)
        elif _is(each, "all_diff"):
            yield len(each.all_diff.exprs) ** 2
        elif _is(each, "inverse"):
            yield len(each.inverse.f_direct) ** 2
        elif _is(each, "automaton"):
            steps = len(each.automaton.vars) + len(getattr(each.automaton, "exprs", ()))
            yield steps * len(each.automaton.transition_label)


def _is(constraint: Any, kind: str) -> bool:
    """Reading a field that is not set would set it, in OR-Tools 9.15."""
    return bool(constraint.HasField(kind) if hasattr(constraint, "HasField") else getattr(constraint, f"has_{kind}")())


def _cpmpy_sizes(item: Any) -> Iterator[float]:
    stack = [item]
    while stack:
        item = stack.pop()
        if getattr(item, "dtype", "object") != "object":
            yield item.size / 20
        elif isinstance(item, list | tuple) or hasattr(item, "dtype"):
            yield len(item) / 20
            stack.extend(item)
        elif hasattr(item, "args") and not hasattr(item, "lb"):
            yield 1
            stack.append(item.args)
            if hasattr(item, "decompose") and item.name not in _NOT_DECOMPOSED:
                yield _decomposed_size(item)


def _decomposed_size(expression: Any) -> int:
    """At worst, a decomposition has a few expressions for each pair of variables, or each variable and value."""
    from cpmpy.transformations.get_variables import get_variables

    variables = get_variables(expression)
    return 3 * len(variables) * max([len(variables), *(int(each.ub) - int(each.lb) for each in variables)])
