"""Activation graphs, chains and blocks against their definitions, tried on every subset of the nodes."""

from itertools import combinations, islice, permutations, product

import every_order
import networkx as nx
import pytest
from confluence_sets import THEOREM_1, random_sets

import symreduce
from symreduce import InputError, LimitError, activation_chains, activation_graph, find_blocks, justification_sets
from symreduce._core._deadline import Deadline, OutOfTime
from symreduce.confluence.activation._activation import Activation


def subsets(items, least=0):
    return (frozenset(each) for size in range(least, len(items) + 1) for each in combinations(items, size))


def places(constraints):
    return [(row, column) for row, constraint in enumerate(constraints) for column in range(len(constraint))]


class Definition:
    """Definitions 4 and 5, word for word."""

    def __init__(self, constraints, goal):
        self.constraints, self.goal = constraints, goal
        self.assumed = {(goal[0], column) for column in range(goal[1])}

    def entails(self, nodes, place, equality):
        arcs = {self.constraints[row].pairs[column] for row, column in nodes}
        arcs |= {self.constraints[row].pairs[column][::-1] for row, column in self.assumed & set(nodes)}
        pair = self.constraints[place[0]].pairs[place[1]]
        for left, right in (pair, pair[::-1])[: 1 + equality]:
            reached = {left}
            for _ in arcs:
                reached |= {b for a, b in arcs if a in reached}
            if right not in reached:
                return False
        return True

    def justifies(self, nodes, place):
        if place == self.goal:
            return self.entails(nodes, place, place[1] < len(self.constraints[place[0]]) - 1)
        return self.entails(nodes, (place[0], place[1] - 1), True)

    def active(self, without=None):
        others = [place for place in places(self.constraints) if place[0] != self.goal[0] and place != without]
        active = set(self.assumed)
        for _ in others:
            active |= {
                (row, column)
                for row, column in others
                if column == 0 or ((row, column - 1) in active and self.justifies(active, (row, column)))
            }
        return active

    def minimal_sets(self, place):
        found = []
        for nodes in subsets(sorted(self.active(without=place))):
            if not any(smaller < nodes for smaller in found) and self.justifies(nodes, place):
                found.append(nodes)
        return set(found)

    def chains(self):
        """Each as its set of edges: choose a justification for every node, and keep what the goal rests on."""
        needy = [self.goal, *(place for place in self.active() - self.assumed if place[1] > 0)]
        found = set()
        for choice in product(*map(self.minimal_sets, needy)):
            graph = nx.DiGraph(((row, column - 1), (row, column)) for row, column in needy[1:])
            graph.add_node(self.goal)
            graph.add_edges_from((node, target) for target, nodes in zip(needy, choice, strict=True) for node in nodes)
            chain = graph.subgraph(nx.ancestors(graph, self.goal) | {self.goal})
            if nx.is_directed_acyclic_graph(chain):
                found.add(frozenset(chain.edges))
        return found


def small_sets(count):
    return islice((each for each in random_sets(range(10_000)) if 3 <= each.pair_count <= 7), count)


def test_graphs_and_chains_follow_the_definitions():
    several = 0
    for constraints in small_sets(130):
        state = [constraint.pairs for constraint in constraints]
        for goal in places(constraints):
            graph, definition = activation_graph(constraints, *goal), Definition(constraints, goal)
            active = definition.active()
            for node, colour in graph.nodes(data="state"):
                expected = (
                    "red" if node not in active else "green" if definition.entails(active, node, True) else "amber"
                )
                assert colour == ("goal" if node == goal else expected)
            edges = {((goal[0], column - 1), (goal[0], column), "assumption") for column in range(1, goal[1])}
            for node in [goal, *(place for place in active - definition.assumed if place[1] > 0)]:
                minimal = definition.minimal_sets(node)
                assert sorted(map(sorted, justification_sets(graph, node))) == sorted(map(sorted, minimal))
                sources = set().union(*minimal) | (set() if node == goal else {(node[0], node[1] - 1)})
                edges |= {(source, node, "removal" if node == goal else "activation") for source in sources}
            assert set(graph.edges(data="kind")) == edges

            chains = {frozenset(chain.edges) for chain in activation_chains(graph)}
            assert chains == definition.chains(), f"{goal} of\n{constraints}"
            others = state[: goal[0]] + state[goal[0] + 1 :]
            by_meaning = goal[1] in every_order.removable(constraints.degree, others, state[goal[0]])
            assert graph.graph["removable"] == bool(chains) == by_meaning
            activation = Activation(constraints, goal, Deadline())
            for place in active:
                in_some = any(place in edge for edges in chains for edge in edges)
                assert (activation.chain_through(place) is not None) == in_some
            several += len(chains) > 1
    assert several > 50


def test_figure_1():
    graph = activation_graph(THEOREM_1, 4, 1)
    states = dict(graph.nodes(data="state"))
    assert [states[0, column] for column in range(3)] == ["green", "green", "amber"]
    assert (4, 2) not in graph
    assert graph.graph["rule"] == "3'"
    assert [graph.nodes[row, 0]["row"] for row in range(6)] == [1, 2, 3, 4, 0, 5]
    method_1 = {((4, 0), (5, 1)), ((5, 0), (5, 1)), ((5, 1), (4, 1)), ((0, 0), (4, 1))}
    assert set(next(activation_chains(graph)).edges) == method_1


