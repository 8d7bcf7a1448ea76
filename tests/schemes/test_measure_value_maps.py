"""Measuring groups that map values and breaks with value maps, against classes listed one assignment at a time."""

import random
from collections import Counter
from itertools import product

import pytest
from mapped_breaks import random_mapped_break

from symreduce import Group, InputError, leaders, load
from symreduce.breaks._break import Break
from symreduce.breaks._order_constraints import OrderConstraint
from symreduce.schemes import build, compare, measure
from symreduce.symmetry import relabelled, with_interchangeable


def random_maps(rng, sizes):
    """Generators as dicts on (variable, value): any, of the variables alone, or one renaming of all values."""
    for _ in range(rng.randint(1, 2)):
        kind = rng.choice(["any", "variables", "values"])
        pools = {size: [variable for variable, each in enumerate(sizes) if each == size] for size in sizes}
        shared = {size: rng.sample(range(size), size) for size in sizes}
        moves = {}
        for variable, size in enumerate(sizes):
            target = variable if kind == "values" else pools[size].pop(rng.randrange(len(pools[size])))
            values = {"any": rng.sample(range(size), size), "variables": range(size), "values": shared[size]}[kind]
            moves |= {(variable, value): (target, image) for value, image in enumerate(values)}
        yield moves


def listed_classes(sizes, generators):
    unseen, classes = set(product(*map(range, sizes))), []
    while unseen:
        members = [unseen.pop()]
        for row in members:
            images = {tuple(value for _, value in sorted(map(each.get, enumerate(row)))) for each in generators}
            members += images & unseen
            unseen -= images
        classes.append(members)
    return classes


@pytest.mark.parametrize("seed", range(60))
def test_any_group_and_any_mapped_break_against_enumeration(seed):
    rng, mapped = random.Random(seed), random_mapped_break(seed)
    sizes = mapped.description.sizes
    scheme = mapped if len(set(sizes)) == 1 else Break(len(sizes), mapped.constraints, domain=sizes)
    while True:
        generators = list(random_maps(rng, sizes))
        group = Group(len(sizes), generators, domain=sizes, significance=rng.sample(range(len(sizes)), len(sizes)))
        # Burnside's sum visits every element.
        if (with_interchangeable(group, sizes[0]) if scheme.precedences else group).order <= 5_000:
            break
    for rule in scheme.precedences:
        for swap in ({rule.values[0]: other, other: rule.values[0]} for other in rule.values[1:]):
            generators.append({literal: (literal[0], swap.get(literal[1], literal[1])) for literal in generators[0]})
    classes = listed_classes(sizes, generators)
    survivors = [sorted(filter(scheme.allows, members)) for members in classes]
    counts = list(map(len, survivors))

    found = measure(group, scheme, max(sizes), threads=1 + seed % 2)
    assert (found.survivors, found.kept) == (sum(counts), len(classes) - counts.count(0))
    assert found.classes == len(classes) and found.residues == Counter(filter(None, counts))
    assert sorted(found.worst_class) in survivors and len(found.worst_class) == max(counts)


@pytest.mark.parametrize(
    ("source", "values", "classes"),
    [("tournament:5", None, 12), ("magma:2", None, 10), ("magma:3", None, 3_330), ("cyclic:6", 3, 26)],
)
def test_the_leaders_leave_one_of_each_class(source, values, classes):
    group = load(source, interchangeable=values)
    for each in (group, relabelled(group, group.variables, range(group.degree)[::-1])):
        found = measure(each, leaders(each), each.description.domain)
        assert (found.survivors, found.classes, found.lost) == (classes, classes, 0)


def test_many_interchangeable_values_are_never_listed():
    group = load("cyclic:7", interchangeable=12)
    turns = [OrderConstraint("renaming", range(7), element) for element in load("cyclic:7").elements()]
    found = measure(group, Break(7, turns, domain=12), 12)
    assert (found.survivors, found.classes, found.lost) == (127, 127, 0)


def test_a_break_for_other_values_is_refused():
    with pytest.raises(InputError, match="2 values, but it has 3"):
        measure("cyclic:2", "A <= ~B", 3)
    with pytest.raises(InputError, match="cannot be 3"):
        measure("tournament:3", "A <= B", 3)
    with pytest.raises(InputError, match="2 values, but it has 3"):
        compare("cyclic:2", 3, schemes=[], sets={"mine": "A <= ~B"})


def test_a_mapped_break_loses_classes_of_a_group_without_its_symmetry():
    assert measure("(1,2)", "A <= ~B", 2).lost == 1


@pytest.mark.parametrize("source", ["tournament:5", "magma:3", "(1,-2,3)(4,-5)"])
def test_compare_takes_groups_that_map_values(source):
    table = compare(source, load(source).description.domain)
    assert all(row.measurement.lost == 0 for row in table.breaks if row.measurement)
    assert table["generators"].measurement.survivors >= table["complete"].measurement.survivors == table.classes


def test_interchangeable_values_make_the_complete_break_complete():
    table = compare("matrix:3x3", 3, interchangeable=3, schemes=["doublelex", "budget", "complete"])
    assert table["doublelex"].measurement == measure("3x3", build("3x3", precedence=range(3)), 3)
    assert table["budget"].measurement.lost == 0
    assert table["complete"].measurement.survivors == table.classes == 139
    assert compare("matrix:3x3", 3, precedence=True, schemes=["complete"])["complete"].measurement.survivors > 139
    with pytest.raises(InputError, match="cannot be 2"):
        compare("matrix:3x3", 2, interchangeable=3)


def test_the_command_takes_its_domain_from_the_group(cli):
    table = cli("compare", "magma:3", "--only", "complete", "--format", "json").json
    assert (table["domain"], table["classes"], table["breaks"][0]["survivors"]) == (3, 3_330, 3_330)
    table = cli("compare", "matrix:3x3", "--interchangeable", 3, "--only", "complete", "--format", "json").json
    assert (table["domain"], table["precedence"], table["breaks"][0]["survivors"]) == (3, True, 139)
    assert cli("compare", "magma:3", "--domain", 2).status == 2
