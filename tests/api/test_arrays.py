"""The ways in which users hold their variables. Counts of classes are the published ones."""

import random
from itertools import combinations, permutations, product

import networkx
import numpy as np
import pandas as pd
import pytest
from ortools.sat.python import cp_model
from solver_solutions import cpsat_solutions, sat_models

from symreduce import InputError, automorphism_group, leaders, load, post, reduce
from symreduce.schemes import build

pytestmark = pytest.mark.filterwarnings("error::symreduce._core._warnings.SymreduceWarning")


def booleans(*shape):
    model = cp_model.CpModel()
    flat = [model.new_bool_var(f"b{number}") for number in range(np.prod(shape))]
    return model, flat, np.array(flat, dtype=object).reshape(shape)


def sat_count(variables, source, top):
    formula = []
    post(formula, variables, source)
    return len(sat_models(formula, top))


def by_cells(n, entry, keeps=lambda i, j: True):
    return [[entry(i, j) for j in range(n) if keeps(i, j)] for i in range(n)]


def edge_numbers(n):
    """Both spellings of each edge, numbered in no particular order."""
    edges = list(combinations(range(n), 2))
    random.Random(n).shuffle(edges)
    return {key: number for number, edge in enumerate(edges, 1) for key in (edge, edge[::-1])}


TRIANGLES = {
    "upper": lambda n, e: by_cells(n, e, lambda i, j: i < j),
    "upper without the empty row": lambda n, e: by_cells(n, e, lambda i, j: i < j)[:-1],
    "lower": lambda n, e: by_cells(n, e, lambda i, j: i > j),
    "lower without the empty row": lambda n, e: by_cells(n, e, lambda i, j: i > j)[1:],
    "upper with the diagonal": lambda n, e: by_cells(n, e, lambda i, j: i <= j),
    "lower with the diagonal": lambda n, e: by_cells(n, e, lambda i, j: i >= j),
    "np.triu": lambda n, e: np.triu(by_cells(n, e)),
    "np.tril": lambda n, e: np.tril(by_cells(n, e)),
    "None above": lambda n, e: by_cells(n, lambda i, j: e(i, j) if i > j else None),
    "dict": lambda n, e: {(i, j): e(i, j) for i, j in reversed(list(combinations(range(n), 2)))},
    "dict by words": lambda n, e: {(f"v{i}", f"v{j}"): e(i, j) for j, i in combinations(range(n), 2)},
}
SQUARES = {
    "square": by_cells,
    "square without the diagonal": lambda n, e: by_cells(n, e, lambda i, j: i != j),
    "array": lambda n, e: np.array(by_cells(n, e)),
    "table with its columns reversed": lambda n, e: pd.DataFrame(by_cells(n, e)).iloc[:, ::-1],
    "dict of both directions": lambda n, e: {(i, j): e(i, j) for j, i in permutations(range(n), 2)},
    "Series": lambda n, e: pd.Series({(i, j): e(i, j) for j, i in permutations(range(n), 2)}),
}


@pytest.mark.parametrize("form", TRIANGLES | SQUARES)
def test_the_34_graphs_on_5_vertices(form):
    numbers = edge_numbers(5)
    assert sat_count((TRIANGLES | SQUARES)[form](5, lambda *edge: numbers.get(edge, 0)), "graph:5", 10) == 34


@pytest.mark.parametrize("form", TRIANGLES | SQUARES)
def test_the_12_tournaments_on_5_vertices_are_one_of_each_class(form):
    numbers, formula = edge_numbers(5), []

    def beats(i, j):
        return numbers.get((i, j), 0) * (1 if i < j else -1)

    post(formula, (TRIANGLES | SQUARES)[form](5, beats), leaders("tournament:5"))
    found = [[arc for arc in numbers if beats(*arc) in model] for model in sat_models(formula, 10)]
    classes = {min(tuple(sorted((p[i], p[j]) for i, j in arcs)) for p in permutations(range(5))) for arcs in found}
    assert len(found) == len(classes) == 12


