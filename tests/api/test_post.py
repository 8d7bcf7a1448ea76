import random
import subprocess
import sys
import warnings

import numpy as np
import pytest
from brute import burnside, class_leaders, random_lexset
from ortools.sat.python import cp_model
from pysat.formula import CNF, WCNF, IDPool
from pysat.solvers import Solver
from solver_solutions import (
    KINDS,
    allowed,
    cpsat_solutions,
    in_cpmpy,
    in_cpsat,
    in_pysat,
    random_break,
    random_variables,
    sat_models,
)

from symreduce import IncompleteBreakWarning, InputError, LexSet, LimitError, leaders, load, post, reduce
from symreduce.breaks._break import Break
from symreduce.breaks._order_constraints import OrderConstraint
from symreduce.schemes._build import METHODS, build
from symreduce.schemes._leaders import leader_break

BACKENDS = pytest.mark.parametrize("solutions", [in_cpsat, in_cpmpy, in_pysat])
SPREAD = [
    ("cyclic:5", 3),
    ("dihedral:6", 2),
    ("transitive:6,6", 3),
    ("matrix:3x3", 2),
    ("graph:4", 3),
    ("(1,2)(4,5)", 2),
]


def booleans(count):
    model = cp_model.CpModel()
    return model, [model.new_bool_var("") for _ in range(count)]


@BACKENDS
@pytest.mark.parametrize(("source", "domain"), SPREAD)
def test_a_source_leaves_burnsides_count(solutions, source, domain):
    group = load(source)
    found = solutions(source, [range(domain)] * group.degree, range(group.degree))
    assert len(found) == burnside(group, domain)
    assert set(found) == class_leaders(group, domain)


@BACKENDS
def test_random_sets_on_awkward_variables(solutions):
    rng = random.Random(1)
    for _ in range(40):
        constraints, variables = random_lexset(rng, 5, 4, 4), random_variables(rng, 5)
        assert solutions(constraints, *variables) == allowed(constraints, *variables), (constraints, variables)


@BACKENDS
@pytest.mark.filterwarnings("ignore:the value .* is in no domain")
@pytest.mark.parametrize("kind", KINDS)
def test_every_ordering_means_what_allows_says(solutions, kind):
    rng = random.Random(kind)
    for _ in range(60 if solutions is in_pysat else 15):
        constraints, variables = random_break(rng, 5, kind), random_variables(rng, 5)
        assert solutions(constraints, *variables) == allowed(constraints, *variables), (constraints, variables)


@BACKENDS
@pytest.mark.parametrize("ordering", ["reflex", "gray"])
def test_other_leaders_leave_burnsides_count(solutions, ordering):
    found = solutions(leader_break("dihedral:5", ordering=ordering), [range(3)] * 5, range(5))
    assert len(found) == burnside(load("dihedral:5"), 3)


@BACKENDS
@pytest.mark.parametrize("method", METHODS)
def test_every_scheme(solutions, method):
    scheme, variables = build((2, 3), method), ([range(3)] * 6, range(6))
    assert solutions(scheme, *variables) == allowed(scheme, *variables)


def test_a_common_prefix_is_encoded_once():
    def new_variables(constraints):
        formula = CNF()
        post(formula, range(1, 11), LexSet(10, constraints))
        return formula.nv - 10

    prefix = [(0, 1), (2, 3), (4, 5)]
    alone = new_variables([[*prefix, (6, 9)]])
    assert new_variables([[*prefix, (6, 9)], [*prefix, (7, 9)], [*prefix, (8, 9)]]) <= alone + 2


@pytest.mark.parametrize(
    "arrange", [list, lambda x: [x[:3], x[3:]], lambda x: np.array(x, dtype=object).reshape(2, 3), iter]
)
def test_lists_nested_lists_and_arrays(arrange):
    model, x = booleans(6)
    posted = post(model, arrange(x), "matrix:2x3")
    assert len(cpsat_solutions(model, x)) == 13
    assert posted == reduce("matrix:2x3").constraints


