"""The default break of a constraint model: fixings for partitions, and no long constraints where they cannot pay."""

import itertools
import random

import pytest
from ortools.sat.python import cp_model

import symreduce
from symreduce.planning import _tuning
from symreduce.systems.cpsat import _translation
from tests.solver_solutions import cpsat_solutions


def assignment(items, bins, seed, most):
    """Put each item into `most` bins at most. With 2, no two places of an item exclude each other."""
    model, rng = cp_model.CpModel(), random.Random(seed)
    x = [[model.new_bool_var(f"x[{i},{b}]") for b in range(bins)] for i in range(items)]
    sizes, spelling = rng.sample(range(2, 9 + items), items), rng.randrange(3)
    for row in x:
        if most > 1 or spelling == 0:
            model.add_linear_constraint(sum(row), rng.randint(0, 1), most)
        elif spelling == 1:
            model.add_exactly_one(row)
        else:
            for one, other in itertools.combinations(row, 2):
                model.add_implication(one, ~other)
    for column in zip(*x, strict=True):
        model.add(sum(size * each for size, each in zip(sizes, column, strict=True)) <= sum(sizes) * 2 // 3)
    return model, x


def classes_in(model, x):
    """Return for each solution the set of its columns, which says what it is up to the order of the bins."""
    width, found = len(x[0]), cpsat_solutions(model, [each for row in x for each in row])
    return [tuple(sorted(values[b::width] for b in range(width))) for values in map(tuple, found)]


@pytest.fixture(params=["terms", "bulk"])
def route(request, monkeypatch):
    if request.param == "bulk":
        monkeypatch.setattr(_translation, "BULK_VARIABLES", 0)
        monkeypatch.setattr(_tuning, "FEW_MOVES", 0)


@pytest.mark.usefixtures("route")
@pytest.mark.parametrize("is_large", [False, True])
@pytest.mark.parametrize("most", [1, 2])
@pytest.mark.parametrize("seed", range(5))
def test_every_class_keeps_a_solution(seed, most, is_large, monkeypatch):
    if is_large:
        monkeypatch.setattr(_tuning, "SEARCHABLE_VARIABLES", 0)
        monkeypatch.setattr(_tuning, "SEARCHABLE_IN_PARTITIONS", 0)
    model, x = assignment(5 - most, 4, seed, most)
    before = classes_in(model, x)
    posted = symreduce.break_symmetry(model, distinct=x)
    after = classes_in(model, x)
    assert set(after) == set(before) and len(after) < len(before)
    assert posted.complete != is_large and (len(after) == len(set(before)) or is_large)


@pytest.mark.usefixtures("route")
def test_the_heaviest_items_are_fixed_in_a_triangle():
    model, _ = assignment(9, 6, 1, 1)
    assert "rule out 15 values" in str(symreduce.break_symmetry(model))
    constraints = model.proto.constraints
    row = next(each.linear for each in constraints if "linear" in str(each) and len(each.linear.vars) == 9)
    heaviest = [index // 6 for _, index in sorted(zip(row.coeffs, row.vars, strict=True), reverse=True)]
    units = [~each.bool_or.literals[0] for each in constraints if str(each).count("literals") == 1]
    assert [sum(index // 6 == item for index in units) for item in heaviest] == [5, 4, 3, 2, 1, 0, 0, 0, 0]


def roster(workers, days):
    model = cp_model.CpModel()
    x = [[model.new_bool_var(f"x[{w},{d}]") for d in range(days)] for w in range(workers)]
    for d, column in enumerate(zip(*x, strict=True)):
        model.add(sum(column) >= 2 + d * d % (workers - 3))
    for row, d in itertools.product(x, range(days - 2)):
        model.add(sum(row[d : d + 3]) <= 2)
    return model, x


def test_a_large_roster_is_sorted_by_one_day_unless_the_search_follows_the_order():
    posted = symreduce.break_symmetry(roster(30, 27)[0])
    assert (posted.constraint_count, posted.new_variables, posted.complete) == (29, 0, False)
    assert symreduce.break_symmetry(roster(8, 9)[0]).complete
    model, x = roster(30, 28)
    model.add_decision_strategy([each for row in x for each in row], cp_model.CHOOSE_FIRST, cp_model.SELECT_MAX_VALUE)
    assert symreduce.break_symmetry(model).new_variables > 0


@pytest.mark.parametrize("is_function", [True, False])
def test_values_of_a_variable_that_others_determine_are_left_alone(is_function):
    model = cp_model.CpModel()
    word, letter = model.new_int_var(0, 3, "word"), model.new_int_var(0, 25, "letter")
    other = model.new_int_var(0, 9, "other")
    model.add_allowed_assignments([word, letter], [(0, 4), (1, 7), (2, 7), (3, 19), *[(3, 20)] * (not is_function)])
    model.add(2 * word + other <= 9)
    posted = symreduce.break_symmetry(model)
    assert (posted.constraint_count == 0) == is_function == ("others determine" in str(posted))
