from decimal import Decimal

import numpy as np
import pytest
from formula_oracle import dimacs, endless, pigeonhole
from pysat.formula import CNF, WCNF, Atom, CNFPlus, WCNFPlus
from pysat.solvers import Solver

import symreduce
from symreduce import InputError, LimitError
from symreduce.api._find import PartialSymmetryWarning, find_symmetry

pytestmark = pytest.mark.filterwarnings("error")


def test_every_form_of_a_formula_has_the_same_group(tmp_path):
    clauses = pigeonhole(3)
    (path := tmp_path / "pigeons.cnf").write_text(dimacs(clauses))
    forms = [
        clauses,
        tuple(map(tuple, clauses)),
        list(map(np.array, clauses)),
        CNF(from_clauses=clauses),
        path,
        str(path),
    ]
    for form in forms:
        assert find_symmetry(form).order == 144
        assert find_symmetry(form).count_classes(2) == symreduce.load("matrix:4x3").count_classes(2)
    assert clauses == pigeonhole(3)


def test_a_constraint_model_takes_the_same_call():
    from ortools.sat.python import cp_model

    model = cp_model.CpModel()
    model.add_bool_or([model.new_bool_var(name) for name in "abc"])
    assert find_symmetry(model).order == 6


def test_the_group_is_a_source():
    group = find_symmetry([[1, 2, 3]])
    assert (group.degree, group.description.domain) == (3, 2)
    assert symreduce.verify(symreduce.reduce(group), "symmetric:3", domain=2)


def test_a_formula_past_the_limit_of_dense_groups():
    group = find_symmetry([[-variable, variable + 1] for variable in range(1, 6000)])
    assert (group.degree, group.order) == (6000, 2)


def test_a_cnf_keeps_its_unused_variables_and_its_projection():
    formula = CNF(from_string="c ind 1 2 0\np cnf 3 1\n1 2 3 0\n")
    assert find_symmetry(formula).order == 2
    formula.nv = 4
    assert find_symmetry(formula).order == 4


@pytest.mark.parametrize("weights", [(2, 2, 3), (0.5, 0.5, 0.25), (Decimal("0.1"), Decimal("0.10"), 1)])
def test_a_wcnf_keeps_its_weights(weights):
    formula = WCNF()
    formula.append([1, 2, 3])
    for variable, weight in enumerate(weights, 1):
        formula.append([-variable], weight=weight)
    assert [symmetry.signed() for symmetry in find_symmetry(formula).symmetries] == [{1: 2, 2: 1}]


@pytest.mark.parametrize("kind", [CNFPlus, WCNFPlus])
def test_native_at_most_constraints_are_refused(kind):
    formula = kind()
    formula.append([1, 2, 3])
    assert find_symmetry(formula).order == 6
    formula.append([[1, 2], 1], is_atmost=True)
    with pytest.raises(InputError, match="at-most"):
        find_symmetry(formula)


def test_what_cannot_be_seen_whole_is_refused():
    with Solver(bootstrap_with=[[1, 2]]) as solver, pytest.raises(InputError, match="does not show its clauses"):
        find_symmetry(solver)
    for model in (Atom(1) | Atom(2), None, {1: 2}):
        with pytest.raises(InputError, match="cannot find the symmetry"):
            find_symmetry(model)


@pytest.mark.parametrize("clauses", [[1, 2], [[1, 0]], [[1.5]], [[True]], ["12"], [[[1, 2], 1]]])
def test_what_is_no_clause_is_refused(clauses):
    with pytest.raises(InputError, match=r"literal"):
        find_symmetry(clauses)


def test_a_huge_literal_is_refused():
    with pytest.raises(LimitError, match="limit"):
        find_symmetry([[-(2**70)]])


def test_a_stopped_search_warns_and_returns_a_subgroup():
    with pytest.warns(PartialSymmetryWarning, match="time limit"):
        group = find_symmetry(endless(), time_limit=1)
    assert {601: 602, 602: 601} in [symmetry.signed() for symmetry in group.symmetries]
