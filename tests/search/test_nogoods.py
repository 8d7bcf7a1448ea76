"""The incNGs constraint, against brute force and against the paper's algorithms as printed."""

import random

import pytest
from search_oracle import gac, model_with, random_domains, satisfying

from symreduce import InputError
from symreduce.search import propagate, solutions, solve
from symreduce.search._cpsat import solve_with_cpsat


def posted(domains, nogoods):
    model, x = model_with(domains)
    model.increasing_nogoods([([(x[i], v) for i, v in lhs], (x[k], w)) for lhs, (k, w) in nogoods])
    return model, x


def allows(nogoods):
    return lambda values: not any(all(values[i] == v for i, v in [*lhs, rhs]) for lhs, rhs in nogoods)


def random_steps(rng, domains, *, distinct):
    pairs = [(i, value) for i, values in enumerate(domains) for value in values] + [(0, 999)]
    length = rng.randint(1, len(pairs))
    chosen = rng.sample(pairs, length) if distinct else rng.choices(pairs, k=length)
    return [(pair, rng.random() < 0.55 or index == length - 1) for index, pair in enumerate(chosen)]


def as_nogoods(steps):
    return [([p for p, refuted in steps[:i] if not refuted], pair) for i, (pair, last) in enumerate(steps) if last]


def gac_on_each(domains, nogoods):
    before = None
    while domains not in (before, None):
        before = domains
        for nogood in nogoods:
            domains = domains and gac(domains, allows([nogood]))
    return domains


def papers_filter(domains, steps):
    """Algorithms 1 to 4 with the whole scan for beta and gamma, repeated to a fixpoint."""
    domains = [list(values) for values in domains]
    alpha = 0
    while alpha < len(steps):
        (x, value), refuted = steps[alpha]
        if refuted:
            domains[x] = [each for each in domains[x] if each != value]
            if not domains[x]:
                return None
        elif domains[x] != [value]:
            break
        alpha += 1
    seen, gamma = [0] * len(domains), None
    for i, ((x, value), refuted) in enumerate(steps[alpha:], alpha):
        if refuted:
            seen[x] += value in domains[x]
            if seen[x] == len(domains[x]):
                if all(is_refuted for _, is_refuted in steps[alpha + 1 : i if gamma is None else gamma]):
                    first, assumed = steps[alpha][0]
                    domains[first].remove(assumed)
                break
        elif value not in domains[x]:
            break
        elif seen[x] != len(domains[x]) - 1:
            gamma = None
        elif gamma is None:
            gamma = i
    return domains


def test_it_is_the_papers_filter_and_gac_on_the_conjunction():
    rng = random.Random(0)
    stronger = 0
    for _ in range(1500):
        domains = random_domains(rng, rng.randint(2, 5))
        steps = random_steps(rng, domains, distinct=True)
        nogoods = as_nogoods(steps)
        filtered, separate = propagate(posted(domains, nogoods)[0]), gac_on_each(domains, nogoods)
        assert filtered == gac(domains, allows(nogoods)) == papers_filter(domains, steps), (domains, steps)
        assert filtered is None or all(
            set(ours) <= set(theirs) for ours, theirs in zip(filtered, separate, strict=True)
        )
        stronger += filtered != separate
    assert stronger > 20


def test_repeated_pairs_are_normalised():
    rng = random.Random(1)
    for _ in range(1000):
        domains = random_domains(rng, rng.randint(1, 4))
        nogoods = as_nogoods(random_steps(rng, domains, distinct=False))
        assert propagate(posted(domains, nogoods)[0]) == gac(domains, allows(nogoods)), (domains, nogoods)


def test_incremental_filtering_stays_gac_at_every_node():
    rng = random.Random(2)
    for _ in range(600):
        domains = rng.choice([random_domains(rng, 6), [list(range(5))] * 3])
        nogoods = as_nogoods(random_steps(rng, domains, distinct=True))
        model, x = posted(domains, nogoods)
        model.branch_on(rng.sample(x, len(x)))
        expected, value_order = satisfying(domains, allows(nogoods)), rng.choice(["min", "max"])
        assert sorted(solutions(model, value_order=value_order)) == expected
        assert solve(model, goal="all", value_order=value_order).failures == (not expected)


def test_cpsat_reads_the_same_nogoods():
    rng = random.Random(3)
    for _ in range(10):
        domains = random_domains(rng, 4)
        nogoods = as_nogoods(random_steps(rng, domains, distinct=False))
        result = solve_with_cpsat(posted(domains, nogoods)[0], goal="all")
        assert result.solutions == len(satisfying(domains, allows(nogoods)))


def test_papers_example_prunes_strictly_more_than_gac_on_each_nogood():
    domains = [[1, 2], [1, 2], [1, 2], [1], [1], [1, 2]]
    long = [(1, 1), (3, 1), (4, 1)]
    nogoods = [([], (0, 2)), ([(1, 1)], (2, 1)), (long, (2, 2)), ([*long, (5, 2)], (0, 1))]
    assert gac_on_each(domains, nogoods) == [[1], [1, 2], [1, 2], [1], [1], [1, 2]]
    assert propagate(posted(domains, nogoods)[0]) == [[1], [2], [1, 2], [1], [1], [1, 2]]


def test_nogoods_that_do_not_increase_are_refused():
    with pytest.raises(InputError, match="not increasing: nogood 2"):
        posted([[0, 1]] * 3, [([(0, 0)], (2, 0)), ([(1, 0)], (2, 1))])
