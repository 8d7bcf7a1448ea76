"""A MiniZinc model keeps its names, shapes and enums, and what `classes` prints reads back as data."""

import json
import re
import subprocess

import pytest

from symreduce import SymreduceWarning, classes, find_symmetry
from symreduce.systems.minizinc._face import data_json, data_text
from symreduce.systems.minizinc._flatzinc import flatzinc_text
from symreduce.systems.minizinc._flatzinc_reader import parse_flatzinc
from symreduce.systems.minizinc._outputs import give_face
from symreduce.systems.minizinc._probe import Probe

# A model without its face is only warned about.
pytestmark = pytest.mark.filterwarnings("error::symreduce.SymreduceWarning")

SEATING = """include "all_different.mzn"; enum Guest = {Ann, Bo, 'C y'}; enum Day = {Mon, Tue};
array[Day, 0..2] of var Guest: seat; constraint forall(d in Day)(all_different(seat[d, ..]));"""
# Each has its number of classes, which can be counted by hand.
MODELS = {
    "enums": (SEATING, 1),
    "built enums": (
        """enum A = anon_enum(2); enum K = Of(A) ++ {None, Other}; array[None..Other] of var K: k; var set of A: s;
        constraint k[None] = Of(to_enum(A, 1)) /\\ k[Other] = None /\\ card(s) = 1;""",
        1,
    ),
    "optional": ("array[1..3] of var opt 1..2: x; constraint sum(i in 1..3)(occurs(x[i])) = 2;", 1),
    "optional with 0": ("array[1..2] of var opt 0..0: x; constraint absent(x[1]);", 1),
    "optional Booleans": ("var opt bool: b; var opt bool: c; constraint absent(b) /\\ absent(c);", 1),
    "aliased and fixed": (
        "var 1..3: a; var 1..3: b; var 1..3: 'c c'; var 0..9: cost; constraint a = b /\\ b != 'c c' /\\ cost = 2;",
        1,
    ),
    "defined": (
        """array[1..3] of var 0..1: p; var int: total = sum(p); int: first :: output_only = fix(p[1]);
        constraint p[1] + p[2] + p[3] in 1..2 /\\ p[1] <= p[2] /\\ p[1] = 0; output ["\\(total) \\(first)"];""",
        2,
    ),
    "chosen": (
        "var 1..2: x :: add_to_output; var int: twice :: add_to_output = 2 * x; constraint x > 1;",
        1,
    ),
    "empty": ("array[1..0, 1..2] of var bool: none; var set of 1..2: s; constraint card(s) = 0;", 1),
}


@pytest.mark.parametrize("name", MODELS)
def test_each_class_reads_back_as_data_and_is_a_solution(cli, write, solve, name):
    text, count = MODELS[name]
    model = write("m.mzn", text)
    *blocks, _ = cli("classes", model).stdout.split("-" * 10 + "\n")
    assert len(blocks) == len(set(blocks)) == count
    # The data leave the model one solution.
    read_back = [solve("-G", "std", model, write("class.dzn", block)) for block in blocks]
    assert [len(each) for each in read_back] == [1] * count
    assert {each[0] for each in read_back} <= set(solve("-G", "std", model))


@pytest.mark.parametrize("name", ["enums", "built enums", "optional", "aliased and fixed"])
def test_the_json_of_a_class_is_minizincs_own(cli, write, solve, name):
    model = write("m.mzn", MODELS[name][0])
    own = list(map(json.loads, solve("-G", "std", "--output-mode", "json", model)))
    listed = cli("classes", model, "--format", "json").json["solutions"]
    assert listed and all(each in own for each in listed)


@pytest.mark.parametrize(
    ("name", "line"),
    [
        ("optional", r"x = array1d\(1..3,.*\nx_occurs = array1d\(1..3,"),
        ("aliased and fixed", r"(?s)a = (\d);.*b = \1;"),
        ("aliased and fixed", "cost = 2;"),
        ("defined", "total = [12];"),
        ("enums", r"seat = array2d\(1..2,0..2,"),
    ],
)
def test_the_broken_flatzinc_prints_the_models_variables(cli, write, solve, name, line):
    cli("break", write("m.mzn", MODELS[name][0]), "-o", "m.fzn")
    solutions = solve("m.fzn")
    assert solutions and all(re.search(line, each) and "X_" not in each for each in solutions)


