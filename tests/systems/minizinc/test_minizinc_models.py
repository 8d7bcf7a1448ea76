"""`detect`, `break` and `classes` on MiniZinc and FlatZinc, against the real `minizinc`."""

import contextlib
import io
import json
import sys
import time
from itertools import product
from pathlib import Path

import pytest
from flatzinc_models import neutral_solutions

from symreduce._core import Deadline
from symreduce.systems.minizinc._flatzinc_reader import parse_flatzinc
from symreduce.systems.minizinc._program import printed_lines
from symreduce.systems.minizinc._translation import FlatZincTranslation

LATIN = """include "globals.mzn";
int: n;
array[1..n, 1..n] of var 1..n: x;
constraint forall(i in 1..n)(alldifferent(x[i, ..]) /\\ alldifferent(x[.., i]));
"""
GRAPHS = """array[1..5, 1..5] of var bool: edge;
constraint forall(i, j in 1..5)(edge[i, j] = (i != j /\\ edge[j, i]));
"""
SQUARE = "array [1..9] of var bool: m :: output_array([1..3,1..3]);\nsolve satisfy;"
TWO = "var 1..3: a :: output_var;\nvar 1..3: b :: output_var;\n"


def test_a_model_with_data_keeps_its_output_and_follows_its_search(cli, write, solve):
    search = "solve :: int_search(x, input_order, indomain_max) satisfy;"
    files = [write("my models/-latin.mzn", LATIN + search), write("n.json", '{"n": 4}')]
    assert cli("detect", *files, "--format", "json").json["order"] == str(6 * 24**3)
    outcome = cli("break", *files, "-o", "out.fzn")
    assert "4 interchangeable values" in outcome.stderr
    assert "x[1,1] to x[4,4]" in outcome.stderr
    assert all(f"gecode_{name}([" in Path("out.fzn").read_text() for name in ("precede", "array_int_lq"))
    # The first solution of the user's search is the least of its class, so it stays.
    assert solve("out.fzn")[0] == "x = array2d(1..4,1..4,[4, 3, 2, 1, 3, 4, 1, 2, 2, 1, 4, 3, 1, 2, 3, 4]);\n"


@pytest.mark.parametrize(("search", "is_native"), [("", False), ("dom_w_deg", False), ("input_order", True)])
def test_a_search_that_is_led_by_failures_gets_clauses(cli, write, solve, search, is_native):
    annotation = f":: bool_search(x, {search}, indomain_min)" if search else ""
    model = write("m.mzn", f"array[1..3, 1..3] of var bool: x; solve {annotation} satisfy;")
    cli("break", model, "--symmetry", "matrix:3x3", "--complete", "-o", "out.fzn")
    assert ("array_bool_lq" in Path("out.fzn").read_text()) == is_native
    assert len(solve("out.fzn")) == 36


def test_the_two_latin_squares_of_order_4_are_listed(cli, write, solve):
    listed = cli("classes", write("latin.mzn", LATIN), write("n.dzn", "n = 4;"), "--format", "json").json
    assert (listed["classes"], listed["complete"]) == (2, True)
    assert all(sorted(row) == [1, 2, 3, 4] for solution in listed["solutions"] for row in solution["x"])


def test_a_given_group_leaves_the_34_graphs_on_5_vertices(cli, write, solve):
    outcome = cli("break", write("graphs.mzn", GRAPHS), "--symmetry", "graph:5", "--complete", "-o", "out.fzn")
    assert "is proved" in outcome.stderr
    assert len(solve("out.fzn")) == 34


def test_a_given_group_that_maps_values_leaves_the_5_quasigroups_of_order_3(cli, write, solve):
    outcome = cli("classes", write("latin.mzn", LATIN + "n = 3;"), "--symmetry", "magma:3", "--count")
    assert outcome.stdout.startswith("5 classes under the given group, which is proved")


