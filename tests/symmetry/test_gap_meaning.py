"""GAP text means what it means to GAP, or is refused."""

import random
import subprocess
from functools import cache

import pytest

from symreduce import Group, InputError, load

S4 = "G := Group((1,2,3,4),(1,2));"
BIG = "G := WreathProduct(SymmetricGroup(IsPermGroup, 4), SymmetricGroup(IsPermGroup, 6));"
NAMED = "H := AllTransitiveGroups(NrMovedPoints, 6)[3];"
# Commands, with | for a new prompt, and the expression for the group that they define.
READ = {
    "a := (1,2,3);; | a := (1,2,3,4);; | b := (1,3);;": "Group(a, b)",
    "a := (1,2,3); | a; | a := (1,2,3,4); b := (1,3);": "Group(a, b)",
    "a := (1,2,3);; | b := a;; | a := (4,5);;": "Group(a, b)",
    "a := (1,2,3,4); | a := a^2;": "Group(a)",
    "a := (1,2)\n(3,4);;": "Group(a)",
    "a := (1,2);; | b := (3,4);; | Unbind(a);": "Group(b)",
    f"{S4} | GeneratorsOfGroup(G); | Size(G); | G := Group((1,2,3));": "G",
    f"{S4} | G := Stabilizer(G, 1); | Size(G);": "G",
    f"{S4} | G := NoSuchFunction(G);": "G",
    f"{S4} Size(G); | n := Size(G);; | Orbits(G); | Random(G); | Elements(G); | Print(StructureDescription(G));": "G",
    f"{S4} | gens := GeneratorsOfGroup(G); | Size(gens);": "G",
    f"{BIG} | GeneratorsOfGroup(last);": "G",
    f"{BIG} | List(GeneratorsOfGroup(G), g -> ListPerm(g, 24));": "G",
    f"{BIG} | Print(G); | {S4}": "G",
    f"{BIG} | GeneratorsOfGroup(Stabilizer(G, 1));": "Stabilizer(G, 1)",
    f"{NAMED} | G := Action(H, Combinations([1..6], 2), OnSets);; | SmallGeneratingSet(G);": "G",
    f"{NAMED} | e := Combinations([1..6], 2);; | List(GeneratorsOfGroup(H), g -> Permutation(g, e, OnSets));": (
        "Action(H, e, OnSets)"
    ),
    f"{NAMED} | Elements(H);": "H",
    f'{NAMED} | for g in GeneratorsOfGroup(H) do Print(g, "\\n"); od;': "H",
    "gens := List([1..3], i -> (i, i + 1));": "Group(gens)",
    "D := DihedralGroup(8);; | G := Image(IsomorphismPermGroup(D)); for i in [1, 2] do Display(i); od;": "G",
    f"{NAMED} | Set(GeneratorsOfGroup(H));": "H",
    f"{S4} | NoSuchFunction();; G := Stabilizer(G, 1);": "G",
    "gens := [(1,2)];; | Add(gens, (2,3)); gens;": "Group(gens)",
}
REFUSED = [
    f"{NAMED} | GeneratorsOfGroup(H){{[1]}};",
    f"{NAMED} | s := GeneratorsOfGroup(H){{[1]}};; | s;",
    f"{NAMED} | gens := GeneratorsOfGroup(H);; | Print(gens{{[1]}});",
    f"{NAMED} | List(GeneratorsOfGroup(H), g -> g^2);",
    f'{NAMED} | for g in GeneratorsOfGroup(H) do Print(g^2, "\\n"); od;',
    f"{NAMED} | c := RightCoset(Stabilizer(H, 1), H.1);; | AsList(c);",
    f'{NAMED} | {S4} | Print(GeneratorsOfGroup(G), "\\n");',
    "GeneratorsOfGroup(MathieuGroup(11)){[1]};",
    "Filtered(GeneratorsOfGroup(MathieuGroup(11)), g -> Order(g) = 4);",
    "List(ConjugacyClasses(DihedralGroup(IsPermGroup, 8)), Representative);",
    "Elements(RightCoset(Group((1,2)), (3,4,5)));",
    "AsList(ConjugacyClass(SymmetricGroup(4), (1,2)(3,4)));",
    "gens := [(1,2), (2,3), (3,4)];; | gens := gens{[1, 2]};",
    "G := PSL(2, 5);; | quiet := function() end;; | Perform(GeneratorsOfGroup(G), Display); quiet();",
    "x := Random(MathieuGroup(11));",
    "a := GeneratorsOfGroup(MathieuGroup(11))[1]; | a;",
    f"{S4} | AllTransitiveGroups(NrMovedPoints, 6)[3];",
    f"{S4} | AllPrimitiveGroups(NrMovedPoints, 11)[6];",
    f'{S4} | H := Stabilizer(G, 1);; | Print(G, "\\n");',
    "a := (1,2);; | for a in [(3,4)] do od;",
    "gens := [(1,2)];; | more := gens;; | Add(more, (2,3)); | G := Group(gens);;",
    "gens := [(1,2), (2,3)];; | f := function(l) Remove(l); end;; | f(gens); | G := Group(gens);;",
]


