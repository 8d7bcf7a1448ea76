"""Find the inequalities of other constraints on which a removal rests."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from symreduce.breaks import Pair, Pairs
from symreduce.reduction.rules._steps import Step


class _Fact(NamedTuple):
    pair: Pair
    source: Step | None  # None for an assumption


def support(degree: int, forms: Sequence[Pairs], step: Step, *, equality: bool) -> tuple[tuple[int, Pair], ...]:
    """What proves the pair's inequality, or its equality. The step must be applicable."""
    left, right = forms[step.constraint][step.position]
    goals = [(left, right), (right, left)] if equality else [(left, right)]
    facts = _derive(degree, forms, step, goals)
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


def _derive(degree: int, forms: Sequence[Pairs], step: Step, goals: list[Pair]) -> list[_Fact]:
    """The new inequalities that forward chaining finds until the goals hold, earlier columns first."""
    above = [1 << point for point in range(degree)]
    facts: list[_Fact] = []

    def known(a: int, b: int) -> bool:
        return bool(above[a] >> b & 1)

    def record(a: int, b: int, source: Step | None) -> None:
        facts.append(_Fact((a, b), source))
        above[:] = [row | above[b] if row >> a & 1 else row for row in above]

    for a, b in forms[step.constraint][: step.position]:
        record(a, b, None)
        record(b, a, None)
    active = [(index, 0) for index, form in enumerate(forms) if form and index != step.constraint]
    progressed = True
    while progressed and not all(known(*goal) for goal in goals):
        progressed, previous, active = False, active, []
        for index, position in previous:
            a, b = forms[index][position]
            if not known(a, b):
                record(a, b, Step(index, position))
                progressed = True
                if all(known(*goal) for goal in goals):
                    return facts
            if position + 1 < len(forms[index]):
                progressed |= known(b, a)
                active.append((index, position + known(b, a)))
    return facts


def _path(facts: list[_Fact], goal: Pair, before: int) -> Iterator[int]:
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
