"""What `check_confluence` returns."""

from collections.abc import Callable
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any, Literal

from symreduce._core import counted, html_table
from symreduce.breaks import LexSet, constraint_text, display_names
from symreduce.confluence.activation._algorithm_d import Answer
from symreduce.confluence.activation._blocks import Block
from symreduce.reduction import Trace
from symreduce.symmetry import Group

CONFLUENCE_FORMAT = "symreduce.confluence/1"
Verdict = Literal["confluent", "non-confluent", "undecided"]
_SHOWN = 20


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
        ran out before D finished.
    fixpoint : LexSet or None
        A reachable fixpoint, so the only one if the verdict is "confluent". None if not even one was found in time.
    witnesses : tuple of LexSet
        Two distinct reachable fixpoints if the verdict is "non-confluent", and otherwise empty.
    fork : LexSet or None
        A small reachable set from which both witnesses can be reached. None without witnesses, or if time ran out.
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
        lines = [f"verdict: {self.verdict}", f"reason: {self.reason}", f"Algorithm D: {self.algorithm_d}"]
        for title, items in self._sections():
            lines += [f"{title}:", *(f"  {item}" for item in items)]
        return "\n".join(lines)

    def __repr__(self) -> str:
        return f"<Confluence: {self.verdict}; Algorithm D: {self.algorithm_d}>"

    def _repr_html_(self) -> str:
        rows = [("Algorithm D", self.algorithm_d), *((title, "\n".join(items)) for title, items in self._sections())]
        return html_table(f"{self.verdict}: {self.reason}", rows)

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


def lines_of(constraints: LexSet) -> list[str]:
    display = display_names(constraints.variables)
    return [constraint_text(constraint.pairs, display) for constraint in constraints]


def size_text(constraints: LexSet) -> str:
    return f"{counted(len(constraints), 'constraint')}, {counted(constraints.pair_count, 'pair')}"


def _abridged(lines: list[str]) -> list[str]:
    return lines if len(lines) <= _SHOWN else [*lines[: _SHOWN - 1], f"and {len(lines) - _SHOWN + 1:,} more"]
