"""Entailment for any number of values, without listing the source."""

from collections.abc import Iterator, Sequence
from itertools import cycle

from symreduce._core import Deadline
from symreduce._native._images import Constraints
from symreduce._native._reduction import Store
from symreduce.breaks import Pair, Pairs
from symreduce.reduction._terms import SourceTerms
from symreduce.reduction.complete._candidates import Candidates

_FACTS_PER_SEARCH = 4
_LEARNT_HINTS = 1024


class SourceEntailment:
    """Decides what a source entails. The `hints` are constraints of the source, and only save time."""

    def __init__(self, candidates: Candidates, hints: Sequence[Pairs]) -> None:
        self._candidates = candidates
        # One search can take very long, and neighbouring questions need the same ones, so their answers are kept.
        self._hints = Store(candidates.degree, [*[()] * _LEARNT_HINTS, *hints])
        self._places = cycle(range(_LEARNT_HINTS))
        self._allowed = candidates.terms.table(max(1, candidates.degree))

    def entails(self, goal: Pairs, *, start: int = 0) -> bool:
        """Whether every assignment that the source allows satisfies the goal, from its pair `start` on."""
        return all(self._proves(goal[:position], goal[position]) for position in reversed(range(start, len(goal))))

    def refutes(self, goals: Constraints) -> list[bool]:
        """For each goal, whether an allowed assignment that was met before violates it."""
        return self._allowed.violated_somewhere(goals)

    def _proves(self, equal: Pairs, goal: Pair) -> bool:
        left, right = goal
        facts = [(right, left)]
        while not (above := self._hints.preorder(equal, facts))[left] >> right & 1:
            # This assignment ties only what is known to be equal, so a constraint that rejects it yields a new fact.
            ranks = {mask: rank for rank, mask in enumerate(sorted(set(above), reverse=True))}
            row = [ranks[mask] for mask in above]
            rejecting = self._candidates.rejecting(row, _FACTS_PER_SEARCH)
            if not rejecting:
                self._allowed.append(row)
                return False
            for pairs in map(rejecting.pairs, range(len(rejecting))):
                facts.append(next(pair for pair in pairs if row[pair[0]] != row[pair[1]]))
                self._hints.replace(next(self._places), pairs)
        return True


def without_entailed(terms: SourceTerms, constraints: Sequence[Pairs], deadline: Deadline) -> list[Pairs]:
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


def unproved_positions(terms: SourceTerms, premises: Sequence[Pairs], goals: Sequence[Pairs]) -> Iterator[list[int]]:
    """For each goal, the positions that the closure does not prove from the premises as they are now."""
    if (closed := terms.for_closure(premises, goals)) is None:
        return (list(range(len(goal))) for goal in goals)
    store = Store(len(closed[0]), closed[1][0])
    return ([place for place, pair in enumerate(goal) if not store.proves(goal[:place], pair)] for goal in closed[1][1])
