"""From a formula, with its detected group or the user's, to the problem of listing its classes."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace

import numpy as np

from symreduce._core import Deadline, OutOfTime
from symreduce.enumeration._problem import Problem, class_problem
from symreduce.formats import Formula
from symreduce.symmetry import Group


def default_shown(formula: Formula) -> Sequence[int]:
    return range(1, formula.variable_count + 1) if formula.projection is None else formula.projection.tolist()


def detected_problem(formula: Formula, shown: Sequence[int], deadline: Deadline) -> Problem:
    """The group is that of the symmetries of the clauses which keep the shown variables among themselves."""
    from symreduce.detection import detect_symmetry

    is_projected = len(shown) < formula.variable_count
    formula = replace(formula, projection=np.unique(np.array(shown, np.int32)) if is_projected else None)
    found = detect_symmetry(formula, deadline, unused=False)
    if found.clauses is None or not found.complete:
        raise OutOfTime  # a subgroup has more classes
    idle = np.setdiff1d(np.array(shown, np.int32), found.clauses.variables).tolist()
    return class_problem(formula, shown, found.generators, deadline, found.order, idle=idle, group_name="detected")


def given_problem(
    formula: Formula, shown: Sequence[int], generators: Iterable[Mapping[int, int]], group: Group, deadline: Deadline
) -> Problem:
    """The generators are those of `group`, on the formula's literals."""
    from symreduce.symmetry import known_order

    return class_problem(replace(formula, projection=None), shown, generators, deadline, known_order(group))
