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


@pytest.mark.parametrize("n", range(5, 20))
def test_the_theory_pages_assignments_violate_one_rotation_of_a_dihedral_group_at_the_chosen_pair(n):
    constraints = reduce(f"dihedral:{n}").constraints
    for shift in range(2, n - 2):
        period, rotation = n - shift, tuple((t, (t + shift) % n) for t in range(shift))
        for chosen in range(2, shift):
            placed = {t: t % period for t in range(chosen)} | {shift + t: t for t in range(min(chosen, period))}
            values = [placed.get(point, n + (point == chosen)) for point in range(n)]
            assert [each.pairs for each in constraints if not each.allows(values)] == [rotation]
            assert next(t for t, (a, b) in enumerate(rotation) if values[a] != values[b]) == chosen
