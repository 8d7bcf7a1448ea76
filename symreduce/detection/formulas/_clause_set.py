"""A formula as the set of clauses that its symmetries keep."""

from symreduce._core import Deadline
from symreduce._native._clauses import ClauseSet
from symreduce.formats import Formula


def clause_set(formula: Formula, deadline: Deadline | None = None) -> ClauseSet:
    return ClauseSet(formula.literals, formula.starts, formula.weights, deadline.report if deadline else None)
