"""The strongest sound break that fits a number of constraints."""

import math
import random
from contextlib import suppress
from typing import cast

from symreduce._core import MAX_DEGREE, STOPS, Deadline, LimitError, OutOfTime, Progress, check_degree, whole_number
from symreduce.breaks import LexSet, Pairs
from symreduce.reduction._result import OWN_CONSTRAINTS, Reduction
from symreduce.reduction.budget._estimate import PerClass
from symreduce.reduction.budget._search import BudgetSearch
from symreduce.reduction.budget._sparse import reduce_sparsely
from symreduce.reduction.budget._survivors import per_class
from symreduce.reduction.complete._candidates import AnyCandidates, GroupCandidates, SetCandidates
from symreduce.reduction.complete._entailment import unproved_positions
from symreduce.reduction.complete._fewest import BestSoFar, shrink
from symreduce.reduction.complete._first_set import find_complete, fixpoint, fixpoint_work
from symreduce.reduction.complete._trim import trim
from symreduce.symmetry import Group, implied_domain, known_swaps

# Without a domain size, constraints are scored on the first of these, and on the next once nothing is left to reject.
_NOMINAL_VALUES = (3, 5, 16)
_MAX_SCORED_VALUES = 256
# The chain of a symmetric group on more points than this is slow to build, and soon too large.
_MAX_SCORED_AXIS = 600
_CHEAP_CLASSES = 30_000
_CHEAP_CLASSES_PER_CONSTRAINT = 400
_CHEAP_BY_RULES = 2_000_000
_CHEAP_BY_SAT = 200_000
_CHEAP_SEARCH_STEPS = 20_000
# Once the samples show nothing more to reject, a proof of completeness may cost this many times more.
_LIKELY_COMPLETE = 10
_GRACE_SECONDS = 1.0


def reduce_to_budget(
    source: Group | LexSet,
    budget: int,
    *,
    domain: int | None = None,
    seed: int = 0,
    time_limit: float | None = None,
    threads: int | None = None,
    progress: Progress | None = None,
) -> Reduction:
    """At most `budget` constraints that the source entails, chosen to leave few assignments.

    The set is called complete only with a proof. A time limit or Ctrl-C ends the search with the best set so far.

    Examples
    --------
    >>> from symreduce import load
    >>> result = reduce_to_budget(load("matrix:3x3"), 4, domain=2)
    >>> result.constraints.complete, round(36 * result.survivors_per_class), result.survivors_exact
    (False, 39, True)
    """
    budget, seed = whole_number("the budget", budget), whole_number("the seed", seed)
    domain = None if domain is None else whole_number("the domain size", domain, least=1)
    domain = implied_domain(source.description, domain)
    deadline = Deadline(time_limit, progress)
    if (candidates := _candidates(source, threads)) is None:
        return reduce_sparsely(cast(Group, source), budget, domain, _scored(domain), random.Random(seed), deadline)
    run = _BudgetRun(candidates, budget, domain, random.Random(seed), deadline)
    stopped, survivors = False, None
    try:
        run.choose()
        survivors = run.survivors(deadline)
    except STOPS as stop:
        stopped = True
        if isinstance(stop, OutOfTime):
            with suppress(*STOPS):
                survivors = run.survivors(Deadline(_GRACE_SECONDS))
    complete = run.complete if run.fits() else None
    constraints = complete.constraints if complete else run.candidates.terms.simplified(run.best_so_far())
    counted_complete = survivors == PerClass(1.0) and run.values == domain
    return Reduction(
        source,
        run.candidates.lexset(constraints, domain, complete is not None or counted_complete),
        lower_bound=run.lower_bound(),
        minimum_over=OWN_CONSTRAINTS,
        survivors_per_class=survivors.mean if survivors else None,
        survivors_exact=survivors is not None and survivors.interval is None,
        survivors_domain=(domain if complete else run.values) if survivors or not stopped else None,
        _survivors_interval=survivors.interval if survivors else None,
        _unshortened=None if complete else run.candidates.lexset(run.best_so_far(), domain, False),
        stopped_early=stopped,
    )


def _candidates(source: Group | LexSet, threads: int | None) -> AnyCandidates | None:
    """None for a group whose stabiliser chain is out of reach."""
    if isinstance(source, LexSet):
        check_degree(source.degree)
        return SetCandidates(source, threads)
    points = source.description.first_points[-1]
    if points > MAX_DEGREE or max((swaps.size for swaps in known_swaps(source)), default=0) > _MAX_SCORED_AXIS:
        return None
    with suppress(LimitError):
        return GroupCandidates(source, threads)
    return None


def _scored(domain: int | None) -> int:
    return _NOMINAL_VALUES[0] if domain is None else min(domain, _MAX_SCORED_VALUES)


