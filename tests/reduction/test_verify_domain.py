import random

import pytest
from brute import class_leaders, random_group, random_lexset, solutions

from symreduce import Group, LexSet, load
from symreduce.reduction import _domain_equivalence
from symreduce.reduction._domain_equivalence import verify_for_domain
from symreduce.reduction.budget._reduce import reduce_to_budget
from symreduce.reduction.complete import _non_leaders
from symreduce.reduction.complete._reduce import reduce_for_domain


def allowed(source, values):
    return class_leaders(source, values) if isinstance(source, Group) else solutions(source, values)


def assert_right(first, second, values):
    answer, sides = verify_for_domain(first, second, values), (allowed(first, values), allowed(second, values))
    assert answer.equivalent == (sides[0] == sides[1]) and answer.domain == values
    if not answer:
        row = tuple(answer.counterexample.values())
        assert (row in sides[0], row in sides[1]) == (answer.allowed_by == "first", answer.allowed_by == "second")


@pytest.mark.parametrize("by_sat", [False, True])
@pytest.mark.parametrize("seed", range(20))
def test_agrees_with_brute_force(seed, by_sat, monkeypatch):
    if by_sat:
        monkeypatch.setattr(_domain_equivalence, "_PROBED_ROWS", 0)
        monkeypatch.setattr(_non_leaders, "_LISTED_BITS", 0)
        monkeypatch.setattr(_non_leaders, "_MIN_LISTED_ROWS", 2)
        monkeypatch.setattr(_non_leaders, "_ROWS_PER_LEADER", 0)
    rng = random.Random(seed)
    generators = random_group(rng, 5).generators
    group, reordered = (Group(5, generators, significance=rng.sample(range(5), 5)) for _ in range(2))
    boolean = reduce_for_domain(group, 2).constraints
    clipped = LexSet(5, [each.pairs[:-1] if index == 0 else each for index, each in enumerate(boolean)])
    for other in (boolean, clipped, reordered, random_group(rng, 5), random_lexset(rng, 5, 3, 3)):
        for values in (2, 3):
            assert_right(*rng.sample([group, other], 2), values)
            assert_right(*rng.sample([boolean, other], 2), values)


def test_different_groups_may_agree_on_few_values():
    assert verify_for_domain(load("alternating:5"), load("symmetric:5"), 4)
    assert not verify_for_domain(load("alternating:5"), load("symmetric:5"), 5)


def test_a_boolean_break_is_complete_for_two_values_only_and_needs_every_constraint():
    group = load("graph:7")
    result = reduce_for_domain(group, 2).constraints
    assert verify_for_domain(group, result, 2)
    assert verify_for_domain(group, result, 3).allowed_by == "second"
    assert verify_for_domain(LexSet(21, result.constraints[:-1]), group, 2).allowed_by == "first"


def test_refutes_where_a_complete_break_is_out_of_reach():
    group = load("matrix:8x8")
    partial = reduce_to_budget(group, 16, domain=2).constraints
    answer = verify_for_domain(group, partial, 2)
    assert answer.allowed_by == "second" and partial.allows(answer.counterexample)
