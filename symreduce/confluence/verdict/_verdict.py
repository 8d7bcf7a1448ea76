"""What `check_confluence` returns."""

from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any, Literal

from symreduce._core import Deadline, LimitError, counted, html_table
from symreduce.breaks import LexSet, check_listable, constraint_text, display_names
from symreduce.confluence.activation._algorithm_d import Answer
from symreduce.confluence.activation._blocks import Block
from symreduce.reduction import Trace
from symreduce.symmetry import Group

CONFLUENCE_FORMAT = "symreduce.confluence/1"
Verdict = Literal["confluent", "non-confluent", "undecided"]
_SHOWN = 20
_BUILT = ("witnesses", "fixpoint", "traces")


@dataclass(frozen=True, repr=False)
class Confluence:
    """Whether all orders of applying the rules reach the same set, with the evidence.

    Attributes
    ----------
    source : Group or LexSet
    verdict : "confluent", "non-confluent" or "undecided"
    reason : str
        What the verdict rests on, or which budget ran out.
    algorithm_d : "confluent" or "undecided"
        The answer of the paper's Algorithm D, on which the verdict never rests. It is also "undecided" if the time
        ran out before D finished, or if the source is so large that D was not run.
    fixpoint : LexSet or None
        A reachable fixpoint, so the only one if the verdict is "confluent". None if not even one was found in time.
    witnesses : tuple of LexSet
        Two distinct reachable fixpoints if the verdict is "non-confluent", and otherwise empty. A very large source
        is refuted without them. They and `fixpoint` are then built on first use, within what was left of the time
        limit, and are missing if that is too little.
    fork : LexSet or None
        A small reachable set from which both witnesses can be reached. None without witnesses, if time ran out, or
        if the source is very large.
    blocks : tuple of Block
        Blocks of the fork, from a short search; `find_blocks` makes a full one. There may be none.
    """

    source: Group | LexSet
    verdict: Verdict
    reason: str
    algorithm_d: Answer = "undecided"
    fixpoint: LexSet | None = None
    witnesses: tuple[LexSet, ...] = ()
    fork: LexSet | None = None
    blocks: tuple[Block, ...] = ()
    _make_traces: tuple[Callable[[], Trace], ...] = field(default=(), compare=False)

    @cached_property
    def traces(self) -> tuple[Trace, ...]:
        """For each witness, the steps that reach it from the source's full set. Built on first use.

        Raises
        ------
        LimitError
            If the full set is too large to list.
        """
        return tuple(make() for make in self._make_traces)

    def to_dict(self, *, traces: bool = False) -> dict[str, Any]:
        """The JSON format ``symreduce.confluence/1``. With `traces`, also the starting set and the steps."""
        document: dict[str, Any] = {
            "format": CONFLUENCE_FORMAT,
            "verdict": self.verdict,
            "reason": self.reason,
            "algorithm_d": self.algorithm_d,
            "fixpoint": None if self.fixpoint is None else self.fixpoint.to_dict(),
            "witnesses": [witness.to_dict() for witness in self.witnesses],
            "fork": None if self.fork is None else self.fork.to_dict(),
            "blocks": [block.to_list() for block in self.blocks],
        }
        if traces and self.traces:
            document["start"] = self.traces[0].start.to_dict()
            document["traces"] = [list(map(list, trace.steps)) for trace in self.traces]
        return document

    def __getstate__(self) -> dict[str, Any]:
        """The search's state does not pickle, so the traces are built first."""
        return self.__dict__ | {"traces": self.traces, "_make_traces": ()}

    def __str__(self) -> str:
        lines = [f"verdict: {self.verdict}", f"reason: {self.reason}", f"Algorithm D: {self._answer_of_d()}"]
        for title, items in self._sections():
            lines += [f"{title}:", *(f"  {item}" for item in items)]
        return "\n".join(lines)

    def __repr__(self) -> str:
        return f"<Confluence: {self.verdict}; Algorithm D: {self._answer_of_d()}>"

    def _repr_html_(self) -> str:
        rows = [(title, "\n".join(items)) for title, items in self._sections()]
        return html_table(f"{self.verdict}: {self.reason}", [("Algorithm D", self._answer_of_d()), *rows])

    def _answer_of_d(self) -> str:
        return self.algorithm_d

    def _sections(self) -> list[tuple[str, list[str]]]:
        if not self.witnesses:
            if self.fixpoint is None:
                return []
            title = "the fixpoint" if self.verdict == "confluent" else "one fixpoint"
            return [(f"{title} ({size_text(self.fixpoint)})", _abridged(lines_of(self.fixpoint)))]
        first, second = lines_of(self.witnesses[0]), lines_of(self.witnesses[1])
        shared = set(first) & set(second)
        sections = [("in both witnesses", [line for line in first if line in shared])]
        for number, witness in enumerate(self.witnesses, 1):
            own = [line for line in lines_of(witness) if line not in shared]
            sections.append((f"only in witness {number} ({size_text(witness)})", own))
        sections.append(("blocks of their fork", list(map(str, self.blocks))))
        return [(title, _abridged(items)) for title, items in sections if items]


