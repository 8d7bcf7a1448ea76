"""Symmetry breaking during search, against classes that are found by brute force."""

import random
from itertools import product

import pytest
from brute import burnside, random_group
from search_oracle import model_with, orbit

import symreduce
from symreduce import InputError, LimitError
from symreduce.search import (
    Model,
    pair_symmetries,
    problem,
    solutions,
    solve,
    value_symmetries,
    variable_symmetries,
)

BRANCHINGS = ["input-order", "smallest-domain", "minmin"]
FORMS = pytest.mark.parametrize("decomposed", [False, True], ids=["global", "decomposed"])


def count(model, **options):
    return solve(model, goal="all", **options).solutions


def symmetric_instance(rng):
    """Domains, symmetries, and a maker of models whose random binary constraints the symmetries preserve."""
    size, values = rng.randint(3, 5), rng.choice([[0, 1], [0, 1, 2], [-3, 0, 70]])
    symmetries = variable_symmetries(random_group(rng, size))
    if rng.random() < 0.5:
        symmetries += value_symmetries(random_group(rng, len(values)), values)
    if rng.random() < 0.3:  # a different renaming of the values for each variable
        renamings = [dict(zip(values, rng.sample(values, len(values)), strict=True)) for _ in range(size)]
        symmetries = [*symmetries[:1], lambda i, value: (i, renamings[i][value])]
    banned = set()
    frontier = {tuple((i, rng.choice(values)) for i in rng.sample(range(size), 2)) for _ in range(rng.randint(0, 1))}
    while frontier:
        banned |= frontier
        frontier = {tuple(g(*pair) for pair in pairs) for pairs in frontier for g in symmetries} - banned

    def make(method=None, decomposed=False):
        model, x = model_with([values] * size)
        for (i, a), (j, b) in banned:
            model.table([x[i], x[j]], [row for row in product(values, repeat=2) if row != (a, b)])
        if method:
            model.break_during_search(x, symmetries, method=method, decomposed=decomposed)
        return model

    return symmetries, make


def class_numbers(everything, symmetries):
    numbers = {}
    for solution in everything:
        if solution not in numbers:
            numbers |= dict.fromkeys(orbit(solution, symmetries), solution)
    assert set(numbers) == set(everything)
    return numbers


def test_every_method_keeps_each_class_and_sbds_keeps_one():
    rng = random.Random(0)
    for _ in range(20):
        symmetries, make = symmetric_instance(rng)
        class_of = class_numbers(list(solutions(make())), symmetries)
        for method, decomposed in product(["sbds", "parsbds", "resbds", "lresbds"], [False, True]):
            model = make(method, decomposed)
            for branching, value_order in product(BRANCHINGS, ["min", "max"]):
                found = [class_of[each] for each in solutions(model, branching=branching, value_order=value_order)]
                assert set(found) == set(class_of.values())
                assert method != "sbds" or len(found) == len(set(found))


@FORMS
def test_partial_methods_keep_each_class_of_queens(decomposed):
    class_of = class_numbers(list(solutions(problem("queens:8"))), pair_symmetries("board:8", range(8)))
    for method, branching in product(["parsbds", "resbds", "lresbds"], BRANCHINGS):
        model = problem("queens:8", method=method, decomposed=decomposed)
        assert len({class_of[each] for each in solutions(model, branching=branching)}) == 12


@FORMS
@pytest.mark.parametrize(("n", "classes"), [(8, 12), (9, 46), (10, 92), (11, 341), (12, 1787)])
def test_queens_up_to_symmetry(n, classes, decomposed):
    assert count(problem(f"queens:{n}", method="sbds", decomposed=decomposed)) == classes


@FORMS
@pytest.mark.parametrize(
    ("source", "values"), [("matrix:3x4", 2), ("graph:5", 3), ("board:3", 3), ("dihedral:7", 4), ("transitive:6,6", 3)]
)
def test_sbds_leaves_burnsides_count(source, values, decomposed):
    group, model = symreduce.load(source), Model()
    model.break_during_search(
        model.variables(group.degree, range(values)), variable_symmetries(source), decomposed=decomposed
    )
    assert {count(model, branching=branching) for branching in BRANCHINGS} == {burnside(group, values)}


