import subprocess
from pathlib import Path

import pytest


@pytest.fixture
def write(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)

    def written(name, text):
        Path(name).parent.mkdir(exist_ok=True)
        Path(name).write_bytes(text if isinstance(text, bytes) else text.encode())
        return name

    return written


@pytest.fixture
def solve(external_tool):
    """Lists the text of each solution that MiniZinc prints, by default with Gecode."""
    program = external_tool("minizinc")

    def printed(*arguments, solver="gecode"):
        command = [program, "--solver", solver, "--all-solutions", *arguments]
        done = subprocess.run(command, capture_output=True, text=True, timeout=120)
        *solutions, ending = done.stdout.split("-" * 10 + "\n")
        assert done.returncode == 0 and ending.startswith("====="), done.stderr
        return solutions

    return printed
