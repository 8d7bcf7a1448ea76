import math
import random
from itertools import combinations, permutations, product

import brute
import pytest
from schemes.enumeration import classes_under, matrix_classes, residues, slice_swap

from symreduce import InputError, LexSet, LimitError, load, post
from symreduce.breaks._break import Break, as_break
from symreduce.breaks._order_constraints import OrderConstraint
from symreduce.breaks._orderings import are_ordered
from symreduce.schemes import build, leader_break, measure
from symreduce.schemes._build import METHODS
from symreduce.symmetry._layout import ORDERS, matrix_group, variable_order

ORDERINGS = ("lex", "reflex", "gray", "multiset", "antimultiset")


def allowed(shape, options):
    """The distinct breaks that `build` does not refuse, each with the options that gave it."""
    found = {}
    for each in options:
        try:
            found.setdefault(build(shape, **each), each)
        except InputError as error:
            assert "can lose a class" in str(error) or "takes no other" in str(error)
    return found


def every(**choices):
    return [dict(zip(choices, picked, strict=True)) for picked in product(*choices.values())]


@pytest.mark.parametrize(("shape", "domain"), [((2, 3), 3), ((3, 2), 3), ((3, 3), 2), ((2, 2, 2), 2)])
@pytest.mark.parametrize("interchangeable", [False, True])
def test_every_allowed_combination_keeps_each_class_by_enumeration(shape, domain, interchangeable):
    options = every(
        method=METHODS,
        ordering=[*ORDERINGS, *product(ORDERINGS, repeat=2)] if len(shape) == 2 else ORDERINGS,
        order=[None, *ORDERS],
        precedence=[range(domain) if interchangeable else None],
    )
    classes = matrix_classes(shape, domain, interchangeable)
    schemes = allowed(shape, options)
    assert len(schemes) > 40
    for scheme, chosen in schemes.items():
        assert all(any(map(scheme.allows, members)) for members in classes), chosen


def test_random_combinations_keep_each_class_at_larger_sizes():
    rng, measured = random.Random(7), 0
    while measured < 400:
        shape, domain = rng.choice([((3, 3), 3), ((2, 4), 3), ((4, 4), 2), ((2, 3), 4), ((2, 3, 2), 2), ((1, 4), 3)])
        cells = math.prod(shape)
        orders = [*ORDERS, rng.sample(range(cells), cells)]
        model = {"order": rng.choice(orders)}
        if shape[0] == shape[-1] > 2 and rng.random() < 0.5:
            model["symmetry"] = rng.choice(["transpose", "rotation"])
        elif cells < 16 and rng.random() < 0.5:
            axis = rng.randrange(len(shape))
            indices, cut = rng.sample(range(shape[axis]), shape[axis]), rng.randint(0, shape[axis])
            model["blocks"] = {axis: [indices[:cut], indices[cut:]]}
        options = {
            "method": rng.choice([method for method in METHODS if method != "none"]),
            "ordering": rng.choice(["lex", "lex", rng.choice(ORDERINGS), rng.choices(ORDERINGS, k=len(shape))]),
            "precedence": rng.choice([None, None, range(domain), range(1, domain)]),
            "precedence_order": rng.choice([None, None, rng.choice(orders)]),
        }
        for scheme in allowed(shape, [model | options]):
            assert measure(matrix_group(shape, **model), scheme, domain).lost == 0, (shape, model, options)
            measured += 1


def leaders_hold(ordering, swaps, order, values):
    read = [values[cell] for cell in order]
    return all(are_ordered(ordering, read, [values[swap[cell]] for cell in order]) for swap in swaps)


