"""All reachable fixpoints, as a product of independent choices."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from itertools import islice, product
from typing import Any

from symreduce._core import (
    DEFAULT_TIME_LIMIT,
    Deadline,
    InputError,
    LimitError,
    OutOfTime,
    Progress,
    and_more,
    counted,
    html_table,
    rough,
    whole_number,
)
from symreduce.breaks import LexSet, Pairs, Source, load
from symreduce.confluence.verdict._analysis import Analysis
from symreduce.confluence.verdict._search import Result
from symreduce.confluence.verdict._verdict import lines_of
from symreduce.reduction import Trace

DEFAULT_MAX_OPTIONS = 10_000
_SHOWN = 12


@dataclass(frozen=True, repr=False)
class Fixpoints:
    """Reachable fixpoints: each is `common` together with one option of every choice. Iterating gives them lazily.

    Attributes
    ----------
    common : LexSet
        The constraints that all of them have.
    choices : tuple of tuple of LexSet
        The options of each independent choice, smallest first. Different picks give different fixpoints.
    complete : bool
        Whether these are all the reachable fixpoints. If a limit cut the search short, they are some of them.
    """

    common: LexSet
    choices: tuple[tuple[LexSet, ...], ...]
    complete: bool
    _analysis: Analysis = field(compare=False)
    _results: Sequence[Sequence[Result]] | None = field(compare=False)

    @property
    def count(self) -> int:
        """The number of fixpoints described, which can be far too large for ``len``."""
        return math.prod(map(len, self.choices))

    def trace(self, fixpoint: LexSet) -> Trace:
        """The steps that reach one of these fixpoints from the source's full set.

        Raises
        ------
        InputError
            If it is not one of them.
        """
        if fixpoint not in self:
            raise InputError("that set is not one of these fixpoints")
        if self._results is None:
            return self._analysis.reduction.trace
        held = {constraint.pairs for constraint in fixpoint}
        chosen = [next(result for result in options if result.constraints <= held) for options in self._results]
        return self._analysis.trace(chosen)

    def to_dict(self) -> dict[str, Any]:
        """The JSON format ``symreduce.fixpoints/1``. An option is a list of constraints over the common variables."""
        return {
            "format": "symreduce.fixpoints/1",
            "count": self.count,
            "complete": self.complete,
            "common": self.common.to_dict(),
            "choices": [[option.to_dict()["constraints"] for option in choice] for choice in self.choices],
        }

    def __iter__(self) -> Iterator[LexSet]:
        for picks in product(*self.choices):
            yield self._analysis.lexset(sorted(each.pairs for part in (self.common, *picks) for each in part))

    def __contains__(self, fixpoint: object) -> bool:
        if not isinstance(fixpoint, LexSet) or fixpoint.variables != self.common.variables:
            return False
        rest = set(fixpoint) - set(self.common)
        if len(rest) + len(self.common) != len(fixpoint):
            return False
        for choice in self.choices:
            own = rest & {constraint for option in choice for constraint in option}
            if not any(own == set(option) for option in choice):
                return False
            rest -= own
        return not rest

    def __str__(self) -> str:
        lines = [self._summary(), *["in all of them:"] * bool(self.common)]
        lines += [f"  {line}" for line in lines_of(self.common)]
        for number, choice in enumerate(self.choices, 1):
            lines += [f"choice {number}, one of:", *(f"  {_option_text(option)}" for option in choice)]
        return "\n".join(lines)

    def __repr__(self) -> str:
        return f"<Fixpoints: {self._summary()}>"

    def _repr_html_(self) -> str:
        rows = [("in all", lines_of(self.common))]
        rows += [("one of", list(map(_option_text, choice))) for choice in self.choices[:_SHOWN]]
        cut = [(title, "\n".join(items[:_SHOWN] + and_more(len(items), _SHOWN))) for title, items in rows]
        return html_table(f"Fixpoints: {self._summary()}", cut, notes=and_more(len(self.choices), _SHOWN))

    def _summary(self) -> str:
        number = f"{'' if self.complete else 'at least '}{rough(self.count)} fixpoint{'s' * (self.count != 1)}"
        return number + (f" from {counted(len(self.choices), 'independent choice')}" if self.choices else "")


def fixpoints(
    source: Source,
    *,
    max_options: int | None = DEFAULT_MAX_OPTIONS,
    time_limit: float | None = DEFAULT_TIME_LIMIT,
    progress: Progress | None = None,
) -> Fixpoints:
    """Every set of constraints at which some order of applying Rules 2 and 3' stops.

    Parameters
    ----------
    source
        A constraint set, or a group, which stands for its lex-leader set after Rule 1.
    max_options : int or None
        The most options to list for one choice. Past it, or past `time_limit`, the result is not `complete`.
    time_limit : float or None
        The budget in seconds; None for no limit.
    progress : callable, optional
        Called now and then with a stage's name, the work done, and the total or None.

    Raises
    ------
    LimitError
        If the source has more than 256 variables, or not even one fixpoint is found in time.

    Examples
    --------
    >>> found = fixpoints("transitive:10,16")
    >>> found, [len(choice) for choice in found.choices]
    (<Fixpoints: 16 fixpoints from 4 independent choices>, [2, 2, 2, 2])
    """
    if max_options is not None:
        max_options = whole_number("the number of options", max_options, least=1)
    try:
        return fixpoints_of(Analysis(load(source), Deadline(time_limit, progress)), max_options)
    except OutOfTime:
        raise LimitError(f"no fixpoint was reached in {time_limit:g} s. Raise the time limit") from None


def fixpoints_of(analysis: Analysis, max_options: int | None) -> Fixpoints:
    default, complete = analysis.reduction.constraints, False
    found: list[list[Result]] | None = None
    with analysis.deadline.within(1.0):
        found = [[result] for result in analysis.first_results]
        truncated = False
        for options, part in zip(found, analysis.each_part("listing fixpoints"), strict=True):
            for result in islice(analysis.results(part), 1, None):
                if len(options) == max_options:
                    truncated = True
                    break
                options.append(result)
        complete = not truncated
    if found is None:
        return Fixpoints(default, (), False, analysis, None)

    common: list[Pairs] = []
    choices = []
    for options in found:
        shared = frozenset.intersection(*(result.constraints for result in options))
        common += shared
        if len(options) > 1:
            ordered = sorted((result.size, sorted(result.constraints - shared)) for result in options)
            choices.append(tuple(analysis.lexset(option) for _, option in ordered))
    return Fixpoints(analysis.lexset(sorted(common)), tuple(choices), complete, analysis, found)


def _option_text(option: LexSet) -> str:
    return "; ".join(lines_of(option))
