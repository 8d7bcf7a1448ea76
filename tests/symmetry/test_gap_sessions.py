"""What a real GAP prints is read as the right group or refused, never as another group."""

import subprocess

import pytest

from symreduce import InputError, load

WREATH = "gap> W := WreathProduct(S, S);\n<permutation group of size 72 with 5 generators>\n"
S3 = "gap> G := Group((1,2,3),(1,2));\nGroup([ (1,2,3), (1,2) ])\n"


@pytest.mark.parametrize(
    "text",
    [
        S3 + 'gap> Print(G, "\\n");\nGroup( [ (1,2,3), (1,2) ] )',
        S3 + "gap> ConjugacyClasses(G);\n[ ()^G, (2,3)^G, (1,2,3)^G ]",
        S3 + "gap> n := Size(G);\n6\ngap> G.1;\n(1,2,3)\ngap> (1,2) in G;\ntrue",
        S3 + 'gap> Size(1,2);\nError, no method found! called from\n<function "F">( <arguments> )\nbrk> quit;',
        S3 + "gap> Size(G) < 7;\ntrue",
        "gap> a := (1,2);;\ngap> b := a*(1,3);\n(1,2,3)\ngap> G := Group(a, b);;",
        "gap> gens := [(1,2)];;\ngap> Add(gens, (2,3));\ngap> gens;\n[ (1,2), (2,3) ]",
        'gap> G := Mine();;\ngap> for g in GeneratorsOfGroup(G) do\n> Print(g, "\\n");\n> od;\n(1,2,3)\n(1,2)',
        "gap> G := Mine();;\ngap> Print(G);\nSymmetricGroup( [ 1 .. 3 ] )",
        "gap> D := DihedralGroup(6);\n<pc group of size 6>\ngap> G := Image(Iso(D));\nSym( [ 1 .. 3 ] )",
    ],
)
def test_other_commands_are_passed_over(text):
    assert load(text) == load("symmetric:3")


@pytest.mark.parametrize(
    "text",
    [
        WREATH + "gap> Random(W);\n(1,3,2)(4,5)",
        WREATH + "gap> x := Random(W);;\ngap> x;\n(1,3,2)(4,5)",
        WREATH + "gap> Stabilizer(W, 1);\nGroup([ (2,3), (4,5,6), (4,5) ])",
        S3 + "gap> WreathProduct(G, G);\n<permutation group of size 1296 with 8 generators>",
        "gap> gens := [(1,2), (2,3)];;\ngap> Remove(gens);\n(2,3)\ngap> G := Group(gens);;",
        "gap> gens := [(1,2)];;\ngap> gens[1] := (2,3);;\ngap> G := Group(gens);;",
        S3 + 'gap> Read("other.g");\ngap> G;\nGroup([ (1,2,3) ])',
        "gap> GeneratorsOfGroup(Mine());\n[ (1,600)(2,599)( [...] ) ]",
        "( 1, 7, 8, 5, 3)\n( 2,10, 9, 4, 6)",  # one permutation on a narrow screen
        "[ (3,4,1\n2) ]",  # a terminal split 12
        "(123)(45)",
        "Alt(8)",  # also the name of primitive groups of higher degrees
    ],
)
def test_what_could_be_another_group_is_refused(text):
    with pytest.raises(InputError):
        load(text)


@pytest.mark.parametrize(
    "text", ["(1,2,3,4,5)\n(6,7,8,9,10)", "(1,2,3,4,5)\n(6,7,8,9,10)(12)", "(1 2 3 4 5)\n(6 7 8 9 10)"]
)
def test_generators_typed_on_lines_of_their_own(text):
    assert load(text).order == 25


def test_every_way_of_printing_at_every_width(external_tool):
    program = """
        for width in [20, 30, 80] do SizeScreen([width, 24]);
          for G in [MathieuGroup(12), DihedralGroup(IsPermGroup, 60), Group((1,7,8,5,3)(2,10,9,4,6))] do
            for show in [Print, View, Display] do
              Print("@", Size(G), " whole\\n"); show(G); Print("\\n");
              Print("@", Size(G), " whole\\n"); show(GeneratorsOfGroup(G)); Print("\\n");
              Print("@", Size(G), " loose\\n"); for g in GeneratorsOfGroup(G) do show(g); Print("\\n"); od;
        od; od; od; QUIT;"""
    command = [external_tool("gap"), "-q", "-b", "-A", "--quitonbreak"]
    cases = subprocess.run(command, input=program, capture_output=True, text=True, timeout=60).stdout.split("@")[1:]
    assert len(cases) == 81
    for case in cases:
        order, kind, text = case.split(maxsplit=2)
        try:
            assert load(text).order == int(order), text
        except InputError as error:
            assert kind == "loose" and "could continue" in str(error), text