class _BudgetRun:
    """One search, with everything that it knows so far."""

    def __init__(
        self, candidates: AnyCandidates, budget: int, domain: int | None, rng: random.Random, deadline: Deadline
    ) -> None:
        self.candidates = candidates
        self.values = _scored(domain)
        self.complete: BestSoFar | None = None
        self._budget = budget
        self._domain = domain
        self._rng = rng
        self._deadline = deadline
        self._search: BudgetSearch | None = None
        self._complete_leaders: list[Pairs] = []

    def fits(self) -> bool:
        return self.complete is not None and len(self.complete.constraints) <= self._budget

    def best_so_far(self) -> list[Pairs]:
        return (self._search.lengthened or self._search.chosen) if self._search else []

    def lower_bound(self) -> int | None:
        """What completeness would take, unless lengthened constraints have got below that."""
        if self._domain is None or self.complete is None:
            return None
        return self.complete.lower_bound if 0 < self.complete.lower_bound <= len(self.complete.constraints) else None

    def choose(self) -> None:
        search = self._search = BudgetSearch(self.candidates, self._budget, self._rng, self._deadline)
        # The order does not change the result. Starting first leaves a good set if a long completion is cut short.
        if start_first := self._deadline.has_limit or self._has_many_classes():
            search.start(self.values)
        self._try_to_complete(1)
        if self.fits():
            return
        if not start_first:
            search.start(self.values)
        # Polishing for few values would undo what is chosen for more.
        polish = self._domain is not None or not search.has_room()
        for values in () if polish else _NOMINAL_VALUES[1:]:
            if search.has_room():
                search.carry_on(values)
        if search.has_room() and not self._complete_leaders and (self.complete is None or self._domain is not None):
            self._try_to_complete(_LIKELY_COMPLETE)
        if self.fits():
            return
        if self._complete_leaders:
            search.know_complete(self._complete_leaders)
        if (polish and search.polish(self.values) and self.values == self._domain) or self._entails_complete():
            lower_bound = self.complete.lower_bound if self.complete else 0
            self.complete = BestSoFar(self.candidates.terms.simplified(self.best_so_far()), True, lower_bound)

    def survivors(self, deadline: Deadline) -> PerClass | None:
        if self.fits():
            return PerClass(1.0)
        if (search := self._search) is None:
            return None
        moves = search.proposals.moves
        return per_class(self.candidates, self.values, search.chosen, search.lengthened, moves, self._rng, deadline)

    def _rules_are_exact(self) -> bool:
        return self.candidates.terms.sizes is None and (self._domain or math.inf) >= self.candidates.degree

    def _has_many_classes(self) -> bool:
        candidates = self.candidates
        if self._domain is None or self._rules_are_exact() or isinstance(candidates, SetCandidates):
            return False
        return candidates.can_cover and candidates.rough_classes(self._domain) > _CHEAP_CLASSES

    def _is_vast_array(self) -> bool:
        """Whether the group is that of a large graph or matrix. It is no product that the rules could take apart."""
        if isinstance(self.candidates, SetCandidates) or self.candidates.can_cover:
            return False
        shape, swaps = self.candidates.group.description.shape, known_swaps(self.candidates.group)
        return shape is not None and [each.size for each in swaps] == list(shape.sizes) and min(shape.sizes) > 6

    def _entails_complete(self) -> bool:
        if self.complete is None:
            return False
        return not any(unproved_positions(self.candidates.terms, self.best_so_far(), self.complete.constraints))

    def _try_to_complete(self, scale: int) -> None:
        """Find a complete set, if that costs no more than `scale` times what counts as cheap."""
        if self._is_vast_array():
            return None
        candidates, work = self.candidates, fixpoint_work(self.candidates)
        if self._domain is not None and not self._rules_are_exact():
            classes = scale * max(_CHEAP_CLASSES, _CHEAP_CLASSES_PER_CONSTRAINT * self._budget)
            has_few_classes = (
                isinstance(candidates, GroupCandidates) and candidates.rough_classes(self._domain) <= classes
            )
            if has_few_classes or work * candidates.degree**2 <= scale**2 * _CHEAP_BY_SAT:
                with suppress(LimitError):
                    return self._complete_for(self._domain, scale**2 * _CHEAP_SEARCH_STEPS)
        cheap = _CHEAP_BY_RULES if candidates.terms.sizes is None else _CHEAP_BY_RULES // 100  # listed in Python
        if work * candidates.degree <= scale * cheap or work <= self._budget + 1:
            with suppress(LimitError):
                self.complete = BestSoFar(fixpoint(candidates, self._deadline), complete=True)

    def _complete_for(self, values: int, effort: int) -> None:
        best = BestSoFar([])
        non_leaders = find_complete(self.candidates, values, self._deadline, best, effort)
        self.complete = best
        shrink(non_leaders, best, exact=False)
        if best.lower_bound <= self._budget < len(best.constraints) <= 1.1 * self._budget + 1 and non_leaders.is_listed:
            # So near, a smaller complete set is worth a longer search.
            shrink(non_leaders, best, exact=True, enough=self._budget)
        self._complete_leaders = list(best.constraints)
        if self.fits():
            trim(non_leaders, best)
