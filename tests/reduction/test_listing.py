"""Listing leaders, completions and the terms of Burnside's sum, against plain Python."""

import random
from collections import Counter
from itertools import product

import pytest
from brute import elements, holds, random_group, random_lexset
from reduction.literal_groups import least_of_each_class, random_case

from symreduce import LimitError, load, reduce
from symreduce._core import Deadline
from symreduce._native._images import Assignments, Cover, Literals
from symreduce.reduction._terms import SourceTerms
from symreduce.reduction.complete import _non_leaders, _trim
from symreduce.reduction.complete._candidates import GroupCandidates
from symreduce.reduction.complete._fewest import BestSoFar
from symreduce.reduction.complete._first_set import find_complete
from symreduce.reduction.complete._tables import some_solutions


def rows_of(table):
    return [tuple(table.row(index)) for index in range(len(table))]


@pytest.mark.parametrize("source", ["matrix:3x4", "graph:6", "primitive:9,7", "tournament:6", "hypercube:3", "magma:3"])
def test_rows_are_judged_alike_together_and_one_by_one(source):
    candidates, rng = GroupCandidates(load(source)), random.Random(0)
    tree, sizes = candidates.tree, candidates.terms.sizes or [3] * candidates.degree
    rows = [[rng.randrange(size) for size in sizes] for _ in range(150)]
    if candidates.terms.sizes:  # the last variables have no value
        rows += [[*row[:stop], *sizes[stop:]] for row in rows if (stop := rng.randrange(len(row)))]
    rows += [tree.least(row)[0] for row in rows]
    expected = [tuple(row) for row in rows if tree.least(row)[0] == row]
    tables = [candidates.terms.table(4, *part) for part in (rows, *([row] for row in rows))]
    together, *alone = (rows_of(tree.split(table, 10**9, 1, None)[0]) for table in tables)
    assert together == [row for found in alone for row in found] == expected


@pytest.mark.parametrize("sizes", [[2, 2, 2], [3, 1, 2], [4, 3, 4]])
def test_padding_gives_a_missing_value_the_largest(sizes):
    rows = 5 * list(product(range(max(sizes) + 1), repeat=3))
    table = Assignments(3, max(sizes) + 1, Literals(sizes))
    for row in rows:
        table.append(row)
    expected = [tuple(min(value, size - 1) for value, size in zip(row, sizes, strict=True)) for row in rows]
    assert rows_of(table.padded(max(sizes))) == expected
    for values in (max(sizes) - 1, max(sizes) + 2):
        with pytest.raises(ValueError):
            table.padded(values)


def test_halving_keeps_each_row_about_half_of_the_time():
    rows = list(product(range(7), repeat=3))
    table = SourceTerms(3).table(7, *rows)
    kept = Counter(row for seed in range(100) for row in rows_of(table.halved(seed)))
    assert set(kept) == set(rows) and all(25 < count < 75 for count in kept.values())


@pytest.mark.parametrize("seed", range(10))
def test_only_the_completions_of_joining_rows_are_listed(seed):
    rng, terms, rows = random.Random(seed), SourceTerms(6), list(product(range(3), repeat=6))
    constraints = [each.pairs for each in random_lexset(rng, 6, 2, 3)]
    starts = {row[: rng.randint(1, 6)] for row in rng.sample(rows, 12)}
    joining = [
        terms.table(3, *([*start, *[2] * (6 - length)] for start in starts if len(start) == length))
        for length in range(1, 7)
    ]
    listed, is_whole = some_solutions(terms.table(3), terms.packed(constraints), 10**4, Deadline(), joining=joining)
    solutions = {row for row in rows if all(holds(pairs, row) for pairs in constraints)}
    assert is_whole
    assert set(rows_of(listed)) == {row for row in solutions if any(row[: len(start)] == start for start in starts)}


@pytest.mark.parametrize("seed", range(12))
def test_completions_that_are_too_many_to_list_are_left_to_the_solver(seed, monkeypatch):
    monkeypatch.setattr(_non_leaders, "_LISTED_BITS", 0)
    monkeypatch.setattr(_non_leaders, "_MIN_LISTED_ROWS", 2)
    monkeypatch.setattr(_non_leaders, "_ROWS_PER_LEADER", seed % 2)
    group, sizes, generators = random_case(random.Random(seed))
    result = reduce(group).constraints
    allowed = {row for row in product(*map(range, sizes)) if result.allows(row)}
    assert allowed == least_of_each_class(sizes, generators, group.significance)


@pytest.mark.parametrize("source", ["graph:6", "matrix:4x4"])
def test_the_result_does_not_depend_on_the_sampled_leaders(source, monkeypatch):
    expected = reduce(source, domain=2).constraints
    monkeypatch.setattr(_trim, "_SAMPLED_LEADERS", 1)
    assert reduce(source, domain=2).constraints == expected


@pytest.mark.parametrize("all_or_nothing", [False, True])
@pytest.mark.parametrize("lacking", [0, 5])
def test_a_table_taken_in_pieces_gives_the_same_cuts(all_or_nothing, lacking, monkeypatch):
    best = BestSoFar([])
    non_leaders = find_complete(GroupCandidates(load("graph:7")), 2, Deadline(), best)
    constraints = best.constraints[lacking:]
    expected, _ = non_leaders.cut(constraints, all_or_nothing=all_or_nothing)
    monkeypatch.setattr(_non_leaders, "_TESTS_AT_ONCE", 100)
    monkeypatch.setattr(_non_leaders, "_TELLING_ROWS_AT_ONCE", 7)
    kept, witnesses = non_leaders.cut(constraints, all_or_nothing=all_or_nothing)
    assert kept == expected
    assert [[pairs for pairs in kept if not holds(pairs, row)] for row in witnesses] == [[pairs] for pairs in kept]


@pytest.mark.parametrize("seed", range(10))
def test_the_census_has_the_cycle_lengths_of_every_element(seed):
    def lengths(element):
        orbits = [{point} for point in element]
        for _ in element:
            orbits = [orbit | {element[point] for point in orbit} for orbit in orbits]
        return tuple(sorted(map(len, set(map(frozenset, orbits)))))

    group = random_group(random.Random(seed), 5)
    census = GroupCandidates(group).tree.census()
    assert {tuple(kind): count for kind, count in census} == Counter(map(lengths, elements(group)))


def test_tournaments_are_counted_up_to_the_limit():
    assert [load(f"tournament:{size}").count_classes(2) for size in (7, 8, 9)] == [456, 6880, 191536]
    with pytest.raises(LimitError, match="visits all"):
        load("tournament:11").count_classes(2)


def test_a_cover_keeps_the_preferred_one_of_columns_in_the_same_rows():
    cover = Cover()
    for row in ([1, 2, 3, 2, 1], [4, 3, 2], [2**60, 5, 2**60]):
        cover.add_row(row)
    assert cover.entries == 8
    assert sorted(cover.kernel([3, 5, 99], 10**6).forced) == [3, 5]
    assert sorted(cover.kernel([], 10**6).forced) == [2, 2**60]
