"""A complete break for variables with a known number of values."""

from symreduce._core import STOPS, Deadline, Progress, whole_number
from symreduce.breaks import LexSet
from symreduce.reduction._result import OWN_CONSTRAINTS, Reduction
from symreduce.reduction.complete._candidates import candidates_of
from symreduce.reduction.complete._fewest import BestSoFar, shrink
from symreduce.reduction.complete._first_set import find_complete, fixpoint
from symreduce.reduction.complete._trim import trim, trim_for_any_values
from symreduce.symmetry import Group, implied_domain


def reduce_for_domain(
    source: Group | LexSet,
    domain: int,
    *,
    minimum: bool = False,
    time_limit: float | None = None,
    threads: int | None = None,
    progress: Progress | None = None,
) -> Reduction:
    """A set that is equivalent to the source for at most `domain` values, and sound for any number.

    No constraint or pair can be removed without losing one of those two properties. With `minimum` the search goes on
    until no smaller set of the source's constraints is left, or its allowance of work is spent. A time limit or Ctrl-C
    ends it with the best set so far, which says whether it is complete.

    Examples
    --------
    >>> from symreduce import load
    >>> result = reduce_for_domain(load("graph:5"), 2, minimum=True)
    >>> len(result.constraints), result.lower_bound, result.proved_minimum
    (6, 6, True)
    """
    domain = implied_domain(source.description, whole_number("the domain size", domain, least=1)) or domain
    deadline = Deadline(time_limit, progress)
    candidates, best, stopped = candidates_of(source, threads), BestSoFar([]), False
    # Without value maps, the variables cannot use more values than their number.
    values = domain if candidates.terms.sizes else min(domain, max(1, source.degree))
    try:
        if values == source.degree and not minimum and not candidates.terms.sizes:
            rules = fixpoint(candidates, deadline)
            best = BestSoFar(rules, complete=True, lower_bound=min(1, len(rules)))
            trim_for_any_values(candidates, best, deadline)
        else:
            non_leaders = find_complete(candidates, values, deadline, best)
            shrink(non_leaders, best, exact=minimum)
            trim(non_leaders, best, thorough=minimum)
    except STOPS:
        stopped = True
    # Without its inner pairs a constraint can do the work of two, so the size may fall below the bound.
    proved = best.complete and len(best.constraints) <= best.lower_bound
    return Reduction(
        source,
        candidates.lexset(best.constraints, domain, best.complete),
        lower_bound=best.lower_bound if best.complete else None,
        proved_minimum=proved if minimum or proved else None,
        minimum_over=OWN_CONSTRAINTS,
        stopped_early=stopped,
    )
