import random
from collections import Counter

import brute
import pytest
from schemes.enumeration import classes_under, matrix_classes, residues

from symreduce import InputError, LexSet, LimitError, load
from symreduce._native._residue import Census
from symreduce.breaks._break import Break
from symreduce.breaks._order_constraints import OrderConstraint, Precedence
from symreduce.breaks._orderings import ORDERINGS
from symreduce.schemes import build, leader_break, measure
from symreduce.symmetry._burnside import count_classes
from symreduce.symmetry._group import relabelled, stabiliser_chain
from symreduce.symmetry._layout import make_layout, matrix_group


def random_break(rng, degree, values):
    constraints = []
    for ordering in rng.choices(ORDERINGS, k=rng.randint(0, 3)):
        length = rng.randint(1, 4)
        left = rng.choices(range(degree), k=length)
        right = rng.choices(range(degree), k=rng.randint(1, 4) if ordering == "allperm" else length)
        constraints.append(OrderConstraint(ordering, left, right, rng.random() < 0.2))
    return Break(degree, constraints, [Precedence(rng.choices(range(degree), k=4), block) for block in values])


def test_any_group_and_any_break_against_enumeration():
    rng = random.Random(6)
    for _ in range(250):
        degree, domain = rng.choice([(7, 2), (5, 3), (4, 4), (3, 5), (2, 1)])
        group = brute.random_group(rng, degree)
        group = relabelled(group, group.variables, rng.sample(range(degree), degree))
        blocks = [rng.sample(range(domain), min(domain, rng.randint(2, 3))) for _ in range(rng.choice([0, 0, 1, 2]))]
        scheme = random_break(rng, degree, blocks)
        classes = classes_under(group.generators, degree, domain, blocks)
        counts = residues(scheme, classes)

        found = measure(group, scheme, domain, threads=rng.randint(1, 3))
        assert (found.survivors, found.classes, found.lost) == (sum(counts), len(classes), counts.count(0))
        assert found.residues == Counter(filter(None, counts)) and found.maximum_residue == max(counts)
        assert sorted(found.worst_class) in [list(filter(scheme.allows, members)) for members in classes]
        assert len(found.worst_class) == max(counts)


@pytest.mark.parametrize(
    ("shape", "domain", "counts"),
    [
        ("3x3", 2, [45, 37, 36]),
        ("4x4", 2, [650, 366, 330]),
        ("5x5", 2, [24_520, 8_659, 6_779]),
        ("3x3", 3, [1_169, 844, 752]),
    ],
)
def test_the_reference_counts(shape, domain, counts):
    found = [measure(shape, build(shape, method), domain) for method in ("doublelex", "swapnext", "swapany")]
    assert [each.survivors for each in found] == counts
    assert all(each.lost == 0 for each in found)


def test_the_result_does_not_depend_on_the_threads():
    scheme = build("4x4", "rows")
    assert measure("4x4", scheme, 2, threads=1) == measure("4x4", scheme, 2, threads=4)


def test_a_group_too_large_to_list():
    found = measure("symmetric:80", LexSet(80, [[(i, i + 1)] for i in range(79)]), 3)
    assert (found.survivors, found.maximum_residue, found.classes, found.lost) == (3_321, 1, None, None)
    wide = measure("2x20", build("2x20"), 2)
    assert wide.kept == wide.classes == 946


@pytest.mark.parametrize(("shape", "domain"), [((2, 3), 3), ((2, 2, 2), 2), ((2, 2), 4), ((3, 3), 2)])
@pytest.mark.parametrize("interchangeable", [False, True])
def test_burnside_by_cycle_types(shape, domain, interchangeable):
    blocks = [range(domain)] * interchangeable
    expected = len(matrix_classes(shape, domain, interchangeable))
    assert count_classes(make_layout(shape), domain, blocks) == expected
    assert count_classes(matrix_group(shape), domain, blocks) == expected


def test_burnside_for_blocks_and_large_matrices():
    layout = make_layout((4, 3), blocks={"rows": [[0, 2], [1, 3]], "columns": [[0, 2]]})
    assert count_classes(layout, 3) == brute.burnside(layout.group(), 3)
    assert count_classes(make_layout("6x6"), 2) == 251_610
    assert count_classes(make_layout("2x2000"), 2) is None


def test_variables_are_matched_by_name_or_by_point():
    group = load("(1,2)", names=["p", "q", "r"])
    assert measure(group, "# variables: q p\nq <= p", 2).lost == 0
    assert measure(group, "A <= B", 2).lost == 0
    assert measure(group, "# variables: r q\nr <= q", 2).lost == 1
    with pytest.raises(InputError, match="no variable 's'"):
        measure(group, "# variables: p s\np <= s", 2)
    with pytest.raises(InputError, match="4 variables"):
        measure(group, "A <= D", 2)


def test_limits():
    assert measure("3x3", build("3x3"), 2, limit=45).survivors == 45
    with pytest.raises(LimitError, match="more than 44"):
        measure("3x3", build("3x3"), 2, limit=44)
    with pytest.raises(LimitError, match="256 values"):
        measure("2x2", build("2x2"), 257)
    with pytest.raises(InputError, match="values 0 to 2"):
        measure("2x2", build("2x2", precedence=[-1, 0, 1]), 3)
    assert measure("cyclic:2", leader_break("cyclic:2"), 256).survivors == 256 * 257 // 2


def test_progress_can_stop_the_work():
    def interrupt(stage, done, total):
        raise KeyboardInterrupt

    with pytest.raises(KeyboardInterrupt):
        measure("6x6", Break(36), 2, limit=10**9, progress=interrupt)


@pytest.mark.parametrize(
    "arguments",
    [
        ([], 2, []),
        ([0, 0], 2, []),
        ([0, 1], 0, []),
        ([0, 1], 2, [("lex", [0], [2], False)]),
        ([0, 1], 2, [("gray", [0, 1], [1], False)]),
        ([0, 1], 2, [("precedence", [5], [0, 1], False)]),
        ([0, 1], 2, [("sideways", [0], [1], False)]),
    ],
)
def test_the_native_module_checks_its_constraints(arguments):
    with pytest.raises(ValueError):
        Census(*arguments)


@pytest.mark.parametrize(
    ("group", "blocks", "survivors", "threads"),
    [
        ("cyclic:3", [], 4, 1),
        ("cyclic:2", [[0, 2]], 4, 1),
        ("cyclic:2", [[0, 0]], 4, 1),
        ("cyclic:2", [], 3, 1),
        ("cyclic:2", [], 4, 0),
    ],
)
def test_the_native_module_checks_its_group(group, blocks, survivors, threads):
    with pytest.raises(ValueError):
        Census([0, 1], 2, []).tally(stabiliser_chain(load(group)), blocks, survivors, 1, threads, None)
