"""CP-SAT models that were saved and loaded, and large ones."""

import gzip
import itertools
import random

import pytest
from random_models import cp_model

from symreduce import InputError, break_symmetry, classes, find_symmetry
from symreduce.systems.cpsat._files import serialised


@pytest.fixture
def two_of_five():
    model = cp_model.CpModel()
    model.add(sum(model.new_bool_var(f"take{i}") for i in range(5)) == 2)
    return model


@pytest.mark.parametrize(("source", "target"), [*itertools.product(["m.pb", "m.pb.txt"], ["out.pb", "out.pb.txt"])])
def test_a_saved_model_is_broken_into_a_saved_model(two_of_five, tmp_path, cli, source, target):
    two_of_five.export_to_file(str(tmp_path / source))
    assert cli("break", tmp_path / source, "-o", tmp_path / target).status == 0
    assert (b"variables {" in (tmp_path / target).read_bytes()) == target.endswith("txt")
    every = [f"take{i}" for i in range(5)]
    assert [classes(tmp_path / name, pin=every).finish().count for name in (source, target)] == [10, 1]


def test_a_saved_model_may_be_compressed_or_edited(two_of_five, tmp_path):
    two_of_five.export_to_file(str(text := tmp_path / "m.pb.txt"))
    text.write_bytes(b"\xef\xbb\xbf# saved by hand\r\n" + text.read_bytes().replace(b"\n", b"\r\n"))
    (packed := tmp_path / "m.pb.gz").write_bytes(gzip.compress(serialised(two_of_five)))
    assert find_symmetry(text).order == find_symmetry(packed).order == 120


@pytest.mark.parametrize("name", ["m.pb", "m.pb.txt"])
def test_a_damaged_file_is_refused(two_of_five, tmp_path, name):
    two_of_five.export_to_file(str(path := tmp_path / name))
    path.write_bytes(path.read_bytes()[:-4])
    with pytest.raises(InputError, match=name):
        break_symmetry(path)


def test_a_model_whose_message_was_copied_in_is_read(two_of_five):
    loaded = cp_model.CpModel()
    copy = getattr(loaded.proto, "CopyFrom", None) or loaded.proto.copy_from
    copy(two_of_five.proto)
    assert len(list(classes(loaded))) == 1 and break_symmetry(loaded).complete


def test_the_user_can_add_variables_after_a_break():
    model = shop(random.Random(0), is_spoilt=False)
    assert break_symmetry(model).new_variables
    model.add_bool_or([~(flag := model.new_bool_var("later"))])
    solver = cp_model.CpSolver()
    assert solver.solve(model) == cp_model.OPTIMAL and not solver.value(flag)


def shop(rng, is_spoilt):
    """Return five tasks of two lengths on three machines with a common resource, perhaps with one thing changed."""
    model, lengths, change = cp_model.CpModel(), rng.choices([2, 3], k=5), rng.randrange(5) if is_spoilt else -1
    starts = [model.new_int_var(0, 6, f"start[{job}]") for job in range(5)]
    on = [[model.new_bool_var(f"on[{job},{k}]") for k in range(3)] for job in range(5)]
    for row in on:
        model.add_exactly_one(row)
    for k in range(3):
        tasks = [
            model.new_optional_fixed_size_interval_var(
                starts[job] + (change == 0 and job == k == 0),
                lengths[job] + (change == 1 and job == k == 1),
                ~on[job][k] if change == 2 and job == k == 2 else on[job][k],
                "",
            )
            for job in range(5)
        ]
        model.add_no_overlap(tasks[change == 3 and k == 0 :])
    whole = [model.new_fixed_size_interval_var(start, size, "") for start, size in zip(starts, lengths, strict=True)]
    model.add_cumulative(whole, [1, 1, 1, 1, 1 + (change == 4)], 2)
    return model


@pytest.mark.parametrize("seed", range(30))
def test_intervals_in_bulk_have_the_group_that_they_have_as_terms(seed, monkeypatch):
    model = shop(random.Random(seed), is_spoilt=seed > 4)
    order = find_symmetry(model).order
    monkeypatch.setattr("symreduce.systems.cpsat._translation.BULK_VARIABLES", 0)
    assert find_symmetry(model).order == order > (seed <= 4) * 5
