import pytest

import symreduce
from symreduce.breaks._break import as_break
from symreduce.breaks.readers._sources import load_break
from symreduce.formats._export import FORMATS
from symreduce.schemes import build, leader_break


@pytest.mark.parametrize(
    ("arguments", "expected"),
    [
        ("matrix:3x4 SwapAny --order snake", lambda: build("3x4", "swapany", order="snake")),
        ("2x2 rows --order 3-4,1,2 --names a,b,c,d", lambda: build("2x2", "rows", order=[2, 3, 0, 1], names=[*"abcd"])),
        ("2x3 doublelex --ordering multiset,reflex", lambda: build("2x3", "multiset", ordering="reflex")),
        ("3x3 allperm --symmetry rotation", lambda: build("3x3", "allperm", symmetry="rotation")),
        ("2x2 doublereflex --distinct rows --distinct 2", lambda: build("2x2", "doublereflex", distinct=[0, 1])),
        (
            "2x2 swapnext --precedence --domain 3 --first-value -1",
            lambda: build("2x2", "swapnext", precedence=[-1, 0, 1]),
        ),
        ("4x2x3 --blocks rows=1-2/3,4 --blocks 3=none", lambda: build("4x2x3", blocks={0: [[0, 1], [2, 3]], 2: []})),
        ("matrix:7x42", lambda: build("7x42", "swapnext")),
        ("board:3 leaders --ordering reflex", lambda: leader_break("board:3")),
        ("matrix:2x2 generators", lambda: leader_break("matrix:2x2", ordering="lex", elements="generators")),
    ],
)
def test_the_options_reach_the_library(cli, arguments, expected):
    outcome = cli("scheme", *arguments.split(), "--format", "json")
    assert outcome.status == 0 and load_break(outcome.json) == as_break(expected())


def test_reduce_shortens_a_lex_scheme_and_keeps_its_meaning(cli):
    whole = build("3x4", "swapany", order="snake")
    short = symreduce.load(cli("scheme", "matrix:3x4", "swapany", "--order", "snake", "--reduce").stdout)
    assert short.pair_count < whole.pair_count and not short.complete
    assert symreduce.verify(short, whole).equivalent


def test_complete_uses_the_domain(cli):
    boolean = symreduce.load(cli("scheme", "matrix:3x3", "complete", "--domain", "2").stdout)
    assert boolean.domain == 2 and len(boolean) < len(build("3x3", "complete"))
    assert symreduce.schemes.measure("3x3", boolean, 2).survivors == 36


@pytest.mark.parametrize("format", FORMATS)
def test_a_saved_break_converts_to_every_format(cli, tmp_path, format):
    made = ("scheme", "matrix:2x3", "allperm", "--precedence", "--domain", "3")
    assert cli(*made, "-o", tmp_path / "break.json").stderr == "5 constraints, 10 pairs\n"
    direct = cli(*made, "--format", format)
    assert direct.status == 0 and direct.stdout
    converted = cli("scheme", tmp_path / "break.json", "--domain", "3", "--format", format)
    # A file records no shape, which only MiniZinc's two-dimensional predicate checks.
    assert converted.stdout.partition("array[int, int]")[0] == direct.stdout.partition("array[int, int]")[0]


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ("matrix:3x3 swapnxt", "Did you mean 'swapnext'"),
        ("matrix:3x3 allperm --ordering reflex", "can lose a class"),
        ("matrix:3x3 swapany --precedence --domain 3 --precedence-order snake", "another variable order"),
        ("matrix:3x3 doublereflex --reduce", "proved for lex constraints alone"),
        ("matrix:3x3 rows --precedence", "add --domain"),
        ("matrix:3x3 rows --first-value 1", "needs --precedence"),
        ("matrix:3x3 rows --precedence-order snake", "needs --precedence"),
        ("matrix:3x3 rows --precedence --domain 3 --first-value 1 -f dimacs", "from 0"),
        ("matrix:3x3 rows --blocks 1-2", "like rows=1-3/4-6"),
        ("matrix:3x3 rows --blocks rows=0-2", "numbers from 1"),
        ("matrix:3x3 rows --blocks rows=1-4", "past the 3 rows"),
        ("matrix:3x3 rows --blocks rows=1-999999999", "limit"),
        ("matrix:3x3 rows --blocks rows=1 --blocks 1=2", "twice"),
        ("matrix:3x3 rows --distinct 3", "no axis 3"),
        ("matrix:3x3 rows --degree 12", "--degree does not apply"),
        ("matrix:3x3 leaders --order snake", "--order does not apply"),
        ("matrix:3x rows", "should look like"),
        ("matrix:100x100 rows", "limit"),
        ("graph:4 doublelex", "leaders or generators"),
        ("A<=B leaders", "only converted"),
    ],
)
def test_bad_input_exits_2(cli, arguments, message):
    outcome = cli("scheme", *arguments.split())
    assert outcome.status == 2 and message in outcome.stderr and not outcome.stdout
