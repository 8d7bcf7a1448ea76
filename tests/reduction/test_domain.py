import random
from itertools import combinations, product

import pytest
from brute import burnside, class_leaders, holds, random_group, random_lexset, solutions, weak_orders

import symreduce
from symreduce import Group, InputError, LexSet, LimitError, leaders, load
from symreduce.reduction.complete import _candidates as _candidates
from symreduce.reduction.complete import _first_set as _complete
from symreduce.reduction.complete import _non_leaders
from symreduce.reduction.complete._reduce import reduce_for_domain


def count_solutions(lexset, values):
    """By backtracking, so that sets over many variables can be counted."""
    due = [[] for _ in range(lexset.degree)]
    for constraint in lexset:
        latest = [max(map(max, constraint.pairs[:length])) for length in range(1, len(constraint) + 1)]
        for variable, length in {variable: length for length, variable in enumerate(latest, 1)}.items():
            due[variable].append(constraint.pairs[:length])
    rows = [()]
    for prefixes in due:
        grown = ((*row, value) for row in rows for value in range(values))
        rows = [row for row in grown if all(holds(pairs, row) for pairs in prefixes)]
    return len(rows)


def shuffled_group(rng, degree):
    return Group(degree, random_group(rng, degree).generators, significance=rng.sample(range(degree), degree))


def assert_reduced(result, expected, allowed_anywhere, values):
    """Equivalent, sound for every domain, and no longer both without any one constraint or pair."""
    constraints, degree = [each.pairs for each in result.constraints], result.constraints.degree
    assert result.constraints.complete and result.constraints.domain == values
    assert solutions(result.constraints, values) == expected
    assert solutions(result.constraints, allowed_anywhere) == allowed_anywhere
    for index, pairs in enumerate(constraints):
        others = constraints[:index] + constraints[index + 1 :]
        assert solutions(LexSet(degree, others), values) != expected
        for position in range(len(pairs)):
            shorter = pairs[:position] + pairs[position + 1 :]
            is_sound = all(holds(shorter, row) for row in allowed_anywhere)
            assert not is_sound or solutions(LexSet(degree, [*others, shorter]), values) != expected


@pytest.fixture(params=["listing", "discovery", "sat"])
def route(request, monkeypatch):
    """Forces small cases down the routes that large ones take."""
    if request.param != "listing":
        monkeypatch.setattr(_complete, "MAX_LISTED_CLASSES", 0)
    if request.param == "sat":
        monkeypatch.setattr(_non_leaders, "_LISTED_BITS", 0)
        monkeypatch.setattr(_non_leaders, "_MIN_LISTED_ROWS", 2)


@pytest.mark.parametrize("seed", range(14))
def test_random_groups_in_any_order_of_significance(seed, route):
    rng = random.Random(seed)
    group, values = shuffled_group(rng, rng.randint(4, 5)), rng.randint(2, 3)
    result = reduce_for_domain(group, values, minimum=seed % 2 == 0)
    assert_reduced(result, class_leaders(group, values), class_leaders(group, weak_orders(group.degree)), values)


@pytest.mark.parametrize("seed", range(14))
def test_random_sets(seed, route):
    rng = random.Random(seed)
    source, values = random_lexset(rng, 5, 7, 4), rng.randint(1, 5 if seed % 4 == 0 else 3)
    result = reduce_for_domain(source, values, minimum=seed % 2 == 0)
    assert_reduced(result, solutions(source, values), solutions(source, weak_orders(5)), values)


@pytest.mark.parametrize("few_elements", [0, 1000])
@pytest.mark.parametrize("seed", range(6))
def test_groups_too_large_for_a_cover(seed, few_elements, monkeypatch):
    monkeypatch.setattr(_candidates, "_MAX_COVERED_ORDER", 0)
    monkeypatch.setattr(_complete, "_FEW_ELEMENTS", few_elements)
    group = shuffled_group(random.Random(seed), 5)
    assert_reduced(reduce_for_domain(group, 2), class_leaders(group, 2), class_leaders(group, weak_orders(5)), 2)


