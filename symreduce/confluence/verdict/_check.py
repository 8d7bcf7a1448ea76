"""Decide confluence."""

import math
from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import partial
from itertools import count, islice

from symreduce._core import DEFAULT_TIME_LIMIT, Deadline, LimitError, Progress, counted, rare_collections
from symreduce.breaks import LexSet, Pairs, Source, check_listable, iter_leaders, load
from symreduce.confluence.activation._algorithm_d import run_algorithm_d
from symreduce.confluence.activation._blocks import blocks_of
from symreduce.confluence.verdict._analysis import Analysis
from symreduce.confluence.verdict._local import Way, two_ways
from symreduce.confluence.verdict._verdict import Confluence, LocalRefutation
from symreduce.reduction import Reduction, Trace, reduce_in_order, reduce_to_fixpoint, starting_set
from symreduce.symmetry import Group

# The rest of the budget is kept for random rule orders, which can still refute what the search did not settle.
_SHARE_FOR_PROOF = 0.75
_SHARE_FOR_LOW_LEVELS = 0.6
_SHARE_FOR_BLOCKS = 0.25
_SECONDS_FOR_BLOCKS = 1.0
_EFFORT_FOR_BLOCKS = 500
# The search comes first up to this size of a fixpoint. With many variables, even one fixpoint may be far off.
_PAIRS_FOR_SEARCH = 30_000
_CONSTRAINTS_FOR_SEARCH = 2000
_FEW_VARIABLES = 16
_SECONDS_FOR_GLANCE = 0.5
_SHARE_FOR_GLANCE = 0.25
_SECONDS_FOR_SMALL_FIXPOINT = 10.0
# In a larger fork, blocks are sought only where the witnesses differ.
_PAIRS_FOR_ALL_BLOCKS = 2000
_TWO_FIXPOINTS = "two orders of applying the rules reach different fixpoints"
_TWO_STARTS = "two orders of applying the rules leave different starts of constraints, which no later step changes"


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
        If it has more than 256 variables, or if `reduce` finds it out of reach and no low level refutes it.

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


@rare_collections()
def decide(analysis: Analysis, time_limit: float | None) -> Confluence:
    deadline, found = analysis.deadline, None
    with deadline.within(1.0):
        is_large = _is_large(analysis)
        if is_large and (local := _by_low_levels(analysis)) is not None:
            return local
        _ = analysis.reduction
        with deadline.within(_SHARE_FOR_PROOF):
            found = _by_search(analysis)
        if found is None and not is_large and (local := _by_low_levels(analysis)) is not None:
            return local
        found = found or _by_random_orders(analysis)
    if found is None:
        known = analysis.known_reduction
        reason = f"the budget of {time_limit:g} s ran out before " + ("a proof or a second" if known else "a first")
        fixpoint = None if known is None else known.constraints
        return Confluence(analysis.source, "undecided", f"{reason} fixpoint", fixpoint=fixpoint)
    with deadline.within(0.5):
        found = replace(found, algorithm_d=run_algorithm_d(analysis))
    return found


def _is_large(analysis: Analysis) -> bool:
    """Whether the search would be slow. It gives the fuller evidence, so it comes first otherwise."""
    if analysis.source.degree <= _FEW_VARIABLES:
        analysis.try_reduction(math.inf)
    else:
        with analysis.deadline.within(_SHARE_FOR_GLANCE):
            analysis.try_reduction(_SECONDS_FOR_GLANCE)
    if analysis.known_reduction is None:
        return True
    fixpoint = analysis.known_reduction.constraints
    return fixpoint.pair_count > _PAIRS_FOR_SEARCH or len(fixpoint) > _CONSTRAINTS_FOR_SEARCH


def _by_low_levels(analysis: Analysis) -> Confluence | None:
    ways, deadline = None, analysis.deadline
    with deadline.within(_SHARE_FOR_LOW_LEVELS):
        ways = two_ways(analysis.source, deadline)
    if ways is None:
        return None
    return LocalRefutation(
        analysis.source,
        "non-confluent",
        _TWO_STARTS,
        _starts=tuple(analysis.lexset(sorted(one.starts - other.starts)) for one, other in (ways, ways[::-1])),
        _with_witnesses=partial(_with_witnesses, analysis.source, ways),
        _seconds_left=deadline.as_time_limit(),
    )


def _with_witnesses(source: Group | LexSet, ways: Sequence[Way], deadline: Deadline) -> Confluence:
    """Follow both ways to a fixpoint. A group that is too large to list may still yield to the search."""
    analysis = Analysis(source, deadline)
    try:
        check_listable(source)
    except LimitError:
        analysis.try_reduction(_SECONDS_FOR_SMALL_FIXPOINT)
        if analysis.known_reduction is None:
            raise
        return _by_search(analysis)
    inputs = [
        each.pairs
        for each in deadline.checking(iter_leaders(source, rule1=True) if isinstance(source, Group) else source)
    ]
    both = sorted((_followed(analysis, way, inputs) for way in ways), key=lambda each: each[0].pair_count)
    return _refuted(analysis, *zip(*both, strict=True))


def _followed(analysis: Analysis, way: Way, inputs: Sequence[Pairs]) -> tuple[LexSet, Callable[[], Trace]]:
    """The fixpoint that the default reduction reaches after the way's steps, and what makes its trace."""
    steps, forms = list(way.steps(inputs, analysis.deadline)), list(inputs)
    for index, position in steps:
        forms[index] = forms[index][:position] + forms[index][position + 1 :]
    rest = reduce_to_fixpoint(analysis.lexset(forms), progress=analysis.deadline.report)

    def trace() -> Trace:
        alive = [index for index, pairs in enumerate(forms) if pairs]
        return Trace(starting_set(analysis.source), [*steps, *((alive[row], at) for row, at in rest.trace.steps)])

    return analysis.lexset(sorted(each.pairs for each in rest.constraints)), trace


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
                return _with_fork(analysis, found, analysis.fork(part, both))
            return found
    reason = f"the reduction splits into {counted(len(first), 'independent part')}, and no part has a second result"
    return Confluence(analysis.source, "confluent", reason, fixpoint=analysis.fixpoint(first))


def _with_fork(analysis: Analysis, found: Confluence, fork: LexSet) -> Confluence:
    """The verdict with its fork and the fork's blocks."""
    deadline, rows = analysis.for_a_while(_SECONDS_FOR_BLOCKS), None
    if fork.pair_count > _PAIRS_FOR_ALL_BLOCKS:
        shared = set(found.witnesses[0]) & set(found.witnesses[1])
        rows = [row for row, constraint in enumerate(fork) if constraint not in shared]
    with analysis.deadline.within(_SHARE_FOR_BLOCKS):
        return replace(found, fork=fork, blocks=tuple(blocks_of(fork, deadline, _EFFORT_FOR_BLOCKS, rows)))
    return replace(found, fork=fork, reason=f"{_TWO_FIXPOINTS}; the search for blocks ran out of time")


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
