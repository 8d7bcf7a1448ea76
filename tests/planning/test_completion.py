"""Breaks that are complete for a model."""

import class_oracle as oracle
import pytest
import signed_groups
from pysat.solvers import Glucose42

from symreduce import load
from symreduce._core import Deadline
from symreduce.encoding._chains import Chains
from symreduce.model.bulk._formula import Formula
from symreduce.planning.completion._completion import completed
from symreduce.symmetry._large import signed_generators


def planned(clauses, generators, count=0, budget=None, projection=None):
    formula = Formula.from_clauses(clauses, variable_count=count, projection=projection)
    return formula, signed_groups.planned(generators, budget, formula=formula)


def complete(plan, deadline=None, **options):
    """The completion, its constraints, and those among them that were learned."""
    completion = completed(plan, None, deadline or Deadline(), **options)
    old = {id(each.reason) for each in plan.constraints()}
    return (
        completion,
        list(completion.plan.chains),
        [x.pairs for x in completion.plan.constraints() if id(x.reason) not in old],
    )


def ramsey_plan(clique, independent, vertices):
    return planned(oracle.ramsey(clique, independent, vertices), signed_generators(load(f"graph:{vertices}")))


def survivors(formula, constraints):
    """The solutions that another solver finds. They would repeat if the new variables were not determined."""
    encoded = Chains.of(list(constraints)).encoded(formula.variable_count)
    clauses, top = encoded.clauses(), encoded.top
    with Glucose42(bootstrap_with=[*formula.clauses(), *clauses, [top + 1]]) as solver:
        return [frozenset(model[: formula.variable_count]) for model in solver.enum_models()]


@pytest.mark.parametrize("seed", range(40))
def test_one_solution_of_each_class_is_left_and_nothing_is_spare(seed):
    clauses, elements = oracle.random_case(seed, 6)
    generators = [{x: y for x, y in enumerate(each, 1) if x != y} for each in elements]
    formula, plan = planned(clauses, generators, 6, budget=[0, 1, None][seed % 3])
    completion, constraints, learned = complete(plan)
    classes = oracle.true_classes(clauses, 6, range(1, 7), elements)
    assert completion.plan.complete and completion.shortfall is None
    assert oracle.is_transversal(survivors(formula, constraints), classes)
    for pairs in learned:
        cut = [each[:-1] if each == pairs else each for each in constraints]
        assert len(survivors(formula, filter(None, cut))) > len(classes)


def test_a_projection_keeps_one_projected_solution_of_each_class():
    # Each edge of a graph on 4 vertices allows a hidden variable, which moves with it.
    edges = signed_generators(load("graph:4"))
    generators = [{x + shift: y + shift for x, y in each.items() if x > 0 for shift in (0, 6)} for each in edges]
    formula, plan = planned([[x, -x - 6] for x in range(1, 7)], generators, budget=1, projection=range(1, 7))
    left = survivors(formula, complete(plan)[1])
    assert len({frozenset(x for x in each if abs(x) <= 6) for each in left}) == 11


@pytest.mark.parametrize(("sizes", "classes", "most"), [((3, 5, 11), 105, 148), ((4, 4, 8), 2079, 172)])
def test_ramsey_graphs_need_few_constraints(sizes, classes, most):
    formula, plan = ramsey_plan(*sizes)
    constraints = complete(plan)[1]
    assert len(survivors(formula, constraints)) == classes
    assert len(constraints) - (sizes[2] - 1) <= most


def test_a_plan_that_is_complete_for_its_group_is_trimmed_for_the_model():
    for sizes, classes in [((3, 3, 5), 1), ((3, 3, 6), 0)]:
        formula, plan = ramsey_plan(*sizes)
        completion, constraints, learned = complete(plan)
        assert plan.complete and completion.plan.complete and not learned
        assert len(survivors(formula, constraints)) == classes
        assert 0 < len(constraints) < sizes[2] <= len(plan.chains)


def stopping(error, stage_name):
    def progress(stage, done, total):
        if stage == stage_name:
            raise error

    return Deadline(None, progress)


@pytest.mark.parametrize("limits", [(20, 10**9), (10**9, 20)])
def test_work_that_is_cut_short_is_sound_and_not_called_complete(limits, monkeypatch):
    monkeypatch.setattr("symreduce.planning.completion._completion._BRIEF_ALLOWANCE", limits)
    formula, plan = ramsey_plan(3, 5, 12)
    completion, constraints, _ = complete(plan, is_brief=True)
    leaders = set(survivors(formula, complete(plan)[1]))
    assert not completion.plan.complete and "kept short" in completion.shortfall
    assert len(leaders) == 12 and set(survivors(formula, constraints)) > leaders


def test_the_time_limit_and_ctrl_c():
    formula, plan = ramsey_plan(3, 5, 11)
    late = complete(plan, Deadline(1e-9))[0]
    assert (late.shortfall, late.interrupted) == ("the time limit ended the search", False)
    stopped = complete(plan, stopping(KeyboardInterrupt, "solutions tested"))[0]
    assert (stopped.shortfall, stopped.interrupted) == ("Ctrl-C ended the search", True)
    untrimmed, constraints, _ = complete(plan, stopping(KeyboardInterrupt, "constraints trimmed"))
    assert untrimmed.plan.complete and untrimmed.interrupted and len(survivors(formula, constraints)) == 105