@pytest.mark.parametrize("source", ["graph:4", "matrix:2x3", "dihedral:6", "transitive:6,6"])
def test_named_groups(source):
    group = load(source)
    assert_reduced(reduce_for_domain(group, 2), class_leaders(group, 2), class_leaders(group, weak_orders(6)), 2)


@pytest.mark.parametrize("source", ["symmetric:4", "alternating:4", "dihedral:6", "cyclic:7", "matrix:2x3", "graph:4"])
def test_minimum_agrees_with_trying_every_subset(source, route):
    full = leaders(source)
    rows = list(product(range(2), repeat=full.degree))
    rejected = {frozenset(row for row in rows if not holds(each.pairs, row)) for each in full}
    everything = frozenset().union(*rejected)
    subsets = (chosen for size in range(len(full) + 1) for chosen in combinations(rejected, size))
    fewest = next(len(chosen) for chosen in subsets if frozenset().union(*chosen) == everything)
    for loaded in (load(source), full):
        result = reduce_for_domain(loaded, 2, minimum=True)
        assert (len(result.constraints), result.lower_bound, result.proved_minimum) == (fewest, fewest, True)


@pytest.mark.parametrize(
    ("source", "fewest"),
    [("graph:5", 6), ("graph:6", 13), ("graph:7", 35), ("matrix:3x3", 7), ("matrix:4x4", 20), ("matrix:4x5", 36)],
)
def test_known_boolean_minima(source, fewest):
    result = reduce_for_domain(load(source), 2, minimum=True)
    assert (len(result.constraints), result.lower_bound, result.proved_minimum) == (fewest, fewest, True)


def test_minimum_that_needs_the_exact_solver():
    result = reduce_for_domain(load("primitive:12,2"), 2, minimum=True)
    assert result.proved_minimum and len(result.constraints) == 6
    assert len(solutions(result.constraints, 2)) == load("primitive:12,2").count_classes(2)


@pytest.mark.parametrize(
    ("source", "values"),
    [("graph:6", 2), ("matrix:4x4", 2), ("matrix:3x3", 3), ("graph:5", 3), ("matrix:2x4", 4), ("dihedral:7", 4)],
)
def test_solutions_match_burnside(source, values):
    group = load(source)
    assert count_solutions(reduce_for_domain(group, values).constraints, values) == burnside(group, values)


def test_five_by_five_is_small_and_the_same_for_any_threads():
    one, two = (reduce_for_domain(load("matrix:5x5"), 2, threads=threads) for threads in (1, 2))
    assert one.lower_bound <= len(one.constraints) <= 93
    assert one.constraints.constraints == two.constraints.constraints


def test_a_huge_group_with_few_classes():
    wreath = load("(1,2,3,4,5), (1,2), (1,6)(2,7)(3,8)(4,9)(5,10), (6,11)(7,12)(8,13)(9,14)(10,15)")
    assert len(solutions(reduce_for_domain(wreath, 2).constraints, 2)) == 56  # three counts of ones, from 0 to 5


def test_a_huge_symmetric_group_gets_its_chain():
    chain = [[(point, point + 1)] for point in range(39)]
    assert reduce_for_domain(load("symmetric:40"), 4).constraints == LexSet(40, chain, domain=4)


def test_a_small_group_with_too_many_classes_to_list():
    group, rng = load("board:6"), random.Random(0)
    result = reduce_for_domain(group, 2)
    rows = set()
    for element in list(group.elements()) * 100:
        row = [rng.randrange(2) for _ in range(36)]
        for point in range(rng.randrange(36)):  # long ties reach the last pairs
            row[element[point]] = row[point]
        rows.add(tuple(row))
    assert solutions(result.constraints, rows) == class_leaders(group, rows)


