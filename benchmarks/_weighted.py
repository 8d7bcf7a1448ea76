"""Symmetric problems with bounds on weighted sums, which PySAT spells once its extra "pb" is installed."""

import random
from collections import Counter
from collections.abc import Callable, Iterable
from itertools import combinations, product
from math import factorial, prod

from _counted import Counted
from _formulas import Problem

WEIGHTED_ENCODINGS = ("bdd", "seqcounter", "sortnetwrk", "adder", "binmerge", "watchdog", "totalizer", "mixedradix")


class Summed(Counted):
    """Each sum is encoded with its terms in another order, so that no two copies of an encoding need be alike."""

    def __init__(self, name: str, order: int) -> None:
        super().__init__(name, order)
        self.sums: list[tuple[list[tuple[int, int]], int]] = []

    @classmethod
    def of(cls, counted: Counted) -> "Summed":
        """Return a problem whose counts are sums with all weights 1."""
        x = cls(counted.name, counted.order)
        x.numbers, x.clauses = counted.numbers, counted.clauses
        x.sums = [([(1, literal) for literal in literals], most) for literals, most in counted.bounds]
        return x

    def weighs_at_most(self, terms: Iterable[tuple[int, int]], most: int) -> None:
        self.sums.append((list(terms), most))

    def weighs_at_least(self, terms: Iterable[tuple[int, int]], least: int) -> None:
        negated = [(weight, -literal) for weight, literal in terms]
        self.weighs_at_most(negated, sum(weight for weight, _ in negated) - least)

    def one_of(self, literals: Iterable[int]) -> None:
        self.clauses += [listed := list(literals), *([-a, -b] for a, b in combinations(listed, 2))]

    def encoded(self, encoding: str) -> Problem:
        from pysat.pb import EncType, PBEnc

        clauses, top, rng = list(self.clauses), len(self.numbers), random.Random(0)
        for terms, most in self.sums:
            weights, literals = map(list, zip(*rng.sample(terms, len(terms)), strict=True))
            own = PBEnc.atmost(literals, weights, most, top, encoding=getattr(EncType, encoding))
            top = max(top, own.nv)
            clauses += own.clauses
        return Problem(self.name, top, clauses)


def _sizes(count: int, low: int, high: int) -> list[int]:
    rng = random.Random(count * high)
    return [rng.randint(low, high) for _ in range(count)]


def _alike(things: Iterable[object]) -> int:
    return prod(map(factorial, Counter(things).values()))


