"""Groups on a board's cells act on models by row, and groups of values on one-hot models."""

import itertools
import random

import pytest
from ortools.sat.python import cp_model
from random_models import cpsat_solutions

from symreduce import (
    Group,
    InputError,
    break_symmetry,
    check_symmetry,
    classes,
    find_symmetry,
    load,
    post,
    reduce,
    time_breaks,
)

CELLS = list(itertools.product(range(3), repeat=2))


def queens(n, is_toroidal=False):
    model = cp_model.CpModel()
    q = [model.new_int_var(0, n - 1, f"q{row}") for row in range(n)]
    for slope in (0, 1, -1):
        model.add_all_different([each + slope * row for row, each in enumerate(q)])
    for (i, j), sign in itertools.product(itertools.combinations(range(n), 2), (1, -1)) if is_toroidal else ():
        model.add(q[i] - q[j] != sign * (n - j + i))
    return model, q


def least_images(solutions, moves):
    """The least placement in the class of each, under some maps of the cells."""

    def least(solution):
        found = [frozenset(enumerate(solution))]
        for each in found:
            found += {frozenset(move(*cell) for cell in each) for move in moves} - set(found)
        return min(tuple(sorted(each)) for each in found)

    return [least(each) for each in solutions]


def board_moves(n):
    return [lambda r, c: (c, n - 1 - r), lambda r, c: (c, r), lambda r, c: ((r + 1) % n, c)]


@pytest.mark.parametrize("name", ["board:1x4", "board:2x3", "board:3x3", "turns:1", "turns:4", "torus:1", "torus:2"])
def test_a_family_knows_its_order(name):
    for group in map(load, [name, name.replace("board", "torus"), f"torus:{len(name)}x2"]):
        assert (
            Group(group.degree, [[x.moves.get(p, p) for p in range(group.degree)] for x in group.symmetries]).order
            == group.order
        )


@pytest.mark.parametrize("name", ["board:2x3x4", "turns:3x4", "torus:0x2"])
def test_a_misspelled_family_is_refused(name):
    with pytest.raises(InputError):
        load(name)


@pytest.mark.parametrize(("name", "n", "kinds"), [("turns:6", 6, 1), ("board:7", 7, 2), ("torus:5x5", 5, 3)])
def test_a_board_acts_on_queens_by_row(name, n, kinds):
    (model, q), moves = queens(n, is_toroidal=kinds == 3), board_moves(n)[:kinds]
    wanted = sorted(set(least_images(cpsat_solutions(model, q), moves)))
    assert check_symmetry(model, q, name).verdict == "proved"
    assert sorted(least_images(classes(model, q, name), moves)) == wanted
    posted = model.clone()
    assert break_symmetry(model, symmetry=name, variables=q, complete=True).complete
    post(posted, q, name)
    for broken in (model, posted):
        assert sorted(least_images(cpsat_solutions(broken, q), moves)) == wanted


def test_a_large_board_is_proved_without_its_solutions():
    assert "constraints" in check_symmetry(*queens(20), "board:20").reason


def test_a_board_is_refuted_where_the_model_lacks_it():
    model, q = queens(6)
    assert check_symmetry(model, q, "torus:6x6").verdict == "refuted"
    model.add(q[0] != 1)
    assert check_symmetry(model, q, "board:6").verdict == "refuted"
    # Two in one column are turned into two in one row, which is no assignment.
    free = cp_model.CpModel()
    x = [free.new_int_var(1, 3, "") for _ in range(3)]
    assert check_symmetry(free, x, "turns:3").verdict == "refuted"
    assert len(list(classes(free, x[:2], "board:2x3"))) == 4
    with pytest.raises(InputError, match="needs 12 variables"):
        classes(free, x[:2], "board:3x4")


def test_the_detected_group_is_a_source_for_the_same_variables():
    model, q = queens(7)
    model.add_max_equality(model.new_int_var(0, 6, "highest"), q)
    group = find_symmetry(queens(7)[0])
    assert (group.order, group.variables[8]) == (8, "q1=1")
    assert len(list(classes(model, q, group))) == 6
    post(model, {each.name: each for each in reversed(q)}, reduce(group))
    assert len(cpsat_solutions(model, q)) == 6


def test_a_detected_group_may_also_move_other_variables():
    model, q = queens(5)
    side, other = model.new_int_var(0, 2, "side"), model.new_bool_var("other")
    # The mirror in the diagonal exchanges the two cells, and with them two values of a variable.
    for value, (row, column) in enumerate([(0, 2), (2, 0)]):
        is_there = model.new_bool_var("")
        model.add(q[row] == column).only_enforce_if(is_there)
        model.add(q[row] != column).only_enforce_if(~is_there)
        model.add(side != value).only_enforce_if(is_there, other)
    group, variables = find_symmetry(model), [*q, side, other]
    solutions = cpsat_solutions(model, variables)
    mirrored = {x: (*map(x[:5].index, range(5)), (1, 0, 2)[x[5]], x[6]) for x in solutions}
    assert group.order == 2 and check_symmetry(model, variables, group)
    assert sorted(min(x, mirrored[x]) for x in classes(model, variables, group)) == sorted(
        {min(x) for x in mirrored.items()}
    )