@pytest.mark.parametrize(
    ("rest", "message"),
    [("constraint int_lt(a,b);solve satisfy;", "which is no solution"), ("solve minimize a;", "changes the objective")],
)
def test_a_wrong_group_is_refused(cli, write, solve, rest, message):
    outcome = cli("break", write("two.fzn", TWO + rest), "--symmetry", "symmetric:2")
    assert (outcome.status, outcome.stdout) == (2, "")
    assert message in outcome.stderr


def test_a_budget_limits_the_break_and_the_optimum_stays(cli, write, solve):
    model = """include "globals.mzn";
    array[1..6] of var 1..3: bin;
    array[1..3] of var 0..30: load = bin_packing_load(bin, [4, 4, 5, 6, 7, 3]);
    solve minimize max(load);
    output [show(bin), show(load)];"""
    document = cli("break", write("bins.mzn", model), "--budget", 2, "--format", "json").json
    assert (document["order"], document["constraints"]) == ("12", 2)
    assert all("bin[" in line and "load" not in line for line in document["posted"])
    assert max(json.loads(solve(write("out.fzn", document["flatzinc"]))[-1].split("1..3,")[-1][:-3])) == 10


def test_an_index_into_a_matrix_is_taken_apart(cli, write, solve):
    model = """array[1..3, 1..3] of var 1..3: x;
    constraint forall(a, b in 1..3)(x[x[a, b], a] = b);"""
    outcome = cli("classes", write("semisymmetric.mzn", model), "--count")
    given = cli("classes", "semisymmetric.mzn", "--count", "--symmetry", "magma:3")
    assert outcome.stdout.split()[0] == given.stdout.split()[0] == "2"


def test_the_models_own_break_is_part_of_it(cli, write, solve):
    model = "array[1..3] of var 1..9: x; constraint sum(x) = 7; constraint symmetry_breaking_constraint(x[1] >= x[2]);"
    assert cli("detect", write("own.mzn", model), "--format", "json").json["order"] == "1"


def test_sets_are_read_member_by_member(cli, write, solve):
    model = """array[1..7] of var set of 1..7: line;
    constraint forall(each in line)(card(each) = 3);
    constraint forall(i, j in 1..7 where i < j)(card(line[i] intersect line[j]) <= 1);"""
    listed = cli("classes", write("fano.mzn", model), "--format", "json").json
    assert listed["classes"] == 1
    assert [len(line["set"]) for line in listed["solutions"][0]["line"]] == [3] * 7


@pytest.mark.parametrize(
    "constraint",
    [
        "(a symdiff b) intersect c = {}",
        "1 in (a symdiff b) union ((b symdiff c) diff a)",
        "n in (a symdiff b) symdiff c",
    ],
)
def test_the_results_of_set_operations_get_members(cli, write, solve, constraint):
    model = write(
        "m.mzn", f"var set of 1..2: a; var set of 1..2: b; var set of 1..2: c; var 1..2: n; constraint {constraint};"
    )
    outcome = cli("break", model, "--complete", "-o", "out.fzn")
    assert "not understood" not in outcome.stderr
    kept, every = (solve("--output-mode", "json", *each) for each in (["out.fzn"], ["-G", "std", model]))
    assert 0 < len(kept) == cli("classes", model, "--count", "--format", "json").json["classes"] < len(every)


