import gzip

import pytest

from symreduce import InputError, LimitError
from symreduce.encoding import Domain
from symreduce.systems.minizinc._flatzinc import Annotation, Items, flatzinc_text
from symreduce.systems.minizinc._flatzinc_reader import parse_flatzinc, read_flatzinc

EVERYTHING = """% caf\u00e9; a comment
predicate mine(array [int] of var int: x,var 1..3: y);
int: n = 0x10;
bool: yes = true;
float: half = 5e-1;
set of int: odd = {3,1};
array [1..2] of int: w = [-0o17,007];
array [1..0] of set of int: none = [];
var 1..3: a;
var {1,3}: b ::var_is_introduced :: is_defined_var;
var 1..2: c:: output_var = a;
var int: _d = n;
var -1.0..1.5: f;
var set of 0..2: s;
array [1..2] of var bool: old;
array [1..4] of var int: x:: output_array([1..2,0..1]) = [a,b,2,c];
constraint mine(x,n) :: said("a;\\"%b",[1..2,f]);
constraint bool_eq(old[2],yes);
constraint set_subset(s,odd);
constraint int_lin_le(w,[a,b],_d);
solve :: seq_search([int_search(x,first_fail,indomain_max,complete)]) maximize c;
% the end
"""


def test_every_kind_of_item_is_resolved():
    model = parse_flatzinc(EVERYTHING)
    a, b, f, s, _, second = model.variables
    assert [(x.name, x.kind, x.is_introduced) for x in (b, f, s, second)] == [
        ("b", "int", True),
        ("f", "float", False),
        ("s", "set", False),
        ("old[2]", "bool", False),
    ]
    assert [(each.name, each.arguments, each.line) for each in model.constraints] == [
        ("set_in", (a, Domain.between(1, 2)), 11),
        ("mine", ((a, b, 2, a), 16), 17),
        ("bool_eq", (second, True), 18),
        ("set_subset", (s, Domain.of([1, 3])), 19),
        ("int_lin_le", ((-15, 7), (a, b), 16), 20),
    ]
    assert model.constraints[1].annotations == (Annotation("said", ('"a;\\"%b"', (Domain.between(1, 2), f))),)
    assert [name for each in model.printed for name, _ in each.leaves()] == [
        "c",
        "x[1,0]",
        "x[1,1]",
        "x[2,0]",
        "x[2,1]",
    ]
    assert (model.goal, model.objective, model.predicates) == ("maximize", a, {"mine"})


def test_a_clean_file_comes_back_as_it_was():
    assert flatzinc_text(parse_flatzinc(EVERYTHING)) == EVERYTHING


def test_added_items_take_their_places_and_get_fresh_names():
    model = parse_flatzinc("var bool: X_SYMREDUCE_0; constraint p(); % c\nsolve satisfy; % end")
    assert not "X_SYMREDUCE_0".startswith(model.free_prefix)
    assert flatzinc_text(model, [Items(["predicate q();"], ["var bool: v;"], ["constraint q();"])]) == (
        "predicate q();\nvar bool: X_SYMREDUCE_0;\nvar bool: v; constraint p();\n"
        "constraint q(); % c\nsolve satisfy; % end\n"
    )


@pytest.mark.parametrize(
    "saved",
    [
        lambda text: text.encode("utf-8-sig"),
        lambda text: text.encode("utf-16"),
        lambda text: text.encode("cp1252"),
        lambda text: text.replace("\n", "\r\n").encode(),
        lambda text: text.replace("\n", "\r").encode(),
        lambda text: gzip.compress(text.encode()),
    ],
)
def test_a_file_as_people_save_it_reads_like_a_clean_one(saved, tmp_path):
    (path := tmp_path / "model.fzn").write_bytes(saved(EVERYTHING))
    assert flatzinc_text(read_flatzinc(path)).split("\n")[1:] == EVERYTHING.split("\n")[1:]


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("", "line 1: the file ends without a solve item"),
        ("var 1..2: a;\nconstraint int_le(a,", "line 2: expected a value, but the file ends"),
        ("var 1..2: a;\n\nconstraint int_le(a,\nb);", "line 4: 'b' is not declared"),
        ("var 1..2: a\nvar 1..2: b;", "line 2: expected ';', not 'var'"),
        ("var 1..2: a;\nvar bool: a;", "line 2: 'a' is declared twice"),
        ("array [0..1] of int: w = [1,2];", "indices must be 1..N"),
        ("array [1..3] of int: w = [1,2];", "a list of 3 elements"),
        ("array [1..1] of int: w = [1];\nint: n = w[2];", "line 2: 'w' has no element 2"),
        ("var bool: a = 3;", "no bool"),
        ("array [1..2] of var 1..2: x :: output_array([1..3]);", "does not fit its 2 elements"),
        ('include "globals.mzn";', "name ends in .mzn"),
        ("int: n;", "name ends in .mzn"),
        ("solve satisfy;\nsolve satisfy;", "line 2: 'solve' comes after the solve item"),
        ("solve minimise 1;", "expected satisfy, minimize or maximize"),
    ],
)
def test_a_bad_file_is_named_with_its_line(text, message):
    with pytest.raises(InputError, match=r"^bad\.fzn: line") as caught:
        parse_flatzinc(text, "bad.fzn")
    assert message in str(caught.value)


@pytest.mark.parametrize(
    "text", [f"int: n = {2**63};", "array [1..1000000000] of var bool: x;", "solve :: " + "a(" * 5000 + ";"]
)
def test_input_past_a_limit_is_refused(text):
    with pytest.raises(LimitError, match=r"line 1: .* limit"):
        parse_flatzinc(text)
