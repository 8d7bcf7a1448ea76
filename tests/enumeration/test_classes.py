"""`symreduce.classes`, against brute force and published counts."""

import copy
import math
from itertools import combinations, islice

import class_oracle as oracle
import numpy as np
import pytest
from pysat.formula import CNF, WCNF

from symreduce import Group, InputError, LimitError
from symreduce.api._classes import LowerBoundWarning, classes
from symreduce.api._driver import UnprovedSymmetryWarning
from symreduce.enumeration import _listing, _searcher
from symreduce.symmetry import Symmetry, Variables
from symreduce.symmetry._group import group_of


def count(*arguments, **options):
    return sum(1 for _ in classes(*arguments, **options))


def listed(model, variables, *arguments, **options):
    return [oracle.literals_of(values, variables) for values in classes(model, variables, *arguments, **options)]


@pytest.fixture
def tiny_cubes(monkeypatch):
    """Splits and new solvers after every few solutions, and a test at every partial assignment."""
    monkeypatch.setattr(_listing, "_MOST_BITS", 0)
    monkeypatch.setattr(_searcher, "_MOST_BLOCKED", 10)
    monkeypatch.setattr(_searcher, "_PERIOD", 1)


@pytest.mark.parametrize("seed", range(40))
def test_a_given_group_on_random_formulas(seed, tiny_cubes):
    clauses, elements = oracle.random_case(seed, 8)
    expected = oracle.true_classes(clauses, 8, range(1, 9), elements)
    assert oracle.is_transversal(listed(clauses, range(1, 9), oracle.as_group(elements, 8)), expected)


@pytest.mark.parametrize("seed", range(24))
def test_the_detected_group_keeps_the_variables_among_themselves(seed):
    clauses, _ = oracle.random_case(seed, 5)
    shown = [4, 2, 5, 1, 3][: 5 - seed % 4]
    # Units and subsumed clauses would hide some symmetry from the oracle, which compares clauses.
    clauses = [clause for clause in clauses if len(set(map(abs, clause))) == max(map(len, clauses))]
    expected = oracle.true_classes(clauses, 5, shown, oracle.all_symmetries(clauses, 5, shown))
    assert oracle.is_transversal(listed(clauses, shown), expected)


@pytest.mark.parametrize(
    ("sizes", "expected"), [((3, 5, 11), 105), ((4, 4, 8), 2079), ((4, 4, 17), 1), ((4, 4, 18), 0)]
)
def test_ramsey_graphs(sizes, expected):
    assert count(oracle.ramsey(*sizes), source=f"graph:{sizes[2]}") == expected


def test_shuffled_formulas_with_the_detected_group():
    assert count(oracle.shuffled(oracle.ramsey(3, 5, 11))) == 105
    assert count(oracle.shuffled(oracle.latin_square(5))) == 2
    # The colour swap pairs off the 2,079 graphs, apart from the 7 that are their own complement.
    assert count(oracle.shuffled(oracle.ramsey(4, 4, 8))) == (2079 + 7) // 2


@pytest.mark.filterwarnings("ignore::symreduce.UnprovedSymmetryWarning")
def test_designs_whose_counters_hide_the_symmetry():
    cells = np.arange(1, 99).reshape(7, 14)
    designs = np.array(list(classes(oracle.design(7, 14, 6, 3, 2), cells, "matrix:7x14", check_time=0.1))).reshape(
        -1, 7, 14
    )
    assert all((each @ each.T == 2 + 4 * np.eye(7)).all() for each in designs)
    # The four differ in their numbers of distinct blocks.
    assert sorted(len(np.unique(each, axis=1).T) for each in designs) == [7, 11, 13, 14]


def test_integers_with_a_literal_for_each_value():
    beads = [{value: 3 * bead + rank for rank, value in enumerate((10, 20, 30), 1)} for bead in range(4)]
    clauses = [list(bead.values()) for bead in beads]
    clauses += [[-a, -b] for bead in beads for a, b in combinations(bead.values(), 2)]
    necklaces = list(classes(clauses, beads, "cyclic:4"))
    assert len({min(each[turn:] + each[:turn] for turn in range(4)) for each in necklaces}) == len(necklaces) == 24
    assert {value for each in necklaces for value in each} == {10, 20, 30}
    assert count(clauses, beads, Group(4, [lambda x, v: (x, (v + 1) % 3)], domain=3)) == 27
    with pytest.raises(InputError, match="Require exactly one"):
        count(clauses[:4], beads)


