"""Decide confluence."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial
from itertools import count, islice

from symreduce._core import DEFAULT_TIME_LIMIT, Deadline, LimitError, Progress, counted
from symreduce.breaks import LexSet, Source, load
from symreduce.confluence.activation._algorithm_d import run_algorithm_d
from symreduce.confluence.activation._blocks import blocks_of
from symreduce.confluence.verdict._analysis import Analysis
from symreduce.confluence.verdict._verdict import Confluence
from symreduce.reduction import Reduction, Trace, reduce_in_order

# The rest of the budget is kept for random rule orders, which can still refute what the search did not settle.
_SHARE_FOR_PROOF = 0.75
_SHARE_FOR_BLOCKS = 0.25
_EFFORT_FOR_BLOCKS = 500
_TWO_FIXPOINTS = "two orders of applying the rules reach different fixpoints"


def check_confluence(
    source: Source, *, time_limit: float | None = DEFAULT_TIME_LIMIT, progress: Progress | None = None
) -> Confluence:
    """Decide whether Rules 2 and 3' reach the same set of constraints in whatever order they are applied.

    Sets are compared as sets, so it does not matter which input a constraint came from. The procedure is exact:
    the verdict is "undecided" only if the time runs out.

    Parameters
    ----------
    source
        A constraint set, or a group, which stands for its lex-leader set after Rule 1.
    time_limit : float or None
        The budget in seconds; None for no limit.
    progress : callable, optional
        Called now and then with a stage's name, the work done, and the total or None.

    Raises
    ------
    InputError
        If the source cannot be read.
    LimitError
        If it has more than 256 variables, or `reduce` finds it out of reach.

    Examples
    --------
    >>> check_confluence("symmetric:8")
    <Confluence: confluent; Algorithm D: undecided>
    >>> result = check_confluence("transitive:6,6")
    >>> result.verdict, [witness.pair_count for witness in result.witnesses]
    ('non-confluent', [10, 11])
    >>> result.traces[1].replay() == result.witnesses[1]
    True

    References
    ----------
    The manual's page on the theory of confluence proves the procedure correct.
    """
    return decide(Analysis(load(source), Deadline(time_limit, progress)), time_limit)


def decide(analysis: Analysis, time_limit: float | None) -> Confluence:
    deadline, found = analysis.deadline, None
    with deadline.within(1.0):
        _ = analysis.reduction
        with deadline.within(_SHARE_FOR_PROOF):
            found = _by_search(analysis)
        found = found or _by_random_orders(analysis)
    if found is None:
        known = analysis.known_reduction
        reason = f"the budget of {time_limit:g} s ran out before " + ("a proof or a second" if known else "a first")
        fixpoint = None if known is None else known.constraints
        return Confluence(analysis.source, "undecided", f"{reason} fixpoint", fixpoint=fixpoint)
    with deadline.within(0.5):
        found = replace(found, algorithm_d=run_algorithm_d(analysis))
    return found


def _by_search(analysis: Analysis) -> Confluence:
    first = analysis.first_results
    for index, part in enumerate(analysis.each_part("comparing fixpoints")):
        for other in islice(analysis.results(part), 1, 2):
            both = [first, [*first[:index], other, *first[index + 1 :]]]
            both.sort(key=lambda chosen: chosen[index].size)
            witnesses = tuple(map(analysis.fixpoint, both))
            traces = tuple(partial(analysis.trace, chosen) for chosen in both)
            found = _refuted(analysis, witnesses, traces)
            with analysis.deadline.within(0.5):
                fork = analysis.fork(part, both)
                with analysis.deadline.within(_SHARE_FOR_BLOCKS):
                    return replace(
                        found, fork=fork, blocks=tuple(blocks_of(fork, analysis.deadline, _EFFORT_FOR_BLOCKS))
                    )
                return replace(found, fork=fork, reason=f"{_TWO_FIXPOINTS}; the search for blocks ran out of time")
            return found
    reason = f"the reduction splits into {counted(len(first), 'independent part')}, and no part has a second result"
    return Confluence(analysis.source, "confluent", reason, fixpoint=analysis.fixpoint(first))


def _by_random_orders(analysis: Analysis) -> Confluence | None:
    first = analysis.reduction
    for seed in count():
        analysis.deadline.tick()
        try:
            other = reduce_in_order(analysis.source, "random", seed=seed, progress=analysis.deadline.report)
        except LimitError:  # the full set cannot be listed
            return None
        if other.constraints != first.constraints:
            both = sorted((first, other), key=lambda reduction: reduction.constraints.pair_count)
            witnesses = tuple(reduction.constraints for reduction in both)
            traces = tuple(partial(_trace_of, reduction) for reduction in both)
            return _refuted(analysis, witnesses, traces)
    return None


def _refuted(analysis: Analysis, witnesses: tuple[LexSet, ...], traces: tuple[Callable[[], Trace], ...]) -> Confluence:
    return Confluence(
        analysis.source,
        "non-confluent",
        _TWO_FIXPOINTS,
        fixpoint=witnesses[0],
        witnesses=witnesses,
        _make_traces=traces,
    )


def _trace_of(reduction: Reduction) -> Trace:
    return reduction.trace
