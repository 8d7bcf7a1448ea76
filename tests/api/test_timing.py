import json
import os
import signal
import sys
import threading

import pytest
from brute import burnside
from ortools.sat.python import cp_model

from symreduce import (
    CountMismatchError,
    Group,
    IncompleteBreakWarning,
    InputError,
    LexSet,
    MissingDependencyError,
    export,
    load,
    plot_timing,
    reduce,
    time_breaks,
)
from symreduce.api.timing import _timing
from symreduce.schemes import build


@pytest.fixture(autouse=True)
def no_collections(monkeypatch):
    """A full collection before each run only steadies the times, and is slow in a large test process."""
    monkeypatch.setattr(_timing.gc, "collect", lambda: 0)


@pytest.fixture(params=["cpsat", "sat", "cpmpy", "minizinc"])
def solver(request, external_tool):
    if request.param == "minizinc":
        external_tool("minizinc")
    return request.param


def three_ones():
    model = cp_model.CpModel()
    x = [model.new_bool_var("") for _ in range(6)]
    model.add(sum(x) == 3)
    return model, x


@pytest.mark.parametrize(("source", "domain"), [("matrix:2x3", 2), ("(1,2,4)", 3)])
def test_every_solver_counts_exactly(solver, source, domain):
    group = load(source)
    timing = time_breaks(group, solver=solver, domain=domain, repeats=1)
    counts = {each.name: each.solutions for each in timing.breaks}
    classes = burnside(group, domain)
    assert counts.pop("none") == domain**group.degree > counts.pop("generators") >= classes == timing.classes
    assert counts == dict.fromkeys(["full", "reduced", "reduced-for-domain"], classes)


def test_a_timeout_is_shown_and_not_repeated(solver):
    timing = time_breaks("cyclic:40", solver=solver, only=["none"], time_limit=0.1)
    assert (timing["none"].timed_out, timing["none"].solutions, len(timing["none"].runs)) == (True, None, 1)
    assert "timed out" in str(timing)


def test_first_solution(solver):
    timing = time_breaks("cyclic:40", solver=solver, only=["generators"], all_solutions=False, repeats=1)
    assert (timing["generators"].solutions, timing.classes) == (1, None)


@pytest.mark.skipif(os.name != "posix", reason="sends a signal")
@pytest.mark.parametrize("name", ["cpsat", "sat", "cpmpy"])
def test_ctrl_c_is_not_mistaken_for_a_timeout(name):
    def interrupt_soon(*_):
        threading.Timer(0.2, os.kill, (os.getpid(), signal.SIGINT)).start()

    previous = signal.signal(signal.SIGINT, signal.default_int_handler)
    try:
        with pytest.raises(KeyboardInterrupt):
            time_breaks("cyclic:40", solver=name, only=["none"], repeats=1, time_limit=30, progress=interrupt_soon)
    finally:
        signal.signal(signal.SIGINT, previous)


def test_runs_are_interleaved_with_one_seed_a_round(monkeypatch):
    order, run = [], _timing._run

    def recorded(backend, make, constraints, search):
        order.append((len(constraints), search.seed))
        return run(backend, make, constraints, search)

    monkeypatch.setattr(_timing, "_run", recorded)
    time_breaks("cyclic:4", solver="sat", only=["none", "generators", "full"], repeats=2, seed=5)
    assert order == [(0, 5), (1, 5), (3, 5), (1, 6), (3, 6), (0, 6)]


def test_the_users_own_model():
    timing = time_breaks("dihedral:6", model=three_ones, repeats=1)
    assert (timing.solver, timing.classes, timing.domain) == ("cpsat", None, None)
    assert [timing[name].solutions for name in ("none", "full", "reduced")] == [20, 3, 3]


