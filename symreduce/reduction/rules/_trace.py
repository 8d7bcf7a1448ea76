"""A sequence of rule applications that can be checked and explained."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from itertools import islice

from symreduce._core import InputError, and_more, counted, html_table, in_order, of_type
from symreduce.breaks import LexSet, full_set
from symreduce.reduction.rules._state import State, as_step
from symreduce.reduction.rules._steps import Removal, Step
from symreduce.symmetry import Group

_SHOWN = 30


@dataclass(frozen=True, init=False, repr=False)
class Trace:
    """The steps of a reduction. Iterating gives a `Removal` for each, and ``str`` one line for each.

    Parameters
    ----------
    start : LexSet
        The set before the first step. For a group, that is its full lex-leader set after Rule 1.
    steps : iterable of Step

    Examples
    --------
    >>> from symreduce import load
    >>> trace = Trace(load("A <= B; AB <= BC; AB <= CA"), [Step(0, 0)])
    >>> print(trace)
    (1) A <= B loses A <= B by Rule 2: (2) gives A <= B; so A <= B
    >>> trace.replay()
    <LexSet on 3 variables: AB <= BC, AB <= CA>
    """

    start: LexSet
    steps: tuple[Step, ...]

    def __init__(self, start: LexSet, steps: Iterable[tuple[int, int]]) -> None:
        self.__dict__.update(start=of_type(LexSet, start), steps=tuple(map(as_step, in_order("the steps", steps))))

    def replay(self) -> LexSet:
        """Take the steps again from the start, checking each, and return the set that they reach.

        Raises
        ------
        InputError
            If no rule allows one of the steps.
        """
        state = State(self.start)
        for step in self._checked_steps(state):
            state.remove(step)
        return state.constraints()

    def __iter__(self) -> Iterator[Removal]:
        state = State(self.start)
        for step in self._checked_steps(state):
            yield state.explain(step)
            state.remove(step)

    def __len__(self) -> int:
        return len(self.steps)

    def __str__(self) -> str:
        return "\n".join(map(str, self))

    def __repr__(self) -> str:
        return f"<Trace of {counted(len(self), 'step')} from {counted(len(self.start), 'constraint')}>"

    def _repr_html_(self) -> str:
        rows = [[str(removal)] for removal in islice(self, _SHOWN)]
        return html_table(repr(self)[1:-1], rows, notes=and_more(len(self), _SHOWN))

    def _checked_steps(self, state: State) -> Iterator[Step]:
        for number, step in enumerate(self.steps, 1):
            try:
                checked = state.checked(step)
            except InputError as error:
                raise InputError(f"step {number} of the trace: {error}") from None
            yield checked


def starting_set(source: Group | LexSet) -> LexSet:
    """Return where a trace starts: a set as it is, or a group's full lex-leader set after Rule 1."""
    return source if isinstance(source, LexSet) else full_set(source, rule1=True)
