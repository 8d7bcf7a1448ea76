import random
from itertools import pairwise

import pytest
from pysat.solvers import Solver
from signed_groups import (
    array,
    assignments,
    classes,
    disguised,
    mirrored,
    negation,
    planned,
    random_element,
    shifted,
    subsets,
    tournament,
    variable_count,
    wreath,
)

from symreduce import Group, least_image, load
from symreduce._core import Deadline
from symreduce.symmetry import signed_generators

SHAPES = [array(3, 3), array(2, 4), array(5), subsets(4, 2), subsets(5, 2), tournament(5), wreath(2, 4), wreath(3, 3)]


def allows(constraints, model):
    return all([a in model for a, _ in pairs] <= [b in model for _, b in pairs] for pairs in constraints)


def random_group(rng):
    generators = list(rng.choice([*SHAPES, [], [], [], []]))
    count = variable_count(generators) if generators else rng.randint(2, 9)
    for _ in range(rng.randint(not generators, 2)):
        some = rng.sample(range(1, count + 1), rng.choice((count, rng.randint(1, count))))
        generators.append(rng.choice([negation(some), random_element(count, rng), random_element(len(some), rng, [1])]))
    if count < 8:
        generators += shifted(array(3), count)
    return disguised(generators, rng)


@pytest.mark.parametrize("seed", range(80))
def test_the_least_of_each_class_survives_and_only_that_if_complete(seed, monkeypatch):
    rng = random.Random(seed)
    if seed % 2:
        # Groups that are small enough for brute force would otherwise all go to the reduction.
        monkeypatch.setattr("symreduce.planning._tuning.SMALL_VARIABLES", 0)
        monkeypatch.setattr("symreduce.planning._tuning.SCORED_VARIABLES", 0)
    if seed % 4 == 1:
        monkeypatch.setattr("symreduce.planning._tuning.FEW_MOVES", 0)
        monkeypatch.setattr("symreduce.planning._tuning.MOST_COMPONENTS", seed % 8 // 4)
    generators = random_group(rng)
    budget = rng.choice([None, None, None, rng.randint(0, 4)])
    plan = planned(generators, budget, Deadline(1e-9) if seed % 10 == 9 else None)
    assert budget is None or len(plan.chains) <= budget
    assert sorted(map(abs, plan.order.tolist())) == sorted({x for each in generators for x in each if x > 0})
    for members in classes(assignments(variable_count(generators)), generators):
        least = min(members, key=lambda model: [literal in model for literal in plan.order.tolist()])
        assert allows(plan.chains, least)
        assert not plan.complete or sum(allows(plan.chains, model) for model in members) == 1


@pytest.mark.parametrize("source", ["graph:6", "matrix:3x4", "dihedral:9", "primitive:11,6", "symmetric:200"])
def test_a_small_or_simple_factor_is_broken_completely(source):
    assert planned(signed_generators(load(source))).complete


@pytest.mark.parametrize("generators", [array(6, 8), subsets(12, 2), tournament(11), wreath(5, 4, 3), array(3, 4, 5)])
def test_a_disguise_leaves_the_size_of_each_constraint(generators):
    plain, hidden = planned(generators), planned(disguised(generators, random.Random(5)))
    assert sorted(map(len, hidden.chains)) == sorted(map(len, plain.chains))


def test_a_disguised_matrix_gets_doublelex():
    plan = planned(disguised(array(5, 6), random.Random(2)))
    expected = []
    for width in (5, 6):
        rows = [plan.order.tolist()[start : start + width] for start in range(0, 30, width)]
        lines = (rows, list(zip(*rows, strict=True)))
        expected.append({tuple(zip(a, b, strict=True)) for each in lines for a, b in pairwise(each)})
    assert set(plan.chains) in expected


def test_negations_become_one_unit_each():
    generators = [negation(random.Random(seed).sample(range(1, 300), 20)) for seed in range(80)]
    plan = planned(generators)
    assert plan.complete and len(plan.chains) == 80
    assert all(len(clause) == 1 for clause in plan.chains.encoded(300).clauses())


def test_long_constraints_are_cut_short_and_not_called_complete():
    plan = planned([mirrored({x: (x + 499) % 1000 + 1 for x in range(1, 1001)})])
    assert list(map(len, plan.chains)) == [64] and not plan.complete


def test_the_clauses_allow_the_same_assignments_once_each():
    plan = planned(disguised([*tournament(4), negation(range(1, 7))], random.Random(0)))
    encoded = plan.chains.encoded(6)
    clauses, top = encoded.clauses(), encoded.top
    with Solver(bootstrap_with=clauses) as solver:
        found = [frozenset(model[:6]) for model in solver.enum_models()]
    assert top > 6 and len(found) == len(set(found))
    assert set(found) == {model for model in assignments(6) if allows(plan.chains, model)}


def test_a_large_graph_gets_more_than_its_swaps_and_keeps_its_leaders(monkeypatch):
    rng, generators = random.Random(0), subsets(11, 2)
    usual = planned(generators)
    monkeypatch.setattr("symreduce.planning._tuning.WORTH_SCORING", 0)
    scored = planned(generators)
    assert 10 < len(usual.chains) < len(scored.chains) and set(usual.chains) < set(scored.chains)
    place = {literal: position for position, literal in enumerate(scored.order.tolist())}
    group = Group(55, [[place[each.get(x, x)] for x in scored.order.tolist()] for each in generators])
    for _ in range(100):
        density = rng.random()
        least = least_image(group, [int(rng.random() < density) for _ in range(55)])[0]
        assert allows(scored.chains, {x for x, value in zip(scored.order.tolist(), least, strict=True) if value})
