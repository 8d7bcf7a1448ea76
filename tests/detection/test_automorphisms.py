"""Graphs' groups against igraph's order, and the generators against the edges and sympy's order."""

import math
import random
from itertools import combinations, product

import igraph
import networkx as nx
import numpy as np
import pytest
from formula_oracle import rigid_parity
from sympy.combinatorics import Permutation, PermutationGroup

from symreduce._core import Deadline
from symreduce._native._automorphisms import PartSearches
from symreduce.detection import _automorphisms, _bliss
from symreduce.detection._automorphisms import automorphisms, order_after
from symreduce.model._coloured_graph import ColouredGraph


def numbers(items):
    return np.array(list(items), np.uint32)


def latin_square_graph(size, operation):
    cells = [(row, column, operation(row, column)) for row, column in product(range(size), repeat=2)]
    return nx.Graph([pair for pair in combinations(cells, 2) if any(map(int.__eq__, *pair))])


SHRIKHANDE = nx.complement(latin_square_graph(4, lambda row, column: (row + column) % 4))
ROOKS = nx.complement(latin_square_graph(4, int.__xor__))
# Colour refinement cannot tell these apart, even with a vertex fixed.
LOOKALIKES = nx.disjoint_union_all([SHRIKHANDE, ROOKS, SHRIKHANDE, ROOKS])


def parity_graph(rng, count):
    graph = nx.Graph((variable, -variable) for variable in range(1, count + 1))
    graph.add_edges_from((tuple(clause), literal) for clause in rigid_parity(rng, count) for literal in clause)
    return graph


def random_piece(rng):
    size, seed = rng.randint(3, 7), rng.randrange(10**6)
    return rng.choice(
        [
            lambda: nx.gnp_random_graph(size, rng.random(), seed),
            lambda: nx.random_regular_graph(3, 2 * size, seed),
            lambda: nx.circulant_graph(2 * size, rng.sample(range(1, size + 1), 2)),
            lambda: nx.cycle_graph(size),
            lambda: nx.line_graph(nx.complete_graph(size)),
            lambda: nx.balanced_tree(rng.randint(2, 3), 2),
            lambda: nx.cartesian_product(nx.complete_graph(size), nx.complete_graph(rng.randint(2, 6))),
            lambda: rng.choice([SHRIKHANDE, ROOKS, nx.petersen_graph(), nx.hypercube_graph(4)]),
        ]
    )()


def random_graph(rng):
    graph = nx.disjoint_union_all(
        [piece for _ in range(rng.randint(1, 3)) for piece in [random_piece(rng)] * rng.randint(1, 3)]
    )
    return nx.complement(graph) if rng.random() < 0.2 else graph


def checked_steps(graph, rng):
    """The size of the graph, and each step's generators as lists of images with the order so far."""
    names = dict(zip(graph, rng.sample(range(len(graph)), len(graph)), strict=True))
    edges = [(names[one], names[other]) for one, other in graph.edges]
    colours = [int(rng.random() < 0.1) for _ in graph] if rng.random() < 0.3 else [0] * len(graph)
    coloured = ColouredGraph(numbers(colours), numbers(edge[0] for edge in edges), numbers(edge[1] for edge in edges))
    steps, generators, growths = [], [], []
    for found, growth in automorphisms(coloured, Deadline()):
        for each in found:
            images = np.arange(len(graph))
            images[list(each)] = list(each.values())
            assert sorted(images) == list(range(len(graph)))
            assert [colours[vertex] for vertex in images] == colours
            assert {frozenset(images[list(edge)]) for edge in edges} == set(map(frozenset, edges))
            generators.append(images.tolist())
        growths.append(growth)
        steps.append((generators.copy(), order_after(growths)))
    assert order_after(growths) == igraph.Graph(len(graph), edges).count_automorphisms(color=colours)
    return steps


@pytest.mark.parametrize("seed", range(2))
def test_random_graphs_have_igraphs_order(seed):
    rng = random.Random(seed)
    for _ in range(25):
        checked_steps(random_graph(rng), rng)


def test_each_step_knows_the_order_of_what_was_found():
    rng = random.Random(0)
    for _ in range(25):
        for generators, order in checked_steps(random_piece(rng), rng):
            assert PermutationGroup(list(map(Permutation, generators))).order() == order


def test_bliss_finishes_what_needs_backtracking(monkeypatch):
    asked, real = [], _bliss.bliss_groups
    graph = nx.disjoint_union_all([parity_graph(random.Random(0), 40)] * 2 + [LOOKALIKES])
    monkeypatch.setattr(_automorphisms, "PATIENCE", 0)
    monkeypatch.setattr(_bliss, "bliss_groups", lambda *given: asked.append(1) or real(*given))
    assert checked_steps(graph, random.Random(0))[-1][1] % ((192 * 1152) ** 2 * 8) == 0
    assert asked


def test_many_equal_components_give_short_generators():
    count = 3000
    corners = np.arange(3 * count, dtype=np.uint32)
    triangles = ColouredGraph(np.zeros(3 * count, np.uint32), corners, corners // 3 * 3 + (corners + 1) % 3)
    steps = list(automorphisms(triangles, Deadline()))
    assert order_after(growth for _, growth in steps) == 6**count * math.factorial(count)
    assert max(len(each) for found, _ in steps for each in found) == 6


@pytest.mark.parametrize(
    ("colours", "tails", "heads"),
    [([0, 2], [], []), ([0, 0], [0], [2]), ([0, 0], [0], [0]), ([0, 0], [0, 1], [1, 0]), ([0, 0], [0], [])],
)
def test_native_code_refuses_what_is_no_graph(colours, tails, heads):
    with pytest.raises(ValueError, match=r"colours|edge"):
        PartSearches(numbers(colours), numbers(tails), numbers(heads), 0, None)
