"""The check that `post` runs by default: it warns on evidence, and never for a right group."""

import json
import random
import re
import warnings
from functools import partial
from itertools import combinations, pairwise, product

import cpmpy as cp
import numpy as np
import pytest
from ortools.sat.python import cp_model
from pysat.card import CardEnc, EncType
from pysat.formula import CNF, WCNF
from pysat.solvers import Solver
from solver_solutions import cpsat_solutions, sat_models

from symreduce import Group, leaders, load, post, reduce
from symreduce._core._warnings import IncompleteBreakWarning, NotASymmetryWarning, SymreduceWarning
from symreduce.api.losses import _history, _search
from symreduce.schemes import METHODS, build

pytestmark = pytest.mark.filterwarnings("error::symreduce._core._warnings.SymreduceWarning")


@pytest.fixture(autouse=True)
def unhurried(monkeypatch):
    """On a busy machine the search would end early, and then could find neither a loss nor a false one."""
    monkeypatch.setattr(_search, "QUICK_SECONDS", 30)
    monkeypatch.setattr(_search, "_SECONDS_WITH_IMPORTS", 30)
    _history._RECORDS.clear()


def integers(*bounds):
    model = cp_model.CpModel()
    return model, [model.new_int_var(*each, name) for each, name in zip(bounds, "abcdefghijkl", strict=False)]


def evidence(*arguments, **options):
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always")
        post(*arguments, **options)
    return next((str(each.message) for each in caught if each.category is NotASymmetryWarning), None)


def formula_of(allowed, count):
    every = product((0, 1), repeat=count)
    return [[-n if bit else n for n, bit in enumerate(row, 1)] for row in every if row not in allowed]


def closure(start, moves):
    found = [start]
    for each in found:
        found += {move(each) for move in moves}.difference(found)
    return found


def signed_image(symmetry, clause):
    images = (symmetry(abs(literal) - 1, int(literal > 0)) for literal in clause)
    return frozenset((variable + 1) * (1 if value else -1) for variable, value in images)


def test_the_warning_shows_a_solution_and_comes_before_any_change():
    formula = [[1], [-2]]
    with pytest.raises(NotASymmetryWarning, match=r"solution \[1, 0\] .* image \[0, 1\], which is no solution"):
        post(formula, [1, 2], "symmetric:2")
    assert formula == [[1], [-2]]
    with pytest.warns(NotASymmetryWarning) as caught:
        post(list(formula), [1, 2], reduce("symmetric:2"))
    assert caught[0].filename == __file__
    post(formula, [1, 2], "symmetric:2", check=False)
    assert sat_models(formula) == []
    assert issubclass(NotASymmetryWarning, SymreduceWarning) and issubclass(IncompleteBreakWarning, SymreduceWarning)


@pytest.mark.parametrize("source", ["cyclic:3", "symmetric:3", "(1,2)", "(1,-2)(-1,2)", "(1,-1)(2,-2)(3,-3)"])
def test_with_few_solutions_it_warns_when_a_class_is_lost_and_only_then(source):
    rng, group = random.Random(source), load(source, degree=3)
    rows, full = list(product((0, 1), repeat=3)), leaders(group)

    def moved(symmetry, row):
        return tuple(value for _, value in sorted(symmetry(*literal) for literal in enumerate(row)))

    def images(row):
        return closure(row, [partial(moved, each) for each in group.symmetries])

    warned = 0
    for _ in range(25):
        allowed = {row for row in rows if rng.random() < 0.6}
        lost = [row for row in allowed if not any(full.allows(each) for each in allowed.intersection(images(row)))]
        found = evidence(formula_of(allowed, 3), [1, 2, 3], group)
        _history._RECORDS.clear()
        if found:
            warned += 1
            assert tuple(json.loads(re.search(r"\[[01, ]*\]", found)[0])) in lost
        else:  # what is lost may be left to a break of the values that the model holds
            assert all(min(images(row))[0] == 1 for row in lost)
    assert warned > 3


