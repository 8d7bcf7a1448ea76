"""A hint keeps its meaning under a break."""

import random

import pytest
from random_models import CPSAT_KINDS, cp_model, cpsat_case, cpsat_solutions

from symreduce import break_symmetry


def best_with_hints_fixed(model):
    solver = cp_model.CpSolver()
    solver.parameters.fix_variables_to_their_hinted_value, solver.parameters.num_workers = True, 1
    return solver.objective_value if solver.solve(model) == cp_model.OPTIMAL else None


@pytest.mark.parametrize("seed", range(2 * len(CPSAT_KINDS)))
def test_with_the_hints_fixed_the_optimum_stays(seed, monkeypatch):
    if seed % 3 == 0:
        monkeypatch.setattr("symreduce.systems.cpsat._translation.BULK_VARIABLES", 0)
    case, rng = cpsat_case(seed), random.Random(seed)
    solution = rng.choice(sorted(cpsat_solutions(case.model, case.variables)) or [(1,) * 8])
    share = rng.choice([0.2, 0.5, 1])
    for variable, value in zip(case.variables, solution, strict=True):
        if rng.random() < share:
            case.model.add_hint(variable, value)
    best = best_with_hints_fixed(case.model)
    break_symmetry(case.model)
    assert best_with_hints_fixed(case.model) == best


def assignment(items, bins):
    model = cp_model.CpModel()
    x = [[model.new_bool_var(f"x[{i},{b}]") for b in range(bins)] for i in range(items)]
    for row in x:
        model.add_exactly_one(row)
    model.minimize(worst := model.new_int_var(0, items**2, "worst"))
    for b in range(bins):
        model.add(sum((i + 1) * row[b] for i, row in enumerate(x)) <= worst)
    return model, x


def test_a_hint_of_only_the_ones_moves_whole():
    model, x = assignment(12, 4)
    for i, row in enumerate(x):
        model.add_hint(row[-1 - i % 4], 1)
    best, posted = best_with_hints_fixed(model), break_symmetry(model)
    assert posted.constraint_count >= 3 and list(model.proto.solution_hint.values) == [1] * 12
    assert best_with_hints_fixed(model) == best == 4 + 8 + 12


def test_a_hint_that_leaves_a_choice_stays_and_narrows_the_group():
    model, x = assignment(6, 4)
    model.add_hint(x[0][3], 0)
    posted = break_symmetry(model)
    assert posted.group.order == 6 and not posted.complete and "hints leave a choice" in posted.notes[-1]
    assert list(model.proto.solution_hint.vars) == [x[0][3].index]
