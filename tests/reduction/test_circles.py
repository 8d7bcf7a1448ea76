"""The written-down fixpoints of cyclic and dihedral groups, against the general engine."""

import random

import pytest

from symreduce import Group, Rewriter, load, reduce
from symreduce.reduction.rules._circles import circle_of
from symreduce.reduction.rules._fixpoint import reduce_to_fixpoint


@pytest.mark.parametrize("family", ["cyclic", "dihedral"])
@pytest.mark.parametrize("n", [*range(3, 26), 33, 64, 65, 90])
def test_a_circle_reduces_to_what_the_general_engine_finds(family, n):
    group = load(f"{family}:{n}")
    result = reduce(group)
    assert (circle_of(group) is not None) == (n >= 5)
    assert result.constraints == reduce_to_fixpoint(group, structure=False).constraints
    assert n > 25 or result.trace.replay() == result.constraints


@pytest.mark.parametrize("seed", range(80))
def test_only_generators_that_give_every_rotation_make_a_circle(seed):
    rng = random.Random(seed)
    n, degree = rng.randint(5, 12), 14
    significance = rng.sample(range(degree), degree)
    points = [significance[rank] for rank in sorted(rng.sample(range(degree), n))]
    generators = []
    for _ in range(rng.randint(1, 3)):
        sign, shift = rng.choice([1, -1]), rng.randrange(n)
        moves = {point: points[(sign * place + shift) % n] for place, point in enumerate(points)}
        generators.append([moves.get(point, point) for point in range(degree)])
    group = Group(degree, generators, significance=significance)
    result = reduce(group)
    assert result.constraints == reduce_to_fixpoint(group, structure=False).constraints
    assert result.trace.replay() == result.constraints
    assert Rewriter(result.constraints).steps() == []


def test_a_circle_in_another_order_is_left_to_the_engine():
    assert circle_of(load("(1,2,4,3,5,6)")) is None


def test_a_large_circle_needs_no_engine():
    assert reduce("cyclic:600").constraints.pair_count == 600 * 599 // 2
    assert len(reduce("dihedral:600").constraints) == 2 * 600 - 5
