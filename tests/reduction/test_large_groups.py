"""The engine's short cuts through a group, against its pass over listed constraints and against least images."""

import random

import pytest

import symreduce
from symreduce import Group, LexSet, Rewriter, leaders, load, reduce, verify
from symreduce.reduction.rules._fixpoint import reduce_to_fixpoint
from symreduce.symmetry._permutations import conjugate


def scattered(group, degree, rng, *, keep_order=False):
    """The group on some of `degree` points, and those points."""
    points = rng.sample(range(degree), group.degree)
    points = sorted(points) if keep_order else points
    renumbering = points + sorted(set(range(degree)) - set(points))
    padded = [(*generator, *range(group.degree, degree)) for generator in group.generators]
    return Group(degree, [conjugate(generator, renumbering) for generator in padded]), points


def by_engine(group, threads=1):
    return reduce_to_fixpoint(group, threads=threads, structure=False).constraints


GROUPS = list(symreduce.library_groups("transitive", range(6, 13), max_order=8000))


@pytest.mark.parametrize("seed", range(16))
def test_passing_over_cosets_loses_no_constraint(seed):
    rng = random.Random(seed)
    plain = rng.choice([group for group in GROUPS if group.order > 700])
    group, _ = scattered(plain, plain.degree, rng)
    result = by_engine(group, threads=1 + seed % 3)
    assert verify(result, leaders(group, rule1=True))
    assert Rewriter(result).steps() == []


@pytest.mark.parametrize("degree", [32, 33, 64, 65, 130])
@pytest.mark.parametrize("source", ["graph:6", "primitive:12,2", "transitive:10,40"])
def test_each_width_of_closure_gives_the_same_result(source, degree):
    group = load(source)
    spread, points = scattered(group, degree, random.Random(degree), keep_order=True)
    expected = [[(points[a], points[b]) for a, b in constraint] for constraint in by_engine(group)]
    assert by_engine(spread) == LexSet(degree, expected)


@pytest.mark.parametrize("source", ["alternating:12", "symmetric:12"])
def test_the_engine_passes_over_hundreds_of_millions_of_elements(source):
    assert by_engine(load(source), threads=2) == reduce(source).constraints


def test_the_fixpoint_of_m22_allows_exactly_the_least_images():
    group, rng = load("primitive:22,1"), random.Random(0)
    result = reduce(group).constraints
    assert (len(result), result.pair_count) == (6800, 61652)
    for _ in range(60):
        values = [rng.choice([0] * rng.randint(1, 4) + [1, 2]) for _ in range(22)]
        least = list(symreduce.least_image(group, values)[0])
        assert result.allows(least)
        # A swap of late variables gives an assignment that only a long constraint can refuse.
        a, b = rng.sample(range(8, 22), 2)
        least[a], least[b] = least[b], least[a]
        assert result.allows(least) == (list(symreduce.least_image(group, least)[0]) == least)


@pytest.mark.parametrize("source", ["graph:11", "matrix:7x7"])
def test_a_fixpoint_that_grows_with_the_order_is_refused_early(source):
    reports = []
    with pytest.raises(symreduce.LimitError, match="on course"):
        reduce(source, progress=lambda stage, done, total: reports.append(done))
    assert max(reports, default=0) < 100_000
