"""Checking what CP-SAT returns against the model's constraints, since its presolve has let non-solutions through."""

from collections.abc import Callable, Iterator, Sequence
from itertools import combinations
from typing import Any

import numpy as np
from numpy.typing import NDArray

from symreduce.systems.cpsat._files import serialised
from symreduce.systems.cpsat._translation import parsed

# A value for each solution of a batch, or a row of those for each of several expressions.
Column = NDArray[Any]


class SolutionCheck:
    """Evaluates the constraints that a model has now.

    A true solution always passes. So does a case that the versions of OR-Tools read differently, such as an interval
    of size 0, and a constraint of an unknown kind.
    """

    def __init__(self, model: Any) -> None:
        proto = parsed("CpModelProto", serialised(model))
        self._constraints, self._domains = proto.constraints, [list(each.domain) for each in proto.variables]

    def passed(self, solutions: Sequence[Sequence[int]]) -> NDArray[np.bool_]:
        """Say for each list of all variables' values whether it satisfies the model."""
        if not solutions or not self._domains:
            return np.ones(len(solutions), bool)
        batch = _Batch(np.array(solutions, np.int64).T, self._constraints)
        passed: NDArray[np.bool_] = np.all(list(map(_within, batch.values, self._domains)), axis=0)
        for constraint in self._constraints:
            if kind := constraint.WhichOneof("constraint"):
                passed &= ~batch.is_enforced(constraint) | batch.holds(kind, getattr(constraint, kind))
        return passed


def _within(values: Column, bounds: Sequence[int]) -> Column:
    return np.searchsorted(bounds[::2], values, "right") > np.searchsorted(bounds[1::2], values, "left")


