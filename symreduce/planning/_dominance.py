"""A break that keeps only the optimum, from symmetries of the constraints. docs/theory/breaking.md shows it sound."""

import math
from collections import Counter, defaultdict
from collections.abc import Mapping
from dataclasses import replace
from itertools import takewhile

from symreduce._core import Deadline
from symreduce.encoding import LiteralPairs
from symreduce.model import Cost, Generators, Highest, NeutralModel, Point
from symreduce.planning._literals import Column, Literals
from symreduce.planning._plan import Cut, Derivation, Plan
from symreduce.planning._planner import plan_break
from symreduce.planning._tuning import MOST_DOMINANCE_MOVES, MOST_PRICE_STEPS
from symreduce.symmetry import Signed

# A maximum, with one of its points and that point's price.
Priced = tuple[Highest, Point, int]


def plan_dominance(
    model: NeutralModel, generators: Generators, cost: Cost, budget: int | None, deadline: Deadline
) -> Plan | None:
    """Plan a break for a group that may change the cost, or return None where that does not look promising.

    A lex constraint stays if its element takes whatever violates it to an assignment that costs no more. Else the
    element may give a cut, which only says that the image of the assignment is no cheaper.
    """
    if generators.exchanges or not model.auxiliary.isdisjoint(cost.variables):
        return None
    literals = Literals(generators)
    change, maps = _CostChange(cost, literals), literals.maps(generators)
    if len(maps.variables) > MOST_DOMINANCE_MOVES or 2 * sum(map(change.is_regular, maps)) < len(maps):
        return None
    # A few priced variables, such as "this bin is used", must decide each comparison before the others do.
    priced = generators.whole_orbits(x for x, _ in cost.linear).intersection(generators.moved.tolist())
    leading = frozenset(priced if 2 * len(priced) <= len(generators.moved) else ())
    plan = plan_break(model, generators, deadline, budget=budget, hinted=leading, prices=change.prices())
    assert not len(plan.bulk.chains) and plan.literals.spelled_out == literals.spelled_out
    parts, cuts = [], list[Cut]()
    for part in plan.parts:
        kept = []
        for constraint in deadline.checking(part.constraints):
            if isinstance(element := constraint.reason, Derivation):
                continue
            if length := change.free_length(constraint.pairs, element):
                kept.append(constraint.cut(length))
            elif (cut := change.cut(element)) is not None:
                cuts.append(cut)
        parts.append(replace(part, constraints=tuple(kept), complete=False))
    return replace(plan, parts=tuple(parts), cuts=tuple(_sorting(cuts)))


def _sorting(cuts: list[Cut]) -> list[Cut]:
    """Keep the cuts that sort like sums, each of which shares a side with the next. The others hardly prune."""

    def sides(cut: Cut) -> list[frozenset[tuple[Column, int]]]:
        return [frozenset((x, sign * w) for x, w in cut.weights.items() if sign * w > 0) for sign in (1, -1)]

    counts = Counter(side for cut in cuts for side in sides(cut))
    return [cut for cut in cuts if len(cuts) == 1 or any(counts[side] > 1 for side in sides(cut))]