def test_figure_2():
    graph = activation_graph(THEOREM_1, 5, 1)
    assert [graph.nodes[4, column]["state"] for column in range(4)] == ["green", "green", "amber", "red"]
    assert set(next(activation_chains(graph)).edges) == {((5, 0), (4, 1)), ((4, 0), (4, 1)), ((4, 1), (5, 1))}
    assert list(justification_sets(graph, (4, 3))) == []
    assert list(justification_sets(graph, (1, 0))) == [frozenset()]


def test_chains_come_lazily_and_without_cycles_where_there_are_very_many():
    graph = activation_graph("transitive:8,23", 44, 5, time_limit=0.01)
    assert not graph.graph["complete"]
    chains = list(islice(activation_chains(graph), 30))
    assert len({tuple(chain.nodes(data="justification")) for chain in chains}) == 30
    assert all(map(nx.is_directed_acyclic_graph, chains))


def blocks_by_definition(constraints):
    chains = {
        goal: [{n for edge in edges for n in edge} for edges in Definition(constraints, goal).chains()]
        for goal in places(constraints)
    }
    state = [constraint.pairs for constraint in constraints]

    def reduced(row, block):
        others, pairs = [state[other] for other in range(len(state)) if other not in dict(block)], state[row]
        while (position := next(every_order.removable(constraints.degree, others, pairs), None)) is not None:
            pairs = pairs[:position] + pairs[position + 1 :]
        return pairs

    blocks = [
        block
        for block in subsets([place for place in chains if chains[place]], 2)
        if all(any(q in chain for chain in chains[p]) for p, q in permutations(block, 2))
        and all(chain & (block - {p}) for p in block for chain in chains[p])
        and len({reduced(row, block) for row, _ in block}) > 1
    ]
    return sorted(tuple(sorted(block)) for block in blocks if not any(block < other for other in blocks))


def test_blocks_follow_the_definition():
    with_blocks = 0
    for constraints in small_sets(200):
        found = [block.pairs for block in find_blocks(constraints)]
        assert found == blocks_by_definition(constraints), str(constraints)
        with_blocks += bool(found)
    assert with_blocks > 10


def test_the_two_pairs_of_theorem_1_form_the_only_block():
    (block,) = find_blocks(THEOREM_1)
    assert block.pairs == ((4, 1), (5, 1))
    assert find_blocks("symmetric:4") == []


def avoids(constraints, goal, other):
    return any(other not in chain for chain in activation_chains(activation_graph(constraints, *goal)))


def test_lemma_1_holds_for_a_last_pair_and_not_in_general():
    held, failed = 0, 0
    for constraints in small_sets(120):
        for p, q in permutations(symreduce.Rewriter(constraints).steps(), 2):
            if p.constraint != q.constraint and avoids(constraints, p, q):
                if p.position == len(constraints[p.constraint]) - 1:
                    assert avoids(constraints, q, p), str(constraints)
                    held += 1
                else:
                    failed += not avoids(constraints, q, p)
    assert held > 100
    assert failed > 0


def test_theorem_2_fails_in_both_directions():
    kinds = {
        (len(every_order.all_fixpoints(constraints)) == 1, bool(find_blocks(constraints)))
        for constraints in random_sets(range(600))
    }
    assert kinds == set(product([False, True], repeat=2))


def test_explanations():
    assert str(symreduce.explain(THEOREM_1, 4, 1)).splitlines() == [
        "Pair 2 of constraint 5, B <= A in ABDE <= CAFD, can go by Rule 3'.",
        "It matters only when the pairs before it are equal, so assume A = C.",
        "By assumption A = C, which activates B <= A (6,2).",
        "From A <= B (1,1) and B <= A (6,2) we get B = A.",
        "The pair is equal whenever it is reached, so it decides nothing.",
    ]
    assert "give B <= C, but not B = C" in str(symreduce.explain(THEOREM_1, 0, 1))
    assert "do not give C <= F" in str(symreduce.explain(THEOREM_1, 1, 0))
    assert "A <= A always holds" in str(symreduce.explain("A <= A", 0, 0))
    first, second = (symreduce.explain(THEOREM_1, 4, 1, chain=number).chain for number in (0, 1))
    assert set(first.edges) != set(second.edges)


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: activation_graph(THEOREM_1, 6, 0), "no constraint 6"),
        (lambda: activation_graph(THEOREM_1, 1, 1), "no pair 1"),
        (lambda: activation_graph(THEOREM_1, -1, 0), "whole number"),
        (lambda: activation_graph(THEOREM_1, 0, 0, time_limit=0), "time limit"),
        (lambda: activation_chains(nx.DiGraph()), "activation_graph"),
        (lambda: justification_sets(activation_graph(THEOREM_1, 0, 0), (0, 1)), "no node"),
        (lambda: symreduce.explain(THEOREM_1, 4, 1, chain=50), "has only"),
    ],
)
def test_bad_arguments(call, message):
    with pytest.raises(InputError, match=message):
        call()


def test_the_search_for_blocks_says_when_it_runs_out_of_time(monkeypatch):
    with pytest.raises(LimitError, match="did not finish"):
        find_blocks("transitive:6,6", time_limit=1e-9)

    def out_of_time(*_):
        raise OutOfTime

    monkeypatch.setattr(Activation, "chain_through", out_of_time)
    with pytest.raises(LimitError, match="did not finish"):
        find_blocks(THEOREM_1)
