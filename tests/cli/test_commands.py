import io
import json
import os
import signal
import subprocess
import sys
from pathlib import Path

import pytest

from symreduce import load
from symreduce._core._errors import InputError
from symreduce._core._files import write_atomic
from symreduce.cli._app import COMMANDS

ROOT = Path(__file__).parents[2]


def test_reduce_writes_the_result_to_stdout_and_the_summary_to_stderr(cli):
    done = cli("reduce", ROOT / "examples" / "group.g")
    assert (done.status, load(done.stdout).pair_count) == (0, 10)
    assert done.stderr == "constraints: 23 -> 5\npairs: 138 -> 10\n"


@pytest.mark.parametrize("name", ["set.json", "set.txt"])
def test_a_saved_result_verifies(cli, tmp_path, name):
    options = ["--names", 'a,b,"c,d",e', "--significance", "e"]
    assert cli("reduce", "(1,2,3), (3,4)", *options, "-o", tmp_path / name)[:2] == (0, "")
    assert (tmp_path / name).read_text().startswith("{" if name == "set.json" else '# variables: a b "c,d" e')
    assert cli("verify", "symmetric:4", tmp_path / name, *options).status == 0
    assert cli("verify", "symmetric:4", tmp_path / name).status == 1


def test_verify_gives_a_counterexample_and_status_1(cli):
    done = cli("verify", "symmetric:3", "cyclic:3", "--format", "json")
    assert (done.status, done.json["equivalent"], done.json["counterexample"]) == (
        1,
        False,
        {"x1": 0, "x2": 2, "x3": 1},
    )


def test_standard_input(cli, monkeypatch):
    monkeypatch.setattr(sys, "stdin", io.TextIOWrapper(io.BytesIO("(1,2)".encode("utf-16"))))
    assert cli("leaders", "-", "--degree", 3).stdout == "ABC <= BAC\n"


def test_the_trace_has_a_line_for_each_pair_that_went(cli, tmp_path):
    assert cli("reduce", "cyclic:4", "--trace", tmp_path / "why.txt").status == 0
    start, steps = (tmp_path / "why.txt").read_text().split("\n\n")
    assert (len(start.splitlines()), steps.count(" loses ")) == (3, 8 - 6)


def test_groups_filters(cli):
    groups = cli("groups", "transitive", "--degree", "5-6", "--min-order", 24, "--max-order", 24, "-f", "json").json
    assert [entry["group"] for entry in groups["groups"]] == ["transitive:6,6", "transitive:6,7", "transitive:6,8"]
    assert "primitive:22,1" in cli("groups", "--name", "m(22)").stdout


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (["reduse"], "Did you mean 'reduce'"),
        (["reduce", "cyclic:3", "--format", "jsn"], "Did you mean 'json'"),
        (["reduce", "cyclic:3", "--domian", "2"], "--domain"),
        (["reduce", "cyclic:3", "-o", "no/such/folder/x"], "does not exist"),
        (["reduce", "(1,1)"], "line 1: point 1 is repeated"),
        (["reduce", "."], "cannot read"),
        (["reduce", os.devnull], "empty"),
        (["leaders", "symmetric:30"], "symreduce reduce"),
        (["groups", "transitiv"], "Did you mean 'transitive'"),
        (["groups", "--degree", "8-2"], "range such as 2-8"),
        (["verify", "-", "-"], "only one source"),
    ],
)
def test_bad_input_exits_with_2(cli, arguments, message):
    done = cli(*arguments)
    assert (done.status, done.stdout) == (2, "")
    assert message in done.stderr


@pytest.mark.parametrize("command", COMMANDS)
def test_every_command_has_an_example_and_the_shared_options(cli, command):
    text = cli(command, "--help").stdout
    assert f"  symreduce {command} " in text.partition("Example")[2]
    assert "--format" in text and "--output" in text


def test_a_failed_write_leaves_the_old_file(tmp_path, monkeypatch):
    def disk_full(_):
        raise OSError(28, "No space left on device")

    (tmp_path / "result").write_text("old")
    monkeypatch.setattr(os, "fsync", disk_full)
    with pytest.raises(InputError, match="No space left"):
        write_atomic(tmp_path / "result", "new")
    assert [(path.name, path.read_text()) for path in tmp_path.iterdir()] == [("result", "old")]


def test_help_and_the_main_job_import_no_heavy_library():
    script = """if True:
        import json, sys
        from symreduce.cli._app import run
        run(["--help"]), run(["reduce", "transitive:6,6"])
        print(json.dumps(sorted({name.partition(".")[0] for name in sys.modules})))"""
    printed = subprocess.run([sys.executable, "-c", script], capture_output=True, text=True, cwd=ROOT, check=True)
    heavy = {"sympy", "numpy", "networkx", "matplotlib", "ortools", "pysat", "jinja2"}
    assert heavy.isdisjoint(json.loads(printed.stdout.splitlines()[-1]))


@pytest.mark.skipif(os.name != "posix", reason="sends a POSIX signal")
def test_ctrl_c_stops_a_long_reduction_and_writes_nothing(tmp_path):
    script = f"""if True:
        import signal
        from symreduce.cli import _app
        from symreduce.cli import _progress_display
        signal.signal(signal.SIGINT, signal.default_int_handler)
        _progress_display._SECONDS_BETWEEN_LINES = 0
        raise SystemExit(_app.run(["reduce", "primitive:23,5", "-o", {str(tmp_path / "set.json")!r}]))"""
    with subprocess.Popen([sys.executable, "-c", script], stderr=subprocess.PIPE, text=True, cwd=ROOT) as process:
        assert any(line.startswith("sifting group elements") for line in process.stderr)
        process.send_signal(signal.SIGINT)
        assert "Traceback" not in process.stderr.read()
    assert (process.returncode, list(tmp_path.iterdir())) == (130, [])
