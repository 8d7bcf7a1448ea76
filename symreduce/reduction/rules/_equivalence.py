"""Decide equivalence for unbounded domains by closure."""

from symreduce._core import Progress, check_degree, thread_count
from symreduce._native._reduction import Store, first_unentailed
from symreduce.breaks import LexSet, aligned
from symreduce.reduction._verification import Verification, refuted
from symreduce.reduction.rules._fixpoint import reduce_to_fixpoint
from symreduce.symmetry import Group


def verify_by_closure(
    first: Group | LexSet, second: Group | LexSet, *, threads: int | None = None, progress: Progress | None = None
) -> Verification:
    """Whether both allow the same assignments over every domain. A group stands for its lex-leader set."""
    first, second = aligned(first, second)
    if first == second:
        return Verification(True)
    check_degree(first.degree)
    one, other = (
        source
        if isinstance(source, LexSet)
        else reduce_to_fixpoint(source, threads=threads, progress=progress).constraints
        for source in (first, second)
    )
    if (values := allowed_only_by(one, other, threads=threads, progress=progress)) is not None:
        return refuted(one.variables, values, "first")
    if (values := allowed_only_by(other, one, threads=threads, progress=progress)) is not None:
        return refuted(one.variables, values, "second")
    return Verification(True)


def allowed_only_by(
    premises: LexSet, goals: LexSet, *, threads: int | None = None, progress: Progress | None = None
) -> list[int] | None:
    """An assignment that satisfies the premises and violates a goal, or None if they entail the goals."""
    known = [constraint.pairs for constraint in premises]
    wanted = [constraint.pairs for constraint in goals]
    failing = first_unentailed(premises.degree, known, wanted, thread_count(threads), progress)
    if failing is None:
        return None
    *equal, (_, right) = failing
    above = Store(premises.degree, known).preorder(equal)
    # Give each class of the closure a value of its own, so that it activates nothing more. Whatever is at most `right`
    # comes first, which puts the pair's left variable above it.
    keys = [(not row >> right & 1, -row.bit_count(), row) for row in above]
    values = {key: value for value, key in enumerate(sorted(set(keys)))}
    return [values[key] for key in keys]