def test_cpmpy_arrays_expressions_and_solvers():
    import cpmpy as cp

    x = cp.intvar(0, 2, shape=(2, 2))
    solver = cp.SolverLookup.get("ortools")
    post(solver, x, reduce("matrix:2x2"))
    assert solver.solveAll() == burnside(load("matrix:2x2"), 3)
    a, b = cp.intvar(0, 1), cp.boolvar()
    model = cp.Model()
    post(model, [a, ~b, a + b, np.int64(1)], load("A <= B\nB <= C\nC <= D"))
    assert model.solveAll() == 2


def test_a_clone_takes_the_variables_of_its_original():
    model, x = booleans(4)
    clone = model.clone()
    post(clone, x, "cyclic:4")
    assert (len(cpsat_solutions(clone, x)), len(cpsat_solutions(model, x))) == (6, 16)


def test_files_of_constraints_are_reduced_and_files_of_breaks_are_not(tmp_path):
    (tmp_path / "lex.txt").write_text("AB <= BA\nA <= B")
    (tmp_path / "reflex.txt").write_text("reflex: AB <= BA")
    assert post([], [1, 2], tmp_path / "lex.txt").pair_count == 1
    assert post([], [1, 2], tmp_path / "reflex.txt").pair_count == 2


def test_cpsat_negated_literals_and_numpy_constants():
    model, (a, b) = booleans(2)
    post(model, [np.int64(0), ~a, b, np.True_], load("AC <= BD\nB <= C"))
    assert cpsat_solutions(model, [a, b]) == [(0, 1), (1, 0), (1, 1)]


def test_wide_domains_cost_nothing_for_lex_and_are_refused_for_the_rest():
    model = cp_model.CpModel()
    x = [model.new_int_var(-(10**12), 10**12, "") for _ in range(4)]
    post(model, x, "cyclic:4")
    size = len(model.proto.constraints)
    assert size < 50
    with pytest.raises(LimitError, match="1,000"):
        post(model, x, Break(tuple("abcd"), (OrderConstraint("reflex", (0, 1), (2, 3)),)))
    assert len(model.proto.constraints) == size


def test_pysat_literals_negations_and_constants():
    formula = CNF()
    post(formula, [False, -1, np.int64(2), True], load("AC <= BD\nB <= C"))
    assert sorted((1 in model, 2 in model) for model in sat_models(formula.clauses)) == [(0, 1), (1, 0), (1, 1)]


def test_new_sat_variables_avoid_the_formula_and_the_pool():
    pool, formula = IDPool(occupied=[[9, 10]]), CNF(from_clauses=[[7]])
    x = [pool.id(point) for point in range(4)]
    post(formula, x, "cyclic:4", pool=pool)
    new = {abs(literal) for clause in formula.clauses[1:] for literal in clause} - set(x)
    assert min(new) == 8
    assert not new & {9, 10}
    assert pool.id("later") > max(new)


def test_pysat_solvers_and_weighted_formulas():
    with Solver(name="glucose4") as solver:
        post(solver, [1, 2, 3, 4], "cyclic:4")
        assert len(list(solver.enum_models())) == 6
    weighted = WCNF()
    post(weighted, [1, 2, 3, 4], "cyclic:4")
    assert (len(sat_models(weighted.hard)), weighted.soft) == (6, [])


def test_a_set_for_fewer_values_warns_and_stays_sound():
    group = load("matrix:2x3")
    boolean = reduce(group, domain=2).constraints
    with pytest.warns(IncompleteBreakWarning, match="sound but not complete") as caught:
        found = in_cpsat(boolean, [range(3)] * 6, range(6))
    assert caught[0].filename.endswith("solver_solutions.py")
    assert set(found) >= class_leaders(group, 3)
    with pytest.warns(IncompleteBreakWarning):
        in_pysat(boolean, [(0, 1), (1, 2)] * 3, range(6))
    with warnings.catch_warnings():
        warnings.simplefilter("error")
        assert len(in_cpsat(boolean, [(-5, 9)] * 6, range(6))) == 13


def test_domain_and_budget_reach_the_reduction():
    assert post([], range(1, 10), "matrix:3x3", domain=2).domain == 2
    assert len(post([], range(1, 10), "matrix:3x3", domain=2, budget=3)) <= 3