def test_detection_and_the_break_speak_of_enums(cli, write, solve):
    model = write("m.mzn", SEATING)
    generators = json.dumps(cli("detect", model, "--format", "json").json["generators"])
    assert "seat[Tue,0]" in generators and "='C y'" in generators and "=3" not in generators
    assert "seat[Mon,0]" in str(cli("break", model, "--format", "json").json["posted"])


@pytest.mark.parametrize(
    ("options", "order"),
    [
        # Each day has its own 6 orders of the seats and 6 of the guests, and the days can change places.
        ({}, 2 * 36**2),
        ({"distinct": "seat"}, 36**2),
        ({"pin": ["seat"]}, 1),
        ({"pin": ["seat[Mon,0]", "seat[Mon,1]", "seat[Mon,2]"]}, 36),
    ],
)
def test_arrays_and_cells_are_named_as_the_model_does(write, solve, options, order):
    assert find_symmetry(write("m.mzn", SEATING), **options).order == order


def test_a_variable_that_is_not_printed_keeps_its_name(write, solve):
    text = "array[1..2, 1..2] of var 1..3: hidden; var 1..3: x :: add_to_output; constraint sum(hidden) = 5 + x;"
    model = write("m.mzn", text)
    assert find_symmetry(model).order == 24
    assert find_symmetry(model, distinct="hidden").order == 4


def test_what_only_the_output_defines_hides_no_symmetry(write, solve):
    text = """array[1..3] of var 1..3: p; var int: w = p[1] + 2 * p[2];
    constraint sum(p) = 5; output ["\\(w)"];"""
    assert find_symmetry(write("m.mzn", text)).order == 6


def test_the_variables_of_an_included_file_are_printed(cli, write, solve):
    write("folder/part.mzn", "enum Colour = {Red}; array[0..0] of var Colour: c;")
    model = write("folder/m.mzn", '\ufeffinclude "part.mzn"; var 1..2: z;')
    assert "c = array1d(0..0,[Red]);" in cli("classes", model).stdout


def test_a_model_that_the_compiler_refutes_has_no_classes(write, solve):
    assert list(classes(write("m.mzn", "array[1..3] of var 1..2: x; constraint x[1] > 2;"))) == []


def test_a_model_that_clashes_with_the_probe_is_solved_without_it(write, solve):
    model = write(
        "m.mzn", "test symreduce_probe_say(string: s) = true; array[1..3] of var bool: x; constraint exists(x);"
    )
    with pytest.warns(SymreduceWarning, match="names and enums are lost"):
        assert len(list(classes(model))) == 3


