"""Activation graphs, justification sets and activation chains, as networkx graphs."""

from collections.abc import Iterator
from itertools import pairwise
from typing import TYPE_CHECKING, Any

from symreduce._core import Deadline, InputError, excerpt
from symreduce.breaks import Source
from symreduce.confluence.activation._activation import Activation, Chain
from symreduce.confluence.activation._inputs import checked_place, start_set
from symreduce.reduction import Place

if TYPE_CHECKING:
    from networkx import DiGraph

GRAPH_TIME_LIMIT = 10.0


def activation_graph(
    source: Source, constraint: int, position: int, *, time_limit: float | None = GRAPH_TIME_LIMIT
) -> "DiGraph":
    """The activation graph of a goal pair: what comes into force once the pairs before the goal are equal.

    A node is a pair, named ``(constraint, position)`` from 0. The goal's constraint is cut off after the goal.
    Nodes have the attributes ``row`` (0 for the goal's constraint), ``column``, ``pair`` and ``state``: "green" if
    active and equal, "amber" if only active, "red" if inactive, or "goal". An edge's ``kind`` is

    - "activation": to a pair from the one before it, and from the members of its minimal justification sets;
    - "removal": to the goal from the members of the minimal sets that entail it (Rule 2, for a last pair) or its
      equality (Rule 3');
    - "assumption": between consecutive pairs before the goal.

    The graph's attributes are ``constraints``, ``goal``, ``rule``, ``removable`` and ``complete``.

    Parameters
    ----------
    source
        A constraint set, or a group, which stands for its lex-leader set after Rule 1.
    constraint, position : int
        The goal, from 0.
    time_limit : float or None
        Seconds to look for edges. Past it ``complete`` is False: nodes and states are exact, but edges are missing.

    Raises
    ------
    InputError
        If there is no such pair.

    Examples
    --------
    >>> graph = activation_graph("A <= B\\nB <= C\\nA <= C", 2, 0)
    >>> graph.graph["removable"], list(graph.edges(data="kind"))
    (True, [((0, 0), (2, 0), 'removal'), ((1, 0), (2, 0), 'removal')])

    References
    ----------
    Grayland, Miguel and Roney-Dougal, "Confluence of reduction rules for lexicographic ordering constraints",
    Definition 4.
    """
    import networkx as nx

    constraints, deadline = start_set(source), Deadline(time_limit)
    goal = checked_place(constraints, constraint, position)
    activation = Activation(constraints, goal, deadline)
    rule = "3'" if activation.needs_equality else "2"
    graph = nx.DiGraph(
        constraints=constraints, goal=goal, rule=rule, removable=activation.is_removable(), complete=False
    )
    active = set(activation.active)
    for row, index in enumerate([goal[0], *(index for index in range(len(constraints)) if index != goal[0])]):
        for column, pair in enumerate(constraints[index].pairs[: None if row else goal[1] + 1]):
            place = index, column
            colour = "red" if place not in active else "green" if activation.is_equal(place) else "amber"
            graph.add_node(place, row=row, column=column, pair=pair, state="goal" if place == goal else colour)
    graph.add_edges_from(pairwise((goal[0], column) for column in range(goal[1])), kind="assumption")
    activated = [place for place in activation.active if activation.needs_justification(place)]
    graph.add_edges_from((((index, column - 1), (index, column)) for index, column in activated), kind="activation")

    # One argument for each node comes first, so that a graph that is cut short still explains itself.
    searches = [(place, activation.justifiers(place)) for place in [goal, *activated]]
    with deadline.within(1.0):
        for place, _ in searches:
            _add_edges(graph, next(activation.justifications(place), ()), place)
        for place, justifiers in searches:
            _add_edges(graph, justifiers, place)
        graph.graph["complete"] = True
    return graph


def justification_sets(graph: "DiGraph", node: Place) -> Iterator[frozenset[Place]]:
    """The minimal justification sets of a node of an activation graph, lazily.

    Each is a minimal set of nodes that makes the pair before `node` equal, or for the goal, that lets it go. Its
    members are active without `node`. A first pair or an assumption has only the empty set, an inactive node none.

    Raises
    ------
    InputError
        If `graph` is not an activation graph, or does not have the node.

    Examples
    --------
    >>> graph = activation_graph("A <= B\\nB <= A\\nAC <= BD\\nC <= D", 3, 0)
    >>> [sorted(nodes) for nodes in justification_sets(graph, (2, 1))]
    [[(0, 0), (1, 0)], [(1, 0), (2, 0)]]
    """
    activation = activation_of(graph)
    if node not in graph:
        raise InputError(f"the graph has no node {excerpt(node)}; nodes are (constraint, position), from 0")
    if node != activation.goal and node not in activation.active:
        return iter(())
    return activation.justifications(node) if activation.needs_justification(node) else iter([frozenset()])


def activation_chains(graph: "DiGraph") -> Iterator["DiGraph"]:
    """The activation chains of a graph's goal, lazily: each is one argument for removing it.

    A chain is an acyclic subgraph with the goal and one minimal justification set for each of its nodes, kept as the
    node attribute ``justification``. There are none if the goal cannot go.

    Raises
    ------
    InputError
        If `graph` is not an activation graph.

    Examples
    --------
    >>> graph = activation_graph("A <= C\\nA <= B\\nB <= C\\nA <= C", 0, 0)
    >>> [sorted(chain) for chain in activation_chains(graph)]
    [[(0, 0), (3, 0)], [(0, 0), (1, 0), (2, 0)]]

    References
    ----------
    Grayland, Miguel and Roney-Dougal, Definition 5.
    """
    activation = activation_of(graph)
    return (_as_graph(graph, activation, chain) for chain in activation.chains())


def activation_of(graph: Any) -> Activation:
    facts = getattr(graph, "graph", None)
    if not isinstance(facts, dict) or not {"constraints", "goal"} <= facts.keys():
        raise InputError(f"expected a graph from activation_graph, not {excerpt(graph)}")
    return Activation(facts["constraints"], facts["goal"], Deadline())


def _as_graph(graph: "DiGraph", activation: Activation, chain: Chain) -> "DiGraph":
    result = type(graph)(**graph.graph)
    for node in activation.nodes_of(chain):
        result.add_node(node, **graph.nodes[node], justification=chain.get(node, frozenset()))
    for node in chain:
        _add_edges(result, sorted(activation.supports(chain, node)), node)
    return result


def _add_edges(graph: "DiGraph", sources: Any, target: Place) -> None:
    for source in sources:
        graph.add_edge(source, target, kind="removal" if target == graph.graph["goal"] else "activation")
