"""Removing the constraints and the last pairs that a model does not need."""

from collections.abc import Collection, Sequence
from itertools import chain, pairwise

from symreduce._core import Deadline
from symreduce.detection.completion._break_solver import BreakSolver
from symreduce.detection.planning._leaders import LiteralPairs


def trim_constraints(
    constraints: list[LiteralPairs], turns: Sequence[int], solver: BreakSolver, deadline: Deadline
) -> None:
    """Cut each constraint, in place, to the shortest prefix that leaves the same solutions, which may be empty.

    `turns` lists their indices in the order in which to try them. The solutions stay the same after every step. A cut
    only weakens a constraint, so what was needed stays needed, and one pass is enough.
    """
    deadline.begin("constraints trimmed", len(constraints))
    # Each switch turns on its own constraint and all later ones.
    switches = [solver.new_variable() for _ in range(len(constraints) + 1)]
    for number, (switch, following) in zip(turns, pairwise(switches), strict=True):
        solver.post(constraints[number], -switch)
        solver.add([-switch, following])
    for number, (switch, following) in zip(turns, pairwise(switches), strict=True):
        pairs = constraints[number]
        solver.add([-switch])
        violated_from, length = _violations(pairs, solver), 0
        while length < len(pairs):
            true = solver.solve([following, violated_from[length]], chain.from_iterable(pairs))
            if true is None:
                break
            length = _deciding_position(pairs, true) + 1
        for literal in violated_from:
            solver.add([-literal])
        constraints[number] = pairs[:length]
        if length:
            solver.post(pairs[:length])
        deadline.done += 1


def _violations(pairs: LiteralPairs, solver: BreakSolver) -> list[int]:
    """For each position, a literal that makes the sides tie before it, and the left one the greater."""
    reached = [solver.new_variable() for _ in pairs]
    demands = [solver.new_variable() for _ in pairs]
    tied: list[int] = []
    for position, (left, right) in enumerate(pairs):
        onward = reached[position + 1 : position + 2]
        for clause in ([left, -right], [left, *onward], [-right, *onward]):
            solver.add([-reached[position], *clause])
        solver.add([-demands[position], reached[position]])
        for literal in tied:
            solver.add([-demands[position], literal])
        tie = solver.new_variable()
        for clause in ([-left, right], [left, -right], *([literal] for literal in tied)):
            solver.add([-tie, *clause])
        tied = [tie]
    return demands


def _deciding_position(pairs: LiteralPairs, true: Collection[int]) -> int:
    return next(position for position, (left, right) in enumerate(pairs) if (left in true) != (right in true))
