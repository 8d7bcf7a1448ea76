"""Breaks that are complete for a model."""

import class_oracle as oracle
import pytest
from pysat.solvers import Glucose42

from symreduce import load
from symreduce._core import Deadline
from symreduce.detection.completion._completion import complete_for_model
from symreduce.detection.planning._clauses import break_clauses
from symreduce.detection.planning._guide import clause_guide
from symreduce.detection.planning._plan import plan_factors
from symreduce.formats._formula import Formula
from symreduce.symmetry import factors_of, signed_generators


def planned(clauses, generators, count=0, budget=None, projection=None):
    formula = Formula.from_clauses(clauses, variable_count=count, projection=projection)
    return formula, plan_factors(factors_of(generators, Deadline()), clause_guide(formula), budget, Deadline())


def ramsey_plan(clique, independent, vertices):
    return planned(oracle.ramsey(clique, independent, vertices), signed_generators(load(f"graph:{vertices}")))


def survivors(formula, constraints):
    """The solutions that another solver finds. They would repeat if the new variables were not determined."""
    clauses, top = break_clauses(constraints, formula.variable_count)
    with Glucose42(bootstrap_with=[*formula.clauses(), *clauses, [top + 1]]) as solver:
        return [frozenset(model[: formula.variable_count]) for model in solver.enum_models()]


@pytest.mark.parametrize("seed", range(40))
def test_one_solution_of_each_class_is_left_and_nothing_is_spare(seed):
    clauses, elements = oracle.random_case(seed, 6)
    generators = [{x: y for x, y in enumerate(each, 1) if x != y} for each in elements]
    formula, plan = planned(clauses, generators, 6, budget=[0, 1, None][seed % 3])
    completion = complete_for_model(formula, plan, Deadline())
    classes = oracle.true_classes(clauses, 6, range(1, 7), elements)
    assert completion.complete and completion.trimmed and completion.classes in (None, len(classes))
    assert oracle.is_transversal(survivors(formula, completion.planned + completion.constraints), classes)
    for number, pairs in enumerate(completion.constraints):
        cut = [*completion.constraints[:number], pairs[:-1], *completion.constraints[number + 1 :]]
        assert len(survivors(formula, [*completion.planned, *filter(None, cut)])) > len(classes)


def test_a_projection_keeps_one_projected_solution_of_each_class():
    # Each edge of a graph on 4 vertices allows a hidden variable, which moves with it.
    edges = signed_generators(load("graph:4"))
    generators = [{x + shift: y + shift for x, y in each.items() if x > 0 for shift in (0, 6)} for each in edges]
    formula, plan = planned([[x, -x - 6] for x in range(1, 7)], generators, budget=1, projection=range(1, 7))
    completion = complete_for_model(formula, plan, Deadline())
    left = survivors(formula, plan.constraints + completion.constraints)
    assert completion.classes == len({frozenset(x for x in each if abs(x) <= 6) for each in left}) == 11


@pytest.mark.parametrize(("sizes", "classes", "most"), [((3, 5, 11), 105, 148), ((4, 4, 8), 2079, 172)])
def test_ramsey_graphs_need_few_constraints(sizes, classes, most):
    formula, plan = ramsey_plan(*sizes)
    completion = complete_for_model(formula, plan, Deadline())
    constraints = completion.planned + completion.constraints
    assert completion.classes == len(survivors(formula, constraints)) == classes
    assert len(constraints) - (sizes[2] - 1) <= most


def test_a_plan_that_is_complete_for_its_group_is_trimmed_for_the_model():
    for sizes, classes in [((3, 3, 5), 1), ((3, 3, 6), 0)]:
        formula, plan = ramsey_plan(*sizes)
        completion = complete_for_model(formula, plan, Deadline())
        assert plan.complete and completion.complete and completion.constraints == ()
        assert len(survivors(formula, completion.planned)) == classes
        assert 0 < len(completion.planned) < sizes[2] <= len(plan.constraints)


def stopping(error, stage_name):
    def progress(stage, done, total):
        if stage == stage_name:
            raise error

    return Deadline(None, progress)


@pytest.mark.parametrize("limits", [{"rounds": 20}, {"conflicts": 20}])
def test_work_that_is_cut_short_is_sound_and_not_called_complete(limits):
    formula, plan = ramsey_plan(3, 5, 12)
    completion = complete_for_model(formula, plan, Deadline(), **limits)
    whole = complete_for_model(formula, plan, Deadline(), trim=False)
    assert (completion.complete, completion.classes, whole.classes) == (False, None, 12)
    left = set(survivors(formula, plan.constraints + completion.constraints))
    assert left > set(survivors(formula, plan.constraints + whole.constraints))


def test_the_time_limit_and_ctrl_c():
    formula, plan = ramsey_plan(3, 5, 11)
    late = complete_for_model(formula, plan, Deadline(1e-9))
    assert (late.shortfall, late.interrupted) == ("the time limit ended the search", False)
    stopped = complete_for_model(formula, plan, stopping(KeyboardInterrupt, "solutions tested"))
    assert (stopped.shortfall, stopped.interrupted) == ("Ctrl-C ended the search", True)
    untrimmed = complete_for_model(formula, plan, stopping(KeyboardInterrupt, "constraints trimmed"))
    assert (untrimmed.complete, untrimmed.trimmed) == (True, False)
    assert len(survivors(formula, plan.constraints + untrimmed.constraints)) == 105
