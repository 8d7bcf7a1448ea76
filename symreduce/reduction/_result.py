"""What a reduction returns."""

from collections.abc import Callable
from dataclasses import dataclass, field
from functools import cached_property
from typing import TYPE_CHECKING, Any

from symreduce._core import Deadline, InputError, LimitError, counted, rough
from symreduce.breaks import LexSet
from symreduce.symmetry import Group

if TYPE_CHECKING:
    from symreduce.reduction.rules._trace import Trace

# What a minimum ranges over.
OWN_CONSTRAINTS = "subsets of the source's own constraints"
FIXPOINTS = "the fixpoints of the rules"


@dataclass(frozen=True, repr=False)
class Reduction:
    """A reduced set of constraints, and what is known about it.

    Attributes
    ----------
    source : Group or LexSet
        What was reduced.
    constraints : LexSet
        The result. It allows every assignment that the source allows; its `domain` and `complete` say when it
        allows no others. For five or more interchangeable values it is a `symreduce.schemes.Break`.
    lower_bound : int or None
        For a domain size: no equivalent subset of the source's own constraints has fewer than this many. A constraint
        that has lost inner pairs, or that a budget has lengthened, can do the work of two, so a result may have fewer.
    proved_minimum : bool or None
        Whether it is proved that nothing in `minimum_over` is smaller; None where that was not examined.
    minimum_over : str or None
        In words, what the minimum and the lower bound range over.
    survivors_per_class : float or None
        For a budget: the mean number of assignments that the result leaves of each class. None if it can neither be
        counted nor estimated within a factor of 3.
    survivors_exact : bool
        Whether that mean was counted; otherwise it is an estimate from samples, whose 95% interval is in `summary` and
        `to_dict`.
    survivors_domain : int or None
        The number of values for which that mean holds.
    alldifferent : bool
        Whether the result was made for variables that all take different values, and is complete for those.
    stopped_early : bool
        Whether a time limit or Ctrl-C cut the work short. The result is then the best found, and still sound.
    """

    source: Group | LexSet
    constraints: LexSet
    lower_bound: int | None = field(default=None, kw_only=True)
    proved_minimum: bool | None = field(default=None, kw_only=True)
    minimum_over: str | None = field(default=None, kw_only=True)
    survivors_per_class: float | None = field(default=None, kw_only=True)
    survivors_exact: bool = field(default=False, kw_only=True)
    survivors_domain: int | None = field(default=None, kw_only=True)
    alldifferent: bool = field(default=False, kw_only=True)
    stopped_early: bool = field(default=False, kw_only=True)
    _survivors_interval: tuple[float, float] | None = field(default=None, kw_only=True)
    # For a budget, the chosen constraints before the rules shortened them. They still show their elements.
    _unshortened: LexSet | None = field(default=None, kw_only=True, compare=False)
    _make_trace: Callable[[], "Trace"] | None = field(default=None, kw_only=True, compare=False)

    @cached_property
    def trace(self) -> "Trace":
        """The rule applications that lead from the source's full set to the result. Built on first use.

        Raises
        ------
        InputError
            If the result is for a domain size, a budget or distinct values, which the rules do not reach.
        LimitError
            If the full set is too large to list.
        """
        if self._make_trace is None:
            raise InputError(
                "only a reduction by the rules has a trace; a domain size, a budget and alldifferent do not"
            )
        return self._make_trace()

    def summary(self) -> str:
        """Constraints and pairs before and after, and what is known of the result, in a few lines."""
        try:
            count, pairs = (f"{rough(size)} -> " for size in self._size_before())
        except LimitError:  # a budget applies to groups whose order is out of reach
            count = pairs = ""
        after = self.constraints
        lines = [f"constraints: {count}{len(after):,}", f"pairs: {pairs}{after.pair_count:,}"]
        if self.alldifferent and not after.complete:
            lines.append("complete when all variables take different values, sound otherwise")
        elif not after.complete:
            lines.append("sound, but may leave more than one assignment of a class")
        elif self.source.description.sizes is not None:
            lines.append(f"complete for {counted(after.domain or 0, 'value')}, and only for those")
        elif after.domain is not None:
            lines.append(f"complete for at most {counted(after.domain, 'value')}, sound for more")
        if self.lower_bound is not None and self.lower_bound > len(after) and after.complete:
            lines.append(f"smaller than all equivalent {self.minimum_over}, as a shortened one does the work of two")
        elif self.lower_bound is not None:
            lines.append(f"lower bound: {counted(self.lower_bound, 'constraint')}, for {self.minimum_over}")
        if self.proved_minimum is not None:
            lines.append(f"minimum: proved among {self.minimum_over}" if self.proved_minimum else "minimum: not proved")
        if self.survivors_per_class is not None or self.survivors_domain is not None:
            values = "" if self.survivors_domain is None else f" with {counted(self.survivors_domain, 'value')}"
            lines.append(f"survivors per class{values}: {self._survivors_text()}")
        if self.stopped_early:
            lines.append("stopped early: this is the best set found so far")
        return "\n".join(lines)

    def to_dict(self) -> dict[str, Any]:
        """The constraint set's JSON, with the facts that are known as further keys."""
        document = self.constraints.to_dict()
        facts: dict[str, Any] = {"lower_bound": self.lower_bound, "proved_minimum": self.proved_minimum}
        if self.lower_bound is not None or self.proved_minimum is not None:
            facts["minimum_over"] = self.minimum_over
        if self.survivors_per_class is not None:
            facts["survivors_per_class"] = self.survivors_per_class
            facts["survivors_exact"] = self.survivors_exact
            facts["survivors_interval"] = self._survivors_interval and list(self._survivors_interval)
            facts["survivors_domain"] = self.survivors_domain
        facts["alldifferent"] = self.alldifferent or None
        facts["stopped_early"] = self.stopped_early or None
        constraints = document.pop("constraints")
        return document | {key: fact for key, fact in facts.items() if fact is not None} | {"constraints": constraints}

    def _survivors_text(self) -> str:
        if self.survivors_per_class is None:
            return "no estimate that can be trusted within a factor of 3"
        if self.survivors_exact or self._survivors_interval is None:
            return f"{self.survivors_per_class:.4g} ({'counted' if self.survivors_exact else 'estimated from samples'})"
        mean, low, high = (f"{float(f'{x:.3g}'):,g}" for x in (self.survivors_per_class, *self._survivors_interval))
        return f"{mean} (estimated from samples; 95% interval {low} to {high})"

    def _size_before(self) -> tuple[int, int]:
        if isinstance(self.source, LexSet):
            return len(self.source), self.source.pair_count
        return self.source.order - 1, (self.source.order - 1) * self.source.degree

    def __repr__(self) -> str:
        return f"<Reduction: {'; '.join(self.summary().splitlines())}>"

    def _repr_html_(self) -> str:
        summary = self.summary().replace("->", "&rarr;").replace("\n", "; ")
        return f"<div><b>Reduction</b>: {summary}{self.constraints._repr_html_()}</div>"


def finished(reduction: Reduction, deadline: Deadline | None = None) -> LexSet:
    """The result of a reduction that had to run to its end. What stopped it early is raised again."""
    if reduction.stopped_early:
        if deadline is not None:
            deadline.check()
        raise KeyboardInterrupt
    return reduction.constraints
