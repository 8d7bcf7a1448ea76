"""The program's help groups the commands by what the user wants."""

import re
import subprocess
import sys
from pathlib import Path

import pytest

import symreduce.cli
from symreduce.cli._app import COMMAND_GROUPS, COMMANDS

ROOT = Path(__file__).parents[2]
NAMES = {heading: tuple(commands) for heading, commands in COMMAND_GROUPS.items()}


def listed_groups(text):
    sections = re.findall(r"^(\S.*):\n((?:  .*\n)+)", text.partition("\nOptions:")[2], re.MULTILINE)
    return {heading: tuple(re.findall(r"^  ([\w-]+) +\S", body, re.MULTILINE)) for heading, body in sections}


def test_help_lists_every_command_once_under_its_purpose(cli):
    text = cli("--help").stdout
    groups = listed_groups(text)
    assert list(groups.items()) == list(NAMES.items())
    assert next(iter(groups.items())) == ("Speed up a model", ("break", "detect", "refute", "register-minizinc"))
    modules = Path(symreduce.cli.__file__).parent.glob("_*.py")
    commands = [path.stem[1:].replace("_", "-") for path in modules if "\ndef command(" in path.read_text("utf-8")]
    assert sorted(name for names in groups.values() for name in names) == sorted(commands)
    assert [name for name, summary in COMMANDS.items() if f"{name} {summary}" not in " ".join(text.split())] == []


@pytest.mark.parametrize("name", COMMANDS)
def test_a_commands_help_has_its_summary_once(cli, name):
    text = cli(name, "-h").stdout
    assert " ".join(text.split()).count(COMMANDS[name]) == 1
    assert text.replace("\n", "").isprintable()


def test_the_programs_help_imports_no_command():
    code = "import sys; from symreduce.cli._app import run; run(['--help']); print(*sys.modules, file=sys.stderr)"
    loaded = subprocess.run([sys.executable, "-c", code], capture_output=True, text=True, cwd=ROOT).stderr.split()
    assert {name for name in loaded if name.startswith("symreduce.cli.")} == {
        "symreduce.cli._app",
        "symreduce.cli._arguments",
    }
    assert not {"difflib", "shutil", "pathlib", "symreduce.symmetry"} & set(loaded)


def test_the_manual_groups_the_commands_alike():
    rows = re.findall(r"^\| (.+?) \| (\[`.*) \|$", (ROOT / "docs" / "cli.md").read_text("utf-8"), re.MULTILINE)
    assert {heading: tuple(re.findall(r"\[`([\w-]+) ", cell)) for heading, cell in rows} == NAMES
