"""Named families of groups."""

from collections.abc import Callable, Sequence
from itertools import combinations, permutations, product, starmap
from math import factorial, prod

from symreduce._core import MAX_FAMILY_SIZE, LimitError, check_degree, check_family_size, whole_number
from symreduce.symmetry._group import Group, group_of, known_order
from symreduce.symmetry._permutations import Permutation, from_cycles, support, symmetric_generators
from symreduce.symmetry._swaps import SliceSwaps, Swaps, VertexSwaps
from symreduce.symmetry._symmetry import NEGATION, Symmetry, of_values, of_variables, on_points
from symreduce.symmetry._variables import Shape, Variables

_CellMap = Callable[[int, int], tuple[int, int]]


def alternating_generators(degree: int, points: Sequence[int]) -> list[Permutation]:
    if len(points) < 3:
        return []
    return [from_cycles(degree, points if len(points) % 2 else points[1:]), from_cycles(degree, points[:3])]


def symmetric_group(n: int) -> Group:
    _check_sizes(n, n)
    return _family(
        f"symmetric:{n}", n, symmetric_generators(n, range(n)), factorial(n), swaps=[SliceSwaps((n,), 0, range(n))]
    )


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
    return _on_edges("graph", vertices)


def tournament_group(vertices: int) -> Group:
    """The same edges as Booleans, true when the arc goes from the lower vertex. A reversed edge is negated."""
    return _on_edges("tournament", vertices)


def digraph_group(vertices: int) -> Group:
    """Vertex permutations acting on the arcs (1,2), (1,3), ..., (2,1), (2,3), ... of the complete digraph."""
    return _on_edges("digraph", vertices)


def _on_edges(kind: str, vertices: int) -> Group:
    whole_number("the number of vertices", vertices, least=2)
    count = vertices * (vertices - 1) // (1 if kind == "digraph" else 2)
    check_family_size(count)
    swaps, shape = VertexSwaps(kind, vertices), Shape(kind, (vertices,))
    rotated = [*range(1, vertices), 0]
    edges = permutations(rotated, 2) if kind == "digraph" else combinations(rotated, 2)
    # The rotation takes the last vertex to the first, which reverses its edges.
    reversed_edges = [swaps.edge(vertex, vertices - 1) for vertex in range(vertices - 1) if kind == "tournament"]
    rotation = Symmetry(of_variables(list(starmap(swaps.edge, edges))).moves, dict.fromkeys(reversed_edges, NEGATION))
    description = Variables(count, shape=shape, domain=2 if kind == "tournament" else None)
    order = factorial(vertices) if rotation else 1
    return group_of(
        description, [rotation, swaps.swap(0, 1)], name=str(shape), order=order, swaps=[swaps] * (order > 1)
    )


def magma_group(n: int) -> Group:
    """One permutation relabels the rows, the columns and the values of an n by n table that is read row by row."""
    _check_sizes(n * n, n)
    check_degree(n * n)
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
    if whole_number("a family's size", n, least=1) >= MAX_FAMILY_SIZE.bit_length():
        raise LimitError(f"the 2^{n} corners of a hypercube are past the limit of {MAX_FAMILY_SIZE:,} variables")
    corners = range(2**n)
    generators = [
        [sum((corner >> bit & 1) << move[bit] for bit in range(n)) for corner in corners]
        for move in symmetric_generators(n, range(n))
    ]
    return _family(f"hypercube:{n}", 2**n, [*generators, [corner ^ 1 for corner in corners]], 2**n * factorial(n))


def board_group(height: int, width: int | None = None) -> Group:
    """The rotations and reflections of a board that is read row by row. It is square unless it has a `width`."""
    name = f"board:{height}" + ("" if width is None else f"x{width}")
    width = height if width is None else width
    order = min(height, 2) * min(width, 2) * (2 if height == width > 1 else 1)
    return _on_cells(name, height, width, _mirrors(height, width), order)


def turns_group(n: int) -> Group:
    """The rotations of a square board that is read row by row."""
    return _on_cells(f"turns:{n}", n, n, [lambda r, c: (c, n - 1 - r)], 4 if n > 1 else 1)


def torus_group(height: int, width: int | None = None) -> Group:
    """The symmetries of a board, with the cyclic shifts of its rows and of its columns."""
    name = f"torus:{height}" + ("" if width is None else f"x{width}")
    across = height if width is None else width
    shifts: list[_CellMap] = [lambda r, c: ((r + 1) % height, c), lambda r, c: (r, (c + 1) % across)]
    # Mirroring two lines is shifting them.
    order = prod(2 * n if n > 2 else n for n in (height, across)) * (2 if height == across > 1 else 1)
    return _on_cells(name, height, across, [*shifts, *_mirrors(height, across)], order)


def _mirrors(height: int, width: int) -> list[_CellMap]:
    if height == width:
        return [lambda r, c: (c, width - 1 - r), lambda r, c: (c, r)]
    return [lambda r, c: (height - 1 - r, c), lambda r, c: (r, width - 1 - c)]


def _on_cells(name: str, height: int, width: int, moves: Sequence[_CellMap], order: int) -> Group:
    _check_sizes(height * width, height, width)
    cells = list(product(range(height), range(width)))
    generators = ([r * width + c for r, c in starmap(move, cells)] for move in moves)
    description = Variables(height * width, widths=(width,) * height if width > 1 else None)
    return group_of(description, map(of_variables, generators), name=name, order=order)


def one_hot_group(group: Group) -> Group:
    """Return a group that maps values as one that permutes Booleans, one for each value of each variable in turn."""
    description = group.description
    check_family_size(count := description.first_points[-1])
    generators = (of_variables(on_points(each, description)) for each in group.symmetries)
    return group_of(Variables(count), generators, order=known_order(group))


def _check_sizes(degree: int, *sizes: int) -> None:
    for size in sizes:
        whole_number("a family's size", size, least=1)
    check_family_size(degree)


def _family(
    name: str, degree: int, generators: Sequence[Sequence[int]], order: int, swaps: Sequence[Swaps] = ()
) -> Group:
    return group_of(Variables(degree), map(of_variables, generators), name=name, order=order, swaps=swaps)
