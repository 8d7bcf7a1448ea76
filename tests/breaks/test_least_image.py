import gc
import random
from itertools import combinations

import numpy as np
import pytest

from symreduce import Group, InputError, LimitError, load
from symreduce.breaks._least_image import _TREES, least_image
from symreduce.symmetry import relabelled


def image(group, row, element):
    if group.description.sizes is None:
        return tuple(row[point] for point in element)
    literals = [(variable, value) for variable, size in enumerate(group.description.sizes) for value in range(size)]
    held = {literals.index(literal) for literal in enumerate(row)}
    return tuple(literals[point][1] for point, source in enumerate(element) if source in held)


UNEQUAL = Group(3, [{(0, 0): (2, 1), (2, 1): (0, 0), (0, 1): (2, 0), (2, 0): (0, 1)}], domain=[2, 3, 2])


@pytest.mark.parametrize(
    "source", ["dihedral:7", "matrix:3x4", "graph:5", "tournament:5", "magma:4", "(1,-2,3)(4,-4)", UNEQUAL], ids=str
)
def test_the_least_image_is_first_in_the_order_of_significance(source):
    rng, group = random.Random(str(source)), load(source)
    for order in (range(group.degree), rng.sample(range(group.degree), group.degree)):
        group = relabelled(group, group.variables, order)
        for _ in range(4):
            row = [rng.randrange(size) for size in group.description.sizes or [3] * group.degree]
            images = {image(group, row, element) for element in group.elements()}
            found = least_image(group, row)
            assert found.values == min(images, key=lambda each: [each[point] for point in order])
            assert found.element in group and image(group, row, found.element) == found.values


def paley(prime):
    squares = {number * number % prime for number in range(1, prime)}
    return [int((b - a) % prime in squares) for a, b in combinations(range(prime), 2)]


def planes_of_the_cube():
    halves = [(normal, side) for normal in range(1, 8) for side in (0, 1)]
    return [int((corner & normal).bit_count() % 2 == side) for corner in range(8) for normal, side in halves]


def scattered(length, values, seed=0):
    return random.Random(seed).choices(range(values), k=length)


def wreath(size, blocks):
    """The permutations within blocks and of whole blocks."""
    count = size * blocks
    inner = [[1, 0], [*range(1, size), 0]]
    outer = [[*range(size, 2 * size), *range(size)], [(point + size) % count for point in range(count)]]
    return Group(count, inner + outer)


@pytest.mark.parametrize(
    ("source", "values", "row"),
    [
        ("graph:17", None, paley(17)),
        ("graph:24", None, [int(a // 3 == b // 3) for a, b in combinations(range(24), 2)]),
        ("graph:20", None, [int(b - a in (1, 19)) for a, b in combinations(range(20), 2)]),
        ("matrix:8x14", None, planes_of_the_cube()),
        ("matrix:30x2", None, scattered(60, 2)),
        ("matrix:2x30", None, scattered(60, 2)),
        ("matrix:4x9", 12, scattered(36, 12)),
        ("cyclic:30", 20, scattered(30, 20)),
        ("symmetric:30", 15, scattered(30, 15)),
        ("primitive:24,1", 10, scattered(24, 10)),
        ("magma:8", None, [(a + b) % 8 for a in range(8) for b in range(8)]),
        ("hypercube:6", None, scattered(64, 2)),
        (wreath(5, 10), None, scattered(50, 2)),
    ],
    ids=lambda each: str(each)[:14],
)
def test_groups_too_large_to_list_give_one_image_for_a_class(source, values, row):
    rng, group = random.Random(1), load(source, interchangeable=values)
    least = least_image(group, row, time_limit=20).values
    for _ in range(3):
        for element in rng.choices(group.generators, k=40):
            row = image(group, row, element)
            assert least <= row
        found = least_image(group, row, time_limit=20)
        assert found.values == least == image(group, row, found.element) and found.element in group


def test_structure_gives_answers_that_sorting_confirms():
    row = scattered(60, 3)
    blocks = sorted(sorted(row[start : start + 5]) for start in range(0, 60, 5))
    assert list(least_image(wreath(5, 12), row).values) == [value for block in blocks for value in block]
    row = scattered(40, 12)
    counts = sorted(map(row.count, range(12)), reverse=True)
    expected = [value for value, count in enumerate(counts) for _ in range(count)]
    assert list(least_image(load("symmetric:40", interchangeable=12), row).values) == expected


def test_assignments_as_users_hold_them():
    assert least_image("cyclic:3", ["b", "c", "a"]).values == ("a", "b", "c")
    assert least_image("cyclic:3", {"x3": -1.5, "x1": 10**30, "x2": 2}).values == (-1.5, 10**30, 2)
    assert least_image("matrix:2x2", np.array([[1, 0], [1, 1]])).values == (0, 1, 1, 1)
    assert least_image("(1,-1)", [True]).values == (0,)
    assert least_image(Group(0, []), []) == ((), ())


@pytest.mark.parametrize(
    ("source", "assignment", "cause"),
    [
        ("cyclic:3", [0, 1], "3 variables, but 2"),
        ("cyclic:3", {"x1": 0, "x2": 0}, "no value for 'x3'"),
        ("cyclic:3", [0, "a", None], "cannot be put in order"),
        ("cyclic:3", [0, float("nan"), 1], "cannot be put in order"),
        ("cyclic:3", "abc", "must be a list"),
        ("matrix:2x3", [[0, 1], [1, 0], [1, 1]], "Transpose"),
        ("tournament:3", [0, 2, 1], "2 values"),
        ("A <= B", [0, 1], "needs a group"),
    ],
)
def test_an_assignment_that_does_not_fit_is_refused(source, assignment, cause):
    with pytest.raises(InputError, match=cause):
        least_image(source, assignment)


def test_a_hard_search_stops_at_the_time_limit_and_on_ctrl_c():
    def interrupt(stage, done, total):
        raise KeyboardInterrupt

    # Every order of the columns ties on the first row, and few are automorphisms.
    rng, group = random.Random(3), load("matrix:3x16", interchangeable=16)
    rows = [rng.sample(range(16), 16) for _ in range(3)]
    with pytest.raises(LimitError, match="time limit"):
        least_image(group, rows, time_limit=0.05)
    with pytest.raises(KeyboardInterrupt):
        least_image(group, rows, progress=interrupt)


def test_the_tree_goes_with_its_group():
    group = load("cyclic:11")
    least_image(group, [0] * 11)
    assert group in _TREES
    del group
    gc.collect()
    assert load("cyclic:11") not in _TREES
