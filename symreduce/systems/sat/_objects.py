"""A PySAT model as a formula."""

import math
from fractions import Fraction
from typing import Any

from symreduce._core import InputError, excerpt
from symreduce.model import Formula
from symreduce.systems.sat._dimacs_reader import projection_in


def pysat_formula(model: Any) -> Formula:
    """Return the clauses of a CNF, a WCNF or a list, with the projection that its comments state.

    A symmetry of only some constraints loses solutions, so a model that holds anything else is refused.
    """
    if isinstance(model, list | tuple):
        return Formula.from_clauses(model)
    kinds = {kind.__name__ for kind in type(model).__mro__ if kind.__module__.startswith("pysat.")}
    if not kinds & {"CNF", "WCNF"}:
        why = "A solver does not show its clauses" if hasattr(model, "add_clause") else "Its clauses cannot be seen"
        raise InputError(
            f"cannot find the symmetry of a {type(model).__name__}. "
            + (f"{why}: give" if kinds else "Give")
            + " a PySAT CNF or WCNF, a list of clauses, a DIMACS file's path, or a CP-SAT or CPMpy model"
        )
    if getattr(model, "atmosts", None) or getattr(model, "atms", None):
        raise InputError("native at-most constraints are not supported. Encode them as clauses, with pysat.card")
    clauses, weights = (model.clauses, None) if "CNF" in kinds else _weighted(model)
    return Formula.from_clauses(
        clauses, variable_count=model.nv, weights=weights, projection=projection_in(model.comments)
    )


def _weighted(model: Any) -> tuple[list[Any], list[int | None]]:
    return [*model.hard, *model.soft], [*[None] * len(model.hard), *_whole_weights(model.wght)]


def _whole_weights(weights: list[Any]) -> list[int]:
    """The weights times the least number that makes them all whole, which keeps the optimal assignments."""
    if all(type(weight) is int for weight in weights):
        return weights
    exact = []
    for weight in weights:
        try:
            exact.append(Fraction(str(weight)))
        except ValueError:
            raise InputError(f"a weight must be a finite number, not {excerpt(weight)}") from None
    scale = math.lcm(*{weight.denominator for weight in exact})
    return [int(weight * scale) for weight in exact]
