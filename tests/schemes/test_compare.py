import pytest
from schemes.enumeration import matrix_classes

from symreduce import InputError
from symreduce.reports.figures._comparison import plot_comparison
from symreduce.schemes import build, compare


def test_every_scheme_beside_our_own_breaks(cli):
    table = cli("compare", "matrix:3x3", "--domain", "2", "--format", "json").json
    rows = {row["name"]: row for row in table["breaks"]}
    assert table["classes"] == 36 and all(row["kept"] == 36 and row["lost"] == 0 for row in rows.values())
    assert [rows[name]["survivors"] for name in ("doublelex", "swapnext", "swapany", "complete")] == [45, 37, 36, 36]
    assert (rows["doublelex"]["constraints"], rows["doublelex"]["pairs"]) == (4, 12)
    assert rows["budget"]["constraints"] <= rows["swapnext"]["constraints"]
    assert rows["complete"]["maximum_residue"] == 1
    worst = rows["doublelex"]["worst_class"]
    assert len(worst) == rows["doublelex"]["maximum_residue"] == 3 and all(map(build("3x3").allows, worst))


def test_any_group_with_a_budget():
    table = compare("graph:4", 2, budget=1, schemes=["none", "generators:reflex", "budget", "complete:gray"])
    assert table.classes == 11 and table["none"].measurement.survivors == 64
    assert len(table["budget"].constraints) == 1 and table["complete:gray"].measurement.survivors == 11
    with pytest.raises(InputError, match="Did you mean 'budget'"):
        table["budgit"]


def test_precedence_changes_the_classes_and_a_refusal_stays_in_the_table():
    table = compare("2x3", 3, precedence=True, schemes=["none", "swapnext:reflex", "doublegray", "complete"])
    assert table.classes == len(matrix_classes((2, 3), 3, True)) and table["none"].measurement.survivors == 122
    assert table["doublegray"].constraints is None and "can lose a class" in table["doublegray"].note
    assert table["complete"].measurement.lost == 0 and table["complete"].constraints.precedences


@pytest.mark.parametrize("options", ["2x2x2 --order snake", "3x3 --symmetry transpose", "4x2 --blocks rows=1-2/3-4"])
def test_other_models(cli, options):
    table = cli("compare", *options.split(), "--only", "swapany,allperm,complete", "-f", "json").json
    assert [row["lost"] for row in table["breaks"]] == [0, 0, 0]
    assert table["breaks"][-1]["survivors"] == table["classes"]


def test_a_set_that_loses_a_class_is_called_out(cli, tmp_path):
    (tmp_path / "strict.txt").write_text("AB < CD\n")
    outcome = cli("compare", "matrix:2x2", "--only", "rows", "--set", tmp_path / "strict.txt")
    assert outcome.status == 1 and "NOT SOUND: no assignment survives in 3 of the classes" in outcome.stdout


def test_past_the_limit_there_are_sizes_and_bounds(cli):
    assert (
        "Maximum Residue is 120 to 3,628,800" in cli("compare", "matrix:10x10", "--only", "doublelex,complete").stdout
    )
    table = compare("3x3", 2, schemes=["doublelex", "swapnext"], limit=40)
    assert table["doublelex"].measurement is None and "more than 40" in table["doublelex"].note
    assert table["swapnext"].measurement.survivors == 37
    assert "not measured" in [text.get_text() for text in plot_comparison(table).axes[1].texts]


def test_the_worst_class_and_the_chart(cli, tmp_path):
    arguments = ("compare", "matrix:2x3", "--only", "doublelex")
    listed = cli(*arguments, "--worst", "--chart", tmp_path / "chart.svg").stdout
    assert "doublelex leaves 2 of one class:\n  001/110\n  011/100\n" in listed
    assert cli(*arguments, "-o", tmp_path / "same.svg").stdout == ""
    assert (tmp_path / "chart.svg").read_bytes() == (tmp_path / "same.svg").read_bytes()


def test_a_name_stays_text():
    table = compare("cyclic:2", 2, schemes=[], sets={"<b>$x^$": "A <= B"})
    assert "<b>$" not in table._repr_html_()
    assert plot_comparison(table).axes[0].get_yticklabels()[0].get_text() == r"<b>\$x^\$"


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ("matrix:3x3 --only swapnxt", "Did you mean 'swapnext'"),
        ("matrix:3x3 --only rows:reflx", "Did you mean 'reflex'"),
        ("matrix:3x3 --only budget:reflex", "no other ordering"),
        ("graph:4 --only doublelex", "needs a matrix"),
        ("graph:4 --order snake", "apply to a matrix"),
        ("A<=B", "needs a group"),
        ("matrix:3x3 --domain 0", "at least 1"),
        ("matrix:3x3 --domain 300", "at most 256"),
        ("matrix:3x3 --budget -1", "the budget"),
        ("matrix:3x3 --set missing.txt", "not an existing file"),
        ("matrix:3x3 --format png", "needs a file"),
        ("matrix:3x3 --chart chart.gif", "image format"),
    ],
)
def test_bad_input_exits_2(cli, arguments, message):
    outcome = cli("compare", *arguments.split())
    assert outcome.status == 2 and message in outcome.stderr


def test_own_breaks_are_measured_against_the_classes_of_the_table():
    sets = {"with": build("2x3", precedence=range(3)), "without": build("2x3")}
    plain, interchangeable = (compare("2x3", 3, schemes=[], sets=sets, precedence=flag) for flag in (False, True))
    assert plain["with"].measurement.lost > 0 and "--precedence" in plain["with"].note
    assert plain["without"].measurement.kept == plain.classes == 92
    assert [row.measurement.kept for row in interchangeable.breaks] == [interchangeable.classes] * 2


@pytest.mark.parametrize(
    ("options", "message"),
    [
        (["--only", ""], "no break to compare"),
        (["--only", "rows", "--budget", 3], "a budget applies"),
        (["--set", "doublelex"], "--only doublelex"),
    ],
)
def test_options_that_would_do_nothing_are_refused(cli, options, message):
    status, _, stderr = cli("compare", "matrix:2x2", *options)
    assert status == 2 and message in stderr
