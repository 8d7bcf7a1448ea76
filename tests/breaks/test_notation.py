"""Text and JSON, written and read."""

import json

import pytest
from hypothesis import given
from hypothesis import strategies as st

from symreduce import InputError, LexSet, LimitError, load

CLEAN = LexSet(5, [[(0, 1), (1, 2), (3, 4)], [(0, 3)]])


@st.composite
def lexsets(draw):
    awkward = st.sampled_from(["A", "a", "B", "AB", "x1", "x2", "lex", "<=", "#", "m[1,2]", "_lex", "1", "ß", "SS"])
    names = draw(st.integers(0, 30) | st.lists(awkward | st.text(min_size=1), max_size=6, unique=True))
    degree = names if isinstance(names, int) else len(names)
    pairs = st.tuples(st.integers(0, degree - 1), st.integers(0, degree - 1)) if degree else st.nothing()
    constraints = draw(st.lists(st.lists(pairs, min_size=1, max_size=4), max_size=4)) if degree else []
    return LexSet(names, constraints, draw(st.none() | st.integers(1, 9)), draw(st.booleans()))


@given(lexsets())
def test_text_and_json_read_back(lexset):
    assert load(str(lexset) + "\n") == lexset
    assert load(lexset.to_json()) == load(lexset.to_dict()) == lexset


def test_few_variables_are_letters_and_many_are_numbered():
    assert str(CLEAN) == "ABD <= BCE\nA <= D"
    assert str(LexSet(27, [[(0, 26), (1, 2)]])) == "x1 x2 <= x27 x3"
    assert str(LexSet(3, [[(0, 1)]], domain=2)) == "# degree: 3\n# domain: 2\nA <= B"


@pytest.mark.parametrize(
    "text",
    [
        "abd <= bce\n\n\na<=d\n",
        "ABD ≤ BCE\r\nA ≤lex D",
        "ABD <=lex BCE\nA <=_lex D",
        "ABD <=LEX BCE\nA ≤_{lex} D",
        "ABD<=lexBCE\nA<=_lexD",
        "\ufeff  A B D\t<= B C E  # first\nA\u00a0<= D;",
        "[x1, x2, x4] <= [X2, X3, X5]\nx_1 <= x[4]",
        "```text\nABD <= BCE\nA <= D\n```\n",
        "x1x2x4 <= x2x3x5\nx1 <= x4",
    ],
)
def test_forms_of_one_set(text):
    assert load(text) == CLEAN


def test_letters_that_spell_lex_are_variables_where_the_lengths_say_so():
    assert load("ABC <=LEX")[0].right == load("abc<=lex\n")[0].right == (11, 4, 23)


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32", "cp1252"])
@pytest.mark.parametrize("text", [f"# café\n{CLEAN}", CLEAN.to_json(), "# café\nGroup((1,2,3),\n(1,2))"])
def test_files_as_editors_save_them(tmp_path, encoding, text):
    path = tmp_path / "saved (1).txt"
    path.write_bytes(text.replace("\n", "\r\n").encode(encoding))
    assert load(path) == load(str(path)) == load(text)


def test_a_name_in_a_legacy_code_page_is_not_guessed(tmp_path):
    (tmp_path / "set.txt").write_bytes("# variables: café b\ncafé <= b".encode("cp1252"))
    with pytest.raises(InputError, match=r"set\.txt: line 1: not UTF-8"):
        load(tmp_path / "set.txt")


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("A <= B\nAB <= C", "line 2: the sides have unequal length: 2 variables against 1"),
        ("A <= B\nA <= ", "line 2: expected one constraint"),
        ("A <= B <= C", "line 1: expected one constraint"),
        ("reflex: AB <= CD", "line 1: .*lex constraints alone"),
        ('{"format": "symreduce.break/1"}', "line 1: .*lex constraints alone"),
        ("// mine\n{}", "line 1: not valid JSON: JSON has no comments"),
        ("A >= B", "line 1: unexpected '>'"),
        ("[A, B <= [C, D]", "line 1: unbalanced brackets"),
        ("x0 <= x1", "x0 does not exist"),
        ("red blue <= blue red", "# variables:"),
        ("# variables: red blue\nred <= blu", "line 2: unknown variable 'blu'. Did you mean 'blue'"),
        ("# variables: a a\na <= a", "line 1: two variables have the name 'a'"),
        ("# degree: 1\nA <= B", "line 1: the degree must be a whole number of at least 2"),
        ('{\n"format": "symreduce.lexset/99"}', "line 2: unknown format 'symreduce.lexset/99'"),
        ('{"format": "symreduce.lexset/1",\n"variables": [}', "line 2: not valid JSON"),
        ('{"format": "a", "format": "b"}', "appears twice"),
        (CLEAN.to_json().replace('["x4"]', '["x4", "x1"]'), "line 8: constraint 2: the sides have unequal length"),
        (CLEAN.to_json().replace('["x4"]', '["y"]'), "line 8: constraint 2: 'y' is not among"),
        (CLEAN.to_json().replace("null", "2.5"), 'line 4: "domain" must be'),
    ],
)
def test_errors_name_the_cause_and_the_line(text, message):
    with pytest.raises(InputError, match=message):
        load(text)


@pytest.mark.parametrize("text", ["x1 <= x1000000000", "# degree: 1000000000", '{"a":' + "[" * 100_000], ids=len)
def test_input_past_a_limit_is_refused(text):
    with pytest.raises(LimitError):
        load(text)


def test_an_oversized_file_is_refused_unread(tmp_path):
    with open(tmp_path / "huge.g", "wb") as file:
        file.truncate(2**30)
    with pytest.raises(LimitError, match="256 MiB"):
        load(tmp_path / "huge.g")


def test_json_has_the_published_shape():
    assert json.loads(LexSet(3, [[(0, 1)], [(0, 2), (1, 0)]]).to_json()) == {
        "format": "symreduce.lexset/1",
        "variables": ["x1", "x2", "x3"],
        "domain": None,
        "complete": True,
        "constraints": [{"left": ["x1"], "right": ["x2"]}, {"left": ["x1", "x2"], "right": ["x3", "x1"]}],
    }


def test_names_stay_text_in_html():
    assert "<script>" not in LexSet(["<script>", "b"], [[(0, 1)]])._repr_html_()
