"""The test of whether an assignment of any variables is the least of its class."""

from collections.abc import Callable, Sequence, Set

from symreduce._core import MAX_DEGREE, Deadline, LimitError
from symreduce.planning._leaders import Ranking, leader_on_numbers
from symreduce.planning._literals import Literals, State
from symreduce.planning._plan import Constraint, FactorPlan
from symreduce.planning.completion._leader_test import LeaderTest
from symreduce.symmetry import Signed, Symmetry, Variables, group_of, mirrored, stabiliser_chain

_EFFORT = 20_000


class PlanTest:
    """Finds an element that lowers an assignment of the `shown` variables. Each part is searched alone."""

    def __init__(self, parts: Sequence[FactorPlan], shown: Set[int], literals: Literals, deadline: Deadline) -> None:
        self._literals, self._deadline = literals, deadline
        self._searches: list[tuple[int, Ranking, Callable[[State], Signed | None]]] = []
        self.variables = set[int]()
        for number, part in enumerate(deadline.checking(parts)):
            order = [x for x in part.ranking.literals if literals.variable(x) in shown]
            own = {*order, *(-x for x in order)}
            if any(generators := [{x: y for x, y in each.items() if x in own} for each in part.factor.generators]):
                search = self._on_booleans if all(map(literals.is_boolean, order)) else self._on_numbers
                self._searches.append((number, Ranking(order), search(order, generators)))
                self.variables.update(map(literals.variable, order))

    def lowering(self, state: State) -> tuple[int, Constraint] | None:
        """Return a part's number and a constraint of one of its elements that the state violates, or None."""
        for number, ranking, search in self._searches:
            if (element := search(state)) is not None:
                return number, Constraint(leader_on_numbers(element, ranking, self._literals).pairs, element)
        return None

    def _on_booleans(self, order: list[int], generators: list[Signed]) -> Callable[[State], Signed | None]:
        test = LeaderTest(order, [generators], self._deadline)
        return lambda state: test.smaller({x for x in order if state[x] > 0}, self._deadline.report)

    def _on_numbers(self, order: list[int], generators: list[Signed]) -> Callable[[State], Signed | None]:
        """Search on points that are the literals in order, and then any of their negatives that the group reaches."""
        from symreduce._native._images import CosetTree

        points = order.copy()
        places = {literal: place for place, literal in enumerate(points)}
        for literal in points:
            for image in (each.get(literal, literal) for each in generators):
                if places.setdefault(image, len(points)) == len(points):
                    points.append(image)
        if len(points) > MAX_DEGREE:
            raise LimitError(
                f"one independent part of the group moves {len(points):,} variables and values, "
                f"past the limit of {MAX_DEGREE:,}"
            )
        moves = ({places[x]: places[image] for x, image in each.items() if x in places} for each in generators)
        tree = CosetTree(stabiliser_chain(group_of(Variables(len(points)), map(Symmetry, moves))))

        def search(state: State) -> Signed | None:
            # Only the order of the numbers matters.
            ranks = {number: rank for rank, number in enumerate(sorted({state[point] for point in points}))}
            row = [ranks[state[point]] for point in points]
            if (elements := tree.improving(row, 1, _EFFORT)) is None:
                least, element = tree.least(row, self._deadline.report)
                elements = [element] * (least != row)
            return (
                mirrored({x: points[image] for x, image in zip(points, elements[0], strict=True)}) if elements else None
            )

        return search