def test_the_users_own_minizinc_model(external_tool):
    external_tool("minizinc")
    text = "array[0..5] of var bool: b; constraint sum(b) = 3;"
    assert time_breaks("dihedral:6", model=lambda: (text, "b"), only=["reduced"], repeats=1)["reduced"].solutions == 3
    with pytest.raises(InputError, match="needs 5 variables"):
        time_breaks("dihedral:5", model=lambda: (text, "b"), only=["reduced"])


def test_an_objective_is_solved_to_optimality():
    def model():
        made, x = three_ones()
        made.maximize(x[0] + x[5])
        return made, x

    assert time_breaks("dihedral:6", model=model, only=["reduced"], repeats=1)["reduced"].solutions == 1


def test_complete_sets_that_disagree_are_an_error():
    weakened = LexSet(6, reduce("dihedral:6").constraints.constraints[:1])
    with pytest.raises(CountMismatchError, match=r"'mine' is marked complete .* 'full' leaves 3") as caught:
        time_breaks("dihedral:6", model=three_ones, only=["full"], sets={"mine": weakened}, repeats=1)
    assert caught.value.timing["mine"].solutions > 3
    with pytest.raises(CountMismatchError, match="Burnside"):
        time_breaks("dihedral:6", solver="sat", only=[], sets={"mine": weakened}, repeats=1)


def test_a_set_that_loses_classes_is_an_error():
    with pytest.raises(CountMismatchError, match="loses classes"):
        time_breaks("cyclic:4", solver="sat", only=[], sets={"sorted": "A<=B\nB<=C\nC<=D"}, repeats=1)


def test_a_set_for_fewer_values_is_not_held_to_the_count():
    boolean = reduce("matrix:3x3", domain=2)
    with pytest.warns(IncompleteBreakWarning):
        timing = time_breaks("matrix:3x3", solver="sat", domain=3, only=[], sets={"boolean": boolean}, repeats=1)
    assert not timing["boolean"].complete
    assert timing["boolean"].solutions >= timing.classes


def test_a_full_set_that_is_too_large_is_skipped():
    timing = time_breaks("symmetric:12", solver="sat", only=["full", "generators"], repeats=1)
    assert [each.name for each in timing.breaks] == ["generators"]
    assert "skipped full" in str(timing)


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"solver": "cpsta"}, "Did you mean 'cpsat'"),
        ({"repeats": 0}, "repeats"),
        ({"only": ["reduce"]}, "Did you mean 'reduced'"),
        ({"only": ["doublelex"]}, "--set doublelex"),
        ({"sets": {"scheme": "doubelex"}}, "Did you mean 'doublelex'"),
        ({"only": []}, "no set to time"),
        ({"sets": {"wide": "cyclic:7"}}, "7 variables"),
        ({"sets": {"full": "cyclic:6"}}, "standard one"),
        ({"sets": {"scheme": "doublelex"}}, "matrix:MxN"),
        ({"model": three_ones()}, "must be a function"),
        ({"model": lambda same=three_ones(): same}, "same model twice"),  # noqa: B008
        ({"model": three_ones, "solver": "sat"}, "one for cpsat"),
    ],
)
def test_bad_options(options, message):
    with pytest.raises(InputError, match=message):
        time_breaks("cyclic:6", **options)


@pytest.mark.parametrize(
    ("name", "module", "hint"),
    [
        ("cpsat", "ortools.sat.python.cp_model", "pip install ortools"),
        ("sat", "pysat.solvers", "pip install python-sat"),
        ("cpmpy", "cpmpy", "pip install cpmpy"),
        ("minizinc", "minizinc", "apt-get install minizinc"),
    ],
)
def test_a_missing_solver_says_how_to_install_it(monkeypatch, name, module, hint):
    monkeypatch.setitem(sys.modules, module, None)
    monkeypatch.setenv("PATH", "")
    with pytest.raises(MissingDependencyError, match=hint):
        time_breaks("cyclic:3", solver=name)


def test_a_domain_past_the_solvers_integers_is_refused(cli):
    outcome = cli("time", "cyclic:3", "--domain", 10**30)
    assert (outcome.status, "at most 1,000,000,000 values" in outcome.stderr) == (2, True)


