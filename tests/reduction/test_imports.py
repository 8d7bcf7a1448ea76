"""Reducing a group that is already made loads no reader, so that a small command starts quickly."""

import subprocess
import sys
from pathlib import Path

import pytest

SCRIPT = """
import sys
from symreduce import Group
from symreduce.reduction import reduce_for_domain, reduce_to_fixpoint
rotations = Group(4, [(1, 2, 3, 0), (3, 2, 1, 0)])
negating = Group(3, [lambda variable, value: ((variable + 1) % 3, 1 - value)], domain=2)
{call}
print(*sys.modules)
"""
UNUSED = ["readers", "_gap_process", "_library", "_families", "_layout", "_rewriter", "budget", "_json"]


@pytest.mark.parametrize(
    ("call", "also_unused"),
    [
        ("reduce_to_fixpoint(rotations), reduce_for_domain(rotations, 2)", ["_trace", "_strategies", "_state"]),
        ("reduce_to_fixpoint(negating), reduce_for_domain(negating, 2)", []),
    ],
)
def test_a_reduction_loads_only_what_it_uses(call, also_unused):
    command = [sys.executable, "-c", SCRIPT.format(call=call)]
    loaded = subprocess.run(command, capture_output=True, text=True, cwd=Path(__file__).parents[2], check=True).stdout
    steps = {step for name in loaded.split() if name.startswith("symreduce.") for step in name.split(".")}
    assert "_lexset" in steps
    assert steps.intersection(UNUSED + also_unused) == set()
