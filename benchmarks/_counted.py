"""Symmetric problems with bounds on counts, which can be spelled in any of PySAT's encodings."""

import random
from collections.abc import Callable, Hashable, Iterable
from itertools import combinations, product
from math import factorial

from _formulas import Clauses, Problem
from pysat.card import CardEnc, EncType

ENCODINGS = ("seqcounter", "sortnetwrk", "cardnetwrk", "totalizer", "mtotalizer", "kmtotalizer", "bitwise", "ladder")


class Counted:
    """Clauses and bounds on named variables. `order` divides the order of the group, by the problem's own argument."""

    def __init__(self, name: str, order: int) -> None:
        self.name, self.order = name, order
        self.numbers: dict[Hashable, int] = {}
        self.clauses: Clauses = []
        self.bounds: list[tuple[list[int], int]] = []

    def __call__(self, *key: Hashable) -> int:
        return self.numbers.setdefault(key, len(self.numbers) + 1)

    def at_most(self, literals: Iterable[int], most: int) -> None:
        self.bounds.append((list(literals), most))

    def at_least(self, literals: Iterable[int], least: int) -> None:
        negated = [-literal for literal in literals]
        self.at_most(negated, len(negated) - least)

    def exactly(self, literals: Iterable[int], count: int) -> None:
        self.at_most(listed := list(literals), count)
        self.at_least(listed, count)

    def both(self, one: int, other: int) -> int:
        gate = self("and", one, other)
        self.clauses += [[-gate, one], [-gate, other], [gate, -one, -other]]
        return gate

    def encoded(self, encoding: str) -> Problem | None:
        """Return None if the encoding is only for "at most one" and the problem has another bound."""
        clauses, top = list(self.clauses), len(self.numbers)
        for literals, most in self.bounds:
            if encoding in ("bitwise", "ladder") and 1 < most < len(literals) - 1:
                return None
            counter = CardEnc.atmost(literals, most, top, encoding=getattr(EncType, encoding))
            top = max(top, counter.nv)
            clauses += counter.clauses
        return Problem(self.name, top, clauses)

    def direct(self) -> Problem:
        """Forbid each set of one literal too many, which takes no further variable."""
        sets = (chosen for literals, most in self.bounds for chosen in combinations(literals, most + 1))
        return Problem(self.name, len(self.numbers), self.clauses + [[-x for x in chosen] for chosen in sets])


def _random_edges(vertices: int, count: int) -> list[tuple[int, int]]:
    return random.Random(vertices).sample(list(combinations(range(vertices), 2)), count)


def pigeons(holes: int, room: int = 1) -> Counted:
    count = holes * room + 1
    x = Counted(f"pigeons {count} in {holes}x{room}", factorial(holes) * factorial(count))
    x.clauses += [[x(p, h) for h in range(holes)] for p in range(count)]
    for h in range(holes):
        x.at_most((x(p, h) for p in range(count)), room)
    return x


def regular_graphs(vertices: int, degree: int) -> Counted:
    x = Counted(f"{degree}-regular graphs on {vertices}", factorial(vertices))
    for v in range(vertices):
        x.exactly((x(min(v, w), max(v, w)) for w in range(vertices) if w != v), degree)
    return x


def colouring(vertices: int, edges: int, colours: int) -> Counted:
    x = Counted(f"colouring {vertices} in {colours}", factorial(colours))
    for v in range(vertices):
        x.exactly((x(v, c) for c in range(colours)), 1)
    x.clauses += [[-x(v, c), -x(w, c)] for v, w in _random_edges(vertices, edges) for c in range(colours)]
    return x


def block_design(points: int, blocks: int, per_point: int, per_block: int, per_pair: int) -> Counted:
    x = Counted(f"block design {points},{per_block},{per_pair}", factorial(points) * factorial(blocks))
    for p in range(points):
        x.exactly((x(p, b) for b in range(blocks)), per_point)
    for b in range(blocks):
        x.exactly((x(p, b) for p in range(points)), per_block)
    for p, q in combinations(range(points), 2):
        x.exactly((x.both(x(p, b), x(q, b)) for b in range(blocks)), per_pair)
    return x


def golfers(groups: int, size: int, weeks: int) -> Counted:
    players = range(groups * size)
    order = factorial(len(players)) * factorial(weeks) * factorial(groups) ** weeks
    x = Counted(f"golfers {groups}-{size}-{weeks}", order)
    for w in range(weeks):
        for p in players:
            x.exactly((x(p, g, w) for g in range(groups)), 1)
        for g in range(groups):
            x.exactly((x(p, g, w) for p in players), size)
    for p, q in combinations(players, 2):
        x.clauses += [[-x(p, g, w), -x(q, g, w), x("meet", p, q, w)] for g in range(groups) for w in range(weeks)]
        x.at_most((x("meet", p, q, w) for w in range(weeks)), 1)
    return x


