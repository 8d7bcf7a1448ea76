"""Symmetric formulas, each with the breaks that a modeller who knows its symmetry would write."""

import random
from collections.abc import Hashable, Iterable, Sequence
from itertools import combinations, pairwise, product
from typing import NamedTuple

Clauses = list[list[int]]


class Problem(NamedTuple):
    """A formula. Each of `by_hand` is a whole break, as clauses to add."""

    name: str
    variable_count: int
    clauses: Clauses
    by_hand: Sequence[Clauses] = ()


class _Numbers(dict[Hashable, int]):
    """Numbers the variables as they are first named."""

    def __missing__(self, key: Hashable) -> int:
        self[key] = len(self) + 1
        return self[key]


def dimacs(clauses: Clauses, variable_count: int = 0) -> str:
    top = max(variable_count, max((abs(literal) for clause in clauses for literal in clause), default=0))
    return f"p cnf {top} {len(clauses)}\n" + "".join(f"{' '.join(map(str, clause))} 0\n" for clause in clauses)


def shuffled(problem: Problem, seed: int = 0) -> Problem:
    """The same formula with its variables renamed and flipped, and its clauses and their literals reordered."""
    rng = random.Random(seed)
    names = [
        rng.choice((name, -name)) for name in rng.sample(range(1, problem.variable_count + 1), problem.variable_count)
    ]
    clauses = [[names[x - 1] if x > 0 else -names[-x - 1] for x in clause] for clause in problem.clauses]
    for clause in clauses:
        rng.shuffle(clause)
    rng.shuffle(clauses)
    return Problem(f"{problem.name}, shuffled", problem.variable_count, clauses)


def pigeonhole(holes: int) -> Problem:
    rows = [[pigeon * holes + hole + 1 for hole in range(holes)] for pigeon in range(holes + 1)]
    columns = _transposed(rows)
    clauses = rows + [clause for column in columns for clause in _at_most_one(column)]
    top = holes * (holes + 1)
    return Problem(f"pigeonhole {holes}", top, clauses, _both_ways(top, [*pairwise(rows), *pairwise(columns)]))


