"""The symmetries of a graph as a group."""

from collections.abc import Hashable, Mapping, Sequence
from dataclasses import replace
from typing import Any

from symreduce._core import InputError, check_degree, excerpt, require, unknown_name
from symreduce.symmetry._group import Group, redescribed

# The name of an attribute, or a colour for each vertex or edge.
Colours = str | Mapping[Any, Hashable] | None


def automorphism_group(
    graph: Any, *, on: str = "vertices", vertex_colours: Colours = None, edge_colours: Colours = None
) -> Group:
    """The permutations of a graph's vertices, or of its edges, that preserve adjacency and colours.

    The variables follow ``graph.nodes`` or ``graph.edges`` and are named after them. `post` takes a model's variables
    as a dict by node or by edge, so that their order does not matter.

    Parameters
    ----------
    graph : networkx graph
        Directed or not. Loops and parallel edges are allowed.
    on : "vertices" or "edges"
    vertex_colours, edge_colours : str or mapping, optional
        The name of an attribute, or a mapping from vertices or edges. Those without a colour share one.

    Raises
    ------
    InputError
        If the colours name an attribute, a vertex or an edge that the graph lacks.
    MissingDependencyError
        If igraph is not installed.

    Examples
    --------
    >>> import networkx
    >>> automorphism_group(networkx.petersen_graph()).order
    120
    >>> automorphism_group(networkx.cycle_graph(4), on="edges", vertex_colours={0: "red"}).generators
    ((1, 0, 3, 2),)
    """
    import networkx

    if not isinstance(graph, networkx.Graph):
        raise InputError(f"expected a networkx graph, not {excerpt(graph)}")
    if on not in ("vertices", "edges"):
        raise unknown_name("kind of variable", on, ("vertices", "edges"))
    vertices, edges = list(graph.nodes), list(graph.edges)
    points = range(len(vertices)) if on == "vertices" else range(len(vertices), len(vertices) + len(edges))
    check_degree(len(points))
    igraph = require("igraph", "pip install igraph")

    # A further vertex in the middle of each edge carries its colour, and shows where a symmetry takes the edge.
    index = {vertex: position for position, vertex in enumerate(vertices)}
    arcs = []
    for middle, (tail, head, *_) in enumerate(edges, len(vertices)):
        arcs += [(index[tail], middle), (middle, index[head])][: 2 if graph.is_directed() or tail != head else 1]
    labels = [(0, colour) for colour in _colours("vertex", graph.nodes, [[each] for each in vertices], vertex_colours)]
    labels += [(1, colour) for colour in _colours("edge", graph.edges, [_keys(graph, e) for e in edges], edge_colours)]
    try:
        numbers = {label: number for number, label in enumerate(dict.fromkeys(labels))}
    except TypeError as error:
        raise InputError(f"colours must be hashable: {error}") from None
    subdivided = igraph.Graph(len(labels), arcs, directed=graph.is_directed())
    symmetries = subdivided.automorphism_group(color=[numbers[label] for label in labels])
    generators = [[symmetry[point] - points.start for point in points] for symmetry in symmetries]
    names = [str(vertex) for vertex in vertices] if on == "vertices" else ["-".join(map(str, edge)) for edge in edges]
    usable = all(names) and len(set(names)) == len(names)
    group = Group(len(points), generators, variables=names if usable else None)
    keys = [(vertex,) for vertex in vertices] if on == "vertices" else [_dict_keys(graph, edge) for edge in edges]
    return redescribed(group, replace(group.description, keys=tuple(keys)))


def _dict_keys(graph: Any, edge: tuple[Any, ...]) -> tuple[Hashable, ...]:
    """The keys under which a dict may hold an edge's variable."""
    as_set = [] if graph.is_directed() or graph.is_multigraph() else [frozenset(edge)]
    return (*_keys(graph, edge), *as_set)


def _keys(graph: Any, edge: tuple[Any, ...]) -> list[tuple[Any, ...]]:
    """The ways to spell an edge."""
    return [edge] if graph.is_directed() else [edge, (edge[1], edge[0], *edge[2:])]


def _colours(kind: str, attributes: Any, items: Sequence[Sequence[Any]], colours: Colours) -> list[Hashable]:
    if colours is None:
        return [None] * len(items)
    if isinstance(colours, str):
        if items and not any(colours in attributes[keys[0]] for keys in items):
            raise InputError(f"no {kind} has the attribute {excerpt(colours)}")
        return [attributes[keys[0]].get(colours) for keys in items]
    if not isinstance(colours, Mapping):
        raise InputError(f"{kind} colours must be an attribute's name or a mapping, not {excerpt(colours)}")
    if strangers := set(colours).difference(*items):
        raise InputError(f"the graph has no {kind} {excerpt(strangers.pop())}")
    return [next((colours[key] for key in keys if key in colours), None) for keys in items]