def bin_packing(items: int, bins: int, largest: int, is_exact: bool = True) -> Summed:
    sizes = _sizes(items, 2, largest)
    x = Summed(f"packing {items} sizes to {largest} in {bins}", factorial(bins) * _alike(sizes))
    for i in range(items):
        row = [x(i, b) for b in range(bins)]
        x.one_of(row) if is_exact else x.clauses.append(row)
    for b in range(bins):
        x.weighs_at_most(((size, x(i, b)) for i, size in enumerate(sizes)), sum(sizes) // bins + 1)
    return x


def knapsacks(items: int, sacks: int) -> Summed:
    sizes, values = _sizes(items, 3, 6), _sizes(items, 1, 2)
    x = Summed(f"{sacks} knapsacks for {items}", factorial(sacks) * _alike(zip(sizes, values, strict=True)))
    for i, k in product(range(items), range(sacks)):
        x.clauses += [[-x(i, k), -x(i, other)] for other in range(k)]
    for k in range(sacks):
        x.weighs_at_most(((size, x(i, k)) for i, size in enumerate(sizes)), 17)
    x.weighs_at_least(((value, x(i, k)) for i, value in enumerate(values) for k in range(sacks)), items)
    return x


def hours(nurses: int, days: int) -> Summed:
    x, lengths = Summed(f"hours of {nurses} in {days} days", factorial(nurses) * factorial(days)), (6, 8, 11)
    for d, s in product(range(days), range(3)):
        x.weighs_at_least(((1, x(n, d, s)) for n in range(nurses)), 2)
    for n in range(nurses):
        x.clauses += [[-x(n, d, s), -x(n, d, t)] for d in range(days) for s, t in combinations(range(3), 2)]
        x.weighs_at_most(((length, x(n, d, s)) for d in range(days) for s, length in enumerate(lengths)), 30)
    return x


def fair_teams(players: int, teams: int) -> Summed:
    skills = _sizes(players, 1, 7)
    x = Summed(f"{teams} fair teams of {players}", factorial(teams) * _alike(skills))
    for p in range(players):
        x.one_of(x(p, t) for t in range(teams))
    for t in range(teams):
        terms = [(skill, x(p, t)) for p, skill in enumerate(skills)]
        x.weighs_at_most(terms, sum(skills) // teams + 2)
        x.weighs_at_least(terms, sum(skills) // teams - 2)
    return x


def vector_packing(items: int, bins: int) -> Summed:
    axes = _sizes(items, 2, 4), _sizes(items, 5, 7)
    x = Summed(f"vector packing {items} in {bins}", factorial(bins) * _alike(zip(*axes, strict=True)))
    x.clauses += [[x(i, b) for b in range(bins)] for i in range(items)]
    for b, sizes in product(range(bins), axes):
        x.weighs_at_most(((size, x(i, b)) for i, size in enumerate(sizes)), sum(sizes) // bins + 2)
    return x


def weighted_degrees(vertices: int) -> Summed:
    weights = [1 + v % 3 for v in range(vertices)]
    x = Summed(f"weighted degrees on {vertices}", _alike(weights))
    x.clauses += [[x(*edge) for edge in combinations(four, 2)] for four in combinations(range(vertices), 4)]
    for v in range(vertices):
        x.weighs_at_most(((weights[w], x(min(v, w), max(v, w))) for w in range(vertices) if w != v), 7)
    return x


def servers(jobs: int, machines: int) -> Summed:
    """Half of the machines are larger, and some jobs must be apart."""
    loads, half = _sizes(jobs, 3, 25), machines // 2
    x = Summed(f"{jobs} jobs on {machines} servers", factorial(half) * factorial(machines - half))
    for j in range(jobs):
        x.one_of(x(j, m) for m in range(machines))
    for m in range(machines):
        x.clauses += [[-x(j, m), -x(j + 1, m)] for j in range(0, jobs - 1, 3)]
        x.weighs_at_most(((load, x(j, m)) for j, load in enumerate(loads)), sum(loads) // machines + 9 * (m < half))
    return x


def credits(courses: int, terms: int) -> Summed:
    points = _sizes(courses, 2, 5)
    x = Summed(f"{courses} courses in {terms} terms", factorial(terms) * _alike(points))
    for c in range(courses):
        x.weighs_at_most(((1, x(c, t)) for t in range(terms)), 2)
    for t in range(terms):
        x.weighs_at_least(((point, x(c, t)) for c, point in enumerate(points)), 14)
    return x


def weighted_cover(side: int) -> Summed:
    x, cells = Summed(f"cheap cover of {side}x{side}", 8), list(product(range(side), repeat=2))
    x.clauses += [[x(a, b) for a, b in cells if abs(a - r) + abs(b - c) <= 1] for r, c in cells]
    x.weighs_at_most(((1 + min(r, c, side - 1 - r, side - 1 - c), x(r, c)) for r, c in cells), 3 * side)
    return x


def opened_bins(items: int, bins: int) -> Summed:
    sizes = _sizes(items, 4, 9)
    x = Summed(f"opening {bins} bins for {items}", factorial(bins) * _alike(sizes))
    for i in range(items):
        x.one_of(x(i, b) for b in range(bins))
    for b in range(bins):
        x.weighs_at_most([*((size, x(i, b)) for i, size in enumerate(sizes)), (24, -x("open", b))], 24)
    x.weighs_at_most(((1, x("open", b)) for b in range(bins)), bins - 2)
    return x


# The passes were worked out on these.
TUNED_SUMS: list[Callable[[], Summed]] = [
    lambda: bin_packing(14, 4, 9),
    lambda: bin_packing(12, 3, 6, is_exact=False),
    lambda: bin_packing(24, 6, 40),
    lambda: knapsacks(10, 3),
    lambda: hours(7, 5),
    lambda: fair_teams(15, 3),
]
# These were first tried when the passes were nearly finished. The last two then led to changes.
HELD_OUT_SUMS: list[Callable[[], Summed]] = [
    lambda: vector_packing(13, 4),
    lambda: weighted_degrees(10),
    lambda: servers(18, 6),
    lambda: credits(12, 6),
    lambda: weighted_cover(6),
    lambda: opened_bins(13, 6),
]
