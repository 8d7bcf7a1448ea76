"""New variables' names and numbers, numbers of any type, and files for model counters."""

import pickle
import subprocess
import sys
import warnings
from fractions import Fraction

import numpy as np
import pytest
from pysat.examples.rc2 import RC2
from pysat.formula import CNF, WCNF, IDPool
from random_models import cp_model

from symreduce import InputError, ModelCountWarning, break_symmetry, check_symmetry, find_symmetry, load


def test_new_variables_avoid_the_names_of_a_pickled_model():
    cp = pytest.importorskip("cpmpy")
    x = np.array([[cp.boolvar() for _ in range(4)] for _ in range(4)])
    for number, variable in enumerate(x.flat):
        variable.name = f"BV{number}"
    model = cp.Model([cp.sum(line) == 2 for line in (*x, *x.T)])
    program = "import pickle, sys, symreduce\nsymreduce.break_symmetry(m := pickle.load(sys.stdin.buffer))\n"
    program += "print(m.solve())"
    done = subprocess.run([sys.executable, "-c", program], input=pickle.dumps(model), capture_output=True, check=True)
    assert done.stdout.strip() == b"True"


def test_new_variables_come_from_the_pool():
    pool, formula = IDPool(occupied=[[12, 20]]), CNF()
    x = [[pool.id((pigeon, hole)) for hole in range(3)] for pigeon in range(3)]
    formula.extend(x + [[-x[a][hole], -x[a - 1][hole]] for a in range(3) for hole in range(3)])
    later = pool.id("not used yet")
    posted = break_symmetry(formula, pool=pool)
    new = {abs(literal) for clause in formula.clauses for literal in clause} - set(range(1, 10))
    assert len(new) == posted.new_variables > 2 and new.isdisjoint([later, *range(12, 21)])
    assert pool.id("fresh") > max(new) == formula.nv


def test_a_pool_goes_only_with_a_pysat_formula():
    for model, pool in [(cp_model.CpModel(), IDPool()), ([[1, 2]], 7)]:
        with pytest.raises(InputError, match="IDPool"):
            break_symmetry(model, pool=pool)


def weighted(weights):
    formula = WCNF()
    formula.append([-variable for variable in range(1, len(weights) + 1)])
    for variable, weight in enumerate(weights, 1):
        formula.append([variable], weight=weight)
    return formula


@pytest.mark.parametrize(
    ("weights", "order"),
    [
        ([1 / 3, 1 / 3, 1000.0], 2),
        ([1 / 3, np.nextafter(1 / 3, 1), 1000.0], 1),
        ([np.float32(0.25), np.float32(0.75), 0.25], 2),
        ([Fraction(1, 3), 1 / 3, Fraction(1, 2), 0.5], 2),
        ([1e-300, 1e300, 1e-300, 1e300], 4),
    ],
)
def test_weights_of_any_type_are_read_exactly(weights, order):
    assert find_symmetry(weighted(weights)).order == order


def test_large_weights_add_up_on_a_repeated_clause():
    formula = weighted([2 / 3, 1 / 3, 1000.0])
    assert check_symmetry(formula, [1, 2, 3], load("symmetric:2", degree=3)).verdict == "refuted"
    formula.append([2], weight=1 / 3)
    assert (
        check_symmetry(formula, [1, 2, 3], load("symmetric:2", degree=3)) and break_symmetry(formula).group.order == 2
    )
    with RC2(formula) as solver:
        assert solver.compute() and solver.cost == pytest.approx(2 / 3)


@pytest.mark.parametrize("kind", [np.float32, np.float16, np.float64])
def test_fractions_in_an_objective_invent_no_symmetry(kind):
    cp = pytest.importorskip("cpmpy")
    x, weights = cp.boolvar(shape=3), np.array([0.25, 0.5, 0.75], kind)
    model = cp.Model(cp.sum(x) == 1, maximize=cp.expressions.core.Operator("wsum", [weights, list(x)]))
    assert find_symmetry(model).order == 1


@pytest.mark.parametrize("text", ["c t mc\np cnf 3 1\n", "p cnf 3 1\nc t wmc\n", "p cnf 3 1 2\nc p show 1 2 0\n"])
def test_a_break_warns_that_it_changes_a_count(tmp_path, text):
    (path := tmp_path / "f.cnf").write_text(text + "1 2 3 0\n")
    with pytest.warns(ModelCountWarning):
        assert break_symmetry(path).constraint_count


def test_a_pysat_formula_for_counting_warns_too():
    with pytest.warns(ModelCountWarning):
        break_symmetry(CNF(from_string="c t mc\np cnf 3 1\n1 2 3 0\n"))


def test_weights_on_literals_are_refused_and_prose_is_not(tmp_path):
    (path := tmp_path / "f.cnf").write_text("p cnf 2 1\nc weights 0.9 0.1 0.2 0.8\n1 2 0\n")
    with pytest.raises(InputError, match="weights on literals"):
        break_symmetry(path)
    path.write_text("p cnf 2 1\nc weights are equal\nc t mcnf\n1 2 0\n")
    with warnings.catch_warnings(action="error"):
        assert break_symmetry(path).constraint_count


def test_no_lower_bound_is_printed_above_the_result(cli):
    summary = cli("reduce", "tournament:4").stderr
    assert "-> 4" in summary and "lower bound" not in summary and "smaller than all equivalent subsets" in summary


def test_a_full_cache_does_not_end_a_listing(tmp_path, cli, monkeypatch):
    def full(path, mode):
        if mode == "ab":
            raise OSError(28, "No space left on device")
        return open(path, mode)

    (path := tmp_path / "f.cnf").write_text("p cnf 4 1\n1 2 3 4 0\n")
    monkeypatch.setattr("symreduce._core._journal.open", full, raising=False)
    done = cli("classes", path, "--count", "--threads", 1)
    assert done.status == 0 and "4 classes" in done.stdout and "No space left" in done.stderr
    assert cli("classes", path, "--count", "--threads", 1, "--checkpoint", tmp_path / "own").status == 2


def test_running_out_of_memory_on_a_formula_advises_no_other_commands_flag(cli, monkeypatch):
    def exhausted(*_):
        raise MemoryError

    monkeypatch.setattr("symreduce.api._driver.open_model", exhausted)
    done = cli("break", "f.cnf")
    assert "out of memory" in done.stderr and "--domain" not in done.stderr