def test_out_of_reach_points_to_a_budget():
    with pytest.raises(LimitError, match="--budget"):
        reduce_for_domain(load("matrix:10x10"), 2)


def test_as_many_values_as_variables_is_the_unbounded_problem():
    result = reduce_for_domain(load("matrix:2x3"), 10**9)
    assert result.constraints.domain == 10**9
    assert set(result.constraints) == set(symreduce.reduce("matrix:2x3").constraints)


def test_a_source_passes_on_its_own_limits():
    result = reduce_for_domain(LexSet(4, [[(0, 1)]], domain=2, complete=False), 3)
    assert (result.constraints.domain, result.constraints.complete) == (2, False)


@pytest.mark.parametrize("source", [Group(3, []), LexSet(3, []), LexSet(3, [[(1, 1)]])])
def test_nothing_to_break(source):
    result = reduce_for_domain(source, 2, minimum=True)
    assert (len(result.constraints), result.constraints.complete, result.proved_minimum) == (0, True, True)


def test_ctrl_c_at_any_point_leaves_a_sound_set_that_is_truthfully_labelled():
    group, reports = load("matrix:3x3"), []
    expected = class_leaders(group, 2)
    reduce_for_domain(group, 2, progress=lambda *report: reports.append(report))
    for stop in range(len(reports)):
        calls = iter(range(len(reports)))

        def interrupt(*_, calls=calls, stop=stop):
            if next(calls) == stop:
                raise KeyboardInterrupt

        result = reduce_for_domain(group, 2, progress=interrupt)
        left = solutions(result.constraints, 2)
        assert result.stopped_early and left >= expected
        assert left == expected or not result.constraints.complete


def test_time_limit():
    result = reduce_for_domain(load("graph:9"), 2, time_limit=0.05)
    assert result.stopped_early and not result.constraints.complete and result.lower_bound is None


@pytest.mark.parametrize("domain", [0, -1, 2.0, True, "2"])
def test_bad_domain(domain):
    with pytest.raises(InputError, match="domain size"):
        reduce_for_domain(load("cyclic:3"), domain)


@pytest.mark.parametrize(("source", "values"), [("cyclic:7", 7), ("cyclic:6", 9), ("dihedral:6", 6), ("graph:4", 6)])
def test_every_pair_is_needed_with_as_many_values_as_variables(source, values):
    result = reduce_for_domain(load(source), values).constraints
    assert symreduce.verify(source, result, solver="sat")
    for index, constraint in enumerate(result):
        for position in range(len(constraint)):
            forms = [each.pairs for each in result]
            forms[index] = constraint.pairs[:position] + constraint.pairs[position + 1 :]
            assert not symreduce.verify(source, LexSet(result.degree, forms), solver="sat")


def test_a_minimum_says_what_it_ranges_over(cli):
    outcome = cli("reduce", "dihedral:5", "--domain", 2, "--minimum")
    assert "lower bound: 4 constraints, for subsets of the source's own constraints" in outcome.stderr
    assert "minimum: proved among subsets of the source's own constraints" in outcome.stderr
    lengthened = symreduce.reduce("dihedral:5", domain=2, budget=3).constraints
    assert len(lengthened) == 3 and solutions(lengthened, 2) == class_leaders(load("dihedral:5"), 2)
    assert "among the fixpoints" in symreduce.reduce("dihedral:5", minimum=True).summary()


def test_a_bound_is_not_lowered_to_the_result():
    source = load("AAC <= EBB; BB <= DE; EBEC <= CCDD; EEBB <= EBBD")
    assert all(solutions(LexSet(5, subset), 2) != solutions(source, 2) for subset in combinations(source, 3))
    result = reduce_for_domain(source, 2, minimum=True)
    assert (len(result.constraints), result.lower_bound) == (3, 4)
    assert solutions(result.constraints, 2) == solutions(source, 2)