def test_negative_and_repeated_literals():
    assert list(classes([[1], [-2]], [-1, 2, -2, 1])) == [(0, 0, 1, 1)]
    assert count([[1, -2]], [1, -2], "symmetric:2") == 2


def test_edge_cases():
    assert list(classes([])) == list(classes([[1]], [])) == [()]
    assert list(classes([[]])) == list(classes([[1], [-1]], [])) == []
    assert list(classes([[2]], [1, 2, 9])) == [(0, 1, 0)]


def test_a_formula_that_takes_many_steps_to_assign_once(monkeypatch):
    monkeypatch.setattr(_listing, "_LONGEST_STEP", 1e-4)
    assert count([[1, 2], [20_000]], [1, 2]) == 2


def test_the_model_is_unchanged_and_soft_clauses_limit_the_group():
    formula = CNF(from_clauses=[[1, 2, 3]])
    before = copy.deepcopy(vars(formula))
    assert count(formula) == 3 and (formula.clauses, formula.nv) == (before["clauses"], before["nv"])
    weighted = WCNF()
    weighted.append([1, 2, 3])
    weighted.append([-1], weight=5)
    assert count(weighted) == 5


def twin_rows(matrices, width):
    """Matrices whose two rows may swap. Only the last column is free, so the swaps decide late."""
    starts = range(1, 2 * matrices * width, 2 * width)
    swaps = [{start + k: start + (k + width) % (2 * width) for k in range(2 * width)} for start in starts]
    units = [[variable] for variable in range(1, 2 * matrices * width) if variable % width]
    group = group_of(Variables(2 * matrices * width, domain=2), map(Symmetry.from_signed, swaps))
    return units, range(1, group.degree + 1), group


def test_the_limit_holds_for_each_independent_factor_alone():
    assert count(*twin_rows(3, 700)) == 3**3
    with pytest.raises(LimitError, match="4,200 variables, past the limit"):
        classes(*twin_rows(1, 2100))


def test_a_factor_whose_break_is_complete_has_no_limit():
    assert count([[-variable] for variable in range(1, 4100)] + [[4100, 4101]]) == 2


def test_a_constraint_model_goes_through_the_same_function():
    from ortools.sat.python.cp_model import CpModel

    model = CpModel()
    cells = [model.new_int_var(0, 2, "") for _ in range(3)]
    model.add(sum(cells) == 3)
    assert sorted(map(sorted, classes(model, cells, "symmetric:3", check_time=None))) == [[0, 1, 2], [1, 1, 1]]
    assert count(model, cells) == 2
    model.add(cells[0] < 2)
    with pytest.raises(InputError, match="not a symmetry"):
        classes(model, cells, "symmetric:3", check_time=None)


def test_a_refuted_group_is_refused():
    with pytest.raises(InputError, match="not a symmetry"):
        classes([[1, 2], [-1, 3]], [1, 2, 3], "cyclic:3")


def test_an_undecided_group_is_used_with_a_warning():
    with pytest.warns(UnprovedSymmetryWarning):
        assert count(oracle.design(7, 7, 3, 3, 1), source="matrix:7x7", check_time=1e-6) == 1


def test_an_endless_listing_streams_and_ends_at_the_time_limit():
    graphs = [[x, -x] for x in range(1, math.comb(14, 2) + 1)]
    assert len(set(islice(classes(graphs, source="graph:14"), 1500))) == 1500
    with pytest.warns(LowerBoundWarning, match="lower bound"):
        count(graphs, source="graph:14", time_limit=0.3)


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (([1, 0],), "not a SAT literal"),
        (([1, True], "symmetric:2"), "cannot move the constants"),
        (({1, 2},), "must be a list"),
        (([1, 2], "A <= B"), "needs a group"),
        (([1, -1], "symmetric:2"), "share a literal"),
        (([1, 2, 3], "symmetric:2"), "2 variables"),
        ((None, "symmetric:3"), "has only 2"),
        (([{0: 1}, {1: 2}], "symmetric:2"), "values differ"),
    ],
)
def test_bad_input(arguments, message):
    with pytest.raises(InputError, match=message):
        classes([[1, 2]], *arguments)