@cache
def transcripts(gap):
    """For each session its copy of the terminal, and the image lists of the generators that GAP says it defines."""
    program = 'LoadPackage("transgrp", false);; LoadPackage("primgrp", false);;\n'
    for session in [*READ, *REFUSED]:
        program += 'Print("\\n@@");\n' + "".join(f'{typed}\nPrint("\\n@");\n' for typed in session.split(" | "))
        program += f"Print(List(GeneratorsOfGroup({READ.get(session, 'Group(())')}), ListPerm));\n"
    command = [gap, "-q", "-b", "-A", "-T"]
    run = subprocess.run(
        command, input=program, stdout=subprocess.PIPE, stderr=subprocess.STDOUT, text=True, timeout=90
    )
    result = {}
    for session, printed in zip([*READ, *REFUSED], run.stdout.split("@@")[1:], strict=True):
        *answers, images = printed.split("@")
        pairs = zip(session.replace("\n", "\n> ").split(" | "), answers, strict=True)
        result[session] = "".join(f"gap> {typed}\n{answer}" for typed, answer in pairs), images
    return result


@pytest.mark.parametrize("session", READ)
def test_a_session_gives_the_group_that_gap_has(external_tool, session):
    text, images = transcripts(external_tool("gap"))[session]
    assert load(text) == load(images), text


@pytest.mark.parametrize("session", REFUSED)
def test_a_session_that_leaves_the_group_in_doubt_is_refused(external_tool, session):
    text, _ = transcripts(external_tool("gap"))[session]
    assert "Error" not in text
    with pytest.raises(InputError):
        load(text)


@pytest.mark.parametrize(
    "text",
    [
        "local a,b;\na := (1,2,3,4);\nb := (1,3);\nreturn Group(a,b);",
        "Square := function()\n local a, c, H;\n a := (1,2,3,4); c := (5,6); H := Group(a);\n return [a, (1,3)];\nend;",
        "a := (1,2,3);\na := (1,2,3,4);\nb := (1,3);",
        "G := SymmetricGroup(5);\nPrint(G);\nG := Group((1,2,3,4), (1,3));",
        "n := 4;\na := (1,4)\n(2,3);\nb := (1,3);",
    ],
)
def test_a_file_gives_its_last_values_or_what_it_returns(text):
    assert load(text) == load("dihedral:4")


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("gens := [(1,2), (2,3)];\nG := Group(gens{[1]});", "line 2"),
        ("gens := [(1,2), (2,3)];\nreturn gens{[1]};", "line 2: symreduce does not run GAP code that selects"),
        ("f := function(n) return SymmetricGroup(n); end;", "takes arguments"),
        ("f := function() return Group((1,2));", "no 'end'"),
        ("return Group((1,2));\nreturn Group((2,3));", "second group"),
        ('gap> G := Group((1,2));;\ngap> Read("more.g");\ngap> Size(G);\n6', "line 4: the order is given as 6"),
    ],
)
def test_errors_name_the_cause(text, message):
    with pytest.raises(InputError, match=message):
        load(text)


def test_an_order_of_very_many_digits():
    digits = "\\\n".join(["1234567890" * 7] * 100)
    text = f"gap> G := Mine();\n<permutation group of size {digits} with 2 generators>\ngap> n := Size(G);\n{digits}\n"
    assert load(f"{text}gap> GeneratorsOfGroup(G);\n[ (1,2) ]\n").order == 2


def test_one_generator_a_line_at_any_length():
    rng = random.Random(0)
    for _ in range(100):
        size, shift = rng.randint(10, 60), rng.choice([0, 60])
        first, second = rng.sample(range(size), size), [*range(shift), *rng.sample(range(shift, shift + size), size)]
        group = Group(shift + size, [first, second])
        text = str(group).removeprefix("Group(").removesuffix(")").replace(", ", "\n")
        if len(text.partition("\n")[0]) != 80:
            assert load(text, degree=group.degree).generators == group.generators


def test_a_terminal_may_have_broken_a_line_of_eighty_columns():
    first = "(1,2)" + "".join(f"({point},{point + 1})" for point in (*range(10, 28, 2), 100)) + "(3)"
    assert len(first) == 80
    with pytest.raises(InputError, match="could continue"):
        load(f"{first}\n(200,201)")