def matching(vertices: int) -> Problem:
    """A perfect matching of a clique."""
    edge = _edges(vertices)
    stars = [[edge[v, w] for w in range(vertices) if w != v] for v in range(vertices)]
    clauses = stars + [clause for star in stars for clause in _at_most_one(star)]
    return Problem(f"matching {vertices}", len(edge) // 2, clauses, _graph_breaks(vertices))


def tseitin(vertices: int, seed: int = 0) -> Problem:
    """Parity at each vertex of a random 4-regular graph, with one odd vertex."""
    import networkx as nx

    graph = nx.random_regular_graph(4, vertices, seed)
    number = {frozenset(edge): index for index, edge in enumerate(graph.edges, 1)}
    clauses = []
    for vertex in graph:
        star = [number[frozenset(edge)] for edge in graph.edges(vertex)]
        for signs in product((1, -1), repeat=len(star)):
            if signs.count(-1) % 2 != (vertex == 0):
                clauses.append([sign * edge for sign, edge in zip(signs, star, strict=True)])
    # Flipping a cycle keeps every parity, so each edge outside a spanning tree can be false.
    tree = {frozenset(edge) for edge in nx.bfs_edges(graph, 0)}
    return Problem(f"Tseitin {vertices}", len(number), clauses, [[[-number[e]] for e in number if e not in tree]])


def clique_colouring(vertices: int, size: int) -> Problem:
    """A graph that has a clique of `size` vertices and a colouring with one colour fewer."""
    edge, x = _edges(vertices), _Numbers()
    top = len(edge) // 2
    members = [[top + x["member", i, v] for v in range(vertices)] for i in range(size)]
    colours = [[top + x["colour", c, v] for v in range(vertices)] for c in range(size - 1)]
    clauses = members + _transposed(colours) + [c for column in _transposed(members) for c in _at_most_one(column)]
    for v, w in combinations(range(vertices), 2):
        clauses += [[-one[v], -other[w], edge[v, w]] for one in members for other in members if one is not other]
        clauses += [[-colour[v], -colour[w], -edge[v, w]] for colour in colours]
    top += len(x)
    by_hand = []
    for rows in (members + colours, colours + members):
        by_hand += _both_ways(top, [*pairwise(members), *pairwise(colours), *pairwise(_transposed(rows))])
    return Problem(f"clique colouring {vertices},{size}", top, clauses, by_hand)


def ramsey(clique: int, independent: int, vertices: int) -> Problem:
    edge = _edges(vertices)
    clauses = [
        [sign * edge[pair] for pair in combinations(chosen, 2)]
        for sign, size in ((-1, clique), (1, independent))
        for chosen in combinations(range(vertices), size)
    ]
    return Problem(f"R({clique},{independent}) on {vertices}", len(edge) // 2, clauses, _graph_breaks(vertices))


def covering_array(height: int, width: int) -> Problem:
    """A Boolean matrix in which every two columns show all four pairs of values."""
    rows = [[row * width + column + 1 for column in range(width)] for row in range(height)]
    top, clauses = height * width, []
    for (i, j), (a, b) in product(combinations(range(width), 2), product((1, -1), repeat=2)):
        clauses.append(list(range(top + 1, top + height + 1)))
        for row in rows:
            top += 1
            clauses += [[-top, a * row[i]], [-top, b * row[j]], [top, -a * row[i], -b * row[j]]]
    lines = [*pairwise(rows), *pairwise(_transposed(rows))]
    first_row_false = _lex(top, lines) + [[-cell] for cell in rows[0]]
    return Problem(f"covering array {height}x{width}", top, clauses, [*_both_ways(top, lines), first_row_false])


def latin_square(order: int) -> Problem:
    x = _Numbers()
    clauses = []
    for axis, rest in product(range(3), product(range(order), repeat=2)):
        line = [x[(*rest[:axis], k, *rest[axis:])] for k in range(order)]
        clauses += [line, *_at_most_one(line)]
    return Problem(f"Latin square {order}", len(x), clauses)


def colouring(clause_count: int, colours: int = 5, seed: int = 0) -> Problem:
    """Colouring a random graph of average degree 16, in about `clause_count` clauses."""
    rng = random.Random(seed)
    vertices = clause_count // (1 + colours * (colours - 1) // 2 + 8 * colours)
    rows = [[vertex * colours + colour + 1 for colour in range(colours)] for vertex in range(vertices)]
    clauses = rows + [clause for row in rows for clause in _at_most_one(row)]
    for _ in range(8 * vertices):
        one, other = rng.sample(rows, 2)
        clauses += [[-a, -b] for a, b in zip(one, other, strict=True)]
    return Problem(f"colouring, {clause_count:,} clauses", vertices * colours, clauses)


def random_formula(clause_count: int, seed: int = 0) -> Problem:
    """Random clauses of three literals, six for each variable."""
    rng, top = random.Random(seed), clause_count // 6
    clauses = [[rng.choice((v, -v)) for v in rng.sample(range(1, top + 1), 3)] for _ in range(clause_count)]
    return Problem(f"random, {clause_count:,} clauses", top, clauses)


def _transposed(rows: Sequence[Sequence[int]]) -> Clauses:
    return [list(column) for column in zip(*rows, strict=True)]


def _at_most_one(literals: Sequence[int]) -> Clauses:
    return [[-a, -b] for a, b in combinations(literals, 2)]


def _edges(vertices: int) -> dict[tuple[int, ...], int]:
    numbered = enumerate(combinations(range(vertices), 2), 1)
    return {pair: number for number, (v, w) in numbered for pair in ((v, w), (w, v))}


def _graph_breaks(vertices: int) -> list[Clauses]:
    """Rows of the adjacency matrix in order: neighbouring ones, or every two."""
    edge = _edges(vertices)

    def breaks(swaps: Iterable[tuple[int, int]]) -> list[Clauses]:
        rows = [[[edge[v, w] for w in range(vertices) if w not in swap] for v in swap] for swap in swaps]
        return _both_ways(len(edge) // 2, rows)

    return breaks(pairwise(range(vertices))) + breaks(combinations(range(vertices), 2))


def _both_ways(top: int, comparisons: Sequence[Sequence[Sequence[int]]]) -> list[Clauses]:
    return [_lex(top, comparisons), _lex(top, [sides[::-1] for sides in comparisons])]


def _lex(top: int, comparisons: Iterable[Sequence[Sequence[int]]]) -> Clauses:
    """The usual three clauses a position for "left <=lex right"."""
    clauses = []
    for left, right in comparisons:
        untied: list[int] = []
        for a, b in zip(left, right, strict=True):
            top += 1
            clauses += [[*untied, -a, b], [*untied, -a, top], [*untied, b, top]]
            untied = [-top]
    return clauses
