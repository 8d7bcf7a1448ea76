import random
from collections import Counter
from math import factorial, prod

import pytest
from signed_groups import (
    array,
    disguised,
    mirrored,
    negation,
    random_element,
    shifted,
    subsets,
    then,
    tournament,
    tuples,
    variable_count,
    wreath,
)
from sympy.combinatorics import Permutation, PermutationGroup

from symreduce import InputError, load
from symreduce._core import Deadline
from symreduce.symmetry import signed_generators
from symreduce.symmetry._factors import factors_of, structural_order
from symreduce.symmetry.structure import _folding, _recovery

KNOWN = {
    "7 interchangeable variables": array(7),
    "rows and columns of a 5x4 matrix": array(4, 5),
    "rows and columns of an 11x9 matrix": array(9, 11),
    "rows and columns of a 6x2 matrix": array(2, 6),
    "the 3 axes of a 5x4x3 array": array(3, 4, 5),
    "9 vertices acting on their pairs": subsets(9, 2),
    "9 vertices acting on their pairs, and a negation of all": [*subsets(9, 2), negation(range(1, 37))],
    "8 vertices acting on their triples": subsets(8, 3),
    "8 vertices acting on their sets of 4": subsets(8, 4),
    "7 vertices acting on their ordered pairs": tuples(7, 2),
    "8 vertices acting on their ordered pairs": tournament(8),
    "3 interchangeable copies of 6 interchangeable rows of 2 variables": wreath(6, 3, 2),
    "9 interchangeable variables, and a negation of each": [*array(9), negation([1])],
    "rows and columns of a 7x5 matrix, and 5 independent negations": [*array(5, 7), negation(range(1, 8))],
    "3 independent negations among 4 variables": [negation([1, 2]), negation([2, 3]), negation([3, 4])],
}


def describe_factors(factors):
    """A line for each factor, with equal ones counted."""
    return [text if count == 1 else f"{count:,} times: {text}" for text, count in Counter(map(str, factors)).items()]


def by_sympy(generators, count):
    literals = [sign * variable for variable in range(1, count + 1) for sign in (1, -1)]
    return PermutationGroup([Permutation([literals.index(g.get(x, x)) for x in literals]) for g in generators or [{}]])


@pytest.mark.parametrize("text", KNOWN)
def test_structure_is_found_from_any_generators_names_and_signs(text):
    for generators in (KNOWN[text], *(disguised(KNOWN[text], random.Random(seed)) for seed in range(3))):
        assert describe_factors(factors_of(generators, Deadline())) == [text]


def test_mixed_generators_split_into_factors_with_their_orders():
    pentagon = [mirrored({1: 2, 2: 3, 3: 4, 4: 5, 5: 1})]
    generators = [*array(4, 5), *shifted(array(3), 20), *shifted(array(3), 23), *shifted(pentagon, 26)]
    factors = factors_of(disguised(generators, random.Random(1)), Deadline())
    sizes = [(len(factor.variables), by_sympy(factor.generators, 31).order()) for factor in factors]
    assert sizes == [(20, 2880), (5, 5), (3, 6), (3, 6)]
    assert describe_factors(factors)[1:] == ["a group on 5 variables", "2 times: 3 interchangeable variables"]


@pytest.mark.parametrize("seed", range(40))
def test_factors_generate_the_same_group(seed):
    rng = random.Random(seed)
    generators = []
    for start in (0, 6):
        own = rng.choice([array(2, 3), wreath(2, 3), wreath(3, 2), subsets(4, 2), tournament(4), []])
        own = [*own, *(random_element(rng.randint(2, 6), rng) for _ in range(rng.randint(not own, 1)))]
        generators += shifted(own, start)
    generators = disguised([*generators, negation([13])], rng)
    whole, factors = by_sympy(generators, 13), factors_of(generators, Deadline())
    parts = [by_sympy(factor.generators, 13) for factor in factors]
    assert all(part.is_subgroup(whole) for part in parts)
    assert all(factor.least_order <= part.order() for factor, part in zip(factors, parts, strict=True))
    assert prod(part.order() for part in parts) == whole.order() == structural_order(generators)
    moved = [variable for factor in factors for variable in factor.variables]
    assert len(moved) == len(set(moved))


def test_an_axis_holds_the_swaps_of_its_points():
    (axis,) = factors_of(disguised(subsets(7, 2), random.Random(0)), Deadline())[0].axes
    assert axis.size == 7 and by_sympy(axis.swaps, 21).order() == factorial(7)
    assert axis.swap(2, 4) == then(then(axis.swaps[2], axis.swaps[3]), axis.swaps[2])


def test_the_degree_has_no_limit():
    assert describe_factors(factors_of(array(1500, 3), Deadline())) == ["rows and columns of a 1500x3 matrix"]


def test_after_the_deadline_the_generators_are_left_as_they_are():
    (factor,) = factors_of(array(4, 5), Deadline(1e-9))
    assert not factor.axes and list(factor.others) == array(4, 5)


def test_more_than_two_values_are_refused():
    with pytest.raises(InputError, match="not Boolean"):
        signed_generators(load("cyclic:3", interchangeable=3))


@pytest.mark.parametrize("seed", range(6))
def test_folding_alike_orbits_keeps_the_group(seed, monkeypatch):
    monkeypatch.setattr(_recovery, "_FOLDED_LITERALS", 0)
    monkeypatch.setattr(_folding, "_LEAST_COPIES", 2)
    monkeypatch.setattr(_folding, "_HASH_ROUNDS", seed % 3)
    rng = random.Random(seed)
    actions = [array(4), subsets(4, 2), tournament(4), [random_element(4, rng) for _ in range(2)]]
    generators, count = [{}, {}], 0
    for action in rng.choices(actions, k=8):
        generators = [so_far | more for so_far, more in zip(generators, shifted(action, count), strict=True)]
        count = variable_count(generators)
    generators = disguised(generators, rng)
    found = [element for factor in factors_of(generators, Deadline()) for element in factor.generators]
    whole, recovered = by_sympy(generators, count), by_sympy(found, count)
    assert recovered.is_subgroup(whole) and recovered.order() == whole.order()