@pytest.mark.parametrize("kind", ["int", "bool"])
@pytest.mark.parametrize(
    ("call", "place"),
    [
        ("element(i,-1,[a,b,c,d],r)", lambda i, j: i + 1 if -1 <= i <= 2 else None),
        (
            "element2d(i,j,[a,b,c,d],-1..0,1..2,r)",
            lambda i, j: 2 * (i + 1) + j - 1 if i in (-1, 0) and j in (1, 2) else None,
        ),
    ],
)
def test_the_elements_of_gecode_6_3_have_their_meaning(kind, call, place):
    declared = "".join(f"var {'bool' if kind == 'bool' else '0..1'}: {name};" for name in "abcdr")
    text = f"var -2..3: i; var 0..3: j; {declared} constraint gecode_{kind}_{call}; solve satisfy;"
    model = FlatZincTranslation(parse_flatzinc(text), Deadline()).model
    expected = {
        frozenset(zip("ijabcdr", (i, j, *cells, cells[at]), strict=True))
        for i, j, *cells in product(range(-2, 4), range(4), *[(0, 1)] * 4)
        if (at := place(i, j)) is not None
    }
    assert not model.unknown
    assert set(neutral_solutions(model)) == expected


@pytest.mark.parametrize("first", [-1, 1])
def test_an_involution_written_with_gecode_6_3_elements_keeps_its_symmetry(cli, write, first):
    values = range(first, first + 3)
    lines = [f"var {first}..{first + 2}: p{i + 1} :: output_var;" for i in values]
    lines += [
        f"constraint gecode_int_element(p{i + 1},{first},[{','.join(f'p{j + 1}' for j in values)}],{i});"
        for i in values
    ]
    assert cli("detect", write("m.fzn", "\n".join([*lines, "solve satisfy;"])), "-f", "json").json["order"] == "6"


def test_a_table_written_with_gecode_6_3_elements_keeps_its_symmetry(cli, write):
    pairs = list(product(range(3), repeat=2))
    cells = ",".join(f"x{a}{b}" for a, b in pairs)
    lines = [f"var 0..2: x{a}{b} :: output_var;" for a, b in pairs]
    lines += [f"var 0..2: y{a}{b} :: var_is_introduced;" for a, b in pairs]
    for a, b in pairs:
        lines += [f"constraint gecode_int_element2d(x{a}{b},x{a}{a},[{cells}],0..2,0..2,y{a}{b});"]
        lines += [f"constraint int_eq(y{a}{b},{b});"]
    assert cli("detect", write("m.fzn", "\n".join([*lines, "solve satisfy;"])), "-f", "json").json["order"] == "6"


def test_a_parity_with_a_result_is_read_and_listed(cli, write, solve):
    declared = "".join(f"var bool: {name} :: output_var;" for name in "abr")
    model = write(
        "m.fzn", f"{declared} constraint array_bool_xor([a,b],r); constraint bool_clause([a,b],[]); solve satisfy;"
    )
    listed = cli("classes", model, "--pin", "r", "--format", "json").json["solutions"]
    assert sorted((each["a"] + each["b"], each["r"]) for each in listed) == [(1, True), (2, False)]


def test_includes_are_found_beside_a_model_that_needs_cleaning(cli, write, solve):
    write("folder/size.mzn", "int: n;")
    model = write(
        "folder/m.MZN", 'include "size.mzn";\r\narray[1..n] of var bool: x; constraint exists(x);'.encode("utf-16")
    )
    assert cli("detect", model, write("n.dzn", "n = 3;".encode("utf-8-sig")), "--format", "json").json["order"] == "6"


def test_an_error_of_minizinc_names_the_users_file(cli, write, solve):
    outcome = cli("detect", write("bad.mzn", "\ufeffvar 1..3: x;\nconstraint x < y;"))
    assert outcome.status == 2
    assert "undefined identifier `y'" in outcome.stderr
    assert "\nbad.mzn:2." in outcome.stderr


def test_the_time_limit_ends_flattening(cli, write, solve):
    model = write("slow.mzn", "var int: x = sum(i in 1..100000)(sum(j in 1..100000)(i mod j));")
    outcome = cli("break", model, "--time-limit", 0.5)
    assert (outcome.status, outcome.stdout) == (2, "")
    assert "time limit ended the flattening of slow.mzn" in outcome.stderr