def test_names_stay_text():
    name = r"<b>$\frac$"
    timing = time_breaks("cyclic:3", solver="sat", only=[], sets={name: "A <= B"}, repeats=1)
    assert "&lt;b&gt;" in timing._repr_html_()
    figure = plot_timing(timing)
    figure.draw_without_rendering()
    assert figure.axes[0].get_yticklabels()[0].get_text().startswith(r"<b>\$")


def test_command_table_json_and_chart(cli, tmp_path):
    (tmp_path / "mine.txt").write_text("ABC <= DEF\n")
    arguments = ["time", "matrix:3x3", "--solver", "sat", "--repeats", 2, "--set", "doublelex"]
    document = cli(*arguments, "--set", tmp_path / "mine.txt", "--format", "json").json
    assert (document["format"], document["classes"]) == ("symreduce.timing/1", 36)
    assert [each["solutions"] for each in document["breaks"][3:]] == [36, 36, 45, 288]
    assert all(each["spread"][0] <= each["solve_seconds"] <= each["spread"][1] for each in document["breaks"])
    assert cli(*arguments).stdout.splitlines()[-1].split()[:4] == ["doublelex", "4", "12", "45"]
    assert cli(*arguments, "-o", tmp_path / "times.svg").status == 0
    assert "<svg" in (tmp_path / "times.svg").read_text()
    assert cli(*arguments, "--format", "png").status == 2


def test_command_exits_1_when_counts_disagree(cli, tmp_path):
    document = reduce("cyclic:4").constraints.to_dict()
    document["constraints"] = document["constraints"][:1]
    (tmp_path / "short.json").write_text(json.dumps(document))
    outcome = cli("time", "cyclic:4", "--solver", "sat", "--only", "full", "--set", tmp_path / "short.json")
    assert outcome.status == 1
    assert "short.json" in outcome.stdout
    assert "marked complete" in outcome.stderr


def test_further_breaks_are_matched_by_name():
    sets = {"mine": "# variables: c a b\nreflex: a <= b"}
    source = load("(1,2)", names=["a", "b", "c"])
    only_sorted = lambda: ([[-1], [2], [3]], [1, 2, 3])  # noqa: E731
    assert time_breaks(source, model=only_sorted, only=[], sets=sets, repeats=1)["mine"].solutions == 1
    unsorted = lambda: ([[1], [-2], [3]], [1, 2, 3])  # noqa: E731
    assert time_breaks(source, model=unsorted, only=[], sets=sets, repeats=1)["mine"].solutions == 0


def test_a_scheme_takes_an_ordering_and_the_domain(cli):
    options = "--solver", "sat", "--only", "", "--repeats", 1, "-f", "json"
    reflex, complete = cli("time", "matrix:3x3", "--set", "swapnext:reflex", "--set", "complete", *options).json[
        "breaks"
    ]
    assert (reflex["solutions"], complete["solutions"], complete["constraints"]) == (37, 36, 7)


def test_a_count_of_classes_too_long_to_print_is_left_out():
    source = load("(1,2)", degree=500)
    timing = time_breaks(source, domain=10**9, only=["none"], repeats=1, time_limit=0.01)
    assert timing.to_dict()["classes"] is None


def test_a_time_limit_of_years(external_tool):
    external_tool("minizinc")
    assert time_breaks("cyclic:3", solver="minizinc", only=["full"], repeats=1, time_limit=9e8)["full"].solutions == 4


def test_a_silent_solver_still_shows_progress(cli, monkeypatch):
    monkeypatch.setattr("symreduce.cli._progress_display._SECONDS_BETWEEN_LINES", 0.1)
    assert "timing: 0 of 3" in cli("time", "matrix:5x5", "--only", "none", "--time-limit", 0.6).stderr


def test_command_takes_a_matrix_of_three_axes(cli):
    timing = cli("time", "matrix:2x2x2", "--solver", "sat", "--only", "full", "--set", "doublelex", "-f", "json").json
    assert timing["breaks"][0]["solutions"] == timing["classes"] == 46


