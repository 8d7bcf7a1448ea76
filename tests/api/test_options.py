"""Choosing what counts as the same, and files that no system reads."""

import itertools

import pytest
from random_models import cp_model

from symreduce import InputError, break_symmetry, classes, find_symmetry


@pytest.fixture
def seating():
    """Six guests at three like tables for two."""
    model = cp_model.CpModel()
    sits = {(guest, table): model.new_bool_var(f"sits[{guest},{table}]") for guest in range(6) for table in range(3)}
    for guest in range(6):
        model.add_exactly_one(sits[guest, table] for table in range(3))
    for table in range(3):
        model.add(sum(sits[guest, table] for guest in range(6)) == 2)
    return model, sits


def test_distinct_guests_have_fifteen_seatings(seating):
    model, sits = seating
    guests = [[sits[guest, table] for table in range(3)] for guest in range(6)]
    assert len(list(classes(model, sits))) == 1
    assert len(list(classes(model, sits, distinct=guests))) == 15
    assert break_symmetry(model, distinct=guests).complete
    assert len(list(classes(model, sits, pin=sits))) == 15


def test_a_second_objective_on_pinned_variables_keeps_its_optimum(seating):
    model, sits = seating
    for place, sign in itertools.product([(0, 0), (5, 2)], [1, -1]):
        copy = model.clone()
        wish = copy.get_bool_var_from_proto_index(sits[place].index)
        assert break_symmetry(copy, pin=[wish]).constraint_count
        copy.maximize(sign * wish)
        solver = cp_model.CpSolver()
        assert solver.solve(copy) == cp_model.OPTIMAL and solver.value(wish) == (sign > 0)


def test_the_command_takes_distinct_and_pin(tmp_path, cli):
    (path := tmp_path / "f.cnf").write_text("p cnf 4 1\n1 2 3 4 0\n")
    assert cli("detect", path, "--pin", "1", "--format", "json").json["order"] == "6"
    assert cli("detect", path, "--distinct", "1-2", "--format", "json").json["order"] == "4"
    assert "8 classes" in cli("classes", path, "--count", "--distinct", "1,2").stdout
    assert "not among the 4 variables" in cli("break", path, "--pin", "9").stderr


@pytest.mark.parametrize(
    ("name", "text", "format"),
    [
        ("model.txt", '<?xml version="1.0"?>\n<instance format="XCSP3">', "XCSP3"),
        ("model.smt2", "(check-sat)", "SMT-LIB"),
        ("model", "(set-logic QF_LIA)", "SMT-LIB"),
        ("circuit.aag", "aag 1 1 0 1 0", "AIGER"),
    ],
)
def test_another_format_is_refused_by_its_name(tmp_path, name, text, format):
    (path := tmp_path / name).write_text(text)
    for function in (break_symmetry, find_symmetry, classes):
        with pytest.raises(InputError, match=format):
            function(path)
