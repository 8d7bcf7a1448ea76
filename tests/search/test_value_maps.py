"""Value maps in the search: static breaks against `allows`, and dynamic ones against the classes."""

import itertools
import random

import pytest
from mapped_breaks import allowed, classes_of, random_mapped_break, random_mapped_group

from symreduce import InputError, leaders, load
from symreduce.breaks._orderings import ALL_ORDERINGS
from symreduce.search import Model, problem, propagate, solutions, solve, solve_with_cpsat, variable_symmetries

SCALES = [(0, 1, 2, 3), (1, 2, 3, 4), (-2, 0, 1, 5)]


def model_over(sizes, scale=SCALES[0]):
    model = Model()
    return model, [model.variable(scale[:size]) for size in sizes]


@pytest.mark.parametrize("ordering", [*ALL_ORDERINGS, None])
def test_a_posted_break_leaves_what_it_allows(ordering):
    for seed in range(45):
        constraints, scale = random_mapped_break(seed, ordering), SCALES[seed % 3]
        model, variables = model_over(constraints.description.sizes, scale)
        model.post(constraints, variables)
        found = solutions(model, branching=["input-order", "smallest-domain"][seed % 2])
        assert sorted(found) == [tuple(scale[value] for value in each) for each in allowed(constraints)], constraints


def test_one_variable_at_several_points():
    for seed in range(40):
        constraints = random_mapped_break(seed, "renaming" if seed % 2 else None, uniform=True)
        points = random.Random(seed).choices(range(3), k=constraints.degree)
        model, variables = model_over([constraints.domain] * 3)
        model.post(constraints, [variables[point] for point in points])
        everything = itertools.product(range(constraints.domain), repeat=3)
        assert list(solutions(model)) == [each for each in everything if constraints.allows([each[p] for p in points])]


def test_cpsat_counts_the_same():
    pytest.importorskip("ortools")
    for seed in range(24):
        constraints = random_mapped_break(seed, "renaming" if seed % 2 else None)
        model, variables = model_over(constraints.description.sizes, SCALES[seed % 3])
        model.post(constraints, variables)
        assert solve_with_cpsat(model, goal="all").solutions == len(allowed(constraints)), constraints


def test_views_propagate_and_stay_out_of_the_results():
    model, variables = model_over([2, 2], (5, 7))
    model.post("A <= ~B", variables)
    model.linear(variables[:1], equal=7)
    later = model.variable([9])
    assert propagate(model) == [[7], [5], [9]]
    assert solve(model).solution == (7, 5, 9)
    assert solve(model).solution[later] == 9


@pytest.mark.parametrize(
    ("source", "interchangeable", "classes"),
    [("tournament:5", None, 12), ("magma:2", None, 10), ("magma:3", None, 3330), ("hypercube:3", 2, 14)],
)
@pytest.mark.parametrize("scale", SCALES)
def test_sbds_leaves_the_known_classes(source, interchangeable, classes, scale):
    group = load(source, interchangeable=interchangeable)
    for symmetries in (group, variable_symmetries(group), *([] if interchangeable else [source])):
        model, variables = model_over(group.description.sizes, scale)
        model.break_during_search(variables, symmetries)
        assert solve(model, goal="all").solutions == classes


@pytest.mark.parametrize("method", ["sbds", "parsbds", "resbds", "lresbds"])
def test_random_groups_on_literals_keep_every_class(method):
    for seed in range(40):
        group, scale = random_mapped_group(seed), SCALES[seed % 3]
        model, variables = model_over(group.description.sizes, scale)
        model.break_during_search(variables, group, method=method)
        classes = classes_of(group)
        found = [classes[tuple(map(scale.index, each))] for each in solutions(model, value_order="max")]
        assert set(found) == set(classes.values())
        assert method != "sbds" or len(found) == len(set(found))


def test_a_group_takes_nested_variables_in_its_shape():
    model = Model()
    rows = [model.variables(3, range(2)) for _ in range(2)]
    with pytest.raises(InputError, match="matrix:3x2"):
        model.break_during_search(rows, "matrix:3x2")
    model.break_during_search(rows, "matrix:2x3")
    assert solve(model, goal="all").solutions == 13


def test_other_numbers_of_values_or_variables_are_refused():
    model, variables = model_over([3] * 4)
    for symmetries in ("magma:2", variable_symmetries("magma:2")):
        with pytest.raises(InputError, match=r"exactly 2 values .* has 3"):
            model.break_during_search(variables, symmetries)
    with pytest.raises(InputError, match=r"exactly 2 values .* has 3"):
        model.post(leaders("magma:2"), variables)
    with pytest.raises(InputError, match="on 9 variables, but 4 were given"):
        model.break_during_search(variables, variable_symmetries("magma:3"))


def test_no_break_takes_no_ordering():
    with pytest.raises(InputError, match="none orders nothing"):
        problem("free:2,2,2", ordering="reflex")
