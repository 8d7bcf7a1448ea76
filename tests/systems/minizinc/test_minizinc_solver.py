"""``minizinc --solver symreduce``, after `register-minizinc`."""

import json
import os
import re
import shlex
import subprocess
from itertools import permutations
from pathlib import Path

import pytest

import symreduce
from symreduce._core import Deadline
from symreduce.systems.minizinc._backend import _only_the_best, as_minizinc
from symreduce.systems.minizinc._flattening import flattened
from symreduce.systems.minizinc._installed import installed_solver
from symreduce.systems.minizinc._library import library_files

COLOURING = r"""include "globals.mzn"; enum Colour = {Red, Green, Blue}; array[1..4] of var Colour: c;
constraint all_different([c[1], c[2], c[3]]) /\ c[4] != c[3] /\ c[4] != c[2] \/ false;
var 1..2: spare; constraint spare > 1; output ["colours: \(c)\n"];"""
BINS = r"""include "globals.mzn"; array[1..6] of var 1..3: bin; var 0.0..40.0: half;
array[1..3] of var 0..30: load = bin_packing_load(bin, [4, 4, 5, 6, 7, 3]);
constraint half >= max(load) / 2; solve minimize max(load); output ["most \(max(load))\n"];"""
GRAPHS = "array[1..4, 1..4] of var bool: g; constraint forall(i, j in 1..4)(g[i, j] = (i != j /\\ g[j, i]));" + (
    "constraint forall(i in 1..4)(sum(g[i, ..]) < 3);"
)


@pytest.fixture
def solvers(tmp_path, monkeypatch, external_tool):
    """A folder of solvers with "plain", which is Gecode without any library, and keeps what it is given in "seen"."""
    external_tool("minizinc")
    (folder := tmp_path / "my 'own\" $olvers").mkdir()
    spy, seen = tmp_path / "spy", shlex.quote(str(tmp_path / "seen"))
    gecode = shlex.quote(external_tool("fzn-gecode"))
    spy.write_text(f'#!/bin/sh\nfor last; do :; done\necho "$@" | cat - "$last" > {seen}\nexec {gecode} "$@"\n')
    spy.chmod(0o755)
    for name, program, flags in (("plain", spy, "anprsft"), ("poor", spy, "a"), ("gone", tmp_path / "gone", "a")):
        fields = {"id": f"org.example.{name}", "name": name, "version": "1", "executable": str(program)}
        (folder / f"{name}.msc").write_text(json.dumps(fields | {"stdFlags": [f"-{x}" for x in flags]}))
    monkeypatch.setenv("MZN_SOLVER_PATH", str(folder))
    monkeypatch.setenv("HOME", str(tmp_path))
    monkeypatch.setenv("PYTHONPATH", str(Path(symreduce.__file__).parents[1]))
    return folder


@pytest.fixture
def minizinc(solvers, write):
    symreduce.register_minizinc(solvers)

    def run(text, *flags):
        command = ["minizinc", "--solver", "symreduce", write("my model.mzn", text), *flags]
        return subprocess.run(command, capture_output=True, text=True, timeout=120)

    return run


def test_the_command_registers_in_the_users_own_folder(cli, solvers, write, solve, tmp_path):
    outcome = cli("register-minizinc", "--format", "json")
    assert outcome.json == {"configuration": str(tmp_path / ".minizinc" / "solvers" / "symreduce.msc")}
    # No module may be taken from the working folder.
    write("argparse.py", "raise SystemExit(3)")
    assert solve(write("m.mzn", COLOURING), solver="symreduce") == ["colours: [Red, Green, Blue, Red]\n"]


@pytest.mark.parametrize("backend", ["gecode", "plain"])
def test_all_solutions_are_one_of_each_class(minizinc, solve, backend):
    done = minizinc(GRAPHS, "-a", "--complete-break", "--backend", backend, "--output-mode", "json")
    *blocks, ending = done.stdout.split("----------\n")

    def least(block):
        rows = json.loads(block)["g"]
        return min(tuple(rows[i][j] for i in order for j in order) for order in permutations(range(4)))

    every = solve("-G", "std", "--output-mode", "json", "my model.mzn")
    assert sorted(map(least, blocks)) == sorted(set(map(least, every)))
    assert ending == "==========\n"
    assert "keeps exactly one of each class" in done.stderr


@pytest.mark.parametrize("backend", ["gecode", "plain"])
def test_the_optimum_stays_and_statistics_come(minizinc, backend):
    printed = minizinc(BINS, "-s", "-t", "100000", "--backend", backend).stdout
    assert re.findall(r"^most .*|^=.*", printed, re.M)[-2:] == ["most 10", "=========="]
    assert re.search(r"mzn-stat: symmetryConstraints=[1-9]", printed) and "mzn-stat: failures=" in printed


def test_another_back_end_gets_the_flags_and_only_standard_constraints(cli, minizinc, solvers):
    assert cli("register-minizinc", solvers, "--backend", "plain").status == 0
    done = minizinc(
        GRAPHS + 'include "nvalue.mzn"; constraint nvalue(2, g[1, ..]);', *shlex.split("-n 3 -p 1 -r 7 -f -t 99000")
    )
    flags, _, given = Path("seen").read_text().partition("\n")
    assert done.stdout.count("-" * 10) == 3
    assert all(re.search(each, flags) for each in ("-n 3", "-p 1", "-r 7", "-f ", r"-t \d{5} "))
    assert "constraint bool_clause" in given and "gecode_" not in given


