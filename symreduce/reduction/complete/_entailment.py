"""Entailment for any number of values, without listing the source."""

from collections.abc import Sequence

from symreduce._native._reduction import Store
from symreduce.breaks import Pair, Pairs
from symreduce.reduction._bounded._watch import Watch
from symreduce.reduction.complete._candidates import Supply, deciding_position


class SourceEntailment:
    """Decides what a source entails. The `hints` are constraints of the source, and only save time."""

    def __init__(self, supply: Supply, hints: Sequence[Pairs]) -> None:
        self._supply = supply
        self._hints = Store(supply.degree, hints)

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
            rejecting = self._supply.rejecting(row)
            if not rejecting:
                return False
            for index in range(len(rejecting)):
                pairs = rejecting.pairs(index)
                facts.append(pairs[deciding_position(pairs, row)])
        return True


def without_entailed(degree: int, constraints: Sequence[Pairs], watch: Watch) -> list[Pairs]:
    """The constraints less those that follow from the rest, for any number of values."""
    store, kept = Store(degree, constraints), []
    for index, pairs in enumerate(constraints):
        watch.check()
        if all(store.proves(pairs[:position], pair, index) for position, pair in enumerate(pairs)):
            store.replace(index, ())
        else:
            kept.append(pairs)
    return kept
