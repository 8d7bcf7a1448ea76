"""A PySAT model as a formula."""

from collections import Counter
from dataclasses import replace
from functools import partial
from typing import Any

from symreduce._core import InputError, whole_multiples
from symreduce.model import MAX_WEIGHT, Formula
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
    stated = partial(Formula.from_clauses, variable_count=model.nv, projection=projection_in(model.comments))
    if "CNF" in kinds:
        return stated(model.clauses)
    hard, weights = [None] * len(model.hard), whole_multiples(model.wght)
    if max(weights, default=0) <= MAX_WEIGHT or min(weights) < 0:
        return stated([*model.hard, *model.soft], weights=[*hard, *weights])
    totals = Counter[frozenset[int]]()
    for clause, weight in zip(stated(model.soft).clauses(), weights, strict=True):
        totals[frozenset(clause)] += weight
    ranks = {total: rank for rank, total in enumerate(sorted({0, *totals.values()}))}
    ranked = stated([*model.hard, *map(sorted, totals)], weights=[*hard, *map(ranks.__getitem__, totals.values())])
    return replace(ranked, large_weights=totals)