@FORMS
def test_theorem_3_on_random_models(decomposed):
    rng = random.Random(3)
    for _ in range(100):
        _, make = symmetric_instance(rng)
        full, light, partial = (make(method, decomposed) for method in ("resbds", "lresbds", "parsbds"))
        assert set(solutions(full)) <= set(solutions(light)) <= set(solutions(partial))
        assert solve(full, goal="all").nodes <= solve(light, goal="all").nodes


@pytest.mark.parametrize("name", ["queens:9", "graceful:3,2", "bibd:7,14,6,3,2", "covering:2,3,3,10"])
def test_theorem_3_on_the_papers_problems(name):
    full, light = (problem(name, method=method) for method in ("resbds", "lresbds"))
    assert set(solutions(full)) <= set(solutions(light))
    assert solve(full, goal="all").nodes <= solve(light, goal="all").nodes


def test_theorem_3_is_strict_in_nodes():
    full, light = (solve(problem("covering:2,3,3,10", method=m), goal="all") for m in ("resbds-c", "lresbds-c"))
    assert full.solutions == light.solutions
    assert full.nodes < light.nodes


def test_the_global_constraint_fails_less_than_clauses():
    whole, clauses = (solve(problem("queens:12", method="sbds", decomposed=d), goal="all") for d in (False, True))
    assert whole.failures < clauses.failures


def test_the_optimum_survives():
    expected = solve(problem("eccld:3,3,2", optimize=True), goal="best").objective
    for method in ("sbds", "resbds", "lresbds-c"):
        assert solve(problem("eccld:3,3,2", method=method, optimize=True), goal="best").objective == expected


@pytest.mark.parametrize(
    ("symmetries", "cause"),
    [
        ([lambda i, v: (0, v)], r"symmetry 1 is not a bijection: it maps both \(0, 0\) and \(1, 0\) to \(0, 0\)"),
        (
            [lambda i, v: (i, v), lambda i, v: (i, v + 1)],
            r"symmetry 2 is not a bijection: it maps \(0, 1\) to \(0, 2\)",
        ),
        ([lambda i, v: (i - 1, v)], "not a bijection"),
        ([lambda i, v: i], "must return a"),
        ([lambda i, v: (i, 0.5)], "must be an integer"),
        (["cyclic:3"], "variable_symmetries"),
        (lambda variable, value: (variable, value), "must be a list"),
        (variable_symmetries("cyclic:2"), "permutes 2 variables"),
        (variable_symmetries("cyclic:4"), "not a bijection"),
        (pair_symmetries("board:2", range(2)), "no point for variable 2"),
    ],
)
def test_a_bad_symmetry_is_refused_with_the_cause(symmetries, cause):
    model = Model()
    with pytest.raises(InputError, match=cause):
        model.break_during_search(model.variables(3, range(2)), symmetries)


def test_static_and_dynamic_breaks_do_not_mix():
    leaders, symmetries = symreduce.leaders("cyclic:3"), variable_symmetries("cyclic:3")
    model, x = model_with([range(2)] * 3)
    model.post(leaders, x)
    with pytest.raises(InputError, match="can lose"):
        model.break_during_search(x, symmetries)
    model, x = model_with([range(2)] * 3)
    model.break_during_search(x, symmetries)
    with pytest.raises(InputError, match="can lose"):
        model.post(leaders, x)
    model.branch_on(x[:2])
    with pytest.raises(InputError, match="same variables"):
        solve(model)


def test_a_group_too_large_to_list_is_refused():
    with pytest.raises(LimitError, match="lresbds"):
        problem("bibd:7,35,15,3,5", method="sbds")


@pytest.mark.parametrize("branching", BRANCHINGS)
def test_variables_outside_the_symmetry_keep_their_solutions(branching):
    model, (other, *x) = model_with([range(2)] + [range(3)] * 3)
    model.linear([other, *x], at_most=5)
    model.break_during_search(x, variable_symmetries("symmetric:3"))
    found = sorted((s[other], *sorted(s[each] for each in x)) for s in solutions(model, branching=branching))
    assert found == sorted({(y, *sorted(v)) for y in range(2) for v in product(range(3), repeat=3) if y + sum(v) <= 5})
    model.branch_on(x)
    assert solve(model, goal="all").solutions == 9
