"""Why a pair can or cannot go, in words."""

import html
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from itertools import islice
from typing import TYPE_CHECKING, Any

from symreduce._core import InputError, counted, in_words, whole_number
from symreduce.breaks import LexSet, Source, constraint_text, display_names
from symreduce.confluence.activation._graph import GRAPH_TIME_LIMIT, activation_chains, activation_graph, activation_of
from symreduce.confluence.activation._inputs import pair_text
from symreduce.reduction import Place

if TYPE_CHECKING:
    from networkx import DiGraph

_MAX_CHAINS_SKIPPED = 10_000
_LISTED = 12


@dataclass(frozen=True, repr=False, eq=False)
class Explanation:
    """The case for or against removing one pair. ``str`` gives it in words, with places counted from 1.

    Attributes
    ----------
    graph : networkx.DiGraph
        The pair's activation graph.
    chain : networkx.DiGraph or None
        The activation chain that the words follow; None if the pair cannot go.
    """

    graph: "DiGraph"
    chain: "DiGraph | None"

    @property
    def removable(self) -> bool:
        """Whether Rule 2 or Rule 3' removes the pair."""
        return self.chain is not None

    def to_dict(self) -> dict[str, Any]:
        """The words, the graph and the chain as JSON data. Nodes are [constraint, position], from 0."""
        facts = self.graph.graph
        names = facts["constraints"].variables
        return {
            "format": "symreduce.explanation/1",
            "goal": list(facts["goal"]),
            "removable": self.removable,
            "rule": facts["rule"],
            "text": str(self),
            "complete": facts["complete"],
            "nodes": [
                {"node": list(node), "left": names[data["pair"][0]], "right": names[data["pair"][1]]}
                | {key: data[key] for key in ("row", "column", "state")}
                for node, data in self.graph.nodes(data=True)
            ],
            "edges": _edge_list(self.graph),
            "chain": None if self.chain is None else _edge_list(self.chain),
        }

    def __str__(self) -> str:
        constraints, goal, rule = (self.graph.graph[key] for key in ("constraints", "goal", "rule"))
        whole = constraint_text(constraints[goal[0]].pairs, display_names(constraints.variables))
        outcome = f"can go by Rule {rule}" if self.removable else "cannot go"
        lines = [
            f"Pair {goal[1] + 1} of constraint {goal[0] + 1}, {pair_text(constraints, goal)} in {whole}, {outcome}."
        ]
        if goal[1]:
            assumed = _joined(pair_text(constraints, (goal[0], column), "=") for column in range(goal[1]))
            lines.append(f"It matters only when the pairs before it are equal, so assume {assumed}.")
        lines += _obstacle(self.graph) if self.chain is None else _argument(self.chain)
        return "\n".join(lines)

    def __repr__(self) -> str:
        return f"<Explanation: {str(self).splitlines()[0]}>"

    def _repr_html_(self) -> str:
        claim, *steps = map(html.escape, str(self).splitlines())
        return f"<div><b>{claim}</b><ol>{''.join(f'<li>{step}</li>' for step in steps)}</ol></div>"


def explain(
    source: Source, constraint: int, position: int, *, chain: int = 0, time_limit: float | None = GRAPH_TIME_LIMIT
) -> Explanation:
    """Say why the rules can or cannot remove a pair.

    Parameters
    ----------
    source
        A constraint set, or a group, which stands for its lex-leader set after Rule 1.
    constraint, position : int
        The pair, from 0.
    chain : int
        Which of its `activation_chains` to follow, from 0.
    time_limit : float or None
        As for `activation_graph`.

    Raises
    ------
    InputError
        If there is no such pair, or it has chains but not that many.

    Examples
    --------
    >>> print(explain("A <= B\\nB <= C\\nA <= C", 2, 0))
    Pair 1 of constraint 3, A <= C in A <= C, can go by Rule 2.
    From A <= B (1,1) and B <= C (2,1) we get A <= C.
    The pair is the last of its constraint, so that is enough.
    """
    if whole_number("the chain's number", chain) >= _MAX_CHAINS_SKIPPED:
        raise InputError(f"only the first {_MAX_CHAINS_SKIPPED:,} chains can be chosen; activation_chains lists all")
    graph = activation_graph(source, constraint, position, time_limit=time_limit)
    count, chosen = 0, None
    for each in islice(activation_chains(graph), chain + 1):
        count, chosen = count + 1, each
    if 0 < count <= chain:
        raise InputError(f"the pair has only {counted(count, 'activation chain')}")
    return Explanation(graph, chosen)


def _argument(chain: "DiGraph") -> Iterator[str]:
    import networkx as nx

    constraints, goal, rule = (chain.graph[key] for key in ("constraints", "goal", "rule"))

    def derivation(node: Place, conclusion: str) -> str:
        reasons = sorted(chain.nodes[node]["justification"], key=lambda place: (place[0] != goal[0], place))
        if not reasons:
            return f"{conclusion} always holds"
        cited = _joined(_cited(constraints, goal, place) for place in reasons)
        if len(reasons) == 1:
            is_assumed = reasons[0][0] == goal[0]
            return f"By assumption {conclusion}" if is_assumed else f"The active pair {cited} says the same"
        return f"From {cited} we get {conclusion}"

    for node in nx.lexicographical_topological_sort(chain):
        if node[0] != goal[0] and node[1] > 0:
            step = derivation(node, pair_text(constraints, (node[0], node[1] - 1), "="))
            yield f"{step}, which activates {_cited(constraints, goal, node)}."
    yield derivation(goal, pair_text(constraints, goal, "<=" if rule == "2" else "=")) + "."
    if rule == "2":
        yield "The pair is the last of its constraint, so that is enough."
    else:
        yield "The pair is equal whenever it is reached, so it decides nothing."


def _obstacle(graph: "DiGraph") -> Iterator[str]:
    constraints, goal = graph.graph["constraints"], graph.graph["goal"]
    activation = activation_of(graph)
    left, right = activation.pair(goal)
    names = display_names(constraints.variables).names
    woken = [place for place in activation.active if place[0] != goal[0] and place[1] > 0]
    if woken:
        listed = _joined(_cited(constraints, goal, place) for place in woken)
        yield f"Besides their first pairs, the other constraints then have {listed} active."
    else:
        yield "Of the other constraints, only the first pairs are active."
    if activation.holds(left, right):
        yield f"These give {names[left]} <= {names[right]}, but not {names[left]} = {names[right]}."
        yield "Rule 2 applies only to a last pair, and Rule 3' needs the equality."
        return
    above = [names[point] for point in range(constraints.degree) if point != left and activation.holds(left, point)]
    known = f"{names[left]} is only known to be at most {_joined(above)}" if above else f"nothing bounds {names[left]}"
    yield f"These do not give {names[left]} <= {names[right]}: {known}."
    yield "So the other constraints allow an assignment that this pair rejects."


def _cited(constraints: LexSet, goal: Place, place: Place) -> str:
    if place[0] == goal[0]:
        return f"{pair_text(constraints, place, '=')} (assumed)"
    return f"{pair_text(constraints, place)} ({place[0] + 1},{place[1] + 1})"


def _joined(items: Iterable[str]) -> str:
    listed = list(items)
    if len(listed) > _LISTED:
        listed[_LISTED - 1 :] = [f"{len(listed) - _LISTED + 1:,} more"]
    return in_words(listed)


def _edge_list(graph: "DiGraph") -> list[dict[str, Any]]:
    return [
        {"from": list(tail), "to": list(head), "kind": kind} for tail, head, kind in sorted(graph.edges(data="kind"))
    ]
