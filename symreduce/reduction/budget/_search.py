"""Spending a budget: greedily against samples, then by exchanges against all survivors where they can be listed."""

import math
import random

from symreduce._core import Deadline
from symreduce._native._images import Assignments, Constraints
from symreduce.breaks import Pairs
from symreduce.reduction.budget._population import ROWS, Population
from symreduce.reduction.budget._proposals import Proposals
from symreduce.reduction.budget._survivors import list_survivors
from symreduce.reduction.complete._candidates import AnyCandidates
from symreduce.reduction.complete._entailment import without_entailed

_LISTED_BITS = 2**25
_SCORED_ROWS = 8192
_MAX_EXCHANGED = 4
_EXCHANGES_PER_CONSTRAINT = 6
# In survivors listed. Choosing one constraint counts as `_SCORED_ROWS` of them.
_EXCHANGE_EFFORT = 2**24
_LENGTHENING_PASSES = 3


class BudgetSearch:
    """The search for the set of at most `budget` constraints that leaves the fewest assignments.

    `chosen` is always a list of the source's constraints within the budget, so the search can stop at any moment.
    """

    def __init__(self, candidates: AnyCandidates, budget: int, rng: random.Random, deadline: Deadline) -> None:
        self._candidates = candidates
        self._budget = budget
        self._rng = rng
        self._deadline = deadline
        self._complete: Constraints | None = None
        self.proposals = Proposals(candidates, deadline)
        self._foundation = self.proposals.foundation()
        self.chosen = self._foundation[:budget]
        self.lengthened: list[Pairs] = []

    def has_room(self) -> bool:
        return len(self.chosen) < self._budget

    def know_complete(self, constraints: list[Pairs]) -> None:
        """A complete set tells leaders from non-leaders at once, and is a fine source of candidates."""
        self._complete = self._candidates.packed(constraints)
        # Otherwise the rules have shortened them, and they are no longer the constraints of elements.
        if self._candidates.can_cover:
            self.proposals.consider(constraints)

    def start(self, values: int) -> None:
        """Choose greedily on top of the foundation. Where it may pay, try without it too, and keep the better."""
        fits = len(self._foundation) <= self._budget
        founded = self._population(values, self._foundation if fits else [])
        unused = [] if fits else list(self._foundation)
        while unused and len(founded.constraints) < self._budget:
            self._deadline.report("constraints chosen", len(founded.constraints), self._budget)
            constraint, _ = self._candidates.strongest(founded.rows, self._candidates.packed(unused))
            unused.remove(constraint)
            founded.add(constraint)
        self.chosen = founded.constraints
        self._grow(founded)
        if self._foundation and not self.has_room() and (self.proposals.is_thorough or not fits):
            free = self._population(values, [])
            self._grow(free)
            if -math.inf < free.log_share < founded.log_share:
                self.chosen = free.constraints

    def carry_on(self, values: int) -> None:
        """Spend what is left on another number of values."""
        population = self._population(values, self.chosen)
        self.chosen = population.constraints
        self._grow(population)

    def polish(self, values: int) -> bool:
        """Improve the set against all its survivors, if they can be listed. Returns whether it proved complete."""
        limit = _LISTED_BITS // max(1, self._candidates.degree * (values - 1).bit_length())
        survivors = list_survivors(self._candidates, values, self.chosen, limit, self._deadline)
        if survivors is None:
            return False
        return not self._lengthen(self._exchange(survivors, limit))

    def _population(self, values: int, constraints: list[Pairs]) -> Population:
        size = ROWS if self.proposals.is_thorough else ROWS // 2
        return Population(self._candidates, values, constraints, self._rng, self._deadline, size)

    def _grow(self, population: Population) -> None:
        constraints = population.constraints
        while len(constraints) < self._budget:
            self._deadline.report("constraints chosen", len(constraints), self._budget)
            constraint, rejected = self.proposals.best(population.rows)
            if not rejected:
                return
            population.add(constraint)
            if len(constraints) == self._budget:
                constraints[:] = without_entailed(self._candidates.terms, constraints, self._deadline)

    def _exchange(self, survivors: Assignments, limit: int) -> Assignments:
        """Replace a few constraints at a time while that leaves no more. Returns the survivors less known leaders."""
        left = self._fill(self.chosen, self._less_leaders(survivors))
        limit = min(limit, 16 * len(survivors))
        effort, attempts = _EXCHANGE_EFFORT, _EXCHANGES_PER_CONSTRAINT * len(self.chosen)
        for attempt in range(attempts):
            if effort <= 0 or not left or self.has_room():
                break
            self._deadline.report("constraints exchanged", attempt, attempts)
            # Each member goes in turn, twice over; then a few at random.
            count = min(len(self.chosen), self._rng.randint(2, _MAX_EXCHANGED))
            removed = self.chosen[:1] if attempt < 2 * len(self.chosen) else self._rng.sample(self.chosen, count)
            trial = [constraint for constraint in self.chosen if constraint not in removed]
            listed = list_survivors(self._candidates, survivors.values, trial, limit, self._deadline)
            effort -= limit if listed is None else len(listed) + len(removed) * _SCORED_ROWS
            if listed is not None and len(rows := self._fill(trial, self._less_leaders(listed))) <= len(left):
                self.chosen, left = trial, rows
            else:
                self.chosen = self.chosen[1:] + self.chosen[:1]
        return left

    def _lengthen(self, rows: Assignments) -> Assignments:
        """Where the two sides of a constraint are equal it is idle, so it can go on with another at no cost in number.

        The result follows from the two constraints, and Rule 1 keeps it shorter than the number of variables.
        """
        candidates = self._candidates
        self.lengthened = list(self.chosen)
        for index in list(range(len(self.chosen))) * _LENGTHENING_PASSES:
            pairs = self.lengthened[index]
            tied = rows.satisfying(candidates.packed([tuple((right, left) for left, right in pairs)]))
            if sequel := self._best(tied):
                self.lengthened[index] = candidates.terms.shortened(pairs + sequel)
                rows = rows.satisfying(candidates.packed([self.lengthened[index]]))
        return rows

    def _less_leaders(self, survivors: Assignments) -> Assignments:
        return survivors if self._complete is None else survivors.split(self._complete)[1]

    def _fill(self, constraints: list[Pairs], rows: Assignments) -> Assignments:
        while len(constraints) < self._budget and (constraint := self._best(rows)):
            constraints.append(constraint)
            rows = rows.satisfying(self._candidates.packed([constraint]))
        return rows

    def _best(self, rows: Assignments) -> Pairs | None:
        if not rows:
            return None
        self._deadline.check()
        constraint, rejected = self.proposals.best(rows.sample(min(len(rows), _SCORED_ROWS), self._rng.getrandbits(64)))
        return constraint if rejected else None
