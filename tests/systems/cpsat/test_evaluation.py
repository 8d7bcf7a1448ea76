"""What CP-SAT lists is checked, and the check agrees with CP-SAT's own on complete assignments."""

import random

import pytest
from random_models import CPSAT_KINDS, cp_model, cpsat_case

from symreduce import classes
from symreduce._core import Deadline
from symreduce.systems.cpsat._evaluation import SolutionCheck
from symreduce.systems.cpsat._solutions import each_solution, needs_presolve, without_objective

# An interval of size 0, and an assumption, are left to the solver.
LENIENT = ("no overlap", "assumption", "not understood")


@pytest.mark.parametrize("seed", range(2 * len(CPSAT_KINDS)))
def test_solutions_pass_and_their_neighbours_fail(seed):
    model, rng, solutions = without_objective(cpsat_case(seed).model), random.Random(seed), set()
    model.clear_assumptions()
    assert each_solution(model, None, lambda values: not solutions.add(values), Deadline(), presolve=needs_presolve())
    check, domains = SolutionCheck(model), [list(each.domain) for each in model.proto.variables]
    assert check.passed(list(solutions)).all()
    neighbours = []
    for values in map(list, rng.sample(sorted(solutions), min(len(solutions), 300))):
        place = rng.randrange(len(values))
        values[place] = rng.randint(domains[place][0] - 1, domains[place][-1])
        neighbours.append(tuple(values))
    if "size {\n      }" not in str(model.proto) and CPSAT_KINDS[seed % len(CPSAT_KINDS)] not in LENIENT:
        assert check.passed(neighbours).tolist() == [each in solutions for each in neighbours]


def test_a_non_solution_from_presolve_is_not_listed():
    model = cp_model.CpModel()
    x, y = (model.new_int_var_from_domain(cp_model.Domain.from_values([-2, -1, 1, 2]), name) for name in "xy")
    doubled, target = model.new_int_var(-5, 3, ""), model.new_int_var(0, 4, "")
    model.add_element(x, [2, x, doubled, y], target)
    model.add(doubled == 2 * y - 1)
    model.add(target == y + 2)
    assert list(classes(model, [x, y])) == [(1, -1)]
