"""The default reduction, against brute force over assignments."""

import random

import brute
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import symreduce
from symreduce import Group, LexSet, LimitError, Rewriter, leaders, load, reduce
from symreduce.reduction.rules import _fixpoint as _reduce
from symreduce.reduction.rules._fixpoint import reduce_to_fixpoint


def rule_applies_by_brute_force(lexset):
    """Whether some pair could go, with entailment decided on every weak order."""
    for index, constraint in enumerate(lexset):
        others = LexSet(lexset.degree, lexset.constraints[:index] + lexset.constraints[index + 1 :])
        models = brute.solutions(others, brute.weak_orders(lexset.degree))
        for position, (a, b) in enumerate(constraint):
            last = position == len(constraint) - 1
            if all(values[a] <= values[b] if last else values[a] == values[b] for values in models):
                return True
            models = [values for values in models if values[a] == values[b]]
    return False


@pytest.mark.parametrize("n", range(1, 10))
@pytest.mark.parametrize("structure", [True, False])
def test_theorem_3_symmetric_groups_reduce_to_a_chain(n, structure):
    result = reduce_to_fixpoint(load(f"symmetric:{n}"), structure=structure)
    assert result.constraints == LexSet(n, [[(i, i + 1)] for i in range(n - 1)])


@pytest.mark.parametrize("n", range(1, 13))
def test_theorem_4_cyclic_groups_keep_i_pairs_of_rotation_i(n):
    expected = LexSet(n, [[(j, (j + i) % n) for j in range(i)] for i in range(1, n)])
    assert reduce(f"cyclic:{n}").constraints == expected
    assert reduce(f"cyclic:{n}", seed=n).constraints == expected


@pytest.mark.parametrize("seed", range(60))
def test_random_groups_keep_exactly_the_least_of_each_class(seed):
    rng = random.Random(seed)
    plain = brute.random_group(rng, rng.randint(2, 5))
    group = Group(plain.degree, plain.generators, significance=rng.sample(range(plain.degree), plain.degree))
    result = reduce(group)
    orders = brute.weak_orders(group.degree)
    assert brute.solutions(result.constraints, orders) == brute.class_leaders(group, orders)
    assert not rule_applies_by_brute_force(result.constraints)
    assert result.trace.start == leaders(group, rule1=True)
    assert result.trace.replay() == result.constraints


@settings(max_examples=300)
@given(st.lists(st.lists(st.tuples(st.integers(0, 3), st.integers(0, 3)), min_size=1, max_size=5), max_size=7))
def test_any_set_reduces_to_an_equivalent_reachable_fixpoint(constraints):
    source = LexSet(4, constraints)
    result = reduce(source)
    assert brute.solutions(result.constraints, brute.weak_orders(4)) == brute.solutions(source, brute.weak_orders(4))
    assert not rule_applies_by_brute_force(result.constraints)
    assert result.trace.replay() == result.constraints


@pytest.mark.parametrize(
    ("source", "domain"),
    [
        ("matrix:3x3", 3),
        ("graph:5", 2),
        ("board:3", 3),
        ("primitive:11,6", 2),
        ("transitive:8,37", 3),
        ("dihedral:9", 2),
    ],
)
def test_survivors_match_burnside(source, domain):
    group = load(source)
    assert len(brute.solutions(reduce(group).constraints, domain)) == brute.burnside(group, domain)


@pytest.mark.parametrize("library", ["transitive", "primitive"])
def test_library_groups_reach_a_fixpoint_by_checked_steps(library):
    for group in symreduce.library_groups(library, range(2, 9), max_order=400):
        result = reduce(group)
        assert result.trace.replay() == result.constraints, group
        assert Rewriter(result.constraints).steps() == [], group


@pytest.mark.parametrize(
    ("source", "size"),
    [("matrix:4x4", (267, 2190)), ("graph:6", (192, 1281)), ("graph:7", (1467, 14535)), ("primitive:12,2", (145, 654))],
)
def test_sizes_match_those_of_an_independent_program(source, size):
    constraints = reduce(source).constraints
    assert (len(constraints), constraints.pair_count) == size


@pytest.mark.parametrize("source", ["graph:7", "matrix:4x5", "primitive:16,12", "primitive:12,2"])
def test_the_thread_count_does_not_change_the_result(source):
    assert len({reduce(source, threads=threads).constraints.to_json() for threads in (1, 2, 5)}) == 1


def test_more_than_64_variables():
    # Spreading the variables over several words of the bit matrix must change nothing but their numbers.
    small, spread = load("graph:5"), [7 + 19 * point for point in range(10)]
    generators = [list(range(200)) for _ in small.generators]
    for wide, narrow in zip(generators, small.generators, strict=True):
        for point, image in enumerate(narrow):
            wide[spread[point]] = spread[image]
    expected = [[(spread[a], spread[b]) for a, b in constraint] for constraint in reduce(small).constraints]
    assert reduce(Group(200, generators)).constraints == LexSet(200, expected)
    assert reduce("cyclic:70").constraints.pair_count == 70 * 69 // 2


def test_a_set_keeps_what_is_known_about_it():
    source = LexSet(["a", "b"], [[(0, 1), (1, 0)]], domain=2, complete=False)
    assert reduce(source).constraints == LexSet(["a", "b"], [[(0, 1)]], domain=2, complete=False)


def test_too_many_elements_are_refused_with_the_alternatives():
    with pytest.raises(LimitError, match=r"out of reach.*--domain.*--budget"):
        reduce("matrix:10x10")


def test_a_result_on_course_to_be_too_large_is_refused(monkeypatch):
    monkeypatch.setattr(_reduce, "MAX_KEPT_CONSTRAINTS", 1000)
    with pytest.raises(LimitError, match="on course"):
        reduce("matrix:5x5")


def test_progress_is_reported_and_an_interrupt_stops_the_work():
    def interrupt(stage, done, total):
        assert (stage, total) == ("sifting group elements", 10_200_959)
        raise KeyboardInterrupt

    with pytest.raises(KeyboardInterrupt):
        reduce("primitive:23,5", progress=interrupt, threads=3)
