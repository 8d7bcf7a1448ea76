import itertools
import random

import brute
import pytest

from symreduce import InputError, LimitError, iter_leaders, leaders, load


@pytest.mark.parametrize("seed", range(20))
def test_the_least_assignment_of_each_class_survives(seed):
    rng = random.Random(seed)
    group = load(brute.random_group(rng, 5), significance=rng.sample("ABCDE", 3))
    listed = brute.elements(group)
    least = {
        min((tuple(values[image] for image in g) for g in listed), key=lambda v: [v[p] for p in group.significance])
        for values in itertools.product(range(2), repeat=5)
    }
    assert brute.solutions(leaders(group), 2) == brute.solutions(leaders(group, rule1=True), 2) == least


def test_a_permutation_gives_its_images_on_the_right():
    assert str(leaders("(1,2,3)", rule1=False)[0]) == "ABC <= BCA"


def test_a_huge_set_is_lazy_or_refused():
    assert len(list(itertools.islice(iter_leaders("symmetric:30"), 5))) == 5
    with pytest.raises(LimitError, match="symreduce reduce"):
        leaders("symmetric:30")


def test_degree_names_and_significance():
    assert load("(1,2)", degree=4).variables == ("x1", "x2", "x3", "x4")
    assert (
        str(leaders(load("(1,2)", names=["p", "q", "r"], significance=["r", "q"]))) == "# variables: p q r\nrqp <= rpq"
    )
    assert load("lo <= hi", names=["hi", "lo"])[0].pairs == ((1, 0),)


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"degree": 2}, "less than the 3 variables"),
        ({"names": ["a", "b"]}, "2 names were given for 3"),
        ({"names": "abc"}, "list of strings"),
        ({"names": ["a", "b", "a"]}, "two variables have the name"),
        ({"significance": ["x1", "A"]}, "twice"),
        ({"significance": ["x9"]}, "unknown variable"),
    ],
)
def test_options_that_do_not_fit(options, message):
    with pytest.raises(InputError, match=message):
        load("cyclic:3", **options)