@pytest.mark.parametrize("order", ORDERS)
@pytest.mark.parametrize("ordering", ["lex", "reflex"])
def test_the_schemes_are_their_subsets_of_the_leaders(order, ordering):
    shape, rng = (3, 4), random.Random(8)
    adjacent = [[slice_swap(shape, axis, i, i + 1) for i in range(shape[axis] - 1)] for axis in (0, 1)]
    any_two = [[slice_swap(shape, axis, *pair) for pair in combinations(range(shape[axis]), 2)] for axis in (0, 1)]
    both = adjacent[0] + adjacent[1]
    subsets = {
        "rows": adjacent[0],
        "columns": adjacent[1],
        "doublelex": both,
        "swapnext": both + [[row[i] for i in column] for row, column in product(*adjacent)],
        "swapany": both + [[row[i] for i in column] for row, column in product(*any_two)],
    }
    cells = variable_order(shape, order)
    for method, swaps in subsets.items():
        scheme = as_break(build(shape, method, ordering=ordering, order=order))
        for constraint, swap in zip(scheme.constraints, swaps, strict=True):
            for values in (rng.choices((-1, 0, 4), (1, 4, 1), k=12) for _ in range(15)):
                assert constraint.allows(values) == leaders_hold(ordering, [swap], cells, values)


def test_variable_orders():
    assert [variable_order((2, 3), order) for order in ORDERS] == [
        (0, 1, 2, 3, 4, 5),
        (0, 3, 1, 4, 2, 5),
        (0, 1, 2, 5, 4, 3),
        (0, 3, 4, 1, 2, 5),
    ]
    assert variable_order((2, 2, 2), "snake") == (0, 1, 3, 2, 6, 7, 5, 4)


@pytest.mark.parametrize(
    ("shape", "method", "options", "expected"),
    [
        ("3x3", "snakelex", {}, "ABC <= DEF, ABC <= GHI, FED <= IHG, AEG <= BDH, BFH <= CEI"),
        ("4x2", "doublelex", {"blocks": {"rows": [[0, 2], [1, 3]], "columns": []}}, "AB <= EF, CD <= GH"),
        ("2x2x2", "doublelex", {}, "ABCD <= EFGH, ABEF <= CDGH, ACEG <= BDFH"),
        ("2x2", "allperm", {"order": "columnwise"}, "AB <= CD, AC <= BD, allperm: AC <= BD"),
        ("2x3", "allperm", {"blocks": {1: [[0, 2]]}}, "ABC <= DEF, AD <= CF, allperm: A <= DF"),
        ("2x2", "multiset", {"ordering": "reflex"}, "multiset: AB <= CD, reflex: AC <= BD"),
        ("2x2", "doublelex", {"ordering": "antimultiset"}, "antimultiset: AB <= CD, antimultiset: AC <= BD"),
        ("2x2", "Double-Reflex", {"distinct": ["rows"]}, "reflex: AB < CD, reflex: AC <= BD"),
        ("2x2", "DoubleGrayCode", {}, "gray: AB <= CD, gray: AAC <= BBD"),
        ("3x2", "columns", {"ordering": "gray"}, "gray: ACE <= BDF"),
        ("2x2", "rows", {"order": [2, 3, 0, 1], "names": ["w", "x", "y", "z"]}, "yz <= wx"),
        ("2x2", "none", {"precedence": [3, 1]}, "precedence 3 1: ABCD"),
        ("1x1", "swapany", {"symmetry": "rotation"}, "empty"),
    ],
)
def test_small_schemes_in_full(shape, method, options, expected):
    assert repr(build(shape, method, **options)).partition(": ")[2] == expected + ">"


def test_the_extensions_of_allperm():
    def added(method, shape="3x3", **options):
        return str(build(shape, method, **options)).splitlines()[2 + len(build(shape)) :]  # after the headers

    rows = ["allperm: ABC <= DEF", "allperm: ABC <= GHI"]
    columns = ["allperm: ABC <= ADG", "allperm: ABC <= BEH", "allperm: ABC <= CFI"]
    assert added("allperm", symmetry="transpose") == rows + columns
    assert added("allperm", symmetry="rotation") == rows + columns[::2]
    assert added("doublelex", symmetry="transpose") == ["ABC <= ADG", "ABC <= BEH", "ABC <= CFI"]
    assert added("allperm", "2x2x2") == ["allperm: AB <= CD", "allperm: AB <= EF", "allperm: AB <= GH"]


def test_allperm_and_its_antimultiset_form_allow_the_same():
    allperm, antimultiset = (measure("3x3", build("3x3", method), 3) for method in ("allperm", "antimultiset"))
    assert allperm == antimultiset and allperm.survivors < 1_169