@pytest.mark.parametrize("seed", range(12))
def test_a_right_group_is_never_suspected_whatever_was_posted_before(seed):
    rng = random.Random(seed)
    source = rng.choice(["dihedral:6", "matrix:2x3", "graph:4", "tournament:4", "(1,-2,3)(4,5,6)"])
    group = load(source, significance=[f"x{n}" for n in rng.sample(range(1, 7), 6)])
    least = leaders(group)
    formula, x = [], range(1, 7)
    for _ in range(2):
        clause = frozenset(n * rng.choice((1, -1)) for n in rng.sample(x, 3))
        formula += map(list, closure(clause, [partial(signed_image, each) for each in group.symmetries]))
    classes = sum(least.allows([int(n in model) for n in x]) for model in sat_models(formula, 6))
    breaks = [group, least, reduce(group, budget=2), reduce(group, domain=2).constraints.to_json()]
    for each in rng.sample(breaks, 4):
        post(formula, x, each)
        if seed % 2:  # as if the formula had been through a file
            _history._RECORDS.clear()
    assert len(sat_models(formula, 6)) == classes


@pytest.mark.parametrize(
    ("bounds", "source", "message"),
    [
        ([(2, 3), (0, 1)], "symmetric:2", r"no solution.*1 \('a'\) over 2\.\.3 with variable 2 \('b'\) over 0\.\.1"),
        ([(2, 3), (0, 1)], load("A <= B"), r"no solution.*\('a'\) over 2\.\.3 with .*\('b'\) over 0\.\.1"),
        ([(0, 1), (2, 3)], "symmetric:2", r"\('a'\) over 0\.\.1 with .*\('b'\) over 2\.\.3, which have no value"),
        ([(0, 2), (0, 1)], "symmetric:2", r"\('a'\) over 0\.\.2 has the value 2, which .*\('b'\) over 0\.\.1 cannot"),
    ],
)
def test_unequal_domains_are_named(bounds, source, message):
    with pytest.warns(NotASymmetryWarning, match=message):
        post(*integers(*bounds), source)


def test_domains_that_the_constraints_make_equal_are_no_evidence():
    model, (a, b) = integers((0, 9), (0, 2))
    model.add(a <= 2)
    post(model, [a, b], "symmetric:2")
    assert len(cpsat_solutions(model, [a, b])) == 6


@pytest.mark.parametrize("encoding", [EncType.seqcounter, EncType.sortnetwrk, EncType.totalizer, EncType.cardnetwrk])
def test_counters_are_no_evidence_and_hide_none(encoding):
    x = list(range(1, 7))
    post(CardEnc.equals(x, 3, encoding=encoding), x, "symmetric:6")
    assert evidence(CardEnc.equals(x[:4], 3, top_id=6, encoding=encoding), x, "symmetric:6")


def test_an_objective_must_be_kept():
    model, (a, b) = integers((0, 1), (0, 1))
    model.maximize(a + b)
    post(model.clone(), [a, b], "symmetric:2")
    model.maximize(2 * a + b)
    assert "changes the objective from 2 to 1" in evidence(model, [a, b], "symmetric:2")
    weighted = WCNF()
    weighted.append([1], weight=5)
    assert "changes the objective" in evidence(weighted, [1, 2], "symmetric:2")


def test_values_that_are_not_interchangeable():
    def model():
        made, x = integers(*[(1, 3)] * 4)
        made.add(sum(x) >= 10)
        return made, x

    assert "no solution" in evidence(*model(), "cyclic:4", interchangeable=3)
    assert "no solution" in evidence(*model(), build((2, 2), precedence=(1, 2, 3)))
    post(*model(), build((2, 2)))


def test_a_break_without_its_group():
    assert "leaves no solution, though the model has one" in evidence([[1], [-2]], [1, 2], load("A <= B"))
    # The first vertex has an edge, the first row starts with a 1: both leave solutions, and lose classes.
    assert "in favour of" in evidence([[1, 2, 3]], range(1, 7), reduce("graph:4").constraints.to_json())
    assert "in favour of" in evidence([[1]], range(1, 7), build((2, 3)))
    assert "in favour of" in evidence([[1]], range(1, 7), build((2, 3), ordering="reflex"))
    # This is what is left of (1,2)(3,4), so it does not claim that the first two alone may be swapped.
    post([[-1, 3], [1, -3], [-2, 4], [2, -4]], [1, 2, 3, 4], reduce("(1,2)(3,4)", budget=1).constraints)
    post([[-1, 3], [1, -3], [-2, 4], [2, -4]], [1, 2, 3, 4], load("A <= B", degree=4))


@pytest.mark.parametrize("method", METHODS)
def test_no_scheme_is_suspected_on_a_model_with_its_symmetry(method):
    x = np.arange(1, 13).reshape(3, 4)
    post([*x.tolist(), *(-x.T).tolist()], x, build((3, 4), method))
    post(x[:2].tolist(), x, build((3, 4), method, blocks={0: [[0, 1]]}))