@dataclass(frozen=True, repr=False, eq=False)
class LocalRefutation(Confluence):
    """A verdict that rests on two ways to reduce a low level. Whole fixpoints are built only on request.

    Attributes
    ----------
    _starts : tuple of LexSet
        For each way, the starts of constraints that it keeps more often than the other.
    _with_witnesses : callable
        Gives the same verdict with witnesses, before the deadline that it is given.
    """

    _starts: tuple[LexSet, ...] = ()
    _with_witnesses: Callable[[Deadline], Confluence] | None = None
    _seconds_left: float | None = None

    def __post_init__(self) -> None:
        if not self.witnesses:  # make way for the properties
            del self.__dict__["witnesses"], self.__dict__["fixpoint"]

    @cached_property  # type: ignore[misc]
    def witnesses(self) -> tuple[LexSet, ...]:
        return build_witnesses(self, Deadline(self._seconds_left))

    @cached_property  # type: ignore[misc]
    def fixpoint(self) -> LexSet | None:
        return self.witnesses[0] if self.witnesses else None

    @cached_property
    def traces(self) -> tuple[Trace, ...]:
        if not self.witnesses:
            check_listable(self.source)
            raise LimitError("the time ran out before the witnesses were complete. Raise the time limit")
        return tuple(make() for make in self._make_traces)

    def to_dict(self, *, traces: bool = False) -> dict[str, Any]:
        return super().to_dict(traces=traces) | {"starts": [each.to_dict() for each in self._starts]}

    def __getstate__(self) -> dict[str, Any]:
        """A copy builds its own witnesses."""
        return {key: value for key, value in vars(self).items() if key not in _BUILT} | {"_make_traces": ()}

    def _answer_of_d(self) -> str:
        return "not run"

    def _sections(self) -> list[tuple[str, list[str]]]:
        titles = (f"only after order {number}, constraints start with" for number in (1, 2))
        return [
            (title, _abridged(lines_of(starts))) for title, starts in zip(titles, self._starts, strict=True) if starts
        ]


def build_witnesses(result: Confluence, deadline: Deadline) -> tuple[LexSet, ...]:
    """The verdict's witnesses. If it has yet to build them, it does so now, and has none if the deadline passes."""
    if isinstance(result, LocalRefutation) and result._with_witnesses and "witnesses" not in vars(result):
        built: dict[str, object] = {"witnesses": ()}
        with deadline.within(1.0), suppress(LimitError):
            found = result._with_witnesses(deadline)
            built = {"witnesses": found.witnesses, "_make_traces": found._make_traces}
        vars(result).update(built)
    return result.witnesses


def lines_of(constraints: LexSet) -> list[str]:
    display = display_names(constraints.variables)
    return [constraint_text(constraint.pairs, display) for constraint in constraints]


def size_text(constraints: LexSet) -> str:
    return f"{counted(len(constraints), 'constraint')}, {counted(constraints.pair_count, 'pair')}"


def _abridged(lines: list[str]) -> list[str]:
    return lines if len(lines) <= _SHOWN else [*lines[: _SHOWN - 1], f"and {len(lines) - _SHOWN + 1:,} more"]