@pytest.mark.parametrize("form", SQUARES)
def test_the_218_digraphs_on_4_vertices(form):
    numbers = {arc: number for number, arc in enumerate(sorted(permutations(range(4), 2), key=sum), 1)}
    assert sat_count(SQUARES[form](4, lambda *arc: numbers.get(arc, 0)), "digraph:4", 12) == 218


def test_edges_as_sets_and_in_mixed_directions():
    numbers = edge_numbers(5)
    assert sat_count({frozenset(edge): number for edge, number in numbers.items()}, "graph:5", 10) == 34
    assert sat_count({(i, j): n for (i, j), n in numbers.items() if (j - i) % 5 < 3}, "graph:5", 10) == 34


def test_a_symmetric_matrix_of_solver_variables():
    model, flat, _ = booleans(6)
    numbers = edge_numbers(4)
    post(model, by_cells(4, lambda i, j: 0 if i == j else flat[numbers[i, j] - 1]), "graph:4")
    assert len(cpsat_solutions(model, flat)) == 11


@pytest.mark.parametrize(
    ("variables", "source", "message"),
    [
        ([[1, 2], [3, 4, 5, 6]], "graph:4", r"rows of \[2, 4\] variables do not show which edge"),
        ([[1], [2, 3, 4], [5, 6]], "tournament:4", "do not show which edge"),
        ([[1, 2, 3], [4, 5, 6]], "digraph:3", "do not show which edge"),
        ([[1, 2, 3], [4, 5], [6]], "digraph:3", r"none for \(1, 0\)"),
        (np.arange(1, 10).reshape(3, 3), "graph:3", r"\(0, 1\) and \(1, 0\) have different ones.*digraph:3"),
        ({(0, 1): 1, (1, 2): 2}, "graph:3", r"no variable for the edge \(0, 2\)"),
        ({(0, 1): 1, (1, 2): 2, (2, 3): 3}, "graph:3", "have 4 vertices"),
        ({(0, 1): 1, (1, 2): 2, (2, 0): 3}, "tournament:3", "follow one order"),
        ([[1], [2, 3, 4], [5, 6]], "matrix:2x3", "uneven rows"),
        (np.arange(1, 25).reshape(3, 2, 4), "matrix:2x3x4", "rows of 8"),
        (np.arange(1, 25).reshape(2, 4, 3), "matrix:2x3x4", "rows of 3"),
        (pd.DataFrame(np.arange(1, 7).reshape(3, 2)), "matrix:2x3", "rows of 2"),
        (pd.DataFrame(np.arange(1, 7).reshape(3, 2)).stack(), "matrix:2x3", "span 3x2"),
        (dict(zip(product(range(3), "ab"), range(1, 7), strict=True)), "matrix:2x3", "span 3x2"),
        ({(0, 0): 1, (0, 1): 2, (1, 1): 3}, "matrix:2x2", r"no variable for the cell \(1, 0\)"),
        ({"x1": 1, "x3": 3}, "cyclic:3", "no variable for 'x2'"),
        ([True, False, np.True_], "cyclic:3", "only constants"),
        ([1, 2, 3], "(1,2)", "degree=3"),
    ],
)
def test_what_is_ambiguous_or_misshapen_is_refused(variables, source, message):
    formula = []
    with pytest.raises(InputError, match=message):
        post(formula, variables, source)
    assert formula == []


@pytest.mark.filterwarnings("ignore::PendingDeprecationWarning")
@pytest.mark.parametrize(
    "arrange",
    [
        pd.DataFrame,
        lambda x: pd.DataFrame(x, index=["one", "two"], columns=list("cab")),
        lambda x: pd.Series(x.ravel()),
        lambda x: pd.Series(x.ravel(), index=list("fedcba")),
        lambda x: pd.DataFrame(x).stack(),
        lambda x: pd.DataFrame(x).stack().sample(frac=1, random_state=1),
        lambda x: [pd.Series(row) for row in x],
        np.matrix,
        lambda x: {(i + 1, "abc"[j]): x[i, j] for j in range(3) for i in range(2)},
    ],
)
def test_tables_and_matrices_give_their_cells(arrange):
    model, flat, x = booleans(2, 3)
    post(model, arrange(x), "matrix:2x3")
    found = [np.reshape(values, (2, 3)) for values in cpsat_solutions(model, flat)]
    classes = {min(tuple(sorted(map(tuple, rows.T))) for rows in (each, each[::-1])) for each in found}
    assert len(found) == len(classes) == 13


