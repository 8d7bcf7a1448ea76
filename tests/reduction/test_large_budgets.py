import math
import random
from itertools import combinations, product

import pytest
from brute import random_group

from symreduce import Group, LimitError, leaders, load, reduce
from symreduce._core import Deadline
from symreduce.reduction.budget import _sparse
from symreduce.reduction.budget._sparse import reduce_sparsely
from symreduce.schemes import measure
from symreduce.symmetry import _chains, known_swaps, on_points, signed_generators
from symreduce.symmetry._factors import structural_order
from symreduce.symmetry._layout import matrix_group

FAMILIES = ["graph:5", "tournament:5", "digraph:4", "matrix:3x4", "matrix:2x2x3", "symmetric:6"]


def assert_sound(group, budget):
    result = reduce_sparsely(group, budget, 2, 2, random.Random(0), Deadline())
    found = measure(group, result.constraints, 2)
    assert len(result.constraints) <= budget and found.lost == 0
    assert not result.constraints.complete or found.maximum_residue == 1
    return found


@pytest.mark.parametrize("source", FAMILIES)
def test_known_swaps_are_elements(source):
    group = load(source)
    swaps = [each.swap(*pair) for each in known_swaps(group) for pair in combinations(range(each.size), 2)]
    assert len(set(swaps)) == len(swaps) > 0 and all(on_points(swap, group.description) in group for swap in swaps)


@pytest.mark.parametrize("cut", [False, True])
@pytest.mark.parametrize("source", [*FAMILIES, "cyclic:12", "board:3", "hypercube:3", "(1,-2)(3,4), (5,-5)(1,-1)"])
def test_the_sparse_choice_is_sound(source, cut, monkeypatch):
    if cut:
        for name, value in (("_PAIRS", 0), ("_SHORTEST", 2), ("_WINDOW", 3)):
            monkeypatch.setattr(_sparse, name, value)
    group = load(source)
    assert assert_sound(group, 25).survivors <= assert_sound(group, 2).survivors < 2**group.degree


@pytest.mark.parametrize("seed", range(25))
def test_the_sparse_choice_is_sound_in_any_order(seed, monkeypatch):
    rng = random.Random(seed)
    monkeypatch.setattr(_sparse, "_WINDOW", rng.randint(2, 8))
    generators = (random_group(rng, 8) if seed % 2 else matrix_group("2x4", blocks={1: [[0, 2, 3]]})).generators
    assert_sound(Group(8, generators, significance=rng.sample(range(8), 8)), rng.randint(0, 12))


def test_recovered_rows_and_columns_are_sorted_as_the_familys_are():
    family = load("matrix:4x5")
    assert assert_sound(Group(20, family.generators), 7) == assert_sound(family, 7)


@pytest.mark.parametrize(("source", "budget"), [("graph:100", 120), ("matrix:70x70", 150)])
def test_past_the_limit_of_a_chain(source, budget):
    result = reduce(source, domain=2, budget=budget)
    low, high = result.to_dict()["survivors_interval"]
    assert len(result.constraints) == budget and not result.constraints.complete and 1e5 < low < high < 2 * low
    assert load(str(result.constraints)) == result.constraints == load(result.to_dict())
    for refused in (lambda: reduce(source), lambda: leaders(source), lambda: reduce(result, budget=3)):
        with pytest.raises(LimitError):
            refused()


def test_a_long_chain_is_complete():
    result = reduce("symmetric:5000", budget=5000).constraints
    assert result.complete and [each.pairs for each in result] == [((v, v + 1),) for v in range(4999)]
    assert not reduce("symmetric:5000", budget=4998).constraints.complete


def test_sparse_generators_on_many_variables():
    result = reduce("(1,2,200000), (1,2), (7,8)(9,100000)", budget=5)
    assert {each.pairs for each in result.constraints} >= {((0, 1),), ((1, 199_999),), ((6, 7), (8, 99_999))}
    assert Group(200_000, [[1, 0]]).symmetries == load("(1,2)").symmetries
    with pytest.raises(LimitError, match="1,048,576"):
        load("matrix:2000x2000")


@pytest.mark.parametrize("negated", [False, True])
def test_the_order_of_a_detected_group_is_proved_without_its_chain(negated, monkeypatch):
    cells = [[12 * row + column + 1 for column in range(12)] for row in range(11)]
    lines = [*combinations(cells, 2), *combinations(zip(*cells, strict=True), 2)]
    generators = [[list(pair) for pair in zip(*two, strict=True)] for two in lines]
    generators += [[[cell, -cell] for cell in range(1, 133)]] * negated
    monkeypatch.setattr(_chains, "build_chain", None)
    for recorded in ("7", str(math.factorial(11) * math.factorial(12) * (1 + negated))):
        group = load({"format": "symreduce.symmetry/1", "variables": 132, "generators": generators, "order": recorded})
        assert group.order == math.factorial(11) * math.factorial(12) * (1 + negated)


@pytest.mark.parametrize(("seed", "source"), list(product(range(5), ["matrix:3x4", "graph:4", "tournament:4", ""])))
def test_the_order_by_structure_is_that_of_the_chain(seed, source):
    rng = random.Random(seed)
    group = load(source) if source else random_group(rng, 7)
    assert structural_order(signed_generators(group)) == group.order


def test_a_group_whose_order_is_out_of_reach_still_gets_a_summary(cli):
    outcome = cli("reduce", "(1,5000)(2,4999), (3,4)", "--budget", 2)
    assert (outcome.status, outcome.stdout.splitlines()[-1]) == (0, "x3 <= x4")
    assert outcome.stderr.startswith("constraints: 2\npairs: 3\n")
