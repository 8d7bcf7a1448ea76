import pickle
from itertools import product

import pytest
from pysat.formula import CNF
from pysat.solvers import Solver

import symreduce
from symreduce import Group, InputError, LexConstraint, LexSet, LimitError, load, reduce
from symreduce.breaks.readers._sources import load_break


@pytest.mark.parametrize(
    ("arguments", "classes"),
    [
        (["tournament:5"], 12),
        (["tournament:6"], 56),
        (["digraph:3", "--domain", 2], 16),
        (["digraph:5", "--domain", 2], 9608),
        (["magma:2"], 10),
        (["magma:3"], 3330),
        (["hypercube:3", "--domain", 2], 22),
        (["hypercube:3", "--interchangeable", 2], 14),
        (["graph:6", "--interchangeable", 2], 78),
        (["graph:8", "--interchangeable", 2], 6178),
        (["symmetric:9", "--interchangeable", 9], 30),  # the partitions of 9
        (["dihedral:6", "--interchangeable", 6], 37),
    ],
)
def test_an_outside_solver_counts_the_classes(arguments, classes, cli):
    outcome = cli("reduce", *arguments, "--format", "dimacs")
    formula, found = CNF(from_string=outcome.stdout), 0
    own = outcome.stdout.count("\nc variable ")
    with Solver(name="cadical195", bootstrap_with=[*formula.clauses, [own, -own]]) as solver:
        while solver.solve():
            found += 1
            solver.add_clause([-literal for literal in solver.get_model()[:own]])
    assert found == classes


def test_the_families_number_their_variables_as_stated():
    swap = {frozenset(each.signed().items()) for each in load("tournament:3").symmetries}
    assert frozenset({1: -1, 2: 3, 3: 2}.items()) in swap  # exchanging vertices 1 and 2
    assert (2, 3, 0, 1, 5, 4) in load("digraph:3")
    assert (1, 0, 3, 2) in load("hypercube:2") and (0, 2, 1, 3) in load("hypercube:2")
    assert load("magma:2").symmetries[0](1, 0) == (2, 1)
    for name in ("tournament:4", "digraph:4", "magma:3", "hypercube:3", "matrix:2x3x2", "tournament:2", "hypercube:1"):
        group = load(name)
        assert group.order == group.to_sympy().order()


@pytest.mark.parametrize(
    "name", ["hypercube:21", "hypercube:999999999999", "magma:65", "digraph:1025", "tournament:1449"]
)
def test_families_past_the_limit(name):
    with pytest.raises(LimitError, match="past the limit"):
        load(name)


@pytest.mark.parametrize(
    ("generator", "sizes", "message"),
    [
        (lambda variable, value: (0, value), 2, r"not a bijection: it maps both \(0, 0\) and \(1, 0\)"),
        (lambda variable, value: (variable, value + 1), 2, r"not a bijection: it maps \(0, 1\) to \(0, 2\)"),
        (lambda variable, value: None, 2, "must return a"),
        (lambda variable, value: (value, variable), 2, "values of variable 0 to both"),
        (lambda variable, value: (1 - variable, value), [2, 3], "unequal domains: it sends variable 0, with 2 values"),
        ((1, 0), [3, 2], "unequal domains"),
        ({(0, 0): (0, 1)}, 2, "not a bijection"),
        ({(0, 5): (0, 5)}, 2, r"\(0, 5\), which is not a variable"),
        (lambda variable, value: (variable, value), None, "needs the number of values"),
        ({(0, 0): (0, 1), (0, 1): (0, 0)}, None, "needs the number of values"),
        ((1, 0), [2], "1 domain size"),
    ],
)
def test_a_bad_generator_is_refused_with_the_cause(generator, sizes, message):
    with pytest.raises(InputError, match=message):
        Group(2, [generator], domain=sizes)


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: reduce("tournament:3", domain=3), "maps 2 values"),
        (lambda: reduce("cyclic:3", interchangeable=3, domain=4), "maps 3 values"),
        (lambda: reduce("tournament:3", interchangeable=3), "cannot have 3"),
        (lambda: reduce("A <= B", interchangeable=2), "extend a group"),
        (lambda: reduce("tournament:3", alldifferent=True), "also maps values"),
        (lambda: load("tournament:3").count_classes(3), "maps 2 values"),
        (lambda: symreduce.check_confluence("tournament:3"), "also maps values"),
        (lambda: symreduce.fixpoints("A <= ~B"), "also maps values"),
        (lambda: symreduce.explain("A <= ~B", 0, 0), "also maps values"),
        (lambda: symreduce.find_blocks("magma:2"), "also maps values"),
        (lambda: symreduce.algorithm_d("magma:2"), "also maps values"),
        (lambda: load("~A <= B"), "only on the right"),
        (lambda: load("A <= B{0,0}"), "each of the values"),
        (lambda: load("A <= B{ }"), "a map lists values"),
        (lambda: load("sizes: 2 2\nsizes: 2 3\nA <= B"), "line 2: a second"),
        (lambda: load("# domain: 3\nsizes: 2 2\nA <= ~B"), "line 1: the domain is 3"),
        (lambda: load("A <= B~"), "needs a variable"),
        (lambda: load("A <= ~B{1,0}"), "has a map already"),
        (lambda: load("A B <= ~B A{1,2,0}"), "a map of 3 values meets"),
        (lambda: load("# domain: 3\nA <= ~B"), "a map of 2 values meets"),
        (lambda: load_break("renaming: AB <= BA"), "needs the number of values"),
        (lambda: load("A <= ~B").allows([0, 2]), "values 0 to 1"),
        (lambda: LexConstraint([(0, 1)], [(), (1, 0)]), "2 maps for 1 pair"),
    ],
)
def test_what_cannot_go_with_value_maps(call, message):
    with pytest.raises(InputError, match=message):
        call()


def test_generators_on_literals_imply_two_values():
    assert reduce("(1,2)(-1,-2)").constraints == LexSet(2, [[(0, 1)]], domain=2)
    signed = reduce("(1,-2)").constraints
    assert [row for row in product(range(2), repeat=2) if not signed.allows(row)] == [(1, 1)]


def test_groups_and_sets_with_maps_pickle():
    for value in (load("magma:3"), reduce("magma:2").constraints, reduce("cyclic:3", interchangeable=5).constraints):
        assert pickle.loads(pickle.dumps(value)) == value


@pytest.mark.parametrize("source", ["matrix:2x3", "matrix:2x2x2", "graph:4", "digraph:3", "tournament:4"])
def test_a_file_keeps_the_shape(source):
    result = reduce(source).constraints
    assert {str(load(text).description.shape) for text in (str(result), result.to_json())} == {source}
    assert result.to_dict()["format"] == f"symreduce.lexset/{2 if source.startswith('tournament') else 1}"


def test_a_remark_that_looks_like_a_shape_is_only_a_remark():
    for remark in ("round", "matrix:9x9"):
        assert load(f"# shape: {remark}\nA <= B").description.shape is None


def test_json_keeps_the_order_of_significance():
    result = reduce(load("cyclic:3", significance=["x3", "x1"])).constraints
    assert load(result.to_json()).description.significance == (2, 0, 1)
