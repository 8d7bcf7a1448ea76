"""Ordinary mistakes get a quick and clear error, from the commands and from the functions."""

import os
import subprocess
import sys
from pathlib import Path

import pytest

import symreduce
from symreduce.symmetry import _library


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ("reduce cyclic:3 --minimum --threads 0", "threads must be"),
        ("verify cyclic:3 cyclic:3 --threads -1", "threads must be"),
        ("reduce cyclic:3 -o set.png", "unknown format 'png'"),
        ("reduce symmetric:12 --trace why.txt", "past the limit"),
        ("groups --min-order 9 --max-order 3", "at least 9"),
        ("survey cyclic:3 --min-order -1", "the least order"),
    ],
)
def test_refused_before_any_result(cli, tmp_path, monkeypatch, arguments, message):
    monkeypatch.chdir(tmp_path)
    done = cli(*arguments.split())
    assert (done.status, done.stdout, list(tmp_path.iterdir())) == (2, "", [])
    assert message in done.stderr


def test_a_comma_inside_brackets_belongs_to_the_name(cli):
    done = cli("reduce", "(1,2)", "--names", 'm[1,1], m[2,2],"a ""b"",c"', "--significance", "m[2,2]", "-f", "json")
    assert done.json["variables"] == ["m[1,1]", "m[2,2]", 'a "b",c']
    assert done.json["constraints"] == [{"left": ["m[2,2]"], "right": ["m[1,1]"]}]


@pytest.mark.skipif(not os.path.exists("/dev/full"), reason="needs a POSIX shell and /dev/full")
@pytest.mark.parametrize(
    ("line", "status"),
    [("reduce - <&-", 2), ("reduce cyclic:3 >&- 2>&-", 0), ("explain cyclic:3 --pair 1,1 -f svg >/dev/full", 2)],
)
def test_closed_and_full_streams(line, status):
    command = ["sh", "-c", f'"$0" -m symreduce {line}', sys.executable]
    done = subprocess.run(command, capture_output=True, text=True, cwd=Path(__file__).parents[2])
    assert (done.returncode, "Traceback" in done.stderr) == (status, False)


@pytest.mark.parametrize(
    "call",
    [
        lambda: symreduce.load("cyclic:3", names={"a", "b", "c"}),
        lambda: symreduce.load("cyclic:3", significance={"x2", "x3"}),
        lambda: symreduce.load("cyclic:3", significance=2),
        lambda: symreduce.load("# variables: a b\n# degree: 3\na <= b"),
        lambda: symreduce.Group(2, [{1, 0}]),
        lambda: symreduce.Group(2, None),
        lambda: symreduce.LexSet(3, 5),
        lambda: symreduce.LexConstraint({(0, 1), (1, 2)}),
        lambda: symreduce.load("A <= B").allows(None),
        lambda: symreduce.Trace(symreduce.load("A <= B"), None),
        lambda: symreduce.library_groups("transitive", 3, min_order="2"),
        lambda: symreduce.survey_report("survey.json"),
        lambda: symreduce.draw_activation_graph(
            symreduce.explain("cyclic:3", 1, 1), chain=symreduce.explain("cyclic:3", 0, 1).chain
        ),
    ],
)
def test_wrong_arguments_raise_input_errors(call):
    with pytest.raises(symreduce.InputError):
        call()


def test_a_degree_that_gap_lacks_is_refused_before_the_others_are_fetched(monkeypatch):
    asked = []
    monkeypatch.setattr(
        _library, "ask_gap", lambda _, __, degree, *___, **____: asked.append(degree) or {"count": None}
    )
    with pytest.raises(symreduce.LimitError, match="degree 100"):
        symreduce.library_groups("transitive", range(2, 101))
    assert asked == [100]


def test_ctrl_c_keeps_the_smallest_fixpoint_so_far():
    def interrupt(stage, *_):
        if stage.startswith("minimising"):
            raise KeyboardInterrupt

    best = symreduce.reduce("transitive:9,6", minimum=True, progress=interrupt)
    assert (best.stopped_early, best.proved_minimum) == (True, False)
    assert best.trace.replay() == best.constraints