@pytest.mark.parametrize(
    ("variables", "source", "message"),
    [
        (lambda x: x[:5], "matrix:2x3", "6 variables, but 5 were given"),
        (lambda x: [x[:2], x[2:4], x[4:]], "matrix:2x3", "matrix:2x3, but the variables come in rows of 2"),
        (lambda x: np.array(x).reshape(3, 2), build((2, 3)), "rows of 2"),
        (lambda x: np.array(x).reshape(3, 2), build((2, 3), "complete", precedence=[0, 1]), "rows of 2"),
        (lambda x: [*x[:5], 0.5], "cyclic:6", "variable 6 is of type float"),
        (lambda x: [*x[:5], x[0] + x[1]], "cyclic:6", "variable 6 is of type"),
        (lambda x: [*x[:5], cp_model.CpModel().new_bool_var("other")], "cyclic:6", "another CP-SAT model"),
        (lambda x: dict(enumerate(x)), "cyclic:6", "not a dict"),
    ],
)
def test_bad_variables_leave_the_model_alone(variables, source, message):
    model, x = booleans(6)
    with pytest.raises(InputError, match=message):
        post(model, variables(x), source)
    assert len(model.proto.constraints) == 0


def test_a_reduction_remembers_its_shape():
    with pytest.raises(InputError, match="rows of 2"):
        post([], [[1, 2], [3, 4], [5, 6]], reduce("matrix:2x3"))


def test_other_bad_arguments():
    with pytest.raises(InputError, match="cannot post to a str"):
        post("solve satisfy;", [1, 2], "cyclic:2")
    with pytest.raises(InputError, match="list of clauses"):
        post([1, 2], [1, 2], "cyclic:2")
    model, x = booleans(2)
    with pytest.raises(InputError, match="IntervalVar"):
        post(model, [model.new_fixed_size_interval_var(start, 1, "") for start in x], "cyclic:2")
    with pytest.raises(InputError, match="0 is not a SAT literal"):
        post(CNF(), [0, 1], "cyclic:2")
    with pytest.raises(InputError, match="only with a PySAT formula"):
        post(*booleans(2), leaders("cyclic:2"), pool=IDPool())


@pytest.mark.parametrize("order", ["pysat.solvers, ortools.sat.python.cp_model, cpmpy", "cpmpy, pysat.solvers"])
def test_the_solvers_share_a_process_in_either_import_order(order):
    script = f"""import {order}, symreduce
for solver in ("cpmpy", "sat", "cpsat"):
    print(symreduce.time_breaks("cyclic:4", solver=solver, only=["full"], repeats=1)["full"].solutions)"""
    done = subprocess.run([sys.executable, "-c", script], capture_output=True, text=True, timeout=120)
    assert done.stdout.split() == ["6"] * 3, done.stderr


@pytest.mark.parametrize(
    ("given", "made_for"), [((2, 2, 3), (4, 3)), ((4, 3), (2, 2, 3)), ((12, 1), (3, 4)), ((3, 4), (1, 12))]
)
def test_variables_may_be_nested_more_or_less_finely_than_the_matrix(given, made_for):
    model, x = booleans(12)
    assert post(model, np.array(x).reshape(given), build(made_for)) == build(made_for)


def test_clauses_put_straight_into_a_formula_keep_their_variables():
    formula = CNF()
    formula.clauses.append([5, 6])
    post(formula, [1, 2, 3, 4], "cyclic:4")
    with Solver(bootstrap_with=formula) as solver:
        assert len(list(solver.enum_models())) == 6 * 3


@pytest.mark.parametrize("options", [{"domain": 2}, {"domain": 2, "budget": 5}])
def test_ctrl_c_during_the_reduction_posts_nothing(options):
    def interrupt(*_):
        raise KeyboardInterrupt

    formula = []
    with pytest.raises(KeyboardInterrupt):
        post(formula, range(1, 17), "matrix:4x4", progress=interrupt, **options)
    assert formula == []


def test_an_encoding_that_outgrows_its_limit_leaves_the_model_alone(monkeypatch):
    monkeypatch.setattr("symreduce.encoding._circuit.MAX_CLAUSES", 10)
    formula = []
    with pytest.raises(LimitError, match="10 clauses"):
        post(formula, range(1, 7), "dihedral:6")
    assert formula == []
