"""The paper's Algorithm D. Its answer is reported, but nothing rests on it."""

from typing import Literal

from symreduce._core import Deadline, InputError
from symreduce._native._reduction import Store
from symreduce.breaks import Source, load
from symreduce.confluence.verdict._analysis import Analysis
from symreduce.reduction import Rewriter, Trace, reduce_to_fixpoint

Answer = Literal["confluent", "undecided"]


def algorithm_d(source: Source | Trace) -> Answer:
    """Algorithm D as published. Its "confluent" is not a proof: use `check_confluence` for that.

    It reduces the set to a fixpoint, and then tries to reduce each constraint of the fixpoint further, with all
    original constraints but its own as support. If none changes it answers "confluent", and otherwise "undecided".

    Parameters
    ----------
    source
        A group or a constraint set; or a `Trace`, to start from the fixpoint that it reaches. The answer can depend
        on that choice.

    Raises
    ------
    InputError
        If the source cannot be read, or the trace does not end at a fixpoint.

    Examples
    --------
    >>> algorithm_d("cyclic:6"), algorithm_d("symmetric:6")
    ('confluent', 'undecided')

    References
    ----------
    Grayland, Miguel and Roney-Dougal, "Confluence of reduction rules for lexicographic ordering constraints",
    section 6.
    """
    if not isinstance(source, Trace):
        return run_algorithm_d(Analysis(load(source), Deadline()))
    if Rewriter(source.replay()).steps():
        raise InputError("Algorithm D starts from a fixpoint, but the rules still apply at the end of this trace")
    return _from_trace(source, Deadline())


def run_algorithm_d(analysis: Analysis) -> Answer:
    # Nothing past a stem fires for a pair of a fixpoint, and a third copy supports no more than a second does.
    inputs = analysis.lexset(analysis.stems(copies=2))
    return _from_trace(
        reduce_to_fixpoint(inputs, threads=1, progress=analysis.deadline.report).trace, analysis.deadline
    )


def _from_trace(trace: Trace, deadline: Deadline) -> Answer:
    originals = [constraint.pairs for constraint in trace.start]
    reduced = list(map(list, originals))
    for index, position in trace.steps:
        del reduced[index][position]
    store = Store(trace.start.degree, originals)
    deadline.begin("Algorithm D", len(reduced))
    for index, form in enumerate(reduced):
        deadline.done = index
        if form:
            deadline.tick()
            store.replace(index, form)
            if store.removable(index):
                return "undecided"
            store.replace(index, originals[index])
    return "confluent"