@pytest.mark.parametrize(
    ("source", "options", "classes"),
    [
        ("tournament:4", {}, 4),
        ("magma:2", {}, 10),
        ("cyclic:4", {"interchangeable": 3}, 6),
        ("cyclic:4", {"interchangeable": 5}, 7),
        (Group(3, [(1, 0, 2), {(2, 0): (2, 2), (2, 2): (2, 0)}], domain=[2, 2, 3]), {}, 6),
    ],
)
def test_symmetries_of_values(solver, source, options, classes):
    timing = time_breaks(source, solver=solver, only=["generators", "reduced"], repeats=1, **options)
    assert timing["generators"].solutions >= timing["reduced"].solutions == timing.classes == classes


def test_command_takes_interchangeable_values_and_a_scheme_beside_them(cli):
    options = "--solver", "sat", "--repeats", 1, "--set", "complete", "-f", "json"
    timing = cli("time", "matrix:2x2", "--interchangeable", 3, *options).json
    counts = {each["name"]: each["solutions"] for each in timing["breaks"] if each["name"] != "generators"}
    assert (timing["domain"], counts) == (3, {"none": 81, "full": 8, "reduced": 8, "complete": 27})


@pytest.fixture
def minizinc_count(external_tool):
    external_tool("minizinc")

    def count(source, model, array="x", **options):
        timing = time_breaks(source, model=lambda: (model, array), **{"only": ["reduced"], "repeats": 1} | options)
        return timing.breaks[-1].solutions

    return count


@pytest.mark.parametrize(
    "output",
    [
        'output ["found"];',
        "output [show(x[1])];",
        r'output ["----------\n", show(x)];',
        "output [show(x[7])];",
        "var bool: any_set :: add_to_output = exists(x);",
    ],
)
def test_minizinc_counts_whatever_the_model_prints(minizinc_count, output):
    assert minizinc_count("dihedral:6", f"array[1..6] of var bool: x; constraint sum(x) = 3; {output}") == 3


def test_minizinc_finds_local_includes(minizinc_count, tmp_path, monkeypatch):
    (tmp_path / "model.mzn").write_text("array[1..6] of var bool: x; constraint sum(x) = 3;")
    (tmp_path / "break.mzn").write_text(export(reduce("cyclic:6").constraints, "minizinc"))
    (tmp_path / "main.mzn").write_text(text := 'include "model.mzn"; include "break.mzn"; % no new line')
    assert minizinc_count("dihedral:6", tmp_path / "main.mzn") == 3
    monkeypatch.chdir(tmp_path)
    assert minizinc_count("dihedral:6", text) == minizinc_count("dihedral:6", "main.mzn") == 3


def test_minizinc_arrays_keep_their_shape_and_values(minizinc_count):
    assert minizinc_count("matrix:2x2x2", "array[1..2, 0..1, 5..6] of var bool: x;") == 46
    with pytest.raises(InputError, match="rows of 2"):
        minizinc_count("matrix:2x3", "array[1..3, 1..2] of var bool: x;")
    with pytest.raises(InputError, match="rows of 3"):
        minizinc_count("matrix:3x2x2", "array[1..2, 1..2, 1..3] of var bool: x;")
    colours = "enum Colour = {Red, Green, Blue}; array[1..2, 1..2] of var Colour: x;"
    assert minizinc_count("matrix:2x2", colours, interchangeable=3) == 8
    assert minizinc_count("matrix:2x2", "array[1..4] of var {-2, 0, 7}: x;", interchangeable=3) == 8
    with pytest.raises(InputError, match="the value 0 is in no domain"):
        minizinc_count("matrix:2x2", colours, sets={"mine": build((2, 2), precedence=range(3))})
    with pytest.raises(InputError, match=r"rejects the model(.|\n)*undefined identifier"):
        minizinc_count("matrix:2x2", colours, "y")
