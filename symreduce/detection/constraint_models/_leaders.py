"""The search for the least solution of each class, with CP-SAT."""

from collections.abc import Iterator, Mapping, Sequence
from typing import Any

from symreduce._core import MAX_DEGREE, Deadline, LimitError, OutOfTime
from symreduce._native._images import CosetTree
from symreduce.detection.completion._leader_test import LeaderTest
from symreduce.detection.constraint_models._literals import State
from symreduce.detection.constraint_models._plan import ModelPlan
from symreduce.detection.planning._leaders import LiteralPairs, as_lexset
from symreduce.models import CpSatEditor, Exclusions, each_solution, without_objective
from symreduce.symmetry import Factor, Signed, Symmetry, Variables, group_of, stabiliser_chain

_FIRST_QUOTA = 64
# After this many solutions that are no new leaders, it pays to start again with what they have taught.
_LEAST_WASTE = 30
_EFFORT = 20_000


class ModelLeaderTest:
    """Finds an element that lowers an assignment. Each independent factor is searched alone."""

    def __init__(self, plan: ModelPlan, deadline: Deadline) -> None:
        self._literals, self._deadline = plan.literals, deadline
        is_boolean = {factor: all(map(plan.literals.is_boolean, factor.variables)) for factor in plan.factors}
        self._trees = [self._tree(factor, plan) for factor in deadline.checking(plan.factors) if not is_boolean[factor]]
        booleans = [factor for factor in plan.factors if is_boolean[factor]]
        variables = {variable for factor in booleans for variable in factor.variables}
        order = [literal for literal in plan.ranking.literals if abs(literal) in variables]
        self._booleans = LeaderTest(order, [factor.generators for factor in booleans], deadline)

    def smaller(self, state: State) -> Signed | None:
        true = {literal for literal in self._booleans.literals if state[literal] > state[-literal]}
        if (found := self._booleans.smaller(true, self._deadline.report)) is not None:
            return found
        for points, tree in self._trees:
            # Only the order of the numbers matters.
            ranks = {number: rank for rank, number in enumerate(sorted({state[point] for point in points}))}
            row = [ranks[state[point]] for point in points]
            if (elements := tree.improving(row, 1, _EFFORT)) is None:
                least, element = tree.least(row, self._deadline.report)
                elements = [element] * (least != row)
            for images in elements:
                moves = [
                    (own, points[image]) for own, image in zip(points, images, strict=True) if own != points[image]
                ]
                return {sign * own: sign * image for own, image in moves for sign in (1, -1)}
        return None

    def _tree(self, factor: Factor, plan: ModelPlan) -> tuple[list[int], CosetTree]:
        """The points are the factor's literals in order, and then any of their negatives that it reaches."""
        points = [x if x in plan.ranking.rank else -x for x in sorted(factor.variables, key=plan.ranking.position)]
        places = {literal: place for place, literal in enumerate(points)}
        for literal in points:
            for image in (each.get(literal, literal) for each in factor.generators):
                if places.setdefault(image, len(points)) == len(points):
                    points.append(image)
        if len(points) > MAX_DEGREE:
            raise LimitError(
                f"one independent part of the group moves {len(points):,} variables and values, "
                f"past the limit of {MAX_DEGREE:,}"
            )
        moves = ({places[x]: places[image] for x, image in each.items() if x in places} for each in factor.generators)
        return points, CosetTree(stabiliser_chain(group_of(Variables(len(points)), map(Symmetry, moves))))


class LeaderSieve:
    """Tells leaders from other solutions, and keeps an element against each of those that no earlier one excludes."""

    def __init__(self, plan: ModelPlan, deadline: Deadline) -> None:
        self.learned: list[Signed] = []
        self._plan, self._test = plan, ModelLeaderTest(plan, deadline)
        self._unposted: list[list[tuple[int, int]]] = []

    def is_leader(self, values: Mapping[int, int]) -> bool:
        state, rank = self._plan.literals.state(values), self._plan.ranking.rank
        for pairs in self._unposted:
            if next((state[left] > state[right] for left, right in pairs if state[left] != state[right]), False):
                return False
        if (element := self._test.smaller(state)) is not None:
            self.learned.append(element)
            self._unposted.append(sorted(((x, y) for x, y in element.items() if x in rank), key=lambda x: rank[x[0]]))
        return element is None

    def forget(self) -> None:
        """Stop trying the learned elements first, as their constraints have been posted."""
        self._unposted.clear()


class LeaderSearch:
    """Lists solutions in rounds. Each one that is not the least of its class gives a constraint for the next round.

    `model` is a private CP-SAT model, and `variables` its variable for each one that tells solutions apart. They
    include all that the plan moves.
    """

    def __init__(self, model: Any, variables: Mapping[int, Any], plan: ModelPlan, deadline: Deadline) -> None:
        self._sieve = LeaderSieve(plan, deadline)
        self.learned = self._sieve.learned
        self._model, self._variables = without_objective(model), variables
        self._plan, self._deadline = plan, deadline
        self._editor = CpSatEditor(self._model, variables.__getitem__)
        self._post(plan.constraints)

    def leaders(self) -> Iterator[dict[int, int]]:
        """The values of the variables in one solution of each class. At the deadline it raises `OutOfTime`."""
        terms = list(self._variables.values())
        exclusions, quota, count = Exclusions(self._model, terms), _FIRST_QUOTA, 0
        while True:
            known = len(self.learned)
            found, is_over = self._round(terms, quota)
            yield from (dict(zip(self._variables, values, strict=True)) for values in found)
            if is_over:
                return
            self._deadline.report("listing classes", count := count + len(found))
            for values in self._deadline.checking(found):
                exclusions.add(values)
            self._post([self._plan.constraint_of(element) for element in self.learned[known:]])
            quota *= 8 if len(found) >= quota else 1

    def _round(self, terms: Sequence[Any], quota: int) -> tuple[list[tuple[int, ...]], bool]:
        """New leaders, and whether there are no others."""
        found, waste = dict[tuple[int, ...], None](), 0
        self._sieve.forget()

        def take(values: tuple[int, ...]) -> bool:
            nonlocal waste
            if values not in found and self._sieve.is_leader(dict(zip(self._variables, values, strict=True))):
                found[values] = None
            else:
                waste += 1
            return len(found) < quota and waste < _LEAST_WASTE + len(found) + len(self.learned) + quota // 8

        try:
            is_over = each_solution(self._model, terms, take, self._deadline)
        except OutOfTime:
            is_over = False
        return list(found), is_over

    def _post(self, constraints: Sequence[LiteralPairs]) -> None:
        lexset, literals = as_lexset(constraints)
        self._editor.add(lexset, list(map(self._plan.literals.column, literals)))
