import json
import math
import random
import signal
import subprocess
import sys
from decimal import Decimal
from pathlib import Path

import pytest
from formula_oracle import all_symmetries, closure, dimacs, endless, pigeonhole, planted, ramsey, shuffled

import symreduce
from symreduce import InputError
from symreduce._core._digits import decimal_text, decimal_value

STORED = Path(__file__).parents[1] / "stored"
NOT_ALL_EQUAL = [[1, 2, 3], [-1, -2, -3]]


@pytest.fixture
def saved(tmp_path):
    def saving(text, name="formula.cnf"):
        (tmp_path / name).write_text(text)
        return tmp_path / name

    return saving


def test_json_lists_every_cycle_of_literals(cli, saved):
    rng = random.Random(0)
    for _ in range(12):
        clauses, _ = planted(rng, 4)
        result = cli("detect", saved(dimacs(clauses, 4)), "--format", "json").json
        generators = [
            {one: other for cycle in cycles for one, other in zip(cycle, cycle[1:] + cycle[:1], strict=True)}
            for cycles in result["generators"]
        ]
        assert all(each[-literal] == -image for each in generators for literal, image in each.items())
        assert closure(4, generators) == (expected := all_symmetries(4, clauses))
        assert (result["order"], result["complete"]) == (str(len(expected)), True)


def test_text_names_the_order_and_each_factor(cli, saved):
    pairs = [[literal + 20 if literal > 0 else literal - 20 for literal in clause] for clause in ramsey(4, 4, 7)]
    text = cli("detect", saved(dimacs(shuffled(random.Random(0), pigeonhole(4) + pairs), 43))).stdout
    assert f"# order: {120 * 24 * 5040 * 2 * 8}\n" in text
    for factor in ("rows and columns of a 5x4 matrix", "7 vertices acting on their pairs", "2 variables in no clause"):
        assert f"# factor: {factor}" in text


def test_no_symmetry(cli, saved):
    path = saved("p cnf 2 2\n1 0\n1 2 0\n")
    assert "no symmetry" in cli("detect", path).stdout
    assert cli("detect", path, "-f", "json").json["generators"] == []


def test_bad_input_exits_2_and_keeps_the_old_output(cli, saved):
    output = saved("old", "out.json")
    status, _, message = cli("detect", saved("p cnf 2 1\n1 two 0\n"), "-o", output)
    assert (status, output.read_text()) == (2, "old")
    assert "formula.cnf: line 2: 'two'" in message


@pytest.mark.parametrize("name", ["group.json", "group.txt"])
@pytest.mark.parametrize(
    ("clauses", "count", "order"),
    [
        ([[1], [1, 2]], 2, 1),
        ([[1, 2], [3], [-3, 4]], 4, 2),
        (NOT_ALL_EQUAL, 3, 12),
        (NOT_ALL_EQUAL, 5003, 12 * 2**5000 * math.factorial(5000)),
    ],
    ids=["trivial", "trailing", "negations", "large"],
)
def test_the_result_is_a_source(cli, saved, tmp_path, name, clauses, count, order):
    assert cli("detect", saved(dimacs(clauses, count)), "-o", tmp_path / name).status == 0
    group = symreduce.load(tmp_path / name)
    assert (group.degree, group.description.domain) == (count, 2)
    assert group.order == order


@pytest.mark.parametrize("name", ["symmetry-1.json", "symmetry-1.txt"])
def test_stored_files(name):
    group = symreduce.load(STORED / name)
    assert (group.degree, group.order) == (4, 12)
    assert closure(4, [each.signed() for each in group.symmetries]) == all_symmetries(4, [*NOT_ALL_EQUAL, [4]])


@pytest.mark.parametrize("order", ["2", "24", "384"])
def test_a_wrong_order_in_the_file_changes_nothing(order):
    document = {"format": "symreduce.symmetry/1", "variables": 4, "order": order, "generators": [[[1, 2, 3, 4]]]}
    assert symreduce.load(document).order == 4
    assert symreduce.verify(symreduce.reduce(document), "cyclic:4", domain=2)


@pytest.mark.parametrize(
    ("change", "message"),
    [
        ({"format": "symreduce.symmetry/2"}, "later symreduce"),
        ({"variables": 2}, "3 is not a literal of the 2 variables"),
        ({"variables": None}, "'variables' must be"),
        ({"generators": [[1, 2]]}, "generator 1 must be a list of cycles"),
        ({"generators": [[[1, 2], [-1, 3]]]}, "mirror"),
        ({"generators": [[[1, 2.0]]]}, "not a literal"),
        ({"order": "-1"}, "the order must be"),
    ],
)
def test_damaged_json_is_refused(saved, change, message):
    document = json.loads((STORED / "symmetry-1.json").read_text()) | change
    with pytest.raises(InputError, match=message):
        symreduce.load(saved(json.dumps(document), "group.json"))


def test_damaged_text_is_refused_at_its_line(saved):
    text = (STORED / "symmetry-1.txt").read_text()
    with pytest.raises(InputError, match=f"line {len(text.splitlines()) + 1}: expected a cycle"):
        symreduce.load(saved(text + "(1,2", "group.txt"))


@pytest.mark.parametrize("number", [0, 7, 10**600, 10**5000 - 1, 3**20001], ids=range(5))
def test_orders_of_any_length(number):
    assert decimal_text(number) == str(Decimal(number))
    assert decimal_value(decimal_text(number)) == number


@pytest.fixture
def hard_file(saved):
    return saved(dimacs(endless()))


def test_the_time_limit_leaves_a_flagged_subgroup(cli, hard_file):
    result = cli("detect", hard_file, "--time-limit", 1, "-f", "json")
    assert (result.status, result.json["complete"]) == (0, False)
    assert [[601, 602], [-601, -602]] in result.json["generators"]
    assert "the time limit ended the search" in result.stderr


@pytest.mark.skipif(sys.platform == "win32", reason="sends a signal")
def test_ctrl_c_prints_what_is_known(hard_file):
    command = [sys.executable, "-m", "symreduce", "detect", hard_file]
    with subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.PIPE, text=True) as process:
        try:
            assert any("bliss" in line for line in process.stderr)
            process.send_signal(signal.SIGINT)
            stdout, stderr = process.communicate(timeout=30)
        finally:
            process.kill()
    assert (process.returncode, "Traceback" in stderr) == (130, False)
    assert "Ctrl-C ended the search" in stdout
    assert "(601,602)" in stdout
