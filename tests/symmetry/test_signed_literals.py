"""Generators on signed literals, typed or as BreakID prints them."""

import random

import pytest

from symreduce import Group, InputError, LimitError, load

LOG = """c BreakID version 3.1
c Finished symmetry breaking. T: 0.00 s  T-out: N T-rem: 1.00
c Num generators: 2
c -- Permutations:
c ( 1 -2 ) ( -1 2 )
c ( 3 4 ) ( -3 -4 )
c -- Matrices:
c num subgroups: 2
group size: 1 support: 4
c -- Permutations:
c ( 3 4 ) ( -3 -4 )
c -- Matrices:
c -> Matrix with 4 rows and 6 columns detected
Adding binary symmetry breaking clauses for group...
p cnf 4 2
1 -2 0
3 4 0
"""


def signed(group):
    return [symmetry.signed() for symmetry in group.symmetries]


@pytest.mark.parametrize(
    "text",
    [
        "(1,-2)(-1,2), (3,4)(-3,-4)",
        "(1,-2), (3,4)",
        "(-1,2),\n   (-4,-3);",
        "(1,\u22122) # one\n(3,4)",
        "Group([ (1,-2)\n  (-1,2), (3,4) ]);",
        "( 1 -2 ) ( -1 2 ) \n( 3 4 ) ( -3 -4 ) \n",
        "( 1 -2 ) ( -1 2 ) \nrows 2 columns 2\n3 -3 \n4 -4 \n",
        LOG,
    ],
)
def test_forms_of_one_group(text):
    assert signed(load(text)) == [{1: -2, 2: -1}, {3: 4, 4: 3}]


@pytest.mark.parametrize(
    ("text", "degree", "order"),
    [("(1,-1)", 1, 2), ("(1,2)(-1,-2)", 2, 2), ("(1,2,-1,-2)", 2, 4), ("(1,-1)(5)", 5, 2), ("(1,2,3), (1,-1)", 3, 24)],
)
def test_the_domain_is_two(text, degree, order):
    group = load(text)
    assert (group.degree, group.order, group.description.domain) == (degree, order, 2)


def test_a_formula_may_have_many_variables_or_no_symmetry():
    assert signed(load("( 7 -100000 ) ( -7 100000 )")) == [{7: -100000, 100000: -7}]
    assert load("c Num generators: 0\nc -- Permutations:\nc -- Matrices:\n").order == 1
    with pytest.raises(LimitError, match="limit"):
        load("(1,-1000000000000)")


def test_a_group_reads_back_from_its_text():
    rng = random.Random(0)
    for _ in range(100):
        count = rng.randint(1, 6)
        maps = [{(count - 1, 0): (count - 1, 1), (count - 1, 1): (count - 1, 0)}]
        for _ in range(rng.randint(0, 2)):
            images, flips = rng.sample(range(count), count), rng.choices([0, 1], k=count)
            maps.append({(v, b): (images[v], b ^ flips[v]) for v in range(count) for b in (0, 1)})
        group = Group(count, maps, domain=2)
        assert load(str(group)).symmetries == group.symmetries


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("(1,-2)(1,3)", "literal 1 is repeated in one generator, which is then no bijection"),
        ("(1,2)\n(1,-2)(2,3)", "line 2: .*mirror: it sends -2 to 1, so it must send 2 to -1, not to 3"),
        ("(1,2,-1)", "contradicts its mirror"),
        ("(1,2)(-1)", "contradicts its mirror"),
        ("(1,2,3)(-1,-3,-2)", "contradicts its mirror"),
        ("(0,-1)", "0 is not a literal"),
        ("(1,-2 3)", "line 1: expected numbers in brackets"),
        ("[(1,-2)", "found the end of the text"),
        ("(1,-2)\n   (3,4)", "line 2: this could continue"),
        ("c BreakID version 3.1\nc Num generators: 5\n", "--verb 2"),
        (LOG.partition("c ( 3")[0], "found 2 generators, but the text holds only 1"),
        (LOG + LOG, "line 20: this is a second run"),
        ("rows 3 columns 2\n1 -1\n2 -2\n", "row of 2 literals"),
    ],
)
def test_errors_name_the_cause(text, message):
    with pytest.raises(InputError, match=message):
        load(text)
