"""The reachable fixpoint with the fewest pairs, and among those the fewest constraints."""

from contextlib import suppress
from functools import partial

from symreduce._core import DEFAULT_TIME_LIMIT, Deadline, Progress
from symreduce.breaks import LexSet
from symreduce.confluence.verdict._analysis import Analysis
from symreduce.confluence.verdict._search import Result, smaller_results
from symreduce.reduction import FIXPOINTS, Reduction, reduce_to_fixpoint
from symreduce.symmetry import Group

_GLANCE = 0.02


def minimum_fixpoint(
    source: Group | LexSet,
    *,
    time_limit: float | None = None,
    threads: int | None = None,
    progress: Progress | None = None,
) -> Reduction:
    """The minimum, or the best fixpoint found in `time_limit` seconds (60 by default), with `proved_minimum`.

    The default reduction always runs to its end, so that there is a fixpoint to return. After that, Ctrl-C acts as
    the time limit does.
    """
    analysis = Analysis(source, Deadline(DEFAULT_TIME_LIMIT if time_limit is None else time_limit, progress))
    analysis.known_reduction = reduce_to_fixpoint(source, threads=threads, progress=progress)
    return minimum_of(analysis)


def minimum_of(analysis: Analysis) -> Reduction:
    """Sizes add up over the parts, so each part is minimised alone."""
    deadline, default, proved = analysis.deadline, analysis.reduction, False
    best: list[Result] | None = None

    def minimise(results: list[Result], index: int, share: float) -> bool:
        with deadline.within(share):
            for result in smaller_results(analysis.parts[index], deadline, results[index]):
                results[index] = result
            return True
        deadline.tick()
        return False

    with suppress(KeyboardInterrupt), deadline.within(1.0):
        best, ran_out = list(analysis.first_results), deadline.ran_out
        # A glance at every part comes first, so that one hard part does not leave the others untouched.
        hard = [index for index, _ in enumerate(analysis.each_part("minimising")) if not minimise(best, index, _GLANCE)]
        deadline.begin("minimising the hard parts", len(hard))
        deadline.ran_out = ran_out
        outcomes: list[bool] = []
        for index in hard:
            deadline.done = len(outcomes)
            outcomes.append(minimise(best, index, 1 / (len(hard) - len(outcomes))))
        proved = all(outcomes)
    constraints, make_trace = default.constraints, default._make_trace
    if best is not None and _size(found := analysis.fixpoint(best)) < _size(constraints):
        constraints, make_trace = found, partial(analysis.trace, best)
    return Reduction(
        analysis.source,
        constraints,
        proved_minimum=proved,
        minimum_over=FIXPOINTS,
        stopped_early=not proved,
        _make_trace=make_trace,
    )


def _size(constraints: LexSet) -> tuple[int, int]:
    return constraints.pair_count, len(constraints)
