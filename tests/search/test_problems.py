"""The benchmark problems: published counts, brute force, and CP-SAT on the same description."""

from itertools import combinations, product

import pytest
from search_oracle import orbit

import symreduce
from symreduce import InputError, LimitError
from symreduce.search import problem, solutions, solve
from symreduce.search._catalogue import build_problem
from symreduce.search._cpsat import solve_with_cpsat
from symreduce.search._methods import BreakOptions
from symreduce.search._symmetries import value_symmetries


def count(name, method="none", **options):
    return solve(problem(name, method=method, **options), goal="all").solutions


@pytest.mark.parametrize(
    ("name", "counts"),
    [
        ("free:3,3,2", [45, 37, 36]),
        ("free:4,4,2", [650, 366, 330]),
        ("free:5,5,2", [24_520, 8_659, 6_779]),
        ("free:3,3,3", [1_169, 844, 752]),
    ],
)
def test_counts_of_the_lex_schemes(name, counts):
    assert [count(name, method) for method in ("doublelex", "swapnext", "swapany")] == counts


def test_bibd_has_the_papers_solutions_and_failures():
    result = solve(problem("bibd:7,35,15,3,5", method="swapnext"), goal="all")
    assert (result.solutions, result.failures) == (16_744, 163_452)


def test_eccld_with_allperm():
    assert count("eccld:7,7,2", "allperm") == 73_943


@pytest.mark.parametrize(("name", "counts"), [("molnar:3,9", [5, 3, 3]), ("molnar:4,5", [19, 13, 13])])
def test_molnars_models_a_b_and_c(name, counts):
    assert [count(name, method) for method in ("doublelex", "antimultiset", "allperm")] == counts


@pytest.mark.parametrize(("name", "counts"), [("nnqueens:7", (4, 2)), ("latin:6", (128, 64))])
def test_reflex_on_the_transposition_halves_the_boards(name, counts):
    assert (count(name, precedence=True), count(name, "transpose", ordering="reflex", precedence=True)) == counts


@pytest.mark.parametrize("ordering", ["lex", "reflex", "gray"])
def test_complete_leaves_burnsides_count(ordering):
    assert count("free:3,3,3", "complete", ordering=ordering) == symreduce.load("matrix:3x3").count_classes(3)


def test_complete_breaks_leave_the_known_classes():
    assert count("queens:9", "complete") == 46
    assert count("bibd:4,6,3,2,1", "complete") == 1
    assert [count("graceful:3,2", "puget"), count("graceful:4,2", "puget"), count("graceful:4,2", "sbds")] == [
        4,
        15,
        15,
    ]


@pytest.mark.parametrize(
    "name", ["free:2,3,3", "eccld:3,2,2", "covering:2,3,2,4", "molnar:3,9", "latin:4", "queens:7", "graceful:3,2"]
)
def test_every_break_that_is_allowed_keeps_each_class(name):
    plain = build_problem(name, BreakOptions(), optimize=False)
    cells, symmetry = sum(map(len, plain.rows)), plain.symmetry
    # Without a break Molnar's problem is too large, but DoubleLex keeps a solution of each class.
    everything = {each[:cells] for each in solutions(problem(name, method="doublelex" if "molnar" in name else "none"))}
    checked = 0
    for precedence in (False, True):
        values = symmetry.interchangeable_values() if precedence else None
        group = [
            *symmetry.symmetries("sbds"),
            *(value_symmetries(f"symmetric:{len(values)}", values) if values else ()),
        ]
        class_of = {}
        for solution in everything:
            if solution not in class_of:
                class_of |= dict.fromkeys(orbit(solution, group), solution)
        methods = [*symmetry.static_methods, *symmetry.dynamic_methods]
        if "molnar" in name:
            methods = ["swapany", "allperm", "multiset", "sbds", "lresbds-c"]
        for method, ordering in product(methods, ["lex", "reflex", "gray"]):
            try:
                model = problem(name, method=method, ordering=ordering, precedence=precedence)
            except InputError:
                continue
            found = [class_of[each[:cells]] for each in solutions(model)]
            assert set(found) == set(class_of.values()), (method, ordering, precedence)
            if method == "sbds" or (method == "complete" and not precedence):
                assert len(found) == len(set(found))
            checked += 1
    assert everything and checked >= 6


def lee(first, second):
    return sum(min(abs(a - b), 4 - abs(a - b)) for a, b in zip(first, second, strict=True))


