import json
import pickle
from collections import Counter
from dataclasses import FrozenInstanceError
from itertools import permutations, product

import pytest
from hypothesis import given
from hypothesis import strategies as st

import symreduce
from symreduce import InputError, LexSet
from symreduce.breaks._break import Break, as_break
from symreduce.breaks._order_constraints import OrderConstraint, Precedence
from symreduce.breaks._orderings import ORDERINGS, are_ordered
from symreduce.breaks.readers._sources import load_break
from symreduce.schemes import build

VECTORS = list(product((-2, -1, 2), repeat=3))


def reflex_below(a, b):
    """The paper's recursive definition."""
    if not a:
        return False
    i, j = a.index(min(a)), b.index(min(b))
    return (a[i], i) < (b[j], j) if (a[i], i) != (b[j], j) else reflex_below(a[:i] + a[i + 1 :], b[:j] + b[j + 1 :])


def count_gap(a, b, pick):
    """How many more times `a` holds the smallest or largest value whose counts differ."""
    gaps = Counter(a)
    gaps.subtract(b)
    return gaps[pick((value for value in gaps if gaps[value]), default=a[0])]


def reflected_code(values, length):
    if length == 0:
        return [()]
    rest = reflected_code(values, length - 1)
    return [(value, *tail) for value in values for tail in (rest[::-1] if value % 2 else rest)]


BELOW = {
    "lex": lambda a, b: a < b,
    "reflex": reflex_below,
    "gray": lambda a, b, code=reflected_code((-2, -1, 2), 3): code.index(a) < code.index(b),  # noqa: B008
    "multiset": lambda a, b: count_gap(a, b, max) < 0,
    "antimultiset": lambda a, b: count_gap(a, b, min) > 0,
}


@pytest.mark.parametrize("ordering", BELOW)
def test_orderings_follow_their_definitions(ordering):
    for a, b in product(VECTORS, repeat=2):
        assert are_ordered(ordering, a, b, strict=True) == BELOW[ordering](a, b)
        assert are_ordered(ordering, a, b) == (not BELOW[ordering](b, a))


def test_allperm_is_lex_against_every_permutation_for_any_lengths():
    vectors = [vector for length in (1, 2, 3) for vector in product((-1, 0, 3), repeat=length)]
    for a, b in product(vectors, repeat=2):
        assert are_ordered("allperm", a, b) == all(a <= each for each in permutations(b))
        assert are_ordered("allperm", a, b, strict=True) == all(a < each for each in permutations(b))


def test_reflex_is_lex_on_the_one_hot_encoding_and_on_two_values():
    def one_hot(vector):
        return [item == value for value in (-2, -1, 2) for item in vector]

    for a, b in product(VECTORS, repeat=2):
        assert are_ordered("reflex", a, b) == (one_hot(a) >= one_hot(b))
        assert len(set(a + b)) > 2 or are_ordered("reflex", a, b) == (a <= b)


def test_the_examples_of_the_papers():
    assert are_ordered("reflex", (3, 1, 4, 1, 4), (2, 1, 2, 5, 1), strict=True)
    assert are_ordered("reflex", (0, 0, 2, 1, 0, 1), (0, 0, 1, 1, 2, 0), strict=True)
    doublelex, allperm = build((2, 3)), build((2, 3), "allperm")
    assert doublelex.allows([2, 2, 3, 2, 3, 1]) and not allperm.allows([2, 2, 3, 2, 3, 1])
    assert allperm.allows([1, 2, 3, 3, 2, 2]) and allperm.allows([1, 2, 3, 3, 1, 2])
    assert allperm.allows([1, 2, 3, 2, 3, 1])


def test_precedence_means_that_each_value_follows_the_one_before():
    listed = (5, -1, 2)
    for values in product((-1, 0, 2, 5), repeat=4):
        read = values[::-1]
        expected = all(s in read[: read.index(t)] for s, t in ((5, -1), (-1, 2)) if t in read)
        assert Precedence((3, 2, 1, 0), listed).allows(values) == expected


def test_as_break_keeps_everything():
    lexset = LexSet(["a", "b", "c"], [[(0, 1), (1, 2)], [(2, 2), (0, 2)]], domain=3, complete=True)
    converted = as_break(lexset)
    assert (converted.variables, converted.domain, converted.complete) == (("a", "b", "c"), 3, True)
    assert converted.pair_count == lexset.pair_count and as_break(converted) is converted
    assert all(converted.allows(values) == lexset.allows(values) for values in VECTORS)
    assert converted.allows({"a": 0, "b": 1, "c": 2})


def test_a_break_is_an_immutable_value():
    scheme = build((2, 2), "allperm", precedence=range(3))
    assert pickle.loads(pickle.dumps(scheme)) == scheme and len({scheme, load_break(str(scheme))}) == 1
    with pytest.raises(FrozenInstanceError):
        scheme.complete = True


