"""From a group on Boolean variables to the break that is worth posting. docs/theory/breaking.md shows it sound."""

from bisect import bisect_right
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import chain
from typing import NamedTuple

from symreduce._core import Deadline, whole_number
from symreduce.detection.planning._elements import chosen_elements, is_large_graph
from symreduce.detection.planning._guide import Guide
from symreduce.detection.planning._leaders import LiteralPairs, Ranking, is_unit, leader_of, without_settled
from symreduce.detection.planning._order import literal_order
from symreduce.detection.planning._reduced import complete_break, scored_graph_break, shortened, strongest_break
from symreduce.symmetry import Factor, Group, Signed, Symmetry, factors_of, signed_generators

_LONGEST = 64
_LONGEST_SPARE = 8
_SPARE_PAIRS = 500
# Each pair after a constraint's first costs a variable and four clauses.
_PAIRS_ALWAYS_ALLOWED = 1500
_CONSTRAINTS_PER_PAIR = 4
# Only so many factors, the largest, get the steps that cost milliseconds whatever their size.
_CAREFULLY_ORDERED = 8
_REDUCED = 16
# Scoring elements on samples takes about a second, which pays only for a model of this many constraints.
_WORTH_SCORING = 50_000


@dataclass(frozen=True, eq=False)
class Plan:
    """A plan is one variable order and polarity, with lex constraints that keep the least assignment of each class.

    Attributes
    ----------
    factors : tuple of Factor
        The group's independent factors.
    literals : tuple of int
        One literal of each moved variable, most significant first. Assignments are compared by these literals' values.
    constraints : tuple
        Each is a tuple of pairs of literals, and says that the left ones are at most the right ones in lex order.
    complete : bool
        Whether the constraints are proved to keep only one assignment of each class.
    """

    factors: tuple[Factor, ...]
    literals: tuple[int, ...]
    constraints: tuple[LiteralPairs, ...]
    complete: bool
    _elements: tuple[Signed, ...]

    @cached_property
    def elements(self) -> tuple[Symmetry, ...]:
        """The elements that the structure suggests. The constraints are theirs, unless the reduction found better."""
        return tuple(map(Symmetry.from_signed, self._elements))


class _Part(NamedTuple):
    """One factor's share of the plan, with the most useful constraints first."""

    ranking: Ranking
    elements: list[Signed]
    constraints: list[LiteralPairs]
    complete: bool


def plan_break(
    group: Group, guide: Guide | None = None, *, budget: int | None = None, deadline: Deadline | None = None
) -> Plan:
    """A sound break of at most `budget` constraints. After the deadline, only the cheapest steps are taken."""
    deadline = deadline or Deadline()
    return plan_factors(factors_of(signed_generators(group), deadline), guide or Guide(), budget, deadline)


