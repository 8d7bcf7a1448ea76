"""Entailment for any number of values, without listing the source."""

from collections.abc import Iterator, Sequence

from symreduce._core import Deadline
from symreduce._native._reduction import Store
from symreduce.breaks import Pair, Pairs
from symreduce.reduction._terms import Terms
from symreduce.reduction.complete._candidates import Candidates


class SourceEntailment:
    """Decides what a source entails. The `hints` are constraints of the source, and only save time."""

    def __init__(self, candidates: Candidates, hints: Sequence[Pairs]) -> None:
        self._candidates = candidates
        self._hints = Store(candidates.degree, hints)

    def entails(self, goal: Pairs, *, start: int = 0) -> bool:
        """Whether every assignment that the source allows satisfies the goal, from its pair `start` on."""
        return all(self._proves(goal[:position], goal[position]) for position in reversed(range(start, len(goal))))

    def _proves(self, equal: Pairs, goal: Pair) -> bool:
        left, right = goal
        facts = [(right, left)]
        while not (above := self._hints.preorder(equal, facts))[left] >> right & 1:
            # This assignment ties only what is known to be equal, so a constraint that rejects it yields a new fact.
            ranks = {mask: rank for rank, mask in enumerate(sorted(set(above), reverse=True))}
            row = [ranks[mask] for mask in above]
            rejecting = self._candidates.rejecting(row)
            if not rejecting:
                return False
            for index in range(len(rejecting)):
                pairs = rejecting.pairs(index)
                facts.append(pairs[self._candidates.terms.deciding_position(pairs, row)])
        return True


def without_entailed(terms: Terms, constraints: Sequence[Pairs], deadline: Deadline) -> list[Pairs]:
    """The constraints less those that the closure proves from the rest."""
    if (closed := terms.for_closure(constraints)) is None:
        return list(constraints)
    store, kept = Store(len(closed[0]), closed[1][0]), []
    for index, pairs in enumerate(deadline.checking(closed[1][0])):
        if all(store.proves(pairs[:position], pair, index) for position, pair in enumerate(pairs)):
            store.replace(index, ())
        else:
            kept.append(constraints[index])
    return kept


def unproved_positions(terms: Terms, premises: Sequence[Pairs], goals: Sequence[Pairs]) -> Iterator[list[int]]:
    """For each goal, the positions that the closure does not prove from the premises as they are now."""
    if (closed := terms.for_closure(premises, goals)) is None:
        return (list(range(len(goal))) for goal in goals)
    store = Store(len(closed[0]), closed[1][0])
    return ([place for place, pair in enumerate(goal) if not store.proves(goal[:place], pair)] for goal in closed[1][1])
