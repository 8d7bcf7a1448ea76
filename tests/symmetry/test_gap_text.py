import pytest

from symreduce import Group, InputError, LimitError, load

WREATH = load("transitive:6,6")
PRINTED = "G := Group( [ ( 3, 6), ( 1, 3, 5)( 2, 4, 6) ] );"


@pytest.mark.parametrize(
    "text",
    [
        PRINTED,
        "(3,6), (1,3,5)(2,4,6)",
        "(3 6), (1 3 5) (2 4 6)",
        "(3,6)\n(1,3,5)(2,4,6)\n",
        "[ (3,6), (1,3,5)\n    (2,4,6) ]",
        "[ [ 1, 2, 6, 4, 5, 3 ], [ 3, 4, 5, 6, 1, 2 ] ]",
        "[1,2,6,4,5,3]\n[3,4,5,6,1,2]",
        "GROUP((3,6),PermList([3,4,5,6,1,2]))",
        "Group([ (3,6), (1,3,5)(2,4,6) ], ())",
        "# exported from C:\\\na := (3,6);; b := (1,3,5)(2,4,6);; # two\n\nG := Group(a, b);\nquit;",
        "return [ (), (3,6), (1,3,5)(2,4,6) ];",
        "transitivegroup( 6, 6 )",
        "Transitive : 6, 6",
        "gap> G := TransitiveGroup(6,6);\n2A_4(6) = [2^3]3 = 2 wr 3\ngap> Size(G);\n24\ngap> ",
        "gap> G := Group((3,6),\n> (1,3,5)(2,4,6));\nGroup([ (3,6), (1,3,5)(2,4,6) ])\ngap> Orbits(G);\n[ [ 1, 3 ] ]",
        " GAP 4.12.1\ngap> G := Mine(6);\n<permutation group>\ngap> GeneratorsOfGroup(G);\n[ (3,6), (1,3,5)(2,4,6) ]",
    ],
)
def test_forms_of_one_group(text):
    assert load(text) == WREATH


def test_a_backslash_may_split_a_line_anywhere():
    text = "gens := Group( [ (10,11,12), ( 1,12) ] );"
    for cut in range(1, len(text)):
        assert load(f"{text[:cut]}\\\r\n{text[cut:]}") == load("(10,11,12), (1,12)"), cut


@pytest.mark.parametrize(
    ("text", "degree", "order"),
    [
        ("SymmetricGroup( [ 1 .. 5 ] )", 5, 120),
        ("SymmetricGroup(5)", 5, 120),
        ("Sym( [ 2, 4 .. 8 ] )", 8, 24),
        ("Alt( [ 1 .. 6 ] )", 6, 360),
        ("AlternatingGroup( [ 2, 5, 7 ] )", 7, 3),
        ("[ [ 2, 1 ], [ 1 .. 4 ] ]", 4, 2),
        ("Group( () )", 0, 1),
        ("(1,2)\n(3,4)", 4, 4),
    ],
)
def test_degree_and_order(text, degree, order):
    group = load(text)
    assert (group.degree, group.order, Group(degree, group.generators).order) == (degree, order, order)


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("\n(1,2,1)", "line 2: point 1 is repeated in one cycle"),
        ("(1,2)(2,3)", "line 1: point 2 is repeated in one permutation"),
        ("[ (1,2),\n(0,1) ]", "line 2: point 0"),
        ("# a\nGroup([ (1,2),\n(2,3) )", r"line 2: unbalanced brackets: this '\[' is never closed"),
        ("(1,2", "line 1: unbalanced brackets"),
        ("(1,2))", "line 1: unbalanced brackets"),
        ("G := Group((1,-2));", "line 1: expected a point, found '-'"),
        ("(1,2)*(2,3)", r"found '\*'"),
        ("[[1,2,4]]", "3 images names point 4"),
        ("# nothing\n\n", "empty"),
        ("2A_4(6) = [2^3]3 = 2 wr 3", r"GeneratorsOfGroup\(TransitiveGroup\(6,6\)\)"),
        ("<permutation group with 9 generators>", "GeneratorsOfGroup"),
        ('Exec("touch x")', "GeneratorsOfGroup"),
        ("G := Group((1,2));\nH := Group((2,3));", "line 2: this is a second group"),
        ("gap> G := Group((1,2,3),(1,2));;\ngap> G := Stabilizer(G,1);;", "does not run GAP code"),
        ("(1,2)\n  (3,4)", "line 2: this could continue"),
        ("simmetric:4", "Did you mean 'symmetric'"),
        ("matrix:4", "should look like matrix:3x4"),
        ("groups/missing (1).g", "not an existing file"),
    ],
)
def test_errors_name_the_cause_and_the_line(text, message):
    with pytest.raises(InputError, match=message):
        load(text)


@pytest.mark.parametrize(
    "text",
    [
        "(1,1000000000)",
        "(1," + "9" * 5000 + ")",
        "[" * 5000,
        "SymmetricGroup([1..1000000000])",
        "SymmetricGroup(1000000000)",
        "matrix:100000x100000",
        "graph:2000",
        "transitive:1000000000,1",
    ],
    ids=lambda text: text[:30],
)
def test_input_past_a_limit_is_refused(text):
    with pytest.raises(LimitError, match="limit"):
        load(text)
