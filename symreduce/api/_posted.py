"""What breaking a model's symmetry found and posted."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from functools import cached_property
from itertools import islice
from typing import TYPE_CHECKING, Any

from symreduce._core import LimitError, and_more, counted, decimal_text, html_table
from symreduce.model import unknown_text

if TYPE_CHECKING:
    from symreduce.api._driver import Request
    from symreduce.detection import Detection
    from symreduce.planning import Plan
    from symreduce.symmetry import Group

_MOST_LINES = 6
_MOST_SHOWN = 12
_SECONDS_FOR_WHY_NOT = 0.5


class PostedBreak:
    """Says which group a model has, and what was added to the model to break it.

    Attributes
    ----------
    constraint_count : int
        The number of lex constraints that were posted.
    new_variables : int
        The number of variables that were added. The model's own variables determine them.
    complete : bool
        Whether it is proved that only one solution of each class is left.
    shortfall : str or None
        Why the work stopped early, if it did. The break is sound all the same.
    notes : tuple of str
        What was not understood, and what became of the hints.
    """

    constraint_count: int
    new_variables: int
    complete: bool
    shortfall: str | None
    notes: tuple[str, ...]

    def __init__(
        self,
        request: Request,
        found: Detection,
        plan: Plan | None,
        new_variables: int,
        shortfall: str | None,
        notes: Sequence[str],
        *,
        is_whole: bool,
        keeps_classes: bool = True,
    ) -> None:
        self._request, self._found, self._plan, self._is_whole = request, found, plan, is_whole
        self._keeps_classes = keeps_classes
        self.constraint_count, self.new_variables = 0 if plan is None else plan.constraint_count, new_variables
        self.shortfall, self._spare_seconds = shortfall, min(request.deadline.remaining(), _SECONDS_FOR_WHY_NOT)
        is_whole &= keeps_classes and found.doubt is None and found.shortfall is None and not found.skips_unused
        self.complete = is_whole and (plan is None or plan.complete)
        standing = ["the given symmetry is proved"] * (
            request.group is not None and request.is_proved and plan is not None
        )
        if found.model.auxiliary:
            from symreduce.planning import auxiliary_notes

            standing += auxiliary_notes(found.model)
        self.notes = (*standing, *filter(None, [unknown_text(found.model.unknown)]), *notes)

    @cached_property
    def structure(self) -> tuple[str, ...]:
        """What each independent factor of the group does. It is empty if no symmetry was found."""
        if self._plan is None:
            return ()
        from symreduce.planning import structure_lines

        return tuple(structure_lines(self._plan))

    @cached_property
    def constraints(self) -> tuple[str, ...]:
        """The posted constraints in the model's own names, with long lists cut short."""
        return tuple(self._texts())

    @cached_property
    def group(self) -> Group:
        """The group that was broken."""
        from symreduce.api._model_group import ModelGroup

        return ModelGroup(self._found) if self._request.group is None else self._request.group

    def to_dict(self) -> dict[str, Any]:
        """Return what ``symreduce break --format json`` prints."""
        try:
            order = decimal_text(self.group.order)
        except LimitError:
            order = None
        return {
            "order": order,
            "factors": list(self.structure),
            "proved": self._request.is_proved,
            "complete": self.complete,
            "shortfall": self.shortfall,
            "unknown": dict(self._found.model.unknown),
            "notes": list(self.notes),
            "constraints": self.constraint_count,
            "new_variables": self.new_variables,
            "posted": list(self.constraints),
            **self._request.reading.break_fields(self._plan),
        }

    def __str__(self) -> str:
        return "\n".join([*(f"symmetry: {line}" for line in found_lines(self.structure)), *self._remarks()])

    def __repr__(self) -> str:
        return f"<PostedBreak of {counted(self.constraint_count, 'constraint')}>"

    def _repr_html_(self) -> str:
        rows = [["found", line] for line in found_lines(self.structure)]
        if shown := list(islice(self._texts(), _MOST_SHOWN)):
            rows.append(["posted", "\n".join([*shown, *and_more(self.constraint_count, _MOST_SHOWN)])])
        return html_table("Symmetry break", rows, notes=[f"{note[0].upper()}{note[1:]}." for note in self._remarks()])

    def _texts(self) -> Iterator[str]:
        if (plan := self._plan) is not None:
            from symreduce.planning import cut_text, pairs_text

            yield from (pairs_text(pairs, plan.literals, plan.model) for pairs in plan.chains)
            yield from (cut_text(cut, plan.model) for cut in plan.cuts)

    def _remarks(self) -> list[str]:
        if self._plan is None:
            lines = ["no symmetry was found, so nothing was added" + (f": {self.shortfall}" if self.shortfall else "")]
        elif not self._plan.parts and not len(self._plan.bulk.order) and self._found.model.formula is None:
            lines = ["the only symmetry is on variables that others determine, so nothing was added"]
        else:
            kept = f"{'exactly' if self.complete else 'at least'} one solution of each class"
            lines = [
                f"added {counted(self.constraint_count, 'constraint')} and {counted(self.new_variables, 'variable')}, "
                f"which keep {kept if self._keeps_classes else 'the optimum'}",
                *[f"they rule out {counted(len(self._plan.excluded), 'value')} at once"]
                * bool(len(self._plan.excluded)),
                *[f"stopped early: {self.shortfall}"] * bool(self.shortfall),
            ]
        return lines + [f"note: {note}" for note in (*self._almost_alike, *self.notes)]

    @cached_property
    def _almost_alike(self) -> list[str]:
        """Why nothing was found. It is worked out only for a reader, so that the call does not pay for it."""
        if self._plan is not None or (model := self._request.model) is None or model.formula is not None:
            return []
        from symreduce.api._almost_alike import almost_alike

        return almost_alike(model, self._found, self._spare_seconds)


def found_lines(structure: Sequence[str]) -> list[str]:
    more = len(structure[_MOST_LINES:])
    return [*structure[:_MOST_LINES], *[f"{counted(more, 'more kind')} of factor"] * bool(more)]
