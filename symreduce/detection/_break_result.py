"""What breaking a model's symmetry found and posted."""

from collections.abc import Callable
from dataclasses import dataclass, field
from functools import cached_property

from symreduce._core import InputError, SymreduceWarning, counted, whole_number
from symreduce.symmetry import Group

_MOST_LINES = 6


class ModelCountWarning(SymreduceWarning):
    """A break was added to a formula with projection lines. It keeps every class, but not the number of models."""


@dataclass(frozen=True, eq=False)
class PostedBreak:
    """A posted break says which group a model has, and what was added to the model to break it.

    Attributes
    ----------
    structure : tuple of str
        What each independent factor of the group does. It is empty if no symmetry was found.
    constraint_count : int
        The number of lex constraints that were posted.
    new_variables : int
        The number of variables that were added. The model's own variables determine them.
    complete : bool
        Whether it is proved that only one solution of each class is left.
    shortfall : str or None
        Why the work stopped early, if it did. The break is sound all the same.
    """

    structure: tuple[str, ...]
    constraint_count: int
    new_variables: int
    complete: bool
    shortfall: str | None
    _make_group: Callable[[], Group] = field(repr=False)

    @cached_property
    def group(self) -> Group:
        """The group that was broken."""
        return self._make_group()

    def __str__(self) -> str:
        if not self.structure:
            return "no symmetry was found, so nothing was added" + (f": {self.shortfall}" if self.shortfall else "")
        lines = [f"symmetry: {line}" for line in self.structure[:_MOST_LINES]]
        if more := len(self.structure[_MOST_LINES:]):
            lines.append(f"symmetry: {counted(more, 'more kind')} of factor")
        lines.append(
            f"added {counted(self.constraint_count, 'constraint')} and {counted(self.new_variables, 'variable')}, "
            f"which keep {'exactly' if self.complete else 'at least'} one solution of each class"
        )
        return "\n".join(lines + ([f"stopped early: {self.shortfall}"] if self.shortfall else []))


def checked_budget(budget: int | None, complete: bool) -> int | None:
    budget = None if budget is None else whole_number("the budget", budget)
    if complete and budget is not None:
        raise InputError("a complete break takes as many constraints as it needs, so it cannot have a budget")
    return budget
