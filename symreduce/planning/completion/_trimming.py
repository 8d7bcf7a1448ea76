"""Removing the constraints and the last pairs that a model does not need."""

from collections.abc import Iterator, Sequence
from itertools import chain, pairwise

from symreduce._core import Deadline
from symreduce.encoding import Chains, LiteralPairs
from symreduce.planning.completion._clause_solver import ClauseSolver


def needed_lengths(
    constraints: Sequence[LiteralPairs], solver: ClauseSolver, deadline: Deadline
) -> Iterator[tuple[LiteralPairs, int]]:
    """Yield each constraint in turn with the length of its shortest prefix that leaves the same solutions.

    The solutions stay the same after every step. A cut only weakens a constraint, so what was needed stays needed, and
    one pass is enough.
    """
    deadline.begin("constraints trimmed", len(constraints))
    # Each switch turns on its own constraint and all later ones.
    switches = [solver.new_variable() for _ in range(len(constraints) + 1)]
    for pairs, (switch, following) in zip(constraints, pairwise(switches), strict=True):
        solver.post(Chains.of([pairs]), -switch)
        solver.add([-switch, following])
    for pairs, (switch, following) in zip(constraints, pairwise(switches), strict=True):
        solver.add([-switch])
        violated_from, length = solver.violations(pairs), 0
        while length < len(pairs):
            true = solver.solve([following, violated_from[length]], chain.from_iterable(pairs))
            if true is None:
                break
            length = next(at for at, (left, right) in enumerate(pairs, 1) if (left in true) != (right in true))
        for literal in violated_from:
            solver.add([-literal])
        solver.post(Chains.of([pairs[:length]]))
        deadline.done += 1
        yield pairs, length
