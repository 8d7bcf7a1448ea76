"""Named families of groups."""

from collections.abc import Sequence
from itertools import combinations, permutations
from math import factorial

from symreduce._core import MAX_DEGREE, LimitError, check_degree, whole_number
from symreduce.symmetry._group import Group, group_of
from symreduce.symmetry._permutations import Permutation, from_cycles, support
from symreduce.symmetry._symmetry import Symmetry, of_values, of_variables
from symreduce.symmetry._variables import Shape, Variables


def symmetric_generators(degree: int, points: Sequence[int]) -> list[Permutation]:
    return [from_cycles(degree, points), from_cycles(degree, points[:2])]


def alternating_generators(degree: int, points: Sequence[int]) -> list[Permutation]:
    if len(points) < 3:
        return []
    return [from_cycles(degree, points if len(points) % 2 else points[1:]), from_cycles(degree, points[:3])]


def symmetric_group(n: int) -> Group:
    _check_sizes(n, n)
    return _family(f"symmetric:{n}", n, symmetric_generators(n, range(n)), factorial(n))


def alternating_group(n: int) -> Group:
    _check_sizes(n, n)
    return _family(f"alternating:{n}", n, alternating_generators(n, range(n)), max(factorial(n) // 2, 1))


def cyclic_group(n: int) -> Group:
    _check_sizes(n, n)
    return _family(f"cyclic:{n}", n, [from_cycles(n, range(n))], n)


def dihedral_group(n: int) -> Group:
    """The rotations and reflections of a ring of n variables."""
    _check_sizes(n, n)
    return _family(f"dihedral:{n}", n, [from_cycles(n, range(n)), range(n)[::-1]], 2 * n if n > 2 else n)


def graph_group(vertices: int) -> Group:
    """Vertex permutations acting on the edges (1,2), (1,3), ..., (2,3), ... of the complete graph."""
    whole_number("the number of vertices", vertices, least=2)
    check_degree(vertices * (vertices - 1) // 2)
    edges = {frozenset(edge): point for point, edge in enumerate(combinations(range(vertices), 2))}
    moves = symmetric_generators(vertices, range(vertices))
    generators = [[edges[frozenset(move[end] for end in edge)] for edge in edges] for move in moves]
    shape = Shape("graph", (vertices,))
    return _family(str(shape), len(edges), generators, factorial(vertices) if vertices > 2 else 1, shape)


def tournament_group(vertices: int) -> Group:
    """The same edges as Booleans, true when the arc goes from the lower vertex. A reversed edge is negated."""
    graph, edges = graph_group(vertices), list(combinations(range(vertices), 2))
    numbers = {edge: number for number, edge in enumerate(edges, 1)}
    numbers |= {(second, first): -number for (first, second), number in numbers.items()}
    symmetries = [
        Symmetry.from_signed({numbers[edge]: numbers[move[edge[0]], move[edge[1]]] for edge in edges})
        for move in symmetric_generators(vertices, range(vertices))
    ]
    shape = Shape("tournament", (vertices,))
    return group_of(
        Variables(graph.degree, shape=shape, domain=2), symmetries, name=str(shape), order=factorial(vertices)
    )


def digraph_group(vertices: int) -> Group:
    """Vertex permutations acting on the arcs (1,2), (1,3), ..., (2,1), (2,3), ... of the complete digraph."""
    whole_number("the number of vertices", vertices, least=2)
    check_degree(vertices * (vertices - 1))
    arcs = {arc: point for point, arc in enumerate(permutations(range(vertices), 2))}
    moves = symmetric_generators(vertices, range(vertices))
    generators = [[arcs[move[tail], move[head]] for tail, head in arcs] for move in moves]
    shape = Shape("digraph", (vertices,))
    return _family(str(shape), len(arcs), generators, factorial(vertices), shape)


def magma_group(n: int) -> Group:
    """One permutation relabels the rows, the columns and the values of an n by n table that is read row by row."""
    _check_sizes(n * n, n)
    cells = [(row, column) for row in range(n) for column in range(n)]
    symmetries = [
        Symmetry(
            of_variables([move[r] * n + move[c] for r, c in cells]).moves, of_values(move, range(n * n)).value_maps
        )
        for move in symmetric_generators(n, range(n))
        if support(move)
    ]
    description = Variables(n * n, shape=Shape("matrix", (n, n)), domain=n)
    return group_of(description, symmetries, name=f"magma:{n}", order=factorial(n))


def hypercube_group(n: int) -> Group:
    """Permutations and flips of the coordinates, acting on the 2**n corners in binary order."""
    if whole_number("a family's size", n, least=1) >= MAX_DEGREE.bit_length():
        raise LimitError(f"the 2^{n} corners of a hypercube are past the limit of {MAX_DEGREE:,} variables")
    corners = range(2**n)
    generators = [
        [sum((corner >> bit & 1) << move[bit] for bit in range(n)) for corner in corners]
        for move in symmetric_generators(n, range(n))
    ]
    return _family(f"hypercube:{n}", 2**n, [*generators, [corner ^ 1 for corner in corners]], 2**n * factorial(n))


def board_group(n: int) -> Group:
    """The rotations and reflections of a square board that is read row by row."""
    _check_sizes(n * n, n)
    cells = [(row, column) for row in range(n) for column in range(n)]
    generators = [[c * n + n - 1 - r for r, c in cells], [c * n + r for r, c in cells]]
    return _family(f"board:{n}", n * n, generators, 8 if n > 1 else 1)


def _check_sizes(degree: int, *sizes: int) -> None:
    for size in sizes:
        whole_number("a family's size", size, least=1)
    check_degree(degree)


def _family(
    name: str, degree: int, generators: Sequence[Sequence[int]], order: int, shape: Shape | None = None
) -> Group:
    return group_of(Variables(degree, shape=shape), map(of_variables, generators), name=name, order=order)