def plan_factors(factors: Sequence[Factor], guide: Guide, budget: int | None, deadline: Deadline) -> Plan:
    budget = None if budget is None else whole_number("the budget", budget)
    reductions = _Reductions(deadline)
    suggested = []
    for number, factor in enumerate(factors):
        ranking = Ranking(literal_order(factor, guide, number < _CAREFULLY_ORDERED and deadline.remaining() > 0))
        suggested.append(_from_structure(factor, ranking, deadline))
    parts = list(map(reductions.improved, factors, suggested))
    if parts and guide.size >= _WORTH_SCORING and deadline.remaining():
        parts[0] = _with_scored(factors[0], parts[0], deadline)
    if budget is not None:
        for number, share in enumerate(_shares([len(part.constraints) for part in parts], budget)):
            if share < len(parts[number].constraints):
                parts[number] = reductions.within(factors[number], suggested[number], share)
    constraints = [pairs for part in parts for pairs in part.constraints]
    longest = _longest_allowed(constraints, max(_PAIRS_ALWAYS_ALLOWED, guide.size // _CONSTRAINTS_PER_PAIR))
    # Each factor has its leading variables first, so moving them to the front keeps the order within every factor.
    literals = sorted(
        chain.from_iterable(part.ranking.literals for part in parts), key=lambda x: abs(x) not in guide.leading
    )
    return Plan(
        tuple(factors),
        tuple(literals),
        tuple(dict.fromkeys(pairs[:longest] for pairs in constraints)),
        all(part.complete for part in parts) and all(len(pairs) <= longest for pairs in constraints),
        tuple(element for part in parts for element in part.elements),
    )


def _from_structure(factor: Factor, ranking: Ranking, deadline: Deadline) -> _Part:
    choice = chosen_elements(factor, ranking, deadline)
    # Two lines of a matrix are compared in full, however long.
    longest = max(_LONGEST, sum(axis.size for axis in factor.axes if axis.size > 2))
    leaders = [leader_of(element, ranking, longest) for element in choice.elements]
    short = min(_LONGEST_SPARE, 1 + _SPARE_PAIRS // max(len(choice.spare), 1))
    leaders += [leader_of(element, ranking, short) for element in choice.spare]
    constraints = without_settled([leader.pairs for leader in leaders])
    if sum(map(is_unit, constraints)) == len(ranking.literals):
        return _Part(ranking, choice.elements, constraints, True)
    return _Part(
        ranking, choice.elements + choice.spare, constraints, choice.complete and all(x.whole for x in leaders)
    )


def _with_scored(factor: Factor, part: _Part, deadline: Deadline) -> _Part:
    if part.complete or (axis := next(filter(is_large_graph, factor.axes), None)) is None:
        return part
    scored = (pairs[:_LONGEST] for pairs in scored_graph_break(axis, part.ranking, deadline))
    return part._replace(constraints=without_settled([*part.constraints, *scored]))


class _Reductions:
    """Applies the reduction to as many factors as is affordable. Factors that look alike share one result."""

    def __init__(self, deadline: Deadline) -> None:
        self._deadline = deadline
        self._left = _REDUCED
        self._done: dict[object, tuple[list[LiteralPairs], bool]] = {}

    def improved(self, factor: Factor, part: _Part) -> _Part:
        if part.complete and len(factor.generators) >= len(part.constraints):
            return part
        literals = part.ranking.literals
        if len(literals) > _LONGEST:
            return self._reduced(factor, part)
        place = {sign * literal: sign * number for number, literal in enumerate(literals, 1) for sign in (1, -1)}
        key = frozenset(tuple([place[each.get(x, x)] for x in literals]) for each in factor.generators)
        if key not in self._done:
            part = self._reduced(factor, part)
            self._done[key] = _renamed(part.constraints, place), part.complete
        constraints, complete = self._done[key]
        return part._replace(constraints=_renamed(constraints, {v: k for k, v in place.items()}), complete=complete)

    def within(self, factor: Factor, part: _Part, budget: int) -> _Part:
        """The budgeted choice suits all assignments alike. A solver does better with the swaps of an axis."""
        is_scored = budget and len(part.constraints) > 2 and all(axis.size == 2 for axis in factor.axes)
        if (
            is_scored
            and self._affordable()
            and (scored := strongest_break(factor, part.ranking, budget, self._deadline))
        ):
            return part._replace(constraints=scored, complete=False)
        # Of the generators' constraints, those that start earliest stay, so that each axis keeps its first swaps.
        first = part.constraints[: max(budget, len(factor.generators))]
        first.sort(key=lambda pairs: (not is_unit(pairs), part.ranking.position(pairs[0][0])))
        return part._replace(constraints=first[:budget], complete=False)

    def _reduced(self, factor: Factor, part: _Part) -> _Part:
        if not self._affordable():
            return part
        if (constraints := complete_break(factor, part.ranking, self._deadline)) is not None:
            return part._replace(constraints=constraints, complete=True)
        return part._replace(constraints=shortened(part.constraints))

    def _affordable(self) -> bool:
        self._left -= 1
        return self._left >= 0 and self._deadline.remaining() > 0


def _renamed(constraints: list[LiteralPairs], names: dict[int, int]) -> list[LiteralPairs]:
    return [tuple([(names[left], names[right]) for left, right in pairs]) for pairs in constraints]


def _shares(wanted: list[int], budget: int) -> list[int]:
    """Deal the budget out one at a time, to each factor that wants more."""
    shares = [0] * len(wanted)
    waiting = [number for number, count in enumerate(wanted) if count]
    while budget and waiting:
        for number in waiting[:budget]:
            shares[number] += 1
            budget -= 1
        waiting = [number for number in waiting if shares[number] < wanted[number]]
    return shares


def _longest_allowed(constraints: list[LiteralPairs], allowance: int) -> int:
    """The greatest length to which all constraints can be cut, with at most `allowance` pairs beyond their first."""
    lengths = sorted(map(len, constraints))
    longest = 1
    while lengths and longest < lengths[-1]:
        allowance -= len(lengths) - bisect_right(lengths, longest)
        if allowance < 0:
            break
        longest += 1
    return longest
