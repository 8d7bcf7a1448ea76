"""The program's help groups the commands by what the user wants."""

import re
from pathlib import Path

import symreduce.cli
from symreduce.cli._app import COMMAND_GROUPS

ROOT = Path(__file__).parents[2]


def listed_groups(text):
    sections = re.findall(r"^(\S.*):\n((?:  .*\n)+)", text.partition("\nOptions:")[2], re.MULTILINE)
    return {heading: tuple(re.findall(r"^  (\w+) +\S", body, re.MULTILINE)) for heading, body in sections}


def test_help_lists_every_command_once_under_its_purpose(cli):
    text = cli("--help").stdout
    groups = listed_groups(text)
    assert list(groups.items()) == list(COMMAND_GROUPS.items())
    assert next(iter(groups.items())) == ("Speed up a model", ("break", "detect"))
    modules = Path(symreduce.cli.__file__).parent.glob("_*.py")
    commands = [path.stem[1:] for path in modules if "\ndef command(" in path.read_text("utf-8")]
    assert sorted(name for names in groups.values() for name in names) == sorted(commands)
    assert not re.search(r"\.\.\.$", text.partition("\nOptions:")[2], re.MULTILINE), "a summary is cut short"


def test_the_manual_groups_the_commands_alike():
    rows = re.findall(r"^\| (.+?) \| (\[`.*) \|$", (ROOT / "docs" / "cli.md").read_text("utf-8"), re.MULTILINE)
    assert {heading: tuple(re.findall(r"\[`(\w+) ", cell)) for heading, cell in rows} == COMMAND_GROUPS
