"""The journal in which a survey saves each finished group."""

import os

from symreduce._core import Journal
from symreduce.confluence.surveys._record import Record, is_record

CHECKPOINT_FORMAT = "symreduce.survey-checkpoint/1"


class SurveyCheckpoint:
    """Saved records by key. A line that a kill cut short, or that is damaged, only costs its own group."""

    def __init__(self, path: str | os.PathLike[str]) -> None:
        self._journal = Journal(path, CHECKPOINT_FORMAT)
        entries = (entry for entry in self._journal.entries() if isinstance(entry.get("key"), str))
        self._records: dict[str, Record] = {
            entry["key"]: entry["record"] for entry in entries if is_record(entry.get("record"))
        }
        self._journal.restart({}, ({"key": key, "record": record} for key, record in self._records.items()))

    def find(self, key: str, time_limit: float | None) -> Record | None:
        """The saved record, unless the group failed or a larger budget could now tell more."""
        record = self._records.get(key)
        if record is None or record["verdict"] == "failed":
            return None
        had_as_long = record["time_limit"] is None or (time_limit is not None and record["time_limit"] >= time_limit)
        return record if had_as_long or not record["budget_ran_out"] else None

    def save(self, key: str, record: Record) -> None:
        self._journal.append({"key": key, "record": record})