def test_a_back_end_that_cannot_count_solutions_is_stopped(minizinc):
    assert minizinc(GRAPHS, "-n", "2", "-p", "2", "--backend", "poor").stdout.count("-" * 10) == 2


@pytest.mark.parametrize(("flags", "expected"), [([], ["3"]), (["-i"], ["1", "2", "3"])])
def test_better_solutions_are_printed_only_on_request(minizinc, flags, expected):
    done = minizinc("var 1..3: x; solve :: int_search([x], input_order, indomain_min) maximize x;", *flags)
    assert re.findall(r"x = (\d)", done.stdout) == expected


def test_an_interrupted_search_still_gives_its_best_solution():
    def interrupted():
        yield from ("x = 1;", "-" * 10, "x = 2;", "-" * 10, "x = 3;")
        raise KeyboardInterrupt

    printed = []
    with pytest.raises(KeyboardInterrupt):
        printed.extend(_only_the_best(interrupted()))
    assert printed == ["x = 2;", "-" * 10]


def test_set_operations_run(minizinc):
    done = minizinc("var set of 1..3: a; var set of 1..3: b; constraint (a symdiff b) intersect a = {1};")
    assert done.stdout.count("-" * 10) == 1, done.stderr


@pytest.mark.parametrize(
    ("backend", "message"),
    [("nothing", "'nothing' is not installed"), ("gone", "gone is not there"), ("symreduce", "its own back end")],
)
def test_a_missing_back_end_is_named(cli, minizinc, solvers, backend, message):
    done = minizinc(COLOURING, "--backend", backend)
    assert done.returncode != 0 and message in done.stderr and "Traceback" not in done.stderr
    refused = cli("register-minizinc", solvers / "new", "--backend", backend)
    assert refused.status == 2 and message in refused.stderr and not (solvers / "new").exists()


def test_registering_needs_no_minizinc_and_replaces_an_older_library(tmp_path, monkeypatch):
    monkeypatch.setenv("PATH", "")
    (tmp_path / "symreduce").mkdir()
    (tmp_path / "symreduce" / "fzn_older.mzn").touch()
    assert symreduce.register_minizinc(tmp_path, backend="$(x) 'y") == tmp_path / "symreduce.msc"
    assert "fzn_older.mzn" not in os.listdir(tmp_path / "symreduce")
    assert shlex.split((tmp_path / "fzn-symreduce").read_text())[-2] == "--backend=$(x) 'y"


def test_a_folder_that_cannot_be_made_is_an_error(cli, write):
    outcome = cli("register-minizinc", write("file", ""))
    assert outcome.status == 2 and "cannot write in" in outcome.stderr


def test_each_of_our_constraints_means_the_same_to_another_back_end(solvers, write, solve):
    calls = [
        "all_different(x) /\\ value_precede(1, 0, x) /\\ among(2, x, {0, 1}) /\\ nvalue(y) = 2 /\\ count(x, y[1], 1)",
        "bin_packing_load(x, [i - 2 | i in y], [1, 0, 1]) /\\ lex_less(x, y) /\\ lex_lesseq(y, [3, y[1], 2])",
        "circuit(x) /\\ inverse(array1d(x), array1d(-1..1, y))",
        "cumulative(y, [2, 1, 2], [1, 1, 1], 2) /\\ disjunctive(array1d(x), [1, 1, 1])",
        "diffn(array1d(x), y, [1, 2, 1], [2, 1, 1])",
        "global_cardinality(x, [0, 1], [y[1], 1]) /\\ global_cardinality(y, [1, 2], [1, 0], [2, 1])",
        "lex_lesseq([i > 1 | i in y], [i > 0 | i in x]) /\\ lex_less([x[0] = 0, y[1] = 1], [true, x[1] = 1])",
        "regular(y, 2, 3, [|1, 2, 0|2, 1, 1|], 1, {2}) /\\ sort([i + 2 | i in x], y)",
        "table(y, [|1, 2, 3|2, 2, 1|]) /\\ table([x[0] = 0, x[1] = 0], [|true, false|false, false|])",
    ]
    used = set()
    for call in calls:
        variables = "array[-1..1] of var -1..1: x; array[1..3] of var 1..3: y;"
        flat = flattened([write("m.mzn", f'include "globals.mzn"; {variables} constraint {call};')], Deadline())
        used |= flat.predicates
        ours = solve(write("ours.mzn", as_minizinc(flat, installed_solver("plain", Deadline()))), solver="plain")
        standard = solve("--output-mode", "json", "m.mzn", solver="plain")
        values = {tuple(map(tuple, json.loads(each).values())) for each in standard}
        assert (
            {
                tuple(tuple(json.loads(x)) for x in re.findall(r"\[.*\]", "\n".join(sorted(each.splitlines()))))
                for each in ours
            }
            == values
            != set()
        )
    assert used >= set(re.findall(r"predicate (\w+)", dict(library_files())["symreduce_native.mzn"]))
