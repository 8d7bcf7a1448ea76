"""The file in which a survey saves each finished group: a header line, then one JSON object a line."""

import json
import os
from pathlib import Path
from typing import Any

from symreduce._core import InputError, read_text, write_atomic
from symreduce.confluence.surveys._record import Record, is_record

CHECKPOINT_FORMAT = "symreduce.survey-checkpoint/1"


class Checkpoint:
    """Saved records by key. A line that a kill cut short, or that is damaged, only costs its own group."""

    def __init__(self, path: str | os.PathLike[str]) -> None:
        self._path = Path(path)
        if self._path.exists() and not self._path.is_file():
            raise InputError(f"the checkpoint {self._path} is not a regular file")
        lines = [line for line in _tolerant_text(self._path).split("\n") if line.strip()] if self._path.exists() else []
        if lines and _parsed(lines[0]).get("format") != CHECKPOINT_FORMAT:
            raise InputError(f"{self._path} exists and is not a {CHECKPOINT_FORMAT} file. Name another checkpoint")
        entries = (entry for entry in map(_parsed, lines[1:]) if isinstance(entry.get("key"), str))
        self._records: dict[str, Record] = {
            entry["key"]: entry["record"] for entry in entries if is_record(entry.get("record"))
        }
        # Appending is safe only after a whole line of UTF-8.
        header = json.dumps({"format": CHECKPOINT_FORMAT}) + "\n"
        write_atomic(self._path, header + "".join(_line(*entry) for entry in self._records.items()))

    def find(self, key: str, time_limit: float | None) -> Record | None:
        """The saved record, unless the group failed or a larger budget could now tell more."""
        record = self._records.get(key)
        if record is None or record["verdict"] == "failed":
            return None
        had_as_long = record["time_limit"] is None or (time_limit is not None and record["time_limit"] >= time_limit)
        return record if had_as_long or not record["budget_ran_out"] else None

    def save(self, key: str, record: Record) -> None:
        try:
            with open(self._path, "a", encoding="utf-8") as file:
                file.write(_line(key, record))
                file.flush()
                os.fsync(file.fileno())
        except OSError as error:
            raise InputError(f"cannot write {self._path}: {error.strerror}") from error


def _tolerant_text(path: Path) -> str:
    """A power cut can leave stray bytes. Zeros then make their line unreadable, and no other."""
    try:
        return read_text(path)
    except InputError:
        if not os.access(path, os.R_OK):
            raise
        return path.read_bytes().decode(errors="replace").replace("\ufffd", "\0")


def _line(key: str, record: Record) -> str:
    return json.dumps({"key": key, "record": record}) + "\n"


def _parsed(line: str) -> dict[str, Any]:
    try:
        value = json.loads(line)
    except (ValueError, RecursionError):
        return {}
    return value if isinstance(value, dict) else {}