def test_breaks_are_timed_by_row():
    timing = time_breaks("board:6", model=lambda: queens(6), only=["none", "reduced"], repeats=1)
    assert [each.solutions for each in timing.breaks] == [4, 1]


@pytest.mark.parametrize("narrowing", ["pin", "distinct"])
def test_a_pinned_or_distinct_row_stays_a_row(narrowing):
    model, q = queens(6)
    assert find_symmetry(model, **{narrowing: [q[0]]}).order == {"pin": 1, "distinct": 2}[narrowing]
    with pytest.raises(InputError, match="pinned variable"):
        classes(model, q, "board:6", **{narrowing: [q[0]]})


@pytest.mark.parametrize("seed", range(12))
def test_a_hint_and_the_first_of_a_strategy_survive_a_turn(seed):
    (model, q), rng = queens(7), random.Random(seed)
    order, is_high = rng.sample(q, rng.choice([0, 3, 7])), seed % 2
    model.add_decision_strategy(
        order, cp_model.CHOOSE_FIRST, (cp_model.SELECT_MIN_VALUE, cp_model.SELECT_MAX_VALUE)[is_high]
    )
    first, hint = (min, max)[is_high](cpsat_solutions(model, order)), rng.choice(sorted(cpsat_solutions(model, q)))
    for row in rng.sample(range(7), (7, 6, 2)[seed % 3]):
        model.add_hint(q[row], hint[row])
    break_symmetry(model, **({"symmetry": "board:7", "variables": q} if seed % 4 == 3 else {}))
    assert first in cpsat_solutions(model, order)
    solver = cp_model.CpSolver()
    solver.parameters.fix_variables_to_their_hinted_value, solver.parameters.num_workers = True, 1
    assert solver.solve(model) == cp_model.OPTIMAL
    assert seed % 3 or len(cpsat_solutions(model, q)) == 6


def semigroup_clauses():
    def cell(row, column, value):
        return 9 * row + 3 * column + value + 1

    clauses = [[cell(*each, value) for value in range(3)] for each in CELLS]
    clauses += [[-x, -y] for each in clauses for x, y in itertools.combinations(each, 2)]
    for a, b, c, ab, bc, value in itertools.product(range(3), repeat=6):
        clauses.append([-cell(a, b, ab), -cell(b, c, bc), -cell(ab, c, value), cell(a, bc, value)])
    return clauses


def test_a_magma_acts_on_one_hot_booleans(tmp_path):
    """There are 24 semigroups of order 3."""
    clauses, path = semigroup_clauses(), tmp_path / "semigroups.cnf"
    path.write_text(f"p cnf 27 {len(clauses)}\n" + "".join(f"{' '.join(map(str, each))} 0\n" for each in clauses))
    assert len(list(classes(path, source="magma:3"))) == 24
    assert check_symmetry([*clauses, [1]], range(1, 28), "magma:3").verdict == "refuted"
    model = cp_model.CpModel()
    x = {(*each, value): model.new_bool_var("") for each in CELLS for value in range(3)}
    for clause in clauses:
        model.add_bool_or(
            x[key] if literal > 0 else ~x[key] for literal in clause for key in [sorted(x)[abs(literal) - 1]]
        )
    model.export_to_file(str(saved := tmp_path / "semigroups.pb"))
    assert len(list(classes(saved, source="magma:3"))) == 24
    break_symmetry(model, symmetry="magma:3", variables=dict(reversed(x.items())), complete=True)
    assert len(cpsat_solutions(model, list(x.values()))) == 24


def test_minizinc_models_take_both(tmp_path, external_tool):
    external_tool("minizinc")
    path = tmp_path / "model.mzn"
    path.write_text(
        "array[1..7] of var 1..7: q; constraint forall(i, j in 1..7 where i < j)"
        "(q[i] != q[j] /\\ abs(q[i] - q[j]) != j - i); solve satisfy;"
    )
    assert len(list(classes(path, source="board:7"))) == len(list(classes(path))) == 6
    path.write_text(
        "array[1..3, 1..3, 1..3] of var bool: x; constraint forall(i, j in 1..3)"
        "(sum(x[i, j, ..]) = 1 /\\ sum(x[i, .., j]) = 1 /\\ sum(x[.., i, j]) = 1); solve satisfy;"
    )
    assert len(list(classes(path, source="magma:3"))) == 5