class _Batch:
    def __init__(self, values: Column, constraints: Sequence[Any]) -> None:
        self.values, self._constraints = values, constraints

    def is_enforced(self, constraint: Any) -> Column:
        return np.asarray(self._literals(constraint.enforcement_literal).all(axis=0))

    def holds(self, kind: str, body: Any) -> Any:
        match kind:
            case "bool_or" | "bool_and" | "at_most_one" | "exactly_one" | "bool_xor":
                true = self._literals(body.literals).sum(axis=0)
                tests = {"bool_or": true > 0, "bool_and": true == len(body.literals), "bool_xor": true % 2 == 1}
                return tests.get(kind, (true == 1) | ((true == 0) & (kind == "at_most_one")))
            case "linear":
                return _within(self._sum(body), list(body.domain))
            case "int_prod":
                return self._sum(body.target) == self._terms(body).prod(axis=0)
            case "lin_max" if body.exprs:
                return self._sum(body.target) == self._terms(body).max(axis=0)
            case "int_div" | "int_mod":
                above, below = self._terms(body)
                quotient = abs(above) // abs(below).clip(1) * np.sign(above) * np.sign(below)
                return self._sum(body.target) == (quotient if kind == "int_div" else above - quotient * below)
            case "all_diff":
                return np.diff(np.sort(self._terms(body), axis=0), axis=0).all(axis=0)
            case "element" if len(cells := self._terms(body)):
                is_new = bool(getattr(body, "exprs", None))
                index, target = (
                    map(self._sum, (body.linear_index, body.linear_target))
                    if is_new
                    else self._numbers([body.index, body.target])
                )
                inside = index.clip(0, len(cells) - 1)
                return (inside == index) & (np.take_along_axis(cells, inside[None], 0)[0] == target)
            case "table" if len(columns := self._terms(body)):
                rows = set(zip(*[iter(body.values)] * len(columns), strict=True))
                return _each(lambda row: (tuple(row) in rows) != body.negated, columns)
            case "automaton":
                moves = dict(zip(zip(body.transition_tail, body.transition_label), body.transition_head))  # noqa: B905
                return _each(
                    lambda word: _state(moves, body.starting_state, word) in body.final_states, self._terms(body)
                )
            case "inverse" if body.f_direct:
                forward, backward = self._numbers(body.f_direct), self._numbers(body.f_inverse)
                back = np.take_along_axis(backward, forward.clip(0, len(forward) - 1), 0)
                is_undone = back == np.arange(len(forward))[:, None]
                return (is_undone & (forward >= 0) & (forward < len(forward))).all(axis=0)
            case "circuit" | "routes":
                arcs = list(zip(body.tails, body.heads, strict=True))
                return _each(lambda used: _are_tours(arcs, used, kind == "routes"), self._literals(body.literals))
            case "interval":
                return self._sum(body.start) + self._sum(body.size) == self._sum(body.end)
        return np.all([np.ones(self.values.shape[1], bool), *self._scheduling(kind, body)], axis=0)

    def _scheduling(self, kind: str, body: Any) -> Iterator[Column]:
        if kind in ("no_overlap", "no_overlap_2d"):
            sides = [body.intervals] if kind == "no_overlap" else [body.x_intervals, body.y_intervals]
            for one, other in combinations(zip(*(map(self._span, side) for side in sides), strict=True), 2):
                gaps = [np.minimum(a[1], b[1]) <= np.maximum(a[0], b[0]) for a, b in zip(one, other, strict=True)]
                yield np.any(gaps, axis=0)
        elif kind == "cumulative" and body.intervals:
            starts, ends = np.stack(list(map(self._span, body.intervals)), axis=1)
            demands, capacity = np.array(list(map(self._sum, body.demands))), self._sum(body.capacity)
            for time, end in zip(starts, ends, strict=True):
                yield (end <= time) | ((demands * ((starts <= time) & (time < ends))).sum(axis=0) <= capacity)
        elif kind == "reservoir" and body.time_exprs:
            times, changes = (np.array(list(map(self._sum, each))) for each in (body.time_exprs, body.level_changes))
            changes = changes * self._literals(body.active_literals) if body.active_literals else changes
            for time, change in zip(times, changes, strict=True):
                level = (changes * (times <= time)).sum(axis=0)
                yield (change == 0) | _within(level, [body.min_level, body.max_level])

    def _span(self, index: int) -> Column:
        """Return an interval's start and end. One that is absent is empty."""
        start, end = self._sum((interval := self._constraints[index]).interval.start), self._sum(interval.interval.end)
        return np.array([start, np.where(self.is_enforced(interval), end, start)])

    def _picked(self, references: Sequence[int]) -> tuple[Column, Column]:
        numbers = np.array(references, np.int64)
        return self.values[np.maximum(numbers, ~numbers)], (numbers < 0)[:, None]

    def _literals(self, references: Sequence[int]) -> Column:
        values, is_negated = self._picked(references)
        return np.asarray((values != 0) != is_negated)

    def _numbers(self, references: Sequence[int]) -> Column:
        values, is_negated = self._picked(references)
        return np.where(is_negated, -values, values)

    def _sum(self, message: Any) -> Column:
        return np.asarray(
            np.array(message.coeffs, np.int64) @ self._numbers(message.vars) + getattr(message, "offset", 0)
        )

    def _terms(self, body: Any) -> Column:
        listed = list(map(self._sum, getattr(body, "exprs", ())))
        return np.array(listed) if listed else self._numbers(getattr(body, "vars", ()))


def _each(test: Callable[[list[int]], bool], rows: Column) -> Column:
    return np.array(list(map(test, rows.T.tolist())), bool)


def _state(moves: dict[tuple[int, int], int], state: Any, word: list[int]) -> Any:
    for label in word:
        state = moves.get((state, label))
    return state


def _are_tours(arcs: list[tuple[int, int]], used: list[int], has_depot: bool) -> bool:
    """Say whether each node is left and entered once, on one cycle or on tours from node 0, or has a loop."""
    taken = [arc for arc, is_used in zip(arcs, used, strict=True) if is_used]
    nodes = sorted({node for arc in arcs for node in arc if node or not has_depot})
    if any(sorted(arc[end] for arc in taken if arc[end] or not has_depot) != nodes for end in (0, 1)):
        return False
    following = {tail: head for tail, head in taken if tail != head and (tail or not has_depot)}
    for node in [head for tail, head in taken if tail == 0] if has_depot else list(following)[:1]:
        while node in following:
            node = following.pop(node)
    return not following
