import random

import pytest
from brute import random_lexset, solutions, weak_orders

from symreduce import InputError, LexSet, leaders, load, reduce
from symreduce.api._equivalence import verify_with_solver

pytestmark = pytest.mark.parametrize("solver", ["cpsat", "sat"])

COMMON = "ABD <= BCE\nC <= F\nB <= E\nA <= D\n"
THEOREM_1 = load(COMMON + "AB <= CA\nADE <= CFD"), load(COMMON + "ABDE <= CAFD")


def check_counterexample(result, first, second):
    assert result.equivalent is False
    verdicts = first.allows(result.counterexample), second.allows(result.counterexample)
    assert verdicts == (result.allowed_by == "first", result.allowed_by == "second")
    assert all(0 <= value < (result.domain or first.degree) for value in result.counterexample.values())


def test_both_fixpoints_of_theorem_1_are_equivalent_to_their_group(solver):
    for fixpoint in THEOREM_1:
        result = verify_with_solver(load("transitive:6,6"), fixpoint, solver=solver)
        assert (result.equivalent, result.method, result.domain) == (True, solver, None)


@pytest.mark.parametrize("source", ["transitive:6,6", "matrix:2x3"])
def test_dropping_or_altering_any_pair_of_a_fixpoint_is_caught(solver, source):
    full, fixpoint = leaders(source), [list(constraint) for constraint in reduce(source).constraints]
    for index, pairs in enumerate(fixpoint):
        for position, (left, right) in enumerate(pairs):
            for replacement in ([], [(right, left)]):
                changed = pairs[:position] + replacement + pairs[position + 1 :]
                broken = LexSet(full.degree, [*fixpoint[:index], changed, *fixpoint[index + 1 :]])
                check_counterexample(verify_with_solver(full, broken, solver=solver), full, broken)


@pytest.mark.parametrize("domain", [None, 1, 2, 3, 10**9])
def test_random_sets_against_brute_force(solver, domain):
    rng, verdicts = random.Random(2), set()
    assignments = weak_orders(5) if domain is None or domain > 5 else domain
    for _ in range(40):
        first = random_lexset(rng, 5, 7, 3)
        second = LexSet(5, [*first.constraints[rng.randint(0, 1) :], *random_lexset(rng, 5, 1, 3)])
        result = verify_with_solver(first, second, solver=solver, domain=domain)
        assert result.equivalent == (solutions(first, assignments) == solutions(second, assignments))
        verdicts.add(result.equivalent)
        if not result.equivalent:
            check_counterexample(result, first, second)
    assert verdicts == {True, domain == 1}


def test_a_long_cycle_of_comparisons_needs_its_chords(solver):
    chain = [[(point, point + 1)] for point in range(30)]
    assert verify_with_solver(LexSet(31, chain), LexSet(31, [*chain, [(0, 30)]]), solver=solver)
    assert not verify_with_solver(LexSet(31, chain[1:]), LexSet(31, [*chain[1:], [(0, 30)]]), solver=solver)


def test_the_domain_decides(solver):
    group, boolean = load("matrix:3x3"), reduce("matrix:3x3", domain=2).constraints
    assert verify_with_solver(group, boolean, solver=solver, domain=2)
    check_counterexample(verify_with_solver(group, boolean, solver=solver), leaders(group), boolean)


def test_a_time_limit_gives_no_verdict(solver):
    result = verify_with_solver(load("graph:6"), reduce("graph:6").constraints, solver=solver, time_limit=1e-6)
    assert (result.equivalent, result.counterexample) == (None, None)
    assert "time limit" in str(result)


def test_bad_options(solver):
    with pytest.raises(InputError, match="Choose from cpsat, sat"):
        verify_with_solver(*THEOREM_1, solver="minizinc")
    with pytest.raises(InputError, match="domain size"):
        verify_with_solver(*THEOREM_1, solver=solver, domain=0)
    with pytest.raises(InputError, match="time limit"):
        verify_with_solver(*THEOREM_1, solver=solver, time_limit=float("nan"))