# What MiniZinc 2.9.7 writes for two small models, without their output items.
GRAPH_FLATZINC = """% Generated by MiniZinc 2.9.7
var bool: X_INTRODUCED_4_;
var bool: X_INTRODUCED_7_;
var bool: X_INTRODUCED_8_;
array [1..9] of var bool: X_INTRODUCED_0_:: output_array([1..9]) = [false,X_INTRODUCED_4_,X_INTRODUCED_7_,\
X_INTRODUCED_4_,false,X_INTRODUCED_8_,X_INTRODUCED_7_,X_INTRODUCED_8_,false];
solve  satisfy;
"""
GRAPH_OUTPUT_MODEL = """int: X_INTRODUCED_10_ = 1;
int: 'a b' = X_INTRODUCED_10_;
array [1..9] of bool: X_INTRODUCED_0_;
array [0..2,0..2] of bool: g = array2d(0..2,0..2,X_INTRODUCED_0_);
"""
PARTY_TYPES = {
    "Guest": {"type": "int", "set": True},
    "at": {"type": "bool", "dim": 2, "dims": ["Guest", "int"]},
    "host": {"type": "int", "optional": True, "enum_type": "Guest"},
    "room": {
        "type": "record",
        "field_types": {"owner": {"type": "int", "enum_type": "Guest"}, "size": {"type": "int"}},
    },
}
PARTY_PRINTED = """symreduce probe: ["enum", 0, "Guest", ["Ann", "Bo"], [{"e":"Ann"}, {"e":"Bo"}]]
symreduce probe: ["name", 1, "at"]
symreduce probe: ["axes", 1, [], [1, 2], [0, 1]]
symreduce probe: ["name", 2, "host"]
symreduce probe: ["name", 3, "room"]
symreduce probe: ["name", 4, "owner"]
symreduce probe: ["name", 5, "size"]
"""
PARTY_FLATZINC = """predicate symreduce_probe_int(int: part,array [int] of int: path,array [int] of var int: values,\
array [int] of var bool: occurs,array [int] of var bool: replaced);
var bool: X_INTRODUCED_17_;
var bool: X_INTRODUCED_18_;
var bool: X_INTRODUCED_19_;
var bool: X_INTRODUCED_20_;
var 1..2: X_INTRODUCED_21_:: output_var;
var 1..2: X_INTRODUCED_22_:: output_var;
var bool: X_INTRODUCED_28_ ::var_is_introduced :: is_defined_var:: output_var;
var 0..2: X_INTRODUCED_29_ ::var_is_introduced :: output_var;
array [1..4] of var bool: X_INTRODUCED_16_:: output_array([1..4]) = [X_INTRODUCED_17_,X_INTRODUCED_18_,\
X_INTRODUCED_19_,X_INTRODUCED_20_];
constraint symreduce_probe_bool(1,[],[X_INTRODUCED_17_,X_INTRODUCED_18_,X_INTRODUCED_19_,X_INTRODUCED_20_],[],[]);
constraint symreduce_probe_int(2,[],[X_INTRODUCED_29_],[X_INTRODUCED_28_],[]);
constraint symreduce_probe_int(4,[],[X_INTRODUCED_21_],[],[]);
constraint symreduce_probe_int(5,[],[X_INTRODUCED_22_],[],[]);
constraint int_ne_reif(X_INTRODUCED_29_,0,X_INTRODUCED_28_):: defines_var(X_INTRODUCED_28_);
solve  satisfy;
"""
PARTY_OUTPUT_MODEL = """set of int: Guest = 1..2;
array [1..4] of bool: X_INTRODUCED_16_;
array [Guest,0..1] of bool: at = array2d(1..2,0..1,X_INTRODUCED_16_);
int: X_INTRODUCED_29_;
bool: X_INTRODUCED_28_;
opt int: host = reverse_map_var_opt(X_INTRODUCED_28_,X_INTRODUCED_29_);
int: X_INTRODUCED_22_;
int: X_INTRODUCED_21_;
record(int: owner, int: size): room = (owner: X_INTRODUCED_21_,size: X_INTRODUCED_22_);
"""


def test_flatzinc_of_2_9_takes_its_shapes_from_the_file_beside_it(cli, write, solve):
    write("g.ozn", GRAPH_OUTPUT_MODEL)
    listed = cli("classes", write("g.fzn", GRAPH_FLATZINC), "--symmetry", "graph:3").stdout
    assert listed.count("g = array2d(0..2,0..2,[false, ") == 4
    # The file beside it must go on working with the result.
    assert "X_INTRODUCED_0_:: output_array([1..9])" in cli("break", "g.fzn").stdout


def test_the_answers_of_2_9_give_the_models_face(external_tool):
    model = parse_flatzinc(PARTY_FLATZINC)
    probe = Probe(PARTY_TYPES, ["at", "host", "room"], "")
    give_face(model, *probe.face(model, PARTY_PRINTED.splitlines(), PARTY_OUTPUT_MODEL))
    values = dict(zip(model.variables, [True, False, False, True, 2, 1, False, 0], strict=True))
    assert data_text(model.printed, values.get) == (
        "host = <>;\nroom = (owner: Bo, size: 1);\nat = array2d(Guest,0..1,[true, false, false, true]);\n"
    )
    assert data_json(model.printed, values.get)["room"] == {"owner": {"e": "Bo"}, "size": 1}
    command = [external_tool("fzn-gecode"), "-a", "-"]
    printed = subprocess.run(command, input=flatzinc_text(model), capture_output=True, text=True, check=True).stdout
    assert set(re.findall(r"(\w+) = ", printed)) == {"at", "host", "host_occurs", "room_owner", "room_size"}
    assert printed.count("at = array2d(1..2, 0..1, ") == 2**4 * 3 * 2 * 2
