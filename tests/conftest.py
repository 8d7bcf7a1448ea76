import json
import os
import shutil
import signal
from typing import NamedTuple

import pytest
from hypothesis import settings

from symreduce.cli._app import run

settings.register_profile("seeded", derandomize=True, deadline=None, database=None)
settings.load_profile("seeded")


class Outcome(NamedTuple):
    status: int
    stdout: str
    stderr: str

    @property
    def json(self):
        return json.loads(self.stdout)


@pytest.fixture(autouse=True, scope="session")
def private_cache(tmp_path_factory):
    """A survey saves its progress in the user's cache folder, which no test should touch or depend on."""
    with pytest.MonkeyPatch.context() as patch:
        patch.setenv("XDG_CACHE_HOME", str(tmp_path_factory.mktemp("cache")))
        yield


@pytest.fixture(autouse=True, scope="session")
def ctrl_c_is_heard():
    """A shell starts a background job with Ctrl-C ignored, and the programs that tests start would inherit that."""
    previous = signal.signal(signal.SIGINT, signal.default_int_handler)
    yield
    signal.signal(signal.SIGINT, previous)


@pytest.fixture
def cli(capsys):
    """Runs the command line in this process: `cli("reduce", "cyclic:3")` gives status, stdout, stderr and json."""

    def invoke(*arguments):
        capsys.readouterr()
        status = run([str(argument) for argument in arguments])
        return Outcome(status, *capsys.readouterr())

    return invoke


@pytest.fixture
def external_tool():
    """The path of a program. Without it the test is skipped, or fails where SYMREDUCE_REQUIRE_TOOLS=1."""

    def find(name):
        path = shutil.which(name)
        if path is None:
            (pytest.fail if os.environ.get("SYMREDUCE_REQUIRE_TOOLS") == "1" else pytest.skip)(
                f"{name} is not installed"
            )
        return path

    return find


@pytest.fixture
def unhurried(monkeypatch):
    """Gives the proof of a guessed symmetry as long as it needs, on however slow a machine."""
    monkeypatch.setattr("symreduce.api._guessing._SECONDS", 30)
    monkeypatch.setattr("symreduce.api._guessing._SHARE", 0.5)


@pytest.fixture(autouse=True)
def unhurried_guesses(monkeypatch):
    """Give a break as long for its guesses as a listing has, so that tests which compare the two see one group."""
    monkeypatch.setattr("symreduce.api._guessing._HURRIED_SHARE", 1)
    monkeypatch.setattr("symreduce.api._guessing._SECONDS", 4.0)
