"""The files in `stored/` are as a release wrote them. They never change, and every later release must read them."""

import shutil
from pathlib import Path

import pytest

import symreduce
from symreduce.breaks._break import Break
from symreduce.breaks._order_constraints import OrderConstraint, Precedence
from symreduce.breaks.readers._sources import load_break
from symreduce.confluence.surveys import _survey

STORED = Path(__file__).with_name("stored")


@pytest.mark.parametrize("name", ["lexset-1.json", "lexset-1.txt"])
def test_constraint_sets(name):
    assert symreduce.load(STORED / name) == symreduce.LexSet(["a", "b b", "é"], [[(0, 1)], [(0, 2), (1, 0)]], domain=2)


@pytest.mark.parametrize("name", ["break-1.json", "break-1.txt"])
def test_breaks(name):
    constraints = [OrderConstraint("reflex", (0, 1), (2, 3), strict=True), OrderConstraint("reflex", (0, 2), (1, 3))]
    expected = Break(4, constraints, precedences=[Precedence((0, 1, 2, 3), (0, 1, 2))], complete=False)
    assert load_break(STORED / name) == expected


@pytest.mark.parametrize("name", ["lexset-2.json", "lexset-2.txt"])
def test_constraint_sets_with_value_maps(name):
    constraints = [
        symreduce.LexConstraint([(0, 0)], [(1, 0)]),
        symreduce.LexConstraint([(1, 2), (2, 1)], [(), (1, 2, 0)]),
    ]
    assert symreduce.load(STORED / name) == symreduce.LexSet(3, constraints, domain=[2, 3, 3])


@pytest.mark.parametrize("name", ["break-2.json", "break-2.txt"])
def test_breaks_with_renamings(name):
    constraints = [OrderConstraint("renaming", range(4), range(4)), OrderConstraint("renaming", (0, 1, 2), (1, 0, 3))]
    loaded = load_break(STORED / name)
    assert loaded == Break(4, constraints, domain=5) and str(loaded.description.shape) == "matrix:2x2"


def test_survey_checkpoints(tmp_path, monkeypatch):
    # Another version examines the groups again, in case it corrects a verdict.
    monkeypatch.setattr(_survey, "__version__", "0.1.0")
    checkpoint = shutil.copy(STORED / "survey-checkpoint-1.jsonl", tmp_path)
    result = symreduce.survey(["cyclic:3", "transitive:6,6"], checkpoint=checkpoint)
    assert (result.resumed, [record["fixpoints"] for record in result]) == (2, [1, 2])