def latin_square(order: int) -> Counted:
    x = Counted(f"Latin square {order}", 6 * factorial(order) ** 3)
    for axis, rest in product(range(3), product(range(order), repeat=2)):
        x.exactly((x(*rest[:axis], k, *rest[axis:]) for k in range(order)), 1)
    return x


def turan(vertices: int) -> Counted:
    x = Counted(f"triangle-free on {vertices}", factorial(vertices))
    x.clauses += [[-x(*edge) for edge in combinations(three, 2)] for three in combinations(range(vertices), 3)]
    x.at_least((x(*edge) for edge in combinations(range(vertices), 2)), vertices**2 // 4 + 1)
    return x


def margins(rows: int, columns: int, per_row: int, per_column: int) -> Counted:
    x = Counted(f"margins {rows}x{columns}", factorial(rows) * factorial(columns))
    for r in range(rows):
        x.at_least((x(r, c) for c in range(columns)), per_row)
    for c in range(columns):
        x.at_most((x(r, c) for r in range(rows)), per_column)
    return x


def queens(size: int) -> Counted:
    x, cells = Counted(f"queens {size}", 8), list(product(range(size), repeat=2))
    for axis, line in product(range(2), range(size)):
        x.exactly((x(*cell) for cell in cells if cell[axis] == line), 1)
    for sign, line in product((1, -1), range(-size, 2 * size)):
        if len(diagonal := [x(r, c) for r, c in cells if r + sign * c == line]) > 1:
            x.at_most(diagonal, 1)
    return x


def sudoku(side: int) -> Counted:
    x = Counted(f"sudoku {side**2}", factorial(side**2) * 2 * factorial(side) ** (2 * side + 2))
    cells = list(product(range(side), repeat=4))
    for cell in cells:
        x.exactly((x(*cell, v) for v in range(side**2)), 1)
    for (i, j), own, v in product([(0, 1), (2, 3), (0, 2)], product(range(side), repeat=2), range(side**2)):
        x.exactly((x(*cell, v) for cell in cells if (cell[i], cell[j]) == own), 1)
    return x


def clique(vertices: int, edges: int, size: int) -> Counted:
    x, present = Counted(f"clique {size} in {vertices}", factorial(size)), set(_random_edges(vertices, edges))
    for i in range(size):
        x.exactly((x(i, v) for v in range(vertices)), 1)
    for v in range(vertices):
        x.at_most((x(i, v) for i in range(size)), 1)
    apart = [pair for pair in combinations(range(vertices), 2) if pair not in present]
    x.clauses += [[-x(i, v), -x(j, w)] for v, w in apart for i, j in product(range(size), repeat=2) if i != j]
    return x


def triples(points: int) -> Counted:
    x = Counted(f"Steiner triples on {points}", factorial(points))
    for pair in combinations(range(points), 2):
        x.exactly((x(*sorted((*pair, p))) for p in range(points) if p not in pair), 1)
    return x


def edge_colouring(vertices: int) -> Counted:
    x = Counted(f"edge colouring {vertices}", factorial(vertices) * factorial(vertices - 1))
    edges = list(combinations(range(vertices), 2))
    x.clauses += [[x(edge, c) for c in range(vertices - 1)] for edge in edges]
    for v, c in product(range(vertices), range(vertices - 1)):
        x.at_most((x(edge, c) for edge in edges if v in edge), 1)
    return x


def rooks_with_holes(size: int) -> Counted:
    x = Counted(f"derangements {size}", 2 * factorial(size))
    for i in range(size):
        x.exactly((x(i, j) for j in range(size) if j != i), 1)
        x.exactly((x(j, i) for j in range(size) if j != i), 1)
    return x


def dominated_cube(dimensions: int, most: int) -> Counted:
    x = Counted(f"dominating the {dimensions}-cube", 2**dimensions * factorial(dimensions))
    x.clauses += [[x(v), *(x(v ^ 1 << d) for d in range(dimensions))] for v in range(2**dimensions)]
    x.at_most(map(x, range(2**dimensions)), most)
    return x


def roster(nurses: int, days: int) -> Counted:
    x, shifts = Counted(f"roster {nurses}x{days}", factorial(nurses)), range(3)
    for n, d in product(range(nurses), range(days)):
        x.at_most((x(n, d, s) for s in shifts), 1)
        x.clauses += [[-x(n, d, 2), -x(n, d + 1, 0)]] if d + 1 < days else []
    for d, s in product(range(days), shifts):
        x.at_least((x(n, d, s) for n in range(nurses)), 2 + (s == 0))
    for n in range(nurses):
        x.at_most((x(n, d, s) for d in range(days) for s in shifts), days - 2)
    return x


def code(words: int, length: int, distance: int) -> Counted:
    x = Counted(f"code {words},{length},{distance}", factorial(words) * factorial(length) * 2**length)
    for v, w in combinations(range(words), 2):
        for i in range(length):
            a, b, differ = x(v, i), x(w, i), x(v, w, i)
            x.clauses += [[-differ, a, b], [-differ, -a, -b], [differ, -a, b], [differ, a, -b]]
        x.at_least((x(v, w, i) for i in range(length)), distance)
    return x


def sparse_ramsey(vertices: int, degree: int) -> Counted:
    x = Counted(f"Ramsey with degree {degree} on {vertices}", factorial(vertices))
    for size, sign in ((3, -1), (4, 1)):
        x.clauses += [[sign * x(*e) for e in combinations(each, 2)] for each in combinations(range(vertices), size)]
    for v in range(vertices):
        x.at_most((x(min(v, w), max(v, w)) for w in range(vertices) if w != v), degree)
    return x


def tournament(players: int) -> Counted:
    x = Counted(f"regular tournament {players}", 2 * factorial(players))
    for v in range(players):
        x.exactly((x(v, w) if v < w else -x(w, v) for w in range(players) if w != v), players // 2)
    return x


def conflict_packing(items: int, bins: int, room: int) -> Counted:
    x = Counted(f"packing {items} in {bins}x{room}", factorial(bins))
    for i in range(items):
        x.exactly((x(i, b) for b in range(bins)), 1)
    for b in range(bins):
        x.at_most((x(i, b) for i in range(items)), room)
        x.clauses += [[-x(i, b), -x(j, b)] for i, j in _random_edges(items, 2 * items)]
    return x


def mutilated_board(size: int) -> Counted:
    x = Counted(f"mutilated board {size}", 4)
    cells = set(product(range(size), repeat=2)) - {(0, 0), (size - 1, size - 1)}
    for r, c in sorted(cells):
        beside = sorted(cells & {(r - 1, c), (r + 1, c), (r, c - 1), (r, c + 1)})
        x.exactly((x(*sorted([(r, c), other])) for other in beside), 1)
    return x


def choices(items: int) -> Counted:
    """Each item takes 4 of 12 colours, and shares none with some others."""
    x, rng = Counted(f"4 of 12 colours for {items}", factorial(12)), random.Random(items)
    for i in range(items):
        x.exactly((x(i, c) for c in range(12)), 4)
        for j in rng.sample(range(i), min(i, 3)):
            x.clauses += [[-x(i, c), -x(j, c)] for c in range(12)]
    return x


def hamilton(vertices: int, edges: int) -> Counted:
    x, present = Counted(f"Hamilton cycle on {vertices}", 2 * vertices), set(_random_edges(vertices, edges))
    for i in range(vertices):
        x.exactly((x(i, v) for v in range(vertices)), 1)
        x.exactly((x(place, i) for place in range(vertices)), 1)
    for (v, w), i, step in product(set(combinations(range(vertices), 2)) - present, range(vertices), (1, -1)):
        x.clauses.append([-x(i, v), -x((i + step) % vertices, w)])
    return x


def schur(numbers: int, colours: int) -> Counted:
    x = Counted(f"Schur {numbers} in {colours}", factorial(colours))
    for n in range(1, numbers + 1):
        x.exactly((x(n, c) for c in range(colours)), 1)
        x.clauses += [sorted({-x(a, c), -x(n - a, c), -x(n, c)}) for a in range(1, n // 2 + 1) for c in range(colours)]
    return x


def langford(numbers: int) -> Counted:
    x = Counted(f"Langford {numbers}", 2)
    pairs = [(start, start + gap) for gap in range(2, numbers + 2) for start in range(2 * numbers - gap)]
    for gap in range(2, numbers + 2):
        x.exactly((x(a, b) for a, b in pairs if b - a == gap), 1)
    for place in range(2 * numbers):
        x.exactly((x(*pair) for pair in pairs if place in pair), 1)
    return x


def league(teams: int) -> Counted:
    x = Counted(f"league of {teams}", factorial(teams) * factorial(teams - 1))
    games, rounds = [(a, b) for a, b in product(range(teams), repeat=2) if a != b], range(teams - 1)
    for pair in combinations(range(teams), 2):
        x.exactly((x(game, r) for r in rounds for game in (pair, pair[::-1])), 1)
    for team, r in product(range(teams), rounds):
        x.exactly((x(game, r) for game in games if team in game), 1)
    return x


def timetable(courses: int, slots: int, rooms: int) -> Counted:
    x = Counted(f"timetable {courses} in {slots}x{rooms}", factorial(slots) * factorial(rooms) ** slots)
    for c in range(courses):
        x.exactly((x(c, s, r) for s in range(slots) for r in range(rooms)), 1)
    for s, r in product(range(slots), range(rooms)):
        x.at_most((x(c, s, r) for c in range(courses)), 1)
    for (c, d), s, r, q in product(_random_edges(courses, 2 * courses), range(slots), range(rooms), range(rooms)):
        x.clauses.append([-x(c, s, r), -x(d, s, q)])
    return x


def zarankiewicz(side: int, ones: int) -> Counted:
    x, pairs = Counted(f"no rectangle in {side}x{side}", 2 * factorial(side) ** 2), list(combinations(range(side), 2))
    x.clauses += [[-x(r, c) for r in rows for c in columns] for rows in pairs for columns in pairs]
    x.at_least((x(r, c) for r in range(side) for c in range(side)), ones)
    return x


def covering_design(points: int, size: int, blocks: int) -> Counted:
    x = Counted(f"covering {points},{size} by {blocks}", factorial(points) * factorial(blocks))
    for b in range(blocks):
        x.at_most((x(p, b) for p in range(points)), size)
    x.clauses += [[x.both(x(p, b), x(q, b)) for b in range(blocks)] for p, q in combinations(range(points), 2)]
    return x


def three_in_line(side: int) -> Counted:
    x, cells = Counted(f"two in each line of {side}x{side}", 8), list(product(range(side), repeat=2))
    for (a, b), line in product([(0, 1), (1, 0), (1, 1), (1, -1)], range(-side, 2 * side)):
        if len(own := [x(r, c) for r, c in cells if a * r + b * c == line]) > 2:
            (x.at_most if a and b else x.exactly)(own, 2)
    return x


def shifts_in_windows(nurses: int, days: int) -> Counted:
    x = Counted(f"windows {nurses}x{days}", 2 * factorial(nurses))
    for d in range(days):
        x.at_least((x(n, d) for n in range(nurses)), nurses // 2)
    for n, start in product(range(nurses), range(days - 6)):
        x.at_most((x(n, d) for d in range(start, start + 7)), 4)
    return x


def weighted_code(words: int, length: int, weight: int) -> Counted:
    x = Counted(f"code {words},{length} of weight {weight}", factorial(words) * factorial(length))
    for w in range(words):
        x.exactly((x(w, i) for i in range(length)), weight)
    for v, w in combinations(range(words), 2):
        x.clauses += [[-x(v, i), -x(w, i), x(v, w, i)] for i in range(length)]
        x.at_most((x(v, w, i) for i in range(length)), 2)
    return x


# The passes were worked out on these.
TUNED: list[Callable[[], Counted]] = [
    lambda: pigeons(10),
    lambda: pigeons(5, 3),
    lambda: regular_graphs(11, 3),
    lambda: colouring(40, 330, 7),
    lambda: block_design(7, 7, 3, 3, 1),
    lambda: golfers(4, 3, 5),
    lambda: latin_square(5),
    lambda: turan(7),
    lambda: margins(9, 8, 4, 4),
    lambda: regular_graphs(15, 1),
    lambda: queens(8),
    lambda: sudoku(3),
    lambda: clique(30, 200, 7),
    lambda: triples(8),
    lambda: edge_colouring(7),
    lambda: rooks_with_holes(7),
    lambda: mutilated_board(8),
    lambda: dominated_cube(4, 3),
    lambda: roster(9, 5),
    lambda: code(9, 6, 3),
    lambda: sparse_ramsey(9, 3),
    lambda: tournament(9),
    lambda: conflict_packing(17, 4, 4),
]
# These were first tried when the passes were finished.
HELD_OUT: list[Callable[[], Counted]] = [
    lambda: hamilton(9, 20),
    lambda: schur(20, 4),
    lambda: langford(7),
    lambda: league(6),
    lambda: timetable(10, 4, 3),
    lambda: zarankiewicz(4, 10),
    lambda: covering_design(8, 4, 6),
    lambda: three_in_line(7),
    lambda: shifts_in_windows(8, 12),
    lambda: weighted_code(6, 9, 4),
]