@pytest.mark.parametrize("ordering", ["lex", "reflex", "gray"])
def test_strict_rows_keep_every_class_with_distinct_rows(ordering):
    scheme = build((3, 2), "swapany", ordering=ordering, distinct=["rows"])
    for members in matrix_classes((3, 2), 3):
        assert any(map(scheme.allows, members)) == (len({members[0][i : i + 2] for i in (0, 2, 4)}) == 3)


def test_pure_lex_comes_as_a_lexset():
    assert all(isinstance(build("2x3", method), LexSet) for method in ("none", "rows", "swapany", "complete"))
    assert not build("2x3", "swapany").complete and build("2x3", "complete").complete
    assert not build("2x3", "complete", precedence=range(3)).complete


@pytest.mark.parametrize("ordering", ["lex", "reflex", "gray"])
def test_leaders_of_any_group_keep_one_of_each_class_and_a_subset_at_least_one(ordering):
    rng = random.Random(9)
    for _ in range(15):
        group = load(brute.random_group(rng, 5), significance=rng.sample("ABCDE", 5))
        classes = classes_under(group.generators, 5, 3)
        assert set(residues(leader_break(group, ordering=ordering), classes)) == {1}
        subset = rng.choices(brute.elements(group), k=2)
        values = None if ordering == "gray" else range(3)
        partial = leader_break(group, ordering=ordering, elements=subset, precedence=values)
        classes = classes_under(group.generators, 5, 3, [values] if values else [])
        assert not partial.complete and all(any(map(partial.allows, members)) for members in classes)


def together(*parts):
    """What `build` refuses to put together."""
    breaks = [as_break(part) for part in parts]
    constraints = [each for part in breaks for each in part.constraints]
    return Break(breaks[0].variables, constraints, [each for part in breaks for each in part.precedences])


def alone(shape, method, ordering="lex", keep=None, **options):
    scheme = as_break(build(shape, method, ordering=ordering, **options))
    return Break(scheme.variables, [each for each in scheme.constraints if keep in (None, each.ordering)])


def precede(domain, order="rowwise"):
    return build((3, 3), "none", precedence=range(domain), order=order)


S, BACKWARDS = (3, 3), range(8, -1, -1)
FIRST_ROW = alone(S, "allperm", keep="allperm")
REFUSED = [
    ({"method": "swapnext", "ordering": ("lex", "reflex")}, 3, [build(S, "swapnext"), alone(S, "columns", "reflex")]),
    ({"ordering": ("lex", "gray")}, 2, [build(S, "rows"), alone(S, "columns", "gray")]),
    ({"method": "allperm", "ordering": "reflex"}, 3, [build(S, "doublereflex"), FIRST_ROW]),
    ({"method": "allperm", "ordering": "gray"}, 3, [build(S, "doublegray"), FIRST_ROW]),
    ({"method": "allperm", "ordering": "multiset"}, 3, [build(S, "multiset"), FIRST_ROW]),
    ({"method": "swapnext", "ordering": ("multiset", "lex")}, 3, [build(S, "multiset"), build(S, "swapnext")]),
    ({"method": "complete", "ordering": "gray", "precedence": range(4)}, 4, [alone(S, "complete", "gray"), precede(4)]),
    ({"precedence": [2, 1, 0]}, 3, [build(S), build(S, "none", precedence=[2, 1, 0])]),
    ({"precedence": range(3), "precedence_order": BACKWARDS}, 3, [build(S), precede(3, BACKWARDS)]),
    (
        {"method": "swapany", "precedence": range(4), "precedence_order": "columnwise"},
        4,
        [build(S, "swapany"), precede(4, "columnwise")],
    ),
]


@pytest.mark.parametrize(("options", "domain", "parts"), REFUSED)
def test_what_is_refused_does_lose_a_class(options, domain, parts):
    with pytest.raises(InputError, match="can lose a class: "):
        build(S, **options)
    assert measure(S, together(*parts), domain).lost > 0


def test_precedence_with_multisets_loses_a_class():
    with pytest.raises(InputError, match="can lose a class: "):
        build("2x3", ordering="multiset", precedence=range(3))
    parts = build("2x3", ordering="multiset"), build("2x3", "none", precedence=range(3))
    assert measure("2x3", together(*parts), 3).lost == 1


