"""The journal in which a search for classes saves how it split its cubes, and what each finished one held."""

import json
import zlib
from collections.abc import Collection, Iterator
from typing import Any

from symreduce._core import Deadline, Entry, InputError, Journal
from symreduce.enumeration._cubes import Cube, halves
from symreduce.enumeration._problem import ClassProblem, Row

CHECKPOINT_FORMAT = "symreduce.classes-checkpoint/1"


class CubeJournal:
    """Each entry is a fact about one cube, with a checksum. One that is cut short or damaged only costs its own cube.

    Attributes
    ----------
    problem : ClassProblem
        The problem, in the order of literals with which the file was begun.
    """

    def __init__(self, journal: Journal, problem: ClassProblem, with_rows: bool, deadline: Deadline) -> None:
        self._journal, self._with_rows, self._deadline = journal, with_rows, deadline
        self.problem = self._as_begun(problem)
        header = {"problem": problem.name, "literals": self.problem.literals}
        self._seed = zlib.crc32(json.dumps(header).encode())
        self._journal.restart(header, self._intact())
        pivots: dict[Cube, int] = {}
        finished = set[Cube]()
        for entry in self._intact():
            if "pivot" in entry:
                pivots.setdefault(tuple(entry["cube"]), entry["pivot"])
            elif self._suffices(entry):
                finished.add(tuple(entry["cube"]))
        self._open: list[Cube] = []
        self._finished = set[Cube]()
        cubes: list[Cube] = [()]
        while cubes:
            if (cube := cubes.pop()) in finished:
                self._finished.add(cube)
            elif cube in pivots:
                cubes += halves(cube, pivots[cube])
            else:
                self._open.append(cube)

    def replay(self) -> Iterator[tuple[int, list[Row]]]:
        """The number of leaders of each finished cube, and if they are wanted the leaders themselves."""
        for entry in self._intact():
            if (cube := tuple(entry["cube"])) in self._finished and self._suffices(entry):
                self._finished.remove(cube)
                yield entry["classes"], [int(row, 16) for row in entry["rows"]] if self._with_rows else []

    def open_cubes(self) -> list[Cube]:
        """The cubes that `replay` has not given, which are left to search."""
        return [*self._open, *self._finished]

    def save_split(self, cube: Cube, pivot: int) -> None:
        self._save({"cube": cube, "pivot": pivot})

    def save_finished(self, cube: Cube, rows: Collection[Row]) -> None:
        listed = {"rows": [f"{row:x}" for row in sorted(rows)]} if self._with_rows or not rows else {}
        self._save({"cube": cube, "classes": len(rows), **listed})

    def _as_begun(self, problem: ClassProblem) -> ClassProblem:
        header, path = self._journal.header, self._journal.path
        if header is None:
            return problem
        if header.get("problem") != problem.name:
            raise InputError(f"{path} is the checkpoint of another formula or group. Name another checkpoint")
        if (literals := header.get("literals")) == list(problem.literals):
            return problem
        is_list = isinstance(literals, list) and all(type(literal) is int for literal in literals)
        if not is_list or sorted(map(abs, header["literals"])) != sorted(map(abs, problem.literals)):
            raise InputError(f"the first line of the checkpoint {path} is damaged. Delete the file")
        return problem.reordered(header["literals"])

    def _suffices(self, entry: Entry) -> bool:
        return ("rows" if self._with_rows else "classes") in entry

    def _save(self, entry: Entry) -> None:
        self._journal.append({**entry, "check": self._checksum(entry)}, durable=False)

    def _intact(self) -> Iterator[Entry]:
        entries = self._deadline.checking(self._journal.entries())
        return (entry for entry in entries if entry.get("check") == self._checksum(entry))

    def _checksum(self, entry: dict[str, Any]) -> int:
        content = [entry.get(key) for key in ("cube", "pivot", "classes", "rows")]
        return zlib.crc32(json.dumps(content).encode(), self._seed)
