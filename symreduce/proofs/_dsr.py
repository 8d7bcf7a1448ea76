"""DSR: clauses with substitutions as witnesses. It is DRAT's text with one more kind of line."""

from __future__ import annotations

import os
from collections.abc import Iterable, Iterator
from dataclasses import replace
from itertools import chain, islice
from typing import TYPE_CHECKING

import numpy as np

from symreduce._core import counted, owners_of, spans, starts_of
from symreduce.encoding import Chains, LexClauses
from symreduce.planning import SYMMETRIC, Steps
from symreduce.proofs._proof import Proof, Words
from symreduce.proofs._step_lines import lines_of
from symreduce.symmetry import SignedMaps, distinct

if TYPE_CHECKING:
    from symreduce.planning import Plan
    from symreduce.proofs._drat import Lemma

# The witnesses that the plan does not have already may move so many literals, or a quarter of the formula's.
_LITERALS_ALWAYS_ALLOWED = 120_000


class DsrProof(Proof):
    """Proves the steps, and in place of the plan's constraints those that follow a stabiliser chain."""

    # Without a third file, dsr-trim prints the whole proof again with hints.
    checker_arguments = ("{formula}", "{proof}", os.devnull)
    accepted = "s VERIFIED UNSAT"
    _chains, _elements = Chains.of([]), SignedMaps.of([])

    def _provable(self, plan: Plan, budget: int | None) -> Plan:
        from symreduce.planning import Ranking
        from symreduce.proofs._cuts import elements_of, repairable

        if not len(planned := plan.chains):
            return plan
        allowance = max(_LITERALS_ALWAYS_ALLOWED, len(self._formula.literals) // 4)
        whole = chain(map(self.whole, distinct(elements_of(plan))), plan.bulk.elements)
        found = repairable(whole, Ranking(plan.order.tolist()), int(planned.lengths.max()), allowance)
        constraints = list(islice(found, budget))
        self._chains = Chains.of([each.pairs for each in constraints])
        by_start = {each.pairs[0]: each.pairs for each in constraints}
        lost = sum(by_start.get(pairs[0], ())[: len(pairs)] != pairs for pairs in planned)
        if lost:
            self.left_out.append(
                f"DSR cannot express {lost:,} of the {counted(len(planned), 'planned lex constraint')}, so units and "
                "binary clauses stand in their place. A .pbp proof would keep them"
            )
        elements = self._elements = SignedMaps.of(each.reason for each in constraints if isinstance(each.reason, dict))
        return replace(
            plan,
            parts=tuple([replace(part, constraints=()) for part in plan.parts]),
            bulk=replace(plan.bulk, elements=elements, chains=self._chains, complete=plan.bulk.complete and not lost),
        )

    def _text(self, clauses: LexClauses) -> Iterator[str]:
        yield from lines_of(self._steps, for_veripb=False)
        # A definition needs only its first literal set. A pair's clause gets its element, and its left side first.
        literals, guarded = clauses.literals.copy(), clauses.starts[clauses.stating[clauses.guards != 0]]
        literals[guarded], literals[guarded + 1] = literals[guarded + 1], literals[guarded]
        elements, owners = self._elements, owners_of(self._chains.starts)
        lengths = np.zeros(len(clauses.starts) - 1, np.int64)
        lengths[clauses.stating] = elements.lengths[owners]
        taken = spans(elements.starts[owners], elements.lengths[owners])
        moves = SignedMaps(starts_of(lengths), elements.variables[taken], elements.images[taken])
        steps = Steps(literals, clauses.starts, np.full(len(lengths), SYMMETRIC, np.uint8), moves)
        yield from lines_of(steps, for_veripb=False)

    @staticmethod
    def _refuting(lemmas: Iterable[Lemma]) -> Iterator[str]:
        word = Words("", "-").__getitem__
        for is_deleted, clause in lemmas:
            yield f"{'d ' * is_deleted}{' '.join(map(word, clause))} 0\n"
        yield "0\n"
