"""DSR: clauses with substitutions as witnesses. It is DRAT's text with one more kind of line."""

from __future__ import annotations

import os
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from dataclasses import replace
from itertools import chain, islice
from typing import TYPE_CHECKING

import numpy as np

from symreduce._core import SymreduceError, counted, owners_of
from symreduce.encoding import Chains, LexClauses
from symreduce.proofs._proof import Proof, Words, parts_of
from symreduce.symmetry import SignedMaps

if TYPE_CHECKING:
    from symreduce.planning import Constraint, Plan
    from symreduce.proofs._drat import Lemma

# The witnesses that the plan does not have already may move so many literals, or a quarter of the formula's.
_LITERALS_ALWAYS_ALLOWED = 200_000


class DsrProof(Proof):
    """Proves the steps, and in place of the plan's constraints those that follow a stabiliser chain."""

    # Without a third file, dsr-trim prints the whole proof again with hints.
    checker_arguments = ("{formula}", "{proof}", os.devnull)
    accepted = "s VERIFIED UNSAT"
    _constraints: Sequence[Constraint] = ()
    _chains = Chains.of([])

    def _provable(self, plan: Plan, budget: int | None) -> Plan:
        from symreduce.planning import Ranking
        from symreduce.proofs._cuts import elements_of, repairable

        if not len(planned := plan.chains):
            return plan
        allowance = max(_LITERALS_ALWAYS_ALLOWED, len(self._formula.literals) // 4)
        found = repairable(elements_of(plan), Ranking(plan.order.tolist()), int(planned.lengths.max()), allowance)
        self._constraints = list(islice(found, budget))
        self._chains = Chains.of([each.pairs for each in self._constraints])
        by_start = {each.pairs[0]: each.pairs for each in self._constraints}
        lost = sum(by_start.get(pairs[0], ())[: len(pairs)] != pairs for pairs in planned)
        if lost:
            self.left_out.append(
                f"DSR cannot express {lost:,} of the {counted(len(planned), 'planned lex constraint')}, so units and "
                "binary clauses stand in their place. A .pbp proof would keep them"
            )
        elements = SignedMaps.of(each.reason for each in self._constraints if isinstance(each.reason, dict))
        return replace(
            plan,
            parts=tuple([replace(part, constraints=()) for part in plan.parts]),
            bulk=replace(plan.bulk, elements=elements, chains=self._chains, complete=plan.bulk.complete and not lost),
        )

    def _text(self, clauses: LexClauses) -> Iterator[str]:
        word = Words("", "-").__getitem__
        for step in self._steps:
            yield _line(word, step.clause, step.witness)
        owners = np.full(len(clauses.starts) - 1, -1)
        owners[clauses.stating] = owners_of(self._chains.starts)
        for clause, owner in zip(clauses.clauses(), owners.tolist(), strict=True):
            reason = None if owner < 0 else self._constraints[owner].reason
            yield _line(word, clause, reason if isinstance(reason, dict) else None)

    @staticmethod
    def _refuting(lemmas: Iterable[Lemma]) -> Iterator[str]:
        word = Words("", "-").__getitem__
        for is_deleted, clause in lemmas:
            yield "d " * is_deleted + _line(word, clause)
        yield "0\n"


def _line(word: Callable[[int], str], clause: Sequence[int], witness: Mapping[int, int | bool] | None = None) -> str:
    """Write a clause, then its pivot and the other literals that the witness sets, then the pivot and what it maps."""
    if not witness:
        return " ".join([*map(word, clause), "0\n"])
    true, images = parts_of(witness)
    # A witness is applied only where the clause is false, so the negation of one of its literals means "true".
    pivots = (x for x in clause if x in true or images.get(abs(x), 0) * (-1 if x > 0 else 1) in clause)
    if (pivot := next(pivots, None)) is None:
        raise SymreduceError("a witness does not satisfy its clause. This is a bug in symreduce: please report it")
    images.pop(abs(pivot), None)
    rest, true = ([literal for literal in each if literal != pivot] for each in (clause, true))
    literals = chain([pivot, *rest, pivot, *true, *[pivot] * bool(images)], chain.from_iterable(images.items()))
    return f"{' '.join(map(word, literals))} 0\n"
