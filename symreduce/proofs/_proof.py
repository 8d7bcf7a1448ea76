"""What the proof formats have in common."""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Callable, Iterable, Iterator
from itertools import chain
from typing import TYPE_CHECKING, ClassVar

from symreduce._core import Deadline
from symreduce.planning import Steps

if TYPE_CHECKING:
    from symreduce.encoding import LexClauses
    from symreduce.model import Formula
    from symreduce.planning import Plan
    from symreduce.proofs._drat import Lemma
    from symreduce.symmetry import Signed

_CHUNK_CHARACTERS = 1 << 18


class Proof(ABC):
    """A proof that adds a plan's steps to a formula, and then its constraints, as far as one format can express them.

    A plan's elements must map the formula's clauses, with the steps, to clauses that unit propagation confirms.

    Attributes
    ----------
    left_out : list of str
        What the format could not express, in words.
    is_refuted : bool
        Whether unit propagation finds a conflict after the steps. The proof then ends in it.
    whole : callable
        Makes one of the plan's elements a symmetry of the formula, if the plan has left some variables out.
    """

    # The arguments with which the format's checker accepts only a refutation, and the line that it then prints.
    checker_arguments: ClassVar[tuple[str, ...]]
    accepted: ClassVar[str]

    def __init__(self, formula: Formula, deadline: Deadline) -> None:
        self._formula, self._deadline = formula, deadline
        self._steps = Steps.empty()
        self.left_out: list[str] = []
        self.is_refuted = False
        self.whole: Callable[[Signed], Signed] = lambda element: element

    def take(self, plan: Plan, budget: int | None) -> Plan:
        """Prepare the proof of a plan, and return the plan with only what it will prove, within the budget."""
        if plan.steps:
            assert isinstance(plan.steps, Steps)
            self._steps = plan.steps
        return self._provable(plan, budget)

    def chunks(self, clauses: LexClauses) -> Iterator[bytes]:
        """Yield the proof of the plan that was taken, given its clauses."""
        return _in_chunks(chain(self._text(clauses), self._refuting(()) if self.is_refuted else ()), self._deadline)

    @classmethod
    def refutation(cls, lemmas: Iterable[Lemma], deadline: Deadline) -> Iterator[bytes]:
        """Yield what follows those chunks, given a solver's refutation of the formula with its break."""
        return _in_chunks(cls._refuting(lemmas), deadline)

    @abstractmethod
    def _provable(self, plan: Plan, budget: int | None) -> Plan: ...

    @abstractmethod
    def _text(self, clauses: LexClauses) -> Iterator[str]:
        """Yield whole lines, after which a checker holds just the formula, the steps and these clauses."""

    @staticmethod
    @abstractmethod
    def _refuting(lemmas: Iterable[Lemma]) -> Iterator[str]:
        """Yield the lines of a solver's lemmas, and of the contradiction that they lead to."""


class Words(dict[int, str]):
    """Each literal as a format spells it. Looking one up is far quicker than spelling it again."""

    def __init__(self, positive: str, negative: str) -> None:
        self._prefixes = positive, negative

    def __missing__(self, literal: int) -> str:
        word = self[literal] = f"{self._prefixes[literal < 0]}{abs(literal)}"
        return word


def _in_chunks(texts: Iterable[str], deadline: Deadline) -> Iterator[bytes]:
    deadline.begin("proof steps written")
    waiting, size = list[str](), 0
    for text in texts:
        waiting.append(text)
        if (size := size + len(text)) >= _CHUNK_CHARACTERS:
            deadline.done += len(waiting)
            deadline.tick()
            yield "".join(waiting).encode()
            waiting, size = [], 0
    yield "".join(waiting).encode()