def test_constants_alone_are_refused():
    with pytest.raises(InputError, match="no variable among"):
        post(cp_model.CpModel(), pd.DataFrame(np.eye(2, dtype=int)), "matrix:2x2")


def test_three_axes_and_a_degree():
    assert sat_count(np.arange(1, 9).reshape(2, 2, 2), "matrix:2x2x2", 8) == 46
    for source in ("(1,2)", load("A <= B"), "reflex: A <= B"):
        formula = []
        assert post(formula, [1, 2, 3], source, degree=3).degree == 3
        assert len(sat_models(formula, 3)) == 6


@pytest.mark.parametrize("store", [str, lambda made: made.to_json()])
@pytest.mark.parametrize("made", [build((2, 3)), build((2, 3), ordering="reflex"), leaders("matrix:2x3")])
def test_a_stored_break_remembers_its_shape(tmp_path, store, made):
    (tmp_path / "break").write_text(store(made))
    with pytest.raises(InputError, match="rows of 2"):
        post([], np.arange(1, 7).reshape(3, 2), tmp_path / "break")


def test_a_stored_break_reads_a_lower_triangle():
    numbers = edge_numbers(5)
    stored = reduce("graph:5", domain=2).constraints.to_json()
    assert sat_count(TRIANGLES["lower"](5, lambda *edge: numbers[edge]), stored, 10) == 34


def classes_of(graph, formula, numbers):
    """Each solution's class, as the least image of its true nodes or edges under networkx's own automorphisms."""
    images = list(networkx.isomorphism.GraphMatcher(graph, graph).isomorphisms_iter())
    return [
        min(
            sorted(sorted(image[end] for end in ends) for ends in numbers if numbers[ends] in model) for image in images
        )
        for model in sat_models(formula, len(numbers))
    ]


@pytest.mark.parametrize("store", [lambda group: group, reduce, lambda group: reduce(group).constraints.to_json()])
@pytest.mark.parametrize("on", ["vertices", "edges"])
def test_a_graphs_group_takes_a_dict_in_any_order(store, on):
    ring = networkx.cycle_graph([3, 0, 4, 1, 5, 2])
    items = [(node,) for node in range(6)] if on == "vertices" else sorted(edge[::-1] for edge in ring.edges)
    numbers, formula = {item: number for number, item in enumerate(items, 1)}, []
    variables = {item[0] if on == "vertices" else item: number for item, number in numbers.items()}
    post(formula, variables, store(automorphism_group(ring, on=on)))
    found = classes_of(ring, formula, numbers)
    assert len(found) == len(set(map(str, found))) == 13


def test_dicts_by_name_and_their_faults():
    path = automorphism_group(networkx.path_graph([1, 0, 2]))
    for variables in ({0: 1, 1: 2, 2: 3}, {"2": 3, "1": 2, "0": 1}, pd.Series([3, 1, 2], index=[2, 0, 1])):
        formula = []
        post(formula, variables, path)
        assert formula == [[-2, 3]]
    with pytest.raises(InputError, match="may count the variables or name the nodes"):
        post([], pd.Series([1, 2, 3]), path)
    with pytest.raises(InputError, match="has no variable 7"):
        post([], {0: 1, 1: 2, 7: 3}, path)
    with pytest.raises(InputError, match="both names and nodes"):
        post([], {"a": 1, "b": 2}, load(automorphism_group(networkx.path_graph("ab")), names=["b", "a"]))
    with pytest.raises(InputError, match="stand for one variable, but hold different ones"):
        post([], {(0, 1): 1, (1, 0): 2, (1, 2): 3}, automorphism_group(networkx.path_graph(3), on="edges"))


def test_a_reshaped_list_of_edges_is_read_row_by_row():
    flat, reshaped = [], []
    post(flat, [1, 2, 3, 4, 5, 6], "graph:4")
    post(reshaped, [[1, 2, 3], [4, 5, 6]], "graph:4")
    assert flat == reshaped != []
