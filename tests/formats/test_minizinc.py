import random

import pytest
from brute import burnside, class_leaders, random_lexset
from solver_solutions import KINDS, allowed, in_minizinc, random_break, random_variables, run_minizinc

import symreduce
from symreduce import LexSet, leaders, load
from symreduce.schemes import build
from symreduce.schemes._leaders import leader_break


@pytest.fixture(autouse=True)
def minizinc(external_tool):
    external_tool("minizinc")


def count(done):
    assert done.returncode == 0, done.stderr
    return done.stdout.count("----------")


@pytest.mark.parametrize(("source", "domain"), [("cyclic:4", 5), ("transitive:6,6", 3), ("matrix:3x3", 2)])
def test_burnsides_count(tmp_path, source, domain):
    group = load(source)
    found = in_minizinc(tmp_path, leaders(group), [range(domain)] * group.degree, range(group.degree))
    assert len(found) == burnside(group, domain)
    assert set(found) == class_leaders(group, domain)


@pytest.mark.parametrize("kind", [*KINDS, "lexset"])
def test_every_ordering_means_what_allows_says(tmp_path, kind):
    rng = random.Random(kind)
    for _ in range(3):
        constraints = random_lexset(rng, 5, 4, 4) if kind == "lexset" else random_break(rng, 5, kind)
        variables = random_variables(rng, 5)
        assert in_minizinc(tmp_path, constraints, *variables) == allowed(constraints, *variables), constraints


@pytest.mark.parametrize("ordering", ["reflex", "gray"])
def test_other_leaders_leave_burnsides_count(tmp_path, ordering):
    found = in_minizinc(tmp_path, leader_break("dihedral:5", ordering=ordering), [range(3)] * 5, range(5))
    assert len(found) == burnside(load("dihedral:5"), 3)


@pytest.mark.parametrize(
    "declaration",
    [
        "array[-2..3] of var 0..1: x",
        "enum Cell = {P, Q, R, S, T, U}; array[Cell] of var bool: x",
        "array[0..1, 5..7] of var 3..4: x",
        "enum Colour = {Red, Blue}; int: y = 1; array[1..2, 1..3] of var Colour: x",
    ],
)
def test_any_index_set(tmp_path, declaration):
    assert count(run_minizinc(tmp_path, leaders("matrix:2x3"), f"{declaration}; constraint symreduce_break(x);")) == 13


def test_the_predicate_can_be_negated(tmp_path):
    model = "array[1..6] of var 0..1: x; constraint not symreduce_break(x);"
    assert count(run_minizinc(tmp_path, leaders("matrix:2x3"), model)) == 64 - 13


def test_a_wrong_length_is_an_error(tmp_path):
    done = run_minizinc(tmp_path, leaders("cyclic:3"), "array[1..4] of var 0..1: x; constraint symreduce_break(x);")
    assert done.returncode != 0
    assert "needs 3 variables, not 4" in done.stderr


def test_an_empty_set_and_awkward_names(tmp_path):
    names = ["a\nconstraint false;", "*/ constraint false; /*", "é\r\\(1)"]
    model = "array[1..3] of var 0..1: x; constraint symreduce_break(x);"
    assert count(run_minizinc(tmp_path, LexSet(names, []), model)) == 8
    assert count(run_minizinc(tmp_path, LexSet(names, [[(0, 1), (2, 2), (2, 0)]]), model)) == 5


@pytest.mark.parametrize(("values", "warns"), [("{1, 7}", False), ("0..2", True)])
def test_more_values_than_recorded_warn(tmp_path, values, warns):
    model = f"array[1..2] of var {values}: x; constraint symreduce_break(x);"
    done = run_minizinc(tmp_path, LexSet(2, [[(0, 1)]], domain=2), model)
    assert count(done) == (6 if warns else 3)
    assert ("sound but not complete" in done.stderr) == warns


@pytest.mark.parametrize(
    "make",
    [
        lambda: build("2x3", "swapany"),
        lambda: symreduce.reduce("matrix:2x3").constraints,
        lambda: symreduce.reduce("matrix:2x3", domain=2).constraints,
        lambda: symreduce.leaders("matrix:2x3"),
    ],
)
def test_a_break_of_a_matrix_refuses_a_transposed_array(tmp_path, make):
    model = "array[0..{}, 0..{}] of var 0..1: x; constraint symreduce_break(x);"
    assert count(run_minizinc(tmp_path, make(), model.format(1, 2))) == 13
    assert "needs 2 rows of 3" in run_minizinc(tmp_path, make(), model.format(2, 1)).stderr
