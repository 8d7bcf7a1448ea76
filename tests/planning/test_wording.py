"""A group is told in the user's own names."""

import itertools
import warnings

import pytest
from random_models import cp_model

from symreduce import PartialSymmetryWarning, break_symmetry, classes, find_symmetry


def packing(name, weights=(3, 4, 5, 4, 6), bins=6):
    model = cp_model.CpModel()
    x = [[model.new_bool_var(name.format(i, b)) for b in range(bins)] for i in range(len(weights))]
    used = [model.new_bool_var(f"used[{b}]") for b in range(bins)]
    for row in x:
        model.add_exactly_one(row)
    for b in range(bins):
        model.add(sum(weight * row[b] for weight, row in zip(weights, x, strict=True)) <= 9 * used[b])
    model.minimize(sum(used))
    return model


@pytest.mark.parametrize("is_bulk", [False, True])
@pytest.mark.parametrize(
    ("name", "array", "bins", "items"),
    [
        ("x[{},{}]", "x", "indices", "indices"),
        ("x[{}][{}]", "x", "indices", "indices"),
        ("x_{}_{}", "x", "indices", "indices"),
        ("x[item{}, bin {}]", "x", "bins", "items"),
        ("put_item{}_box{}", "put_item*_box*", "boxes", "items"),
    ],
)
def test_bins_and_items_are_told_by_their_indices(name, array, bins, items, is_bulk, monkeypatch):
    if is_bulk:
        monkeypatch.setattr("symreduce.planning._tuning.FEW_MOVES", 0)
    assert break_symmetry(packing(name)).structure == (
        f"6 identical {bins}: the second index of {array}, and used",
        f"{items} 1 and 3 are identical: the first index of {array}",
    )


def test_sets_of_one_kind_share_a_line():
    lines = break_symmetry(packing("x[item{},{}]", [1, 1, 1, 2, 2, 3, 3, 4, 4, 5, 5], 3)).structure
    assert (
        lines[1]
        == "items 0, 1 and 2 are identical, as are 3 and 4; 5 and 6; those of 2 more sets: the first index of x"
    )


def roster(wishes=False, day_off=False, part_time=False):
    model, nurses, days = cp_model.CpModel(), range(5), range(3)
    works = {(n, d): model.new_bool_var(f"works[nurse {n},day {d}]") for n in nurses for d in days}
    for d in days:
        model.add(sum(works[n, d] for n in nurses) >= d + 1)
    for n in nurses:
        model.add(sum(works[n, d] for d in days) <= 2 - (part_time and n == 0))
    if day_off:
        model.add(works[3, 1] == 0)
    model.minimize(sum((1 + wishes * n * d) * x for (n, d), x in works.items()))
    return model


@pytest.mark.parametrize(
    ("change", "part"),
    [("wishes", "the objective"), ("day_off", "1 constraint on works[nurse 3,day 1]"), ("part_time", "constraint")],
)
def test_what_tells_almost_alike_things_apart_is_named(change, part):
    (note,) = (line for line in find_symmetry(roster(**{change: True})).report().splitlines() if "nurses (" in line)
    assert note.startswith("note: 5 nurses (the first index of works) are alike except in") and part in note
    assert "nurses (" not in find_symmetry(roster()).report()


def test_a_break_that_finds_nothing_says_why():
    assert str(break_symmetry(roster(wishes=True))).splitlines()[:2] == [
        "no symmetry was found, so nothing was added",
        "note: 5 nurses (the first index of works) are alike except in the objective",
    ]


@pytest.mark.parametrize("is_symmetric", [True, False])
def test_a_count_that_may_be_too_high_gets_a_warning(is_symmetric, monkeypatch):
    monkeypatch.setattr("symreduce.api._classes._LEAST_SECOND_LOOK", 30)
    monkeypatch.setattr("symreduce.api._guessing.guesses", lambda *_: ())
    model = cp_model.CpModel()
    x = [model.new_int_var(0, 3, f"x[{i}]") for i in range(4)]
    # An automaton reads its variables in order, though a sum modulo 3 does not depend on that.
    moves = [
        (state, value, (state + value if is_symmetric else state * state + value) % 3)
        for state in range(3)
        for value in range(4)
    ]
    model.add_automaton(x, 0, [0], moves)
    model.add(sum(x) + model.new_int_var(0, 1, "slack") <= 8)
    with warnings.catch_warnings(record=True, action="always") as seen:
        assert len(list(classes(model, x))) > 10
    messages = [str(each.message) for each in seen if each.category is PartialSymmetryWarning]
    assert len(messages) == is_symmetric and all("hidden in" in each for each in messages)


def test_names_without_indices_leave_the_shape():
    assert "6 interchangeable rows" in break_symmetry(packing("", (3, 4, 5))).structure[0]


def test_two_mirrors_of_a_board_are_no_interchangeable_values():
    model, squares = cp_model.CpModel(), list(itertools.product(range(3), range(4)))
    reach = [[n for n, (a, b) in enumerate(squares) if abs(a - r) * abs(b - c) == 2] for r, c in squares]
    moves = [model.new_int_var_from_domain(cp_model.Domain.from_values(own), f"to{n}") for n, own in enumerate(reach)]
    model.add_all_different(moves)
    posted = break_symmetry(model)
    assert posted.group.order >= 4 and "interchangeable values" not in str(posted) and "identical" not in str(posted)
