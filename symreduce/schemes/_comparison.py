"""What `compare` returns."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

from symreduce._core import counted, html_table, rough, unknown_name
from symreduce.breaks import Break, LexSet
from symreduce.schemes._measure import Measurement
from symreduce.symmetry import Group

COMPARISON_FORMAT = "symreduce.comparison/1"
HEADINGS = ("break", "constraints", "pairs", "survivors", "classes", "per class", "max residue", "a worst class")


@dataclass(frozen=True)
class ComparedBreak:
    """One row of a `Comparison`.

    Attributes
    ----------
    name : str
    constraints : LexSet, Break or None
        None if the break was not made.
    measurement : Measurement or None
        None if it was not measured.
    note : str
        The reason why one of them is missing, or another remark; empty if there is none.
    """

    name: str
    constraints: LexSet | Break | None
    measurement: Measurement | None
    note: str


@dataclass(frozen=True, repr=False)
class Comparison:
    """Several breaks of one model, measured. ``comparison["swapany"]`` is a row.

    `symreduce.comparison_report` gives it as text and `symreduce.plot_comparison` as a chart.

    Attributes
    ----------
    group : Group
    shape : tuple of int or None
        The sizes, for a matrix.
    domain : int
    precedence : bool
        Whether the values count as interchangeable.
    classes : int or None
        By Burnside's lemma; None for a group too large to count.
    breaks : tuple of ComparedBreak
    """

    group: Group
    shape: tuple[int, ...] | None
    domain: int
    precedence: bool
    classes: int | None
    breaks: tuple[ComparedBreak, ...]

    def to_dict(self) -> dict[str, Any]:
        """The figures in the JSON format ``symreduce.comparison/1``, as Python data. What is unknown is None."""
        unmeasured = dict.fromkeys(Measurement.__dataclass_fields__)
        rows = [
            {
                "name": row.name,
                "constraints": None if row.constraints is None else len(row.constraints),
                "pairs": None if row.constraints is None else row.constraints.pair_count,
                **(row.measurement.to_dict() if row.measurement else unmeasured),
                "note": row.note or None,
            }
            for row in self.breaks
        ]
        return {
            "format": COMPARISON_FORMAT,
            "group": str(self.group),
            "variables": list(self.group.variables),
            "shape": None if self.shape is None else list(self.shape),
            "domain": self.domain,
            "precedence": self.precedence,
            "classes": self.classes,
            "breaks": rows,
        }

    def __getitem__(self, name: str) -> ComparedBreak:
        for row in self.breaks:
            if row.name == name:
                return row
        raise unknown_name("break", name, (row.name for row in self.breaks))

    def __repr__(self) -> str:
        return f"<Comparison of {counted(len(self.breaks), 'break')} on {title(self)}>"

    def _repr_html_(self) -> str:
        return html_table(title(self), [cells(self, row) for row in self.breaks], HEADINGS, notes(self))


def title(comparison: Comparison) -> str:
    values = counted(comparison.domain, "interchangeable value" if comparison.precedence else "value")
    count = comparison.classes
    classes = "" if count is None else f": {rough(count)} {'class' if count == 1 else 'classes'}"
    return f"{comparison.group}, {values}{classes}"


def cells(comparison: Comparison, row: ComparedBreak) -> list[str]:
    """One row under `HEADINGS`."""
    filled = [row.name]
    if row.constraints is not None:
        filled += [f"{len(row.constraints):,}", f"{row.constraints.pair_count:,}"]
    if found := row.measurement:
        filled += [f"{found.survivors:,}", f"{found.kept:,}", f"{found.survivors / max(found.kept, 1):,.2f}"]
        filled.append(f"{found.maximum_residue:,}")
        if found.maximum_residue > 1:
            filled.append(assignment_text(comparison, found.worst_class[0]))
    return filled + ["-"] * (len(HEADINGS) - len(filled))


def notes(comparison: Comparison) -> list[str]:
    """Why rows are empty, with the rows that share a reason together, and which breaks are not sound."""
    names: dict[str, list[str]] = {}
    for row in comparison.breaks:
        if row.note:
            names.setdefault(row.note, []).append(row.name)
        if row.measurement and (lost := row.measurement.lost):
            names.setdefault(f"NOT SOUND: no assignment survives in {rough(lost)} of the classes", []).append(row.name)
    return [f"{', '.join(listed)}: {note}" for note, listed in names.items()]


def assignment_text(comparison: Comparison, values: Sequence[int]) -> str:
    """An assignment on one line, with a slash between the rows of a matrix."""
    width = comparison.shape[-1] if comparison.shape else len(values)
    separator = "" if comparison.domain <= 10 else ","
    return "/".join(separator.join(map(str, values[start : start + width])) for start in range(0, len(values), width))
