"""The native tables, image search and set cover, against plain Python."""

import random
from itertools import combinations, product

import pytest
from brute import elements, holds, random_group, random_lexset

from symreduce import load
from symreduce._native._images import Assignments, Constraints, CosetTree, Cover, Elements
from symreduce.breaks._leaders import leader
from symreduce.symmetry._group import stabiliser_chain


def table_of(rows, degree, values):
    table = Assignments(degree, values)
    for row in rows:
        table.append(row)
    return table


def rows_of(table):
    return [tuple(table.row(index)) for index in range(len(table))]


def random_rows(rng, count, degree, values):
    return [tuple(rng.randrange(values) for _ in range(degree)) for _ in range(count)]


@pytest.mark.parametrize("values", [1, 2, 3, 4, 7, 300])
def test_tables_filter_slice_and_join_like_lists(values):
    rng = random.Random(values)
    rows = random_rows(rng, 700, 6, values)
    table = table_of(rows, 6, values)
    for _ in range(10):
        constraints = [each.pairs for each in random_lexset(rng, 6, 3, 4)]
        packed = Constraints(6, constraints)
        allowed, rejected = table.split(packed)
        assert rows_of(allowed) == [row for row in rows if all(holds(pairs, row) for pairs in constraints)]
        assert table.violated_somewhere(packed) == [not all(holds(c, row) for row in rows) for c in constraints]
        assert packed.violated_by(rows[0]) == [i for i, pairs in enumerate(constraints) if not holds(pairs, rows[0])]
        allowed.extend(rejected)
        assert sorted(rows_of(allowed)) == sorted(rows)
        start, stop = rng.randrange(800), rng.randrange(800)
        assert rows_of(table.slice(start, stop)) == rows[start:stop]
    assert sorted(rows_of(table.sample(1400, 1))) == sorted(2 * rows)
    table.extend(table)
    assert rows_of(table) == 2 * rows


@pytest.mark.parametrize("seed", range(10))
def test_shortest_prefixes_reject_the_same_rows_and_need_their_last_pairs(seed):
    rng = random.Random(seed)
    rows = random_rows(rng, 300, 6, 3)
    constraints = [each.pairs for each in random_lexset(rng, 6, 9, 5)]
    cuts = table_of(rows, 6, 3).shortest_prefixes(Constraints(6, constraints), False)
    cut = [pairs[:length] for pairs, (length, _) in zip(constraints, cuts, strict=True)]
    assert all(all(holds(c, row) for c in cut) == all(holds(c, row) for c in constraints) for row in rows)
    for index, (length, witness) in enumerate(cuts):
        if length:
            assert [i for i, pairs in enumerate(cut) if not holds(pairs, rows[witness])] == [index]
            assert holds(cut[index][:-1], rows[witness])


def test_wandering_spreads_evenly_over_the_solutions():
    constraints = [[(0, 1), (2, 3)], [(1, 2)]]
    solutions = [row for row in product(range(3), repeat=4) if all(holds(pairs, row) for pairs in constraints)]
    table = table_of([(2, 2, 2, 2)], 4, 3).sample(400 * len(solutions), 0)
    table.wander(Constraints(4, constraints), 60, 0)
    rows = rows_of(table)
    assert set(rows) == set(solutions)
    assert all(320 < rows.count(solution) < 480 for solution in solutions)


@pytest.mark.parametrize("seed", range(40))
def test_image_search_agrees_with_trying_every_element(seed):
    rng = random.Random(seed)
    group = random_group(rng, rng.randint(2, 7)) if seed > 2 else load(["matrix:3x4", "graph:5", "primitive:9,2"][seed])
    listed, tree = elements(group), CosetTree(stabiliser_chain(group))
    assert sorted(tuple(tree.element(number)) for number in range(group.order)) == listed
    rows = random_rows(rng, 6, group.degree, rng.randint(2, 3))
    rows += [min(tuple(row[point] for point in element) for element in listed) for row in rows]
    improving = {row: {g for g in listed if tuple(row[point] for point in g) < row} for row in rows}
    leaders, _ = tree.split(table_of(rows, group.degree, 3), 10**9, 2, None)
    assert rows_of(leaders) == [row for row in rows if not improving[row]]
    for row, expected in improving.items():
        found = set(map(tuple, tree.improving(row, 5, 10**9)))
        assert found <= expected and bool(found) == bool(expected)
        if expected:
            cover = Cover()
            assert not cover.add_improving(tree, row, len(expected) - 1)
            assert cover.add_improving(tree, row, group.order)
            assert cover.entries == len(expected)
            assert tuple(tree.element(cover.kernel([], 0).forced[0])) in expected


def test_elements_stand_for_their_lex_leaders_after_rule_1():
    listed = elements(load("symmetric:5"))
    packed = Elements(5, listed)
    assert [tuple(packed.pairs(index)) for index in range(120)] == [leader(element).pairs for element in listed]


@pytest.mark.parametrize("seed", range(40))
def test_cover_bounds_enclose_the_true_minimum(seed):
    rng = random.Random(seed)
    rows = [rng.sample(range(11), rng.randint(1 if seed % 4 == 0 else 2, 4)) for _ in range(rng.randint(1, 30))]

    def fewest(rows):
        sets = (set(chosen) for size in range(12) for chosen in combinations(range(11), size))
        return next(len(chosen) for chosen in sets if all(chosen.intersection(row) for row in rows))

    cover = Cover()
    for row in rows:
        cover.add_row(row)
    kernel = cover.kernel(rng.sample(range(11), 3), 10**6)
    found = set(kernel.search([], 0, 10**5, seed))
    assert all(found.intersection(row) for row in rows)
    assert kernel.lower_bound(10**5) <= fewest(rows) == len(found) == len(kernel.forced) + fewest(kernel.rows())


def tree_of(source):
    return CosetTree(stabiliser_chain(load(source)))


@pytest.mark.parametrize(
    "call",
    [
        lambda: Assignments(3, 0),
        lambda: Assignments(10**6, 2),
        lambda: Assignments(3, 2).append([0, 1]),
        lambda: Assignments(3, 2).append([0, 1, 2]),
        lambda: Assignments(3, 2).row(0),
        lambda: Assignments(3, 2).fill(3, 0),
        lambda: Assignments(3, 2).extend(Assignments(4, 2)),
        lambda: Assignments(3, 2).satisfying(Constraints(4, [[(0, 3)]])),
        lambda: Assignments(3, 2).strongest(Constraints(3, [])),
        lambda: table_of([(0, 0)], 2, 2).sample(2**62, 0),
        lambda: Constraints(3, [[(0, 3)]]),
        lambda: Constraints(3, []).pairs(0),
        lambda: Constraints(3, []).violated_by([0]),
        lambda: Elements(3, [[0, 0, 1]]),
        lambda: tree_of("cyclic:3").element(3),
        lambda: tree_of("cyclic:3").number([1, 0, 2]),
        lambda: tree_of("symmetric:30").element(0),
        lambda: tree_of("cyclic:3").improving([0], 1, 1),
        lambda: tree_of("cyclic:3").split(table_of([(0, 0)], 2, 2), 1, 2, None),
        lambda: Cover().add_row([]),
    ],
)
def test_bad_arguments_raise(call):
    with pytest.raises((ValueError, IndexError)):
        call()
