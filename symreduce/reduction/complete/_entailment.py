"""Entailment for any number of values, without listing the source."""

from collections.abc import Sequence

from symreduce._core import Deadline
from symreduce._native._reduction import Store
from symreduce.breaks import Pair, Pairs
from symreduce.reduction.complete._candidates import Candidates, deciding_position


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
                facts.append(pairs[deciding_position(pairs, row)])
        return True


def without_entailed(degree: int, constraints: Sequence[Pairs], deadline: Deadline) -> list[Pairs]:
    """The constraints less those that follow from the rest, for any number of values."""
    store, kept = Store(degree, constraints), []
    for index, pairs in enumerate(constraints):
        deadline.check()
        if all(store.proves(pairs[:position], pair, index) for position, pair in enumerate(pairs)):
            store.replace(index, ())
        else:
            kept.append(pairs)
    return kept
