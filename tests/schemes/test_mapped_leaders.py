"""`leader_break` for groups that map values, against their classes by brute force."""

import itertools

import pytest
from mapped_breaks import classes_of, random_mapped_group

from symreduce import InputError, load
from symreduce.schemes import leader_break, with_precedence
from symreduce.symmetry import of_values


def survivors(constraints, classes):
    return [classes[values] for values in classes if constraints.allows(values)]


@pytest.mark.parametrize("ordering", ["lex", "reflex", "gray"])
def test_all_elements_leave_one_of_each_class_and_generators_at_least_one(ordering):
    for seed in range(60):
        group = random_mapped_group(seed)
        classes = classes_of(group)
        assert sorted(survivors(leader_break(group, ordering=ordering), classes)) == sorted(set(classes.values()))
        for elements in ("generators", group.generators[:1]):
            partial = leader_break(group, ordering=ordering, elements=elements)
            assert set(survivors(partial, classes)) == set(classes.values())


@pytest.mark.parametrize("ordering", ["lex", "reflex"])
def test_precedence_keeps_every_class_of_the_group_that_both_generate(ordering):
    outcomes = set()
    for seed, (first, second) in itertools.product(range(40), [(0, 1), (0, 2), (2, 3)]):
        group = random_mapped_group(seed)
        sizes = group.description.sizes
        holders = [variable for variable, size in enumerate(sizes) if size > first]
        fits = bool(holders) and all(sizes[variable] > second for variable in holders)
        outcomes.add(fits)
        if not fits:
            with pytest.raises(InputError, match="not interchangeable"):
                leader_break(group, ordering=ordering, precedence=(first, second))
            continue
        swap = tuple({first: second, second: first}.get(value, value) for value in range(4))
        classes = classes_of(group, [of_values(swap, holders)])
        constraints = leader_break(group, ordering=ordering, precedence=(first, second))
        assert set(survivors(constraints, classes)) == set(classes.values())
    assert outcomes == {False, True}


def test_a_precedence_counts_the_values_from_zero():
    with pytest.raises(InputError, match="from 0 to 2"):
        with_precedence(leader_break("magma:3", ordering="lex"), (1, 2, 3))


def test_the_command_takes_interchangeable_values(cli):
    status, text, _ = cli("scheme", "hypercube:3", "leaders", "--interchangeable", "2")
    assert status == 0
    assert sum(map(load(text).allows, itertools.product(range(2), repeat=8))) == 14