class _CostChange:
    """Works out by how much the image of an assignment under an element costs more than the assignment."""

    def __init__(self, cost: Cost, literals: Literals) -> None:
        self._maxima, self._literals, self._linear = cost.maxima, literals, Counter[Point]()
        for (variable, value), weight in cost.linear.items():
            if value is None and variable in literals.spelled_out:
                self._linear.update({(variable, x): weight * x for x in literals.domains[variable]})
            else:
                self._linear[variable, value] += weight
        # For each positive literal, what it carries with it when it moves.
        self._weights, self._prices = (
            defaultdict[int, list[tuple[Point, int]]](list),
            defaultdict[int, list[Priced]](list),
        )
        for point, weight in self._linear.items():
            self._weights[self._carrier(point)].append((point, weight))
        for each in cost.maxima:
            for point, price in each.prices:
                self._prices[self._carrier(point)].append((each, point, price))

    def prices(self) -> dict[int, tuple[bool, int]]:
        """Return the literals that raise the cost, each with whether it is in the linear part, and by how much."""
        prices: dict[int, tuple[bool, int]] = {}
        for each, weight in self._maxima.items():
            prices |= {self._literal(point): (False, weight * price) for point, price in each.prices}
        for point, weight in self._linear.items():
            prices[self._literal(point) * (1 if weight > 0 else -1)] = (True, abs(weight))
        return {literal: price for literal, price in prices.items() if literal}

    def is_regular(self, element: Signed) -> bool:
        """Say whether an element changes weights by few ratios or by few steps, as it does between graded things."""
        pairs = [(self._linear[self._image(x, element)[0]], weight) for x, weight in self._moved(element) if weight]
        ratios, steps = {one / other for one, other in pairs}, {one - other for one, other in pairs}
        return min(len(ratios), len(steps)) <= MOST_PRICE_STEPS

    def free_length(self, pairs: LiteralPairs, element: Signed) -> int:
        """Return for how many pairs it is proved that whatever violates them is no cheaper than its image."""
        weights, offset = self._linear_change(element)
        if weights or offset:
            # Whatever violates a lex constraint has the left side of its first pair at least as high as the right.
            gap, shift = Counter[Point](), 0
            for literal, sign in zip(pairs[0], (-1, 1), strict=True):
                variable, value, is_reflected = self._literals.column(literal)
                domain = self._literals.domains[variable]
                gap[variable, value] += -sign if is_reflected else sign
                shift += sign * is_reflected * (domain.lowest + domain.highest if value is None else 1)
            point = next(iter(gap))
            scale = weights.get(point, 0) // gap[point] if gap[point] else 0
            if scale <= 0 or offset > scale * shift or weights != {x: scale * weight for x, weight in gap.items()}:
                return 0
        (rises, falls), length = self._maxima_change(element), len(pairs)
        for new, wanted in rises.items():
            lengths = {old: self._length_below(new, old, pairs) for old in falls if falls[old] >= wanted}
            if not lengths:
                return 0
            falls[old := max(lengths, key=lengths.__getitem__)] -= wanted
            length = min(length, lengths[old])
        return length

    def cut(self, element: Signed) -> Cut | None:
        """Return the row which says that the image is no cheaper, unless the change is not linear."""
        weights, offset = self._linear_change(element)
        if not weights or any(self._maxima_change(element)):
            return None
        unit = math.gcd(*weights.values())
        row = {Column(*point): -weight // unit for point, weight in weights.items()}
        # A solver's integers must hold the row.
        domains = self._literals.domains
        reach = sum(abs(w) * max(-domains[x.variable].lowest, domains[x.variable].highest, 1) for x, w in row.items())
        return Cut(row, offset // unit, element) if reach + abs(offset // unit) < 2**30 else None

    def _moved(self, element: Signed) -> list[tuple[Point, int]]:
        return [each for literal in element.keys() & self._weights.keys() for each in self._weights[literal]]

    def _linear_change(self, element: Signed) -> tuple[dict[Point, int], int]:
        weights, offset = Counter[Point](), 0
        for point, weight in self._moved(element):
            image, is_reflected = self._image(point, element)
            weights[point] -= weight
            weights[image] += -weight if is_reflected else weight
            domain = self._literals.domains[image[0]]
            offset += weight * is_reflected * (domain.lowest + domain.highest)
        return {point: weight for point, weight in weights.items() if weight}, offset

    def _maxima_change(self, element: Signed) -> tuple[Counter[Highest], Counter[Highest]]:
        """Return the maxima that the image has more of, and those that it has less of."""
        moves, olds, news = defaultdict[Highest, list[tuple[Point, int]]](list), Counter[Highest](), Counter[Highest]()
        for literal in element.keys() & self._prices.keys():
            for each, point, price in self._prices[literal]:
                moves[each].append((point, price))
        for each, own in moves.items():
            images = [(self._image(point, element)[0], price) for point, price in own]
            olds[each] += self._maxima[each]
            news[Highest(each.floor, each.prices.difference(own).union(images))] += self._maxima[each]
        return news - olds, olds - news

    def _length_below(self, new: Highest, old: Highest, pairs: LiteralPairs) -> int:
        """Return how many of the first pairs, if violated, each keep one maximum at or below another."""
        prices: Mapping[Point, int] = dict(old.prices)
        needed = max([new.floor, *(price for x, price in new.prices - old.prices if price > prices.get(x, old.floor))])

        def reached(literal: int) -> int:
            variable, value, is_reflected = self._literals.column(literal)
            if value is None:
                return prices.get((variable, 1 - is_reflected), old.floor)
            return old.floor if is_reflected else prices.get((variable, value), old.floor)

        floors = (max(reached(x), reached(-y)) if self._literals.is_boolean(x) else old.floor for x, y in pairs)
        return len(list(takewhile(needed.__le__, floors)))

    def _literal(self, point: Point) -> int:
        """Return the literal that stands for a point, or 0 if none does."""
        (variable, value), literals = point, self._literals
        if value is None:
            return variable + 1
        if variable in literals.spelled_out:
            return literals.of_value(variable, value)
        return (variable + 1) * (2 * value - 1) if literals.is_boolean(variable + 1) else 0

    def _carrier(self, point: Point) -> int:
        return self._literal(point) if point[0] in self._literals.spelled_out else point[0] + 1

    def _image(self, point: Point, element: Signed) -> tuple[Point, bool]:
        """Return the point whose value the image has at this one, and whether that is a number's reflection."""
        value, literals, own = point[1], self._literals, self._carrier(point)
        target, image, is_reflected = literals.column(element.get(own, own))
        if value is None or image is not None:
            return (target, image), is_reflected
        domain = literals.domains[target]
        return (target, domain.lowest + domain.highest - value if is_reflected else value), False
