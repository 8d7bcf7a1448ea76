"""Value maps, shapes, names and the predicate's own checks, through the real MiniZinc."""

import itertools
import json
import subprocess

import pytest
from mapped_breaks import allowed, random_mapped_break

from symreduce import InputError, LexConstraint, LexSet, export, leaders, load
from symreduce.breaks._break import Break
from symreduce.breaks._order_constraints import OrderConstraint
from symreduce.breaks._orderings import ALL_ORDERINGS
from symreduce.schemes import build


@pytest.fixture
def run(external_tool, tmp_path):
    external_tool("minizinc")

    def solve(model, constraints=None, **named):
        files = [export(each, "minizinc", predicate=name) for name, each in named.items()]
        files += [] if constraints is None else [export(constraints, "minizinc")]
        (tmp_path / "model.mzn").write_text("\n".join([*files, model]), encoding="utf-8")
        command = ["minizinc", "--solver", "gecode", "--all-solutions", "--non-unique", str(tmp_path / "model.mzn")]
        return subprocess.run(command, capture_output=True, text=True, timeout=60)

    return solve


def count(done):
    assert done.returncode == 0, done.stderr
    assert "Warning: symreduce" not in done.stderr
    return done.stdout.count("----------")


def refusal(done):
    assert done.returncode != 0
    assert "assertion failed" in done.stderr.lower()
    return done.stderr


def solutions(done):
    assert count(done) >= 0
    return sorted(tuple(json.loads(line)) for line in done.stdout.splitlines() if line.startswith("["))


@pytest.mark.parametrize("seed", range(len(ALL_ORDERINGS) + 2))
def test_mapped_breaks_mean_what_allows_says_with_the_values_taken_by_rank(run, seed):
    constraints = random_mapped_break(seed, [*ALL_ORDERINGS, "renaming"][seed % 8])
    scale = [(0, 1, 2, 3), (1, 2, 3, 4), (-2, 0, 1, 5)][seed % 3]
    sizes = constraints.description.sizes
    declared = "".join(f"var {set(scale[:size])}: v{index};" for index, size in enumerate(sizes))
    array = f"[{', '.join(f'v{index}' for index in range(len(sizes)))}]"
    done = run(f"{declared} constraint symreduce_break({array}); output [show({array})];", constraints)
    assert solutions(done) == [tuple(scale[value] for value in each) for each in allowed(constraints)], constraints


@pytest.mark.parametrize("values", ["1..2", "Element", "bool"])
def test_magmas_over_any_two_values(run, values):
    model = f"enum Element = {{E, F}}; array[Element, Element] of var {values}: x; constraint symreduce_break(x);"
    assert count(run(model, leaders("magma:2"))) == 10


@pytest.mark.parametrize(
    ("values", "message"), [("0..2", "exactly 2 values, but they take 0..2"), ("int", "needs bounded variables")]
)
def test_values_that_do_not_fit_the_maps_are_refused(run, values, message):
    model = f"array[1..4] of var {values}: x; constraint symreduce_break(x);"
    assert message in refusal(run(model, leaders("magma:2")))


@pytest.mark.parametrize(
    ("source", "rule", "classes"),
    [
        ("graph:4", "x[i, j] = x[j, i]", 11),
        ("tournament:5", "x[i, j] != x[j, i]", 12),
        ("digraph:3", "true", 16),
    ],
)
def test_a_square_adjacency_matrix(run, source, rule, classes):
    model = f"""set of int: V = 0..{int(source[-1]) - 1}; array[V, V] of var bool: x;
        constraint forall(i, j in V)(if i = j then not x[i, j] else {rule} endif); constraint symreduce_break(x);"""
    assert count(run(model, leaders(source, rule1=True))) == classes


def test_a_graph_refuses_any_other_matrix(run):
    model = "array[1..2, 1..3] of var bool: x; constraint symreduce_break(x);"
    assert "adjacency matrix of 4 rows of 4" in refusal(run(model, leaders("graph:4")))


def test_three_axes_in_their_order_also_after_reloading(run):
    made = build("2x2x3", "doublelex")
    reloaded, model = load(made.to_json()), "array[{}] of var 0..1: x; constraint symreduce_break(x);"
    expected = sum(map(made.allows, itertools.product(range(2), repeat=12)))
    assert count(run(model.format("1..2, 0..1, 1..3"), reloaded)) == expected
    assert count(run(model.format("1..4, 1..3"), reloaded)) == expected
    assert "an array of 2x2x3, not 3x2x2" in refusal(run(model.format("1..3, 1..2, 1..2"), reloaded))


def test_a_break_without_a_shape_takes_any_number_of_axes(run):
    model = "array[1..2, 1..1, 1..2, 1..2] of var 0..1: x; constraint symreduce_break(x);"
    assert count(run(model, leaders("cyclic:8"))) == 36


def test_two_named_breaks_with_the_same_helpers_share_a_model(run):
    swapped = Break(2, [OrderConstraint("reflex", [0], [1], maps=[(2, 1, 0)])])
    model = "array[1..4] of var 1..3: x; constraint first(x[1..2]) /\\ first_check(x[3..4]);"
    assert count(run(model, first=swapped, first_check=swapped)) == 6 * 6


@pytest.mark.parametrize(
    "name", ["", "2rows", "a b", "a__check", "x); constraint false; %", "é", "solve", "lex_lesseq", "a\n", 3]
)
def test_a_bad_name_is_refused(name):
    with pytest.raises(InputError, match="MiniZinc"):
        export(LexSet(2, [[(0, 1)]]), "minizinc", predicate=name)


def test_only_minizinc_has_a_predicate():
    with pytest.raises(InputError, match="only the minizinc format"):
        export(LexSet(2, [[(0, 1)]]), "dimacs", predicate="rows")


@pytest.mark.parametrize(
    ("values", "message"),
    [("1..3", "the value 0 is in no domain"), ("Colour", "the value 0 is in no"), ("int", "needs bounded variables")],
)
def test_a_precedence_that_does_not_fit_the_domains_is_refused(run, values, message):
    constraints = build("2x2", "doublelex", precedence=range(3))
    assert "needs bounded variables" in export(constraints, "minizinc").splitlines()[1]
    model = f"enum Colour = {{R, G, B}}; array[1..2, 1..2] of var {values}: x; constraint symreduce_break(x);"
    assert message in refusal(run(model, constraints))


@pytest.mark.parametrize("images", [(), (1, 0)])
def test_compared_variables_with_different_domains_are_named(run, images):
    constraints = LexSet(3, [[(0, 1)], LexConstraint([(1, 2)], [images])])
    done = run("var 0..1: a; var 0..1: b; var 1..1: c; constraint symreduce_break([a, b, c]);", constraints)
    assert done.returncode == 0
    assert "compares variable 2, over 0..1, with variable 3, over 1..1" in done.stderr


def test_unbounded_variables_still_take_lex_constraints(run):
    model = "array[1..2] of var int: x; constraint symreduce_break(x); constraint forall(e in x)(e * e = 1);"
    assert count(run(model, LexSet(2, [[(0, 1)]]))) == 3
