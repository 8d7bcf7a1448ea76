"""A listing as text or JSON, written while it is found."""

import json
from collections.abc import Iterable, Iterator
from dataclasses import dataclass

from symreduce.planning import Solution
from symreduce.systems import SolutionFormat

CLASSES_FORMAT = "symreduce.classes/1"
_GROUP_TEXT = {
    "detected": "under the detected group",
    "proved": "under the given group, which is proved to be a symmetry",
    "unknown": "under the given group, which is not proved to be a symmetry",
}


def class_count(count: int) -> str:
    return f"{count:,} class{'' if count == 1 else 'es'}"


@dataclass(frozen=True)
class Tally:
    """How a listing ended. `symmetry` is "detected", "proved" or "unknown", and `shortfall` says why it ended early."""

    classes: int
    symmetry: str
    shortfall: str | None

    def __str__(self) -> str:
        text = f"{class_count(self.classes)} {_GROUP_TEXT[self.symmetry]}"
        return text if self.shortfall is None else f"at least {text}. This is a lower bound: {self.shortfall}"


class ListingReport:
    """The pieces of the output. Without a `format` for solutions it has only the count, which otherwise comes last."""

    def __init__(self, format: SolutionFormat | None, as_json: bool) -> None:
        self._format, self._listed, self._as_json, self._separator = format, format is not None, as_json, ""

    def opening(self) -> str:
        if not self._as_json:
            return ""
        return f'{{\n "format": "{CLASSES_FORMAT}",\n' + (' "solutions": [' if self._listed else "")

    def lines(self, solutions: Iterable[Solution]) -> Iterator[str]:
        for solution in solutions:
            assert self._format is not None
            yield (
                f"{self._separator}\n  {self._format.json(solution)}" if self._as_json else self._format.text(solution)
            )
            self._separator = ","

    def closing(self, tally: Tally) -> str:
        if not self._as_json:
            return f"{self._format.comment} {tally}\n" if self._format else f"{tally}\n"
        facts = {"classes": tally.classes, "complete": tally.shortfall is None, "symmetry": tally.symmetry}
        facts |= {} if tally.shortfall is None else {"lower_bound": True, "reason": tally.shortfall}
        lines = ",\n".join(f' "{key}": {json.dumps(value)}' for key, value in facts.items())
        return ("\n ],\n" if self._listed else "") + lines + "\n}\n"