def test_gray_order_on_both_rows_and_columns_loses_a_class():
    rows, columns = alone((4, 4), "rows", "gray"), alone((4, 4), "columns", "gray")
    assert rows.constraints[0] == OrderConstraint("gray", range(4), range(4, 8))
    found = measure((4, 4), together(rows, columns), 2)
    assert found.lost == 2 and found.maximum_residue <= math.factorial(4)


def test_the_class_that_gray_order_on_both_loses():
    both = together(alone((4, 4), "rows", "gray"), alone((4, 4), "columns", "gray"))
    for rows, columns in product(combinations(range(4), 3), permutations(range(4), 3)):
        zeros = set(zip(rows, columns, strict=True))
        assert not both.allows([int(cell not in zeros) for cell in product(range(4), repeat=2)])


def test_lex_rows_with_reflex_columns_alone_keep_each_class():
    assert measure(S, together(build(S, "rows"), alone(S, "columns", "reflex")), 4).lost == 0


def test_every_scheme_posts_to_an_outside_solver():
    from pysat.formula import IDPool
    from pysat.solvers import Solver

    for method in METHODS:
        scheme, pool = build("2x3", method), IDPool()
        cells = [{value: pool.id((cell, value)) for value in range(3)} for cell in range(6)]
        clauses = [[*cell.values()] for cell in cells]
        clauses += [[-a, -b] for cell in cells for a, b in combinations(cell.values(), 2)]
        post(clauses, cells, scheme, pool=pool)
        with Solver(bootstrap_with=clauses) as solver:
            assert len(list(solver.enum_models())) == measure("2x3", scheme, 3).survivors


def test_precedence_may_read_doublelex_either_way():
    scheme = build(S, precedence=range(3), precedence_order="columnwise")
    assert scheme.precedences[0].scope[:2] == (0, 3) and measure(S, scheme, 3).lost == 0


@pytest.mark.parametrize(
    ("shape", "options", "message"),
    [
        ("3", {}, "a shape has 2 to"),
        (7, {}, "a shape has 2 to"),
        ((3, 0), {}, "at least 1"),
        ("3x3", {"method": "swapnxt"}, "Did you mean 'swapnext'"),
        ("3x3", {"order": "snak"}, "Did you mean 'snake'"),
        ("3x3", {"order": [0, 1]}, "each of the 9 variables"),
        ("3x3", {"ordering": "allperm"}, "give it as the method"),
        ("3x3", {"ordering": ["lex"] * 3}, "each of the 2 axes"),
        ("3x3", {"method": "doublegray", "ordering": "reflex"}, "takes no other"),
        ("3x3", {"ordering": "multiset", "distinct": ["rows"]}, "can lose a class"),
        ("3x3", {"blocks": {"rows": [[0, 1], [1, 2]]}}, "overlap"),
        ("3x3", {"blocks": {"columns": [[0, 3]]}}, "past the 3 columns"),
        ("3x3", {"blocks": {"rows": [0, 1]}}, "lists of indices"),
        ("3x3", {"blocks": [[0, 1]]}, "by axis"),
        ("3x3", {"blocks": {2: []}}, "no axis 2"),
        ("3x3", {"blocks": {0: [], "rows": []}}, "twice"),
        ("3x4", {"symmetry": "transpose"}, "square"),
        ("3x3", {"precedence": True}, "interchangeable values"),
        ("3x3", {"names": ["a"]}, "1 names"),
    ],
)
def test_bad_arguments_name_the_cause(shape, options, message):
    with pytest.raises(InputError, match=message):
        build(shape, **options)


def test_leader_break_refuses_what_is_no_symmetry_or_breaks_nothing():
    with pytest.raises(InputError, match=r"\(1,2\) is not in the group"):
        leader_break("cyclic:3", elements=[(1, 0, 2)])
    with pytest.raises(InputError, match="would break nothing"):
        leader_break("cyclic:3", ordering="multiset")


@pytest.mark.parametrize(
    "make",
    [
        lambda: build("60x60", "swapany"),
        lambda: build((10**9, 2)),
        lambda: build("2x2", precedence=range(10**12)),
        lambda: build("8x8", "complete", ordering="reflex"),
    ],
)
def test_past_a_limit(make):
    with pytest.raises(LimitError):
        make()
