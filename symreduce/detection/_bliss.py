"""Runs bliss, through igraph, in a process of its own: only so can a deadline stop it anywhere, on any thread."""

import pickle
import subprocess
import sys
import tempfile
from collections.abc import Generator, Sequence
from importlib.util import find_spec
from pathlib import Path
from typing import IO, Any

import numpy as np

from symreduce._core import Deadline, require, starts_of
from symreduce.detection._automorphisms import BlissError
from symreduce.model import Automorphisms, ColouredGraph

_WORKER = Path(__file__).with_name("_bliss_worker.py")
_SECONDS_BETWEEN_LOOKS = 0.02


def bliss_groups(
    graphs: Sequence[ColouredGraph], deadline: Deadline
) -> Generator[tuple[Automorphisms, int], None, None]:
    """Yield the generators and the order of each graph's automorphism group, in turn."""
    if find_spec("igraph") is None:
        require("igraph", "pip install igraph")
    from concurrent.futures import ThreadPoolExecutor, wait

    with tempfile.TemporaryFile() as question, tempfile.TemporaryFile() as complaints, ThreadPoolExecutor(1) as reader:
        arrays = [[each.tobytes() for each in (graph.colours, graph.tails, graph.heads)] for graph in graphs]
        pickle.dump(([str(folder) for folder in sys.path], arrays), question)
        question.seek(0)
        command = [sys.executable, "-P", str(_WORKER)]
        with subprocess.Popen(command, stdin=question, stdout=subprocess.PIPE, stderr=complaints) as worker:
            try:
                for done in range(len(graphs)):
                    answer = reader.submit(_next_answer, worker.stdout)
                    while not wait([answer], _SECONDS_BETWEEN_LOOKS).done:
                        deadline.report("searching with bliss", done, len(graphs))
                    if answer.result() is None:
                        raise _failure(worker.wait(), complaints)
                    generators, order = answer.result()
                    starts = starts_of([len(moved) // 4 for moved, _ in generators])
                    sides = (np.frombuffer(b"".join(each[side] for each in generators), np.uint32) for side in (0, 1))
                    yield Automorphisms(starts, *sides), order
            finally:
                worker.kill()


def _next_answer(stream: Any) -> Any:
    try:
        return pickle.load(stream)
    except (EOFError, pickle.UnpicklingError):
        return None


def _failure(status: int, complaints: IO[bytes]) -> BlissError:
    complaints.seek(0)
    lines = complaints.read().decode(errors="replace").strip().splitlines()
    return BlissError(f"bliss stopped with status {status}: {lines[-1] if lines else 'it may have run out of memory'}")
