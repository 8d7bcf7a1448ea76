import pickle
import random

import brute
import networkx
import pytest
from sympy import combinatorics

from symreduce import Group, InputError, LimitError, automorphism_group, load


@pytest.mark.parametrize("seed", range(60))
def test_order_elements_membership_and_classes_agree_with_brute_force(seed):
    rng = random.Random(seed)
    plain = brute.random_group(rng, rng.randint(1, 6))
    order = rng.sample(range(plain.degree), plain.degree)
    group = Group(plain.degree, plain.generators, significance=order)
    listed = brute.elements(group)
    assert group.order == len(listed)
    assert list(group.elements()) == sorted(listed, key=lambda g: [order.index(g[point]) for point in order])
    for _ in range(10):
        candidate = tuple(rng.sample(range(group.degree), group.degree))
        assert (candidate in group) == (candidate in listed)
    assert group.count_classes(3) == brute.burnside(group, 3)


@pytest.mark.parametrize("seed", range(15))
def test_larger_orders_agree_with_sympy(seed):
    group = brute.random_group(random.Random(seed), 14)
    assert group.order == group.to_sympy().order()


@pytest.mark.parametrize("family", ["symmetric", "alternating", "cyclic", "dihedral", "graph", "board", "matrix"])
def test_a_family_has_the_order_that_it_claims(family):
    for n in range(1 + (family == "graph"), 7):
        group = load(f"{family}:{n}" + "x3" * (family == "matrix"))
        assert group.order == Group(group.degree, group.generators).order, group


@pytest.mark.parametrize(
    ("source", "classes"), [("matrix:2x3", 13), ("matrix:4x5", 1053), ("graph:7", 1044), ("board:3", 102)]
)
def test_known_boolean_class_counts(source, classes):
    assert load(source).count_classes(2) == classes


def test_families_number_their_points_as_documented():
    assert (3, 4, 5, 0, 1, 2) in load("matrix:2x3")
    assert (0, 3, 4, 1, 2, 5) in load("graph:4")  # vertices 1 and 2 trade places


def test_sympy_objects_keep_their_trailing_fixed_points():
    swap = combinatorics.Permutation(0, 1, size=4)
    for source in (swap, [swap], combinatorics.PermutationGroup(swap), [[1, 0, 2, 3]]):
        assert load(source) == Group(4, [(1, 0)])
    assert load(combinatorics.DihedralGroup(6)) == load("dihedral:6")


def test_a_group_is_immutable_and_survives_pickling():
    group = load("(1,2,3)", names=["a", "b", "c"], significance=["c"])
    assert group.order == 3
    assert pickle.loads(pickle.dumps(group)) == group != load("(1,2,3)")
    with pytest.raises(AttributeError):
        group.degree = 4


@pytest.mark.parametrize("source", [[[1, 2, 3]], [[0, 0]], [[0.0, 1.0]], [3], 7, None, b"(1,2)"])
def test_what_is_no_permutation_is_refused(source):
    with pytest.raises(InputError):
        load(source)


def test_counting_the_classes_of_a_huge_group_is_refused():
    with pytest.raises(LimitError):
        load("symmetric:30").count_classes(2)


@pytest.mark.parametrize("seed", range(30))
def test_automorphisms_agree_with_networkx(seed):
    rng = random.Random(seed)
    directed = seed % 3 == 0
    graph = networkx.gnp_random_graph(5, rng.choice([0.2, 0.5, 0.9]), seed=seed, directed=directed)
    graph.add_edges_from([(0, 0)] * (seed % 4 == 0))
    networkx.set_node_attributes(graph, {vertex: rng.random() < 0.15 for vertex in graph}, "tint")
    networkx.set_edge_attributes(graph, {edge: rng.random() < 0.1 for edge in graph.edges}, "tint")
    matcher = networkx.isomorphism.DiGraphMatcher if directed else networkx.isomorphism.GraphMatcher
    mappings = list(matcher(graph, graph, node_match=dict.__eq__, edge_match=dict.__eq__).isomorphisms_iter())
    colours = {"vertex_colours": "tint", "edge_colours": "tint"}
    assert set(automorphism_group(graph, **colours).elements()) == {tuple(m[v] for v in graph) for m in mappings}
    spell = tuple if directed else frozenset
    edges = [spell(edge) for edge in graph.edges]
    expected = {tuple(edges.index(spell((m[u], m[v]))) for u, v in graph.edges) for m in mappings}
    assert set(automorphism_group(graph, on="edges", **colours).elements()) == expected


def test_parallel_edges_and_colours_by_mapping():
    graph = networkx.MultiGraph([("a", "b"), ("a", "b"), ("b", "c")])
    assert automorphism_group(graph).order == 1
    assert automorphism_group(graph, on="edges").order == 2
    assert automorphism_group(networkx.cycle_graph(4), edge_colours={(1, 0): "red"}).order == 2
    with pytest.raises(InputError, match="no vertex has the attribute 'colr'"):
        automorphism_group(graph, vertex_colours="colr")
    with pytest.raises(InputError, match="no vertex 'z'"):
        automorphism_group(graph, vertex_colours={"z": 1})