def test_the_time_limit_makes_a_count_a_lower_bound(cli, write, solve):
    model = write("many.fzn", "array [1..9] of var 1..300: x :: output_array([1..9]); solve satisfy;")
    listed = cli("classes", model, "--count", "--time-limit", 1, "--format", "json").json
    assert (listed["complete"], listed["lower_bound"]) == (False, True)


def test_ctrl_c_ends_the_solver(write, solve):
    if not Path("/proc/self/cmdline").exists():
        pytest.skip("the processes cannot be listed")
    model = Path(write("many.fzn", "array [1..30] of var 1..9: x :: output_array([1..30]); solve satisfy;")).resolve()

    def running():
        found = []
        for path in Path("/proc").glob("[0-9]*/cmdline"):
            with contextlib.suppress(OSError):
                found += [path] * (bytes(model) in path.read_bytes())
        return found

    lines = printed_lines(["--solver", "gecode", "--all-solutions", str(model)], Deadline())
    next(lines)
    assert running()
    with pytest.raises(KeyboardInterrupt):
        lines.throw(KeyboardInterrupt)
    end = time.monotonic() + 5
    while running() and time.monotonic() < end:
        time.sleep(0.05)
    assert not running()


def test_flatzinc_needs_no_program_and_minizinc_names_the_missing_one(cli, write, monkeypatch):
    monkeypatch.setenv("PATH", "")
    monkeypatch.setattr(
        sys, "stdin", io.TextIOWrapper(io.BufferedReader(io.BytesIO(f"% two\n{TWO}solve satisfy;".encode())))
    )
    assert "constraint gecode_precede(" in cli("break", "-").stdout
    assert "minizinc is not on the PATH" in cli("break", write("m.mzn", GRAPHS)).stderr


@pytest.mark.parametrize(
    ("rest", "named"),
    [
        ("constraint strange(a);\nconstraint strange(b);\nsolve satisfy;", "strange"),
        ("var float: f;\nconstraint int2float(a,f);\nconstraint int_ne(a,b) :: odd;\nsolve satisfy;", "int2float"),
        ("var set of 1..999: s;\nconstraint set_in(a,s);\nconstraint set_in(b,s);\nsolve satisfy;", "set_in"),
        ("solve :: warm_start([a,b],[1,2]) satisfy;", "the annotation warm_start"),
    ],
)
def test_what_is_not_understood_stays_fixed_and_is_named(cli, write, rest, named):
    outcome = cli("break", write("model", f"{TWO}{rest}\n"))
    assert outcome.stdout == f"{TWO}{rest}\n"
    assert named in outcome.stderr


@pytest.mark.parametrize(
    ("text", "arguments", "message"),
    [
        (TWO + "constraint int_le(a);\nsolve satisfy;", ["detect"], "m.fzn: line 3: the arguments do not fit int_le"),
        (TWO + "constraint int_lin_le([1],[a,b],0);\nsolve satisfy;", ["detect"], "line 3: the arguments do not fit"),
        (TWO + "solve satisfy;", ["detect", "n.dzn"], "Give the .mzn file first"),
        (TWO + "solve satisfy;", ["break", "-o", "m.mzn"], "name it .fzn"),
        (TWO + "solve satisfy;", ["break", "--symmetry", "cyclic:3"], "prints only 2"),
        (SQUARE, ["break", "--symmetry", "graph:3"], "the symmetry does not fit m in m.fzn"),
        (TWO + "solve satisfy;", ["break", "--complete", "--budget", "1"], "cannot have a budget"),
        ("var bool: a;\nsolve satisfy;", ["classes"], "prints no variables"),
        ("var float: f :: output_var;\nsolve satisfy;", ["classes"], "prints f, whose values cannot be listed"),
    ],
)
def test_a_mistake_exits_with_2(cli, write, text, arguments, message):
    outcome = cli(arguments[0], write("m.fzn", text), *arguments[1:])
    assert (outcome.status, outcome.stdout) == (2, "")
    assert message in outcome.stderr