@pytest.mark.parametrize(
    ("make", "message"),
    [
        (lambda: OrderConstraint("reflx", [0], [1]), "Did you mean 'reflex'"),
        (lambda: OrderConstraint("reflex", [0, 1], [1]), "unequal length"),
        (lambda: OrderConstraint("lex", [], []), "at least one"),
        (lambda: OrderConstraint("lex", [-1], [0]), "numbered from 0"),
        (lambda: OrderConstraint("lex", [0.5], [0]), "integers"),
        (lambda: Precedence([0], [1, 1]), "must differ"),
        (lambda: Break(2, [OrderConstraint("lex", [0], [2])]), "uses variable 2"),
        (lambda: Break(2, [], [Precedence([2], [0, 1])]), "uses variable 2"),
        (lambda: Break(2, [[(0, 1)]]), "expected OrderConstraint"),
        (lambda: Break(2).allows([1]), "1 values for 2"),
        (lambda: as_break("cyclic:3"), "expected a LexSet"),
    ],
)
def test_malformed_parts_are_refused(make, message):
    with pytest.raises(InputError, match=message):
        make()


@st.composite
def breaks(draw):
    odd_names = st.lists(st.text('ab<=#:;" \n1é', min_size=1, max_size=4), min_size=1, max_size=4, unique=True)
    variables = draw(st.integers(1, 30) | odd_names | st.just(["lex", "reflex", "precedence"]))
    point = st.integers(0, (variables if isinstance(variables, int) else len(variables)) - 1)
    vector = st.lists(point, min_size=1, max_size=4)
    constraints = []
    for ordering in draw(st.lists(st.sampled_from(ORDERINGS), max_size=3)):
        left, right = draw(vector), draw(vector)
        length = None if ordering == "allperm" else min(len(left), len(right))
        constraints.append(OrderConstraint(ordering, left[:length], right[:length], draw(st.booleans())))
    rules = st.lists(st.builds(Precedence, vector, st.lists(st.integers(-9, 9), unique=True, max_size=3)), max_size=2)
    return Break(variables, constraints, draw(rules), draw(st.none() | st.integers(1, 9)), draw(st.booleans()))


@given(breaks())
def test_text_and_json_read_back(scheme):
    assert load_break(str(scheme) + "\n") == scheme
    assert load_break(scheme.to_json()) == scheme
    assert load_break(json.loads(scheme.to_json())) == scheme


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16"])
def test_a_file_as_people_save_it(tmp_path, encoding):
    text = "# complete: false\r\n\r\n  Reflex : ab ≤ cd  # rows\r\nAnti-Multiset:AB<CD;\r\nPRECEDENCE 0, 1: a b c d\r\n"
    (tmp_path / "rows.txt").write_bytes(text.encode(encoding))
    clean = "# complete: false\nreflex: AB <= CD\nantimultiset: AB < CD\nprecedence 0 1: ABCD"
    assert str(load_break(tmp_path / "rows.txt")) == clean


def edited(**changes):
    return json.dumps(build((2, 2), "doublereflex").to_dict() | changes)


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("A <= B\nreflx: AB <= CD", "line 2: unknown kind .* 'reflex'"),
        ("\nreflex: AB <= C", "line 2: the sides have unequal length"),
        ("reflex: A <= B <= C", "line 1: expected one constraint"),
        ("reflex: A <= ", "line 1: expected one constraint"),
        ("reflex: A <= B; B <= C", "one constraint a line"),
        ("precedence 0 0: AB", "line 1: .* must differ"),
        ("precedence 0-1: AB", "line 1: expected one constraint"),
        ("# variables: p q\ngray: p <= r", "line 2: unknown variable 'r'"),
        (edited(format="symreduce.break/99"), "unknown format"),
        (edited(constraints=[{"left": ["x1"], "right": ["x2"]}]), 'constraint 1: "ordering"'),
        (edited(constraints=[{"ordering": "lex", "left": ["x9"], "right": ["x2"]}]), "'x9' is not among"),
        (edited(precedences=[{"scope": ["x1"], "values": [0.5]}]), 'precedence 1: "values"'),
        (edited(constraints=3), "must be a list"),
        ("cyclic:3", "is a group"),
    ],
)
def test_bad_text_names_the_cause(text, message):
    with pytest.raises(InputError, match=message):
        load_break(text)


def test_the_lex_rules_never_see_another_ordering():
    scheme = build((2, 2), "doublereflex")
    for form in (scheme, str(scheme), scheme.to_json()):
        with pytest.raises(InputError):
            symreduce.load(form)


def test_names_stay_text_in_a_notebook():
    assert "<script>" not in Break(["<script>", "b"], [OrderConstraint("gray", [0], [1])])._repr_html_()
