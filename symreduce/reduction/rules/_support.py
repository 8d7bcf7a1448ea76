"""Find the inequalities of other constraints on which a removal rests."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from symreduce.breaks import Pair, Pairs
from symreduce.reduction.rules._chaining import activations
from symreduce.reduction.rules._steps import Step, goals_at


class _DerivedPair(NamedTuple):
    pair: Pair
    source: Step | None  # None for an assumption


def support(degree: int, forms: Sequence[Pairs], step: Step, *, equality: bool) -> tuple[tuple[int, Pair], ...]:
    """What proves the pair's inequality, or its equality. The step must be applicable."""
    goals = goals_at(forms[step.constraint], step.position)
    facts = _derive(degree, forms, step, equality=equality)
    used: set[int] = set()
    pending = [(goal, len(facts)) for goal in goals]
    while pending:
        for time in _path(facts, *pending.pop()):
            source = facts[time].source
            if source is not None and time not in used:
                used.add(time)
                pending += [((b, a), time) for a, b in forms[source.constraint][: source.position]]
                pending += [(pair, time) for pair in forms[source.constraint][: source.position]]
    return tuple((fact.source.constraint, fact.pair) for time, fact in enumerate(facts) if fact.source and time in used)


def _derive(degree: int, forms: Sequence[Pairs], step: Step, *, equality: bool) -> list[_DerivedPair]:
    """The assumptions, and then the new inequalities that forward chaining finds until the goal holds."""
    facts = [_DerivedPair(pair, None) for a, b in forms[step.constraint][: step.position] for pair in ((a, b), (b, a))]
    for (row, column), _, is_news, settles in activations(degree, forms, step, equality=equality):
        if is_news:
            facts.append(_DerivedPair(forms[row][column], Step(row, column)))
        if settles:
            break
    return facts


def _path(facts: list[_DerivedPair], goal: Pair, before: int) -> Iterator[int]:
    """The times of a shortest chain of earlier facts from the goal's left variable to its right one."""
    arrival: dict[int, int] = {goal[0]: -1}
    queue = [goal[0]]
    for point in queue:
        for time, ((a, b), _) in enumerate(facts[:before]):
            if a == point and b not in arrival:
                arrival[b] = time
                queue.append(b)
    point = goal[1]
    while arrival[point] >= 0:
        yield arrival[point]
        point = facts[arrival[point]].pair[0]
