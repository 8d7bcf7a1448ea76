"""Short cuts for large groups, against the general engine and against theory."""

import itertools
import random

import brute
import pytest

import symreduce
from symreduce import Group, LexSet, Rewriter, load, reduce, verify
from symreduce.reduction.rules._fixpoint import reduce_to_fixpoint
from symreduce.reduction.rules._structure import plan_for
from symreduce.symmetry._permutations import compose, conjugate


def side_by_side(*groups):
    generators, offset = [], 0
    for group in groups:
        generators += [[*range(offset), *(offset + image for image in images)] for images in group.generators]
        offset += group.degree
    return Group(offset, generators)


def wreath(inner, outer):
    size = inner.degree
    moves = [[block * size + rank for block in images for rank in range(size)] for images in outer.generators]
    return Group(size * outer.degree, [*side_by_side(*[inner] * outer.degree).generators, *moves])


def disguised(group, rng, shuffle_points):
    """The same group from tangled generators, optionally with its points renumbered."""
    generators = list(group.generators)
    for _ in range(30 * (len(generators) > 1)):
        changed, other = rng.sample(range(len(generators)), 2)
        generators[changed] = compose(generators[changed], generators[other])
    renumbering = rng.sample(range(group.degree), group.degree) if shuffle_points else range(group.degree)
    return Group(group.degree, [conjugate(generator, renumbering) for generator in generators])


def assert_agrees_with_the_general_engine(group):
    quick = reduce(group).constraints
    assert verify(quick, reduce_to_fixpoint(group, structure=False).constraints), group
    assert Rewriter(quick).steps() == []


SMALL = ["symmetric:2", "symmetric:3", "cyclic:3", "cyclic:4", "alternating:4", "dihedral:4", "(1,2)(3,4)"]


@pytest.mark.parametrize("seed", range(60))
def test_products_and_wreaths_agree_with_the_general_engine(seed):
    rng = random.Random(seed)
    inner, outer, extra = load(rng.choice(SMALL)), load(rng.choice(SMALL[:3])), load(rng.choice(SMALL))
    group = [wreath(inner, outer), side_by_side(inner, outer, extra), side_by_side(wreath(inner, load("(1,2)")), extra)]
    assert_agrees_with_the_general_engine(disguised(group[seed % 3], rng, shuffle_points=seed % 2))


def test_library_groups_agree_with_the_general_engine():
    for group in symreduce.library_groups("transitive", range(2, 13), max_order=3000):
        assert_agrees_with_the_general_engine(group)


@pytest.mark.parametrize("seed", range(150))
def test_random_groups_agree_with_the_general_engine(seed):
    assert_agrees_with_the_general_engine(brute.random_group(random.Random(seed), 7))


@pytest.mark.parametrize("n", range(3, 9))
def test_alternating_groups_reduce_to_what_the_general_engine_finds(n):
    group = load(f"alternating:{n}")
    assert reduce(group).constraints == reduce_to_fixpoint(group, structure=False).constraints


@pytest.mark.parametrize("shuffle_points", [False, True])
@pytest.mark.parametrize(
    ("build", "constraints", "pairs"),
    [
        (lambda: load("symmetric:100"), 99, 99),
        (lambda: load("alternating:30"), 29, 57),
        (lambda: side_by_side(*[load("symmetric:10")] * 10), 90, 90),
    ],
)
def test_huge_groups_are_recognised_from_any_generators(build, constraints, pairs, shuffle_points):
    result = reduce(disguised(build(), random.Random(1), shuffle_points)).constraints
    assert (len(result), result.pair_count) == (constraints, pairs)


def test_a_wreath_of_symmetric_groups_sorts_each_block_and_then_the_blocks():
    group = disguised(wreath(load("symmetric:5"), load("symmetric:5")), random.Random(1), shuffle_points=False)
    within = [[(point, point + 1)] for point in range(24) if point % 5 < 4]
    between = [[(point, point + 5) for point in range(start, start + 5)] for start in range(0, 20, 5)]
    assert plan_for(group).subgroups == []
    assert reduce(group).constraints == LexSet(25, within + between)


def test_a_wreath_with_scattered_blocks_visits_only_its_top_group():
    group = disguised(wreath(load("symmetric:5"), load("symmetric:5")), random.Random(2), shuffle_points=True)
    assert [subgroup.order for subgroup in plan_for(group).subgroups] == [120]


@pytest.mark.parametrize("seed", range(40))
def test_alldifferent_keeps_the_least_permutation_of_each_class(seed):
    rng = random.Random(seed)
    plain = brute.random_group(rng, 5)
    group = Group(5, plain.generators, significance=rng.sample(range(5), 5))
    distinct = list(itertools.permutations(range(5)))
    for source in (group, symreduce.leaders(group)):
        result = reduce(source, alldifferent=True).constraints
        assert len(result) == result.pair_count <= 4
        assert brute.solutions(result, distinct) == brute.class_leaders(group, distinct)
        with_ties, least = brute.solutions(result, 3), brute.class_leaders(group, 3)
        assert with_ties == least if result.complete else with_ties >= least


def test_alldifferent_takes_a_group_of_any_order():
    result = reduce("matrix:20x20", alldifferent=True)
    assert len(result.constraints) == 399
    assert result.to_dict()["alldifferent"] and not result.constraints.complete


def test_the_largest_symmetric_group_needs_no_engine():
    assert [each.pairs for each in reduce("symmetric:4096").constraints] == [((i, i + 1),) for i in range(4095)]