def test_optima_against_brute_force():
    words = list(product(range(4), repeat=2))
    codes = [code for code in combinations(words, 3) if all(lee(*pair) == 2 for pair in combinations(code, 2))]
    assert count("eccld:3,2,2") == 6 * len(codes)
    imbalance = min(
        sum(abs(4 * column.count(v) - 3) for column in zip(*code, strict=True) for v in range(4)) for code in codes
    )
    assert solve(problem("eccld:3,2,2", method="swapany", optimize=True), goal="best").objective == imbalance
    for size in (2, 3, 4, 5):
        widest = max(min(lee(*pair) for pair in combinations(code, 2)) for code in combinations(words, size))
        assert solve(problem(f"leecode:{size},2", method="allperm"), goal="best").objective == widest


def test_covering_arrays_against_brute_force():
    arrays = product(product(range(2), repeat=3), repeat=4)
    pairs = list(combinations(range(3), 2))
    assert count("covering:2,3,2,4") == sum(all(len({(r[i], r[j]) for r in a}) == 4 for i, j in pairs) for a in arrays)


@pytest.mark.parametrize(
    ("name", "options"),
    [
        ("free:2,3,3", {"method": "swapnext", "ordering": "reflex", "precedence": True}),
        ("free:3,3,2", {"method": "doublegray"}),
        ("bibd:7,14,6,3,2", {"method": "doublelex"}),
        ("eccld:3,3,2", {"method": "allperm"}),
        ("covering:2,3,2,5", {"method": "swapany"}),
        ("molnar:2,5", {}),
        ("latin:5", {"method": "transpose", "ordering": "reflex", "precedence": True}),
        ("nnqueens:5", {"precedence": True}),
        ("queens:7", {"method": "complete"}),
        ("graceful:3,2", {"method": "puget"}),
    ],
)
def test_cpsat_counts_the_same(name, options):
    model = problem(name, **options)
    theirs = solve_with_cpsat(model, goal="all")
    assert (theirs.solutions, theirs.finished) == (solve(model, goal="all").solutions, True)


@pytest.mark.parametrize("name", ["eccld:4,3,2", "leecode:4,3"])
def test_cpsat_finds_the_same_optimum(name):
    model = problem(name, method="doublelex", optimize=True)
    assert solve_with_cpsat(model, goal="best").objective == solve(model, goal="best").objective


def test_cpsat_accepts_a_solution_of_molnars_problem():
    model, rows, _ = build_problem("molnar:3,9", BreakOptions("allperm"), optimize=False)
    solution = solve(model).solution
    for cell in rows[0] + rows[1]:
        model.linear([cell], equal=solution[cell])
    assert solve_with_cpsat(model).solution == solution


@pytest.mark.parametrize(
    ("name", "options", "cause"),
    [
        ("bibd:7,7,3,3,2", {}, r"LAMBDA\*\(V-1\) = 12 must equal R\*\(K-1\) = 6"),
        ("bibd:7,8,3,3,1", {}, r"V\*R = 21 must equal B\*K = 24"),
        ("bibd:3,3,4,4,6", {}, "more than the V = 3 points"),
        ("bibd:16,8,3,6,1", {}, "Fisher"),
        ("eccld:3,2,6", {}, "at most 4 apart"),
        ("eccld:3,4,3", {}, "odd Lee distance"),
        ("covering:3,2,2,8", {}, "strength 3"),
        ("covering:2,3,3,8", {}, "all 9 tuples"),
        ("molnar:3,1", {}, "at least 2"),
        ("leecode:1,3", {}, "at least 2 words"),
        ("free:0,2,2", {}, "ROWS must be at least 1"),
        ("free:2,2", {}, "free:ROWS,COLS,VALUES"),
        ("free:2,-2,2", {}, "whole numbers"),
        ("qeens:8", {}, "Did you mean 'queens'"),
        ("queens:8", {"method": "doublelex"}, "interchangeable rows"),
        ("queens:8", {"method": "sdbs"}, "Did you mean 'sbds'"),
        ("queens:8", {"method": "sbds", "ordering": "reflex"}, "takes no ordering"),
        ("queens:8", {"optimize": True}, "nothing to optimise"),
        ("bibd:7,7,3,3,1", {"precedence": True}, "not interchangeable"),
        ("free:2,2,2", {"method": "doublelex", "decomposed": True}, "is static"),
        ("free:3,3,3", {"method": "allperm", "ordering": "reflex"}, "can lose a class"),
    ],
)
def test_impossible_requests_name_the_cause(name, options, cause):
    with pytest.raises(InputError, match=cause):
        problem(name, **options)


@pytest.mark.parametrize(
    "name",
    ["free:999,999,2", "eccld:4000,1,2", "molnar:7,3", "graceful:9,9", "covering:3,40,4,64", "queens:" + "9" * 30],
)
def test_huge_problems_are_refused(name):
    with pytest.raises(LimitError):
        problem(name)
