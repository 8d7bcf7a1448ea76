"""How the words of a command line become a function's arguments."""

import sys
from pathlib import Path
from types import SimpleNamespace
from typing import Annotated

import pytest

from symreduce import InputError, __version__
from symreduce.cli import _app
from symreduce.cli._arguments import Argument, CommandParser, Option


def command(
    model: Annotated[str, Argument(metavar="MODEL")],
    data: Annotated[list[str] | None, Argument(metavar="[DATA]...")] = None,
    budget: Annotated[int | None, Option(metavar="K", help="100% optional.")] = None,
    max_rows: Annotated[int, Option(min=1)] = 60,
    seconds: Annotated[float, Option(callback=lambda value: 2 * value)] = 1.0,
    sets: Annotated[list[str] | None, Option("--set")] = None,
    output: Annotated[Path | None, Option("--output", "-o")] = None,
    every: Annotated[bool, Option("--all", "-a")] = False,
    traces: Annotated[bool | None, Option()] = None,
):
    """Not shown.

    Shown.

    Example:
      try  this
    """


PARSER = CommandParser("try", command, "A summary.")
DEFAULTS = {"model": "m", "max_rows": 60, "seconds": 2.0, "every": False}


@pytest.mark.parametrize(
    ("line", "changed"),
    [
        ("m", {}),
        ("-", {"model": "-"}),
        ("m a --budget 3 b --all c", {"data": ["a", "b", "c"], "budget": 3, "every": True}),
        ("--budget=3 m --seconds -1e1", {"budget": 3, "seconds": -20.0}),
        ("m --budget x --budget -1", {"budget": -1}),
        ("m --set --all --set=a=b --set= --set -- --set -h", {"sets": ["--all", "a=b", "", "--", "-h"]}),
        ("m -ofile", {"output": Path("file")}),
        ("m -o=file", {"output": Path("=file")}),
        ("m -ao -", {"output": Path("-"), "every": True}),
        ("--all -- --all -- -h", {"model": "--all", "data": ["--", "-h"], "every": True}),
        ("m --traces", {"traces": True}),
        ("m --traces --no-traces --max-rows 1", {"traces": False, "max_rows": 1}),
    ],
)
def test_spellings(line, changed):
    keywords = PARSER.keywords(line.split())
    assert {name: value for name, value in keywords.items() if value is not None} == DEFAULTS | changed


@pytest.mark.parametrize(
    ("line", "message"),
    [
        ("", "required: MODEL\\."),
        ("m --bud 3", "unknown option '--bud'. Did you mean '--budget'"),
        ("m -1", "unknown option '-1'"),
        ("m --no-all", "unknown option '--no-all'"),
        ("m --budget", "--budget needs a value"),
        ("m --budget 1.5", "--budget takes a whole number, not '1.5'"),
        ("m --seconds soon", "--seconds takes a number"),
        ("m --max-rows 0", "--max-rows must be at least 1"),
        ("m --all=1", "--all takes no value"),
    ],
)
def test_mistakes(line, message):
    with pytest.raises(InputError, match=message):
        PARSER.keywords(line.split())


def test_help():
    text = PARSER.format_help()
    assert text.startswith("Usage: try [OPTIONS] MODEL [DATA]...\n\nA summary.\n\nShown.\n\nExample:\n  try  this\n")
    assert all(part in text for part in ("100% optional.", "[default: 60]", "-o, --output OUTPUT", "--no-traces"))


@pytest.mark.parametrize(
    ("line", "status", "text"),
    [
        ("", 2, "Usage: symreduce"),
        ("--", 2, "a command is needed"),
        ("-h reduce", 0, "Usage: symreduce [OPTIONS]"),
        ("--version x", 0, f"symreduce {__version__}\n"),
        ("--verison", 2, "Did you mean '--version'"),
        ("-- leaders cyclic:2", 0, "<="),
        ("leaders cyclic:2 more", 2, "unexpected argument 'more'"),
    ],
)
def test_the_program(cli, line, status, text):
    done = cli(*line.split())
    assert done.status == status
    assert text in (done.stderr if status else done.stdout)


@pytest.mark.parametrize(("stop", "status"), [(KeyboardInterrupt, 130), (BrokenPipeError, 141), (SystemExit(1), 1)])
def test_a_command_with_a_hyphen_gives_its_status(cli, monkeypatch, stop, status):
    def stopping():
        raise stop

    monkeypatch.setitem(_app.COMMANDS, "stop-now", "Stop.")
    monkeypatch.setitem(sys.modules, "symreduce.cli._stop_now", SimpleNamespace(command=stopping))
    assert cli("stop-now") == (status, "", "")