@pytest.mark.parametrize("source", ["symmetric:150", build((12, 12))])
def test_groups_too_large_to_list(source):
    x = range(1, 145 if not isinstance(source, str) else 151)
    post([list(x)], x, source)
    assert "in favour of" in evidence([[1]], x, source)


def test_a_break_by_hand_that_agrees_is_no_evidence_and_one_that_does_not_is():
    def sorted_rows(sign):
        model, x = integers(*[(0, 1)] * 9)
        for row, below in pairwise(np.reshape(x, (3, 3))):
            model.add(sign * sum(weight * (a - b) for weight, a, b in zip((4, 2, 1), row, below, strict=True)) <= 0)
        return model, x

    model, x = sorted_rows(1)
    post(model, x, "matrix:3x3")
    assert len(cpsat_solutions(model, x)) == 36
    assert "already holds a break" in evidence(*sorted_rows(-1), "matrix:3x3")


def test_precedence_by_hand_is_no_evidence():
    model, x = integers(*[(0, 2)] * 6)
    in_order = [row for row in product(range(3), repeat=6) if sorted(first := list(dict.fromkeys(row))) == first]
    model.add_allowed_assignments(x, [row for row in in_order if len(set(row)) == 3])
    post(model, x, "cyclic:6")


def free_matrix(kind):
    if kind == "cpsat":
        model, x = integers(*[(0, 1)] * 9)
        return model, np.reshape(x, (3, 3)), lambda: model.clone()
    if kind == "cpmpy":
        x = cp.boolvar(shape=(3, 3))
        model = cp.Model(x.sum() >= 0)
        return model, x, lambda: model.copy()
    model = {"list": list, "CNF": CNF, "WCNF": WCNF}[kind]()
    return model, np.arange(1, 10).reshape(3, 3), lambda: model.copy()


KINDS = pytest.mark.parametrize("kind", ["list", "CNF", "WCNF", "cpsat", "cpmpy"])
ROWS = Group(9, [(3, 4, 5, 0, 1, 2), (0, 1, 2, 6, 7, 8, 3, 4, 5)])


@KINDS
def test_successive_posts_that_agree(kind):
    model, x, copy = free_matrix(kind)
    post(model, x, ROWS)
    post(copy(), x.T, ROWS)
    post(model, x, build((3, 3), "columns"))
    post(model, x, "matrix:3x3")


@KINDS
def test_successive_posts_that_lose_a_class_together(kind):
    model, x, _ = free_matrix(kind)
    post(model, x, ROWS)
    assert "together with one that was posted before" in evidence(model, x[::-1], ROWS)


def test_a_second_group_is_checked_against_the_model_without_the_first_break():
    formula = [[3, 4], [-3, -4], [3]]
    post(formula, [1, 2], "symmetric:2")
    assert "in favour of" in evidence(formula, [3, 4], "symmetric:2")


def test_a_model_that_the_solver_rejects_is_posted_to_all_the_same():
    model, (a, b) = integers(*[(-(2**62), 2**62 - 1)] * 2)
    model.add(8 * a + 8 * b <= 0)
    assert model.validate() and len(post(model, [a, b], "symmetric:2")) == 1


def test_a_live_solver_is_left_alone():
    with Solver(bootstrap_with=[[1]]) as solver:
        post(solver, [1, 2], "symmetric:2")
        assert solver.get_status() is None


def test_a_short_model_that_would_load_slowly_is_not_loaded(monkeypatch):
    monkeypatch.setattr(_search, "quick_solutions", lambda *_: pytest.fail("the model was copied"))
    x = cp.intvar(0, 299, shape=300)
    post(cp.Model(cp.Circuit(x)), x[:2], "symmetric:2")
    model, (a, b) = integers((0, 299), (0, 299))
    model.add_allowed_assignments([a, b], list(product(range(300), repeat=2)))
    post(model, [a, b], "symmetric:2")


def test_a_hard_model_ends_the_search(monkeypatch):
    monkeypatch.setattr(_search, "QUICK_SECONDS", 0.05)
    x = np.arange(1, 15 * 14 + 1).reshape(15, 14)
    pigeons = [*x.tolist(), *([-a, -b] for hole in x.T.tolist() for a, b in combinations(hole, 2))]
    assert len(post(pigeons, x, build((15, 14)))) == 27
