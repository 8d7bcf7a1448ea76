"""Each ordering propagator against brute-force GAC on the reference definitions."""

import random

import pytest
from search_oracle import gac, model_with, random_domains, satisfying

from symreduce.breaks._order_constraints import OrderConstraint, Precedence
from symreduce.breaks._orderings import ORDERINGS
from symreduce.search import propagate, solutions, solve


def posted(domains, rule):
    model, x = model_with(domains)
    if isinstance(rule, Precedence):
        model.precedence([x[i] for i in rule.scope], rule.values)
    else:
        left, right = [x[i] for i in rule.left], [x[i] for i in rule.right]
        model.order(left, right, ordering=rule.ordering, strict=rule.strict)
    return model


def disjoint(ordering, left, right, strict=False):
    return OrderConstraint(ordering, tuple(range(left)), tuple(range(left, left + right)), strict)


def filtered(ordering, x, y):
    domains = propagate(posted(x + y, disjoint(ordering, len(x), len(y))))
    return domains[: len(x)], domains[len(x) :]


@pytest.mark.parametrize("ordering", ORDERINGS)
def test_ordering_is_gac(ordering):
    rng = random.Random(ordering)
    pruned = 0
    for _ in range(1200):
        left = rng.randint(1, 4)
        right = rng.randint(1, 4) if ordering == "allperm" and rng.random() < 0.5 else left
        domains = random_domains(rng, left + right)
        rule = disjoint(ordering, left, right, strict=rng.random() < 0.5)
        expected = gac(domains, rule.allows)
        assert propagate(posted(domains, rule)) == expected, (rule, domains)
        pruned += expected not in (None, domains)
    assert pruned > 100


@pytest.mark.parametrize("ordering", ORDERINGS)
def test_ordering_is_gac_near_a_tie(ordering):
    """Long vectors that almost tie reach the deep cases: beta, gamma and eta."""
    rng = random.Random(ordering)
    for _ in range(1200):
        length = rng.randint(3, 7)
        base = [rng.randrange(4) for _ in range(length)]
        left = sorted(base) if ordering == "allperm" else base
        domains = [[value] for value in left + base]
        for _ in range(rng.randint(2, 5)):
            domains[rng.randrange(2 * length)] = sorted(rng.sample(range(-1, 5), rng.randint(1, 3)))
        rule = disjoint(ordering, length, length, strict=rng.random() < 0.5)
        assert propagate(posted(domains, rule)) == gac(domains, rule.allows), (rule, domains)


@pytest.mark.parametrize("ordering", ORDERINGS)
def test_search_never_fails_under_one_ordering(ordering):
    """So the propagator is woken, and its state restored, as GAC needs at every node."""
    rng = random.Random(ordering)
    for _ in range(60):
        domains = random_domains(rng, 8)
        rule = disjoint(ordering, 4, 4, strict=rng.random() < 0.5)
        model, x = model_with(domains)
        model.order(x[:4], x[4:], ordering=ordering, strict=rule.strict)
        model.branch_on(rng.sample(x, 8))
        result = solve(model, goal="all", value_order=rng.choice(["min", "max"]))
        assert result.solutions == len(satisfying(domains, rule.allows))
        assert result.failures == (result.solutions == 0)


@pytest.mark.parametrize("ordering", ORDERINGS)
def test_shared_and_repeated_variables_lose_nothing_and_admit_nothing(ordering):
    rng = random.Random(ordering)
    for _ in range(400):
        count, length = rng.randint(1, 5), rng.randint(1, 5)
        domains = random_domains(rng, count)
        left, right = (tuple(rng.choices(range(count), k=length)) for _ in range(2))
        rule = OrderConstraint(ordering, left, right, rng.random() < 0.5)
        assert list(solutions(posted(domains, rule))) == satisfying(domains, rule.allows), (rule, domains)


def test_precedence_is_gac():
    rng = random.Random(1)
    for _ in range(1500):
        domains = random_domains(rng, rng.randint(1, 6))
        pool = sorted({value for values in domains for value in values} | {7})
        rule = Precedence(tuple(range(len(domains))), tuple(rng.sample(pool, rng.randint(2, max(2, len(pool) - 1)))))
        assert propagate(posted(domains, rule)) == gac(domains, rule.allows), (rule, domains)


def test_precedence_with_repeated_variables():
    rng = random.Random(2)
    for _ in range(300):
        domains = [rng.sample(range(4), rng.randint(1, 4)) for _ in range(4)]
        rule = Precedence(tuple(rng.choices(range(4), k=5)), tuple(rng.sample(range(4), 3)))
        assert set(solutions(posted(domains, rule))) == set(satisfying(domains, rule.allows))


def test_reflex_papers_running_example():
    x = [[5], [2, 3], [3], [4], [1, 2, 5], [3], [1, 2]]
    y = [[2, 4], [1, 2, 3], [3], [2, 3], [0, 1], [1, 2], [0, 1]]
    assert filtered("reflex", x, y) == ([[5], [2], [3], [4], [1], [3], [1]], [[4], [3], [3], [2, 3], [1], [2], [1]])


def test_allperm_papers_worked_example():
    x, y = [[2, 3], [3, 4], [4, 5], [6]], [[4, 5], [1, 2, 3], [1, 2], [4, 5]]
    assert filtered("allperm", x, y) == ([[2], [3], [4], [6]], [[5], [3], [2], [5]])


def test_allperm_ignores_what_follows_a_decided_position():
    assert filtered("allperm", [[1], [5]], [[3], [3]]) == ([[1], [5]], [[3], [3]])


def test_allperm_prunes_more_than_antimultiset():
    x, y = [[1], [2], [3, 4], [3, 4]], [[2], [1], [3], [4]]
    assert filtered("antimultiset", x, y)[0] == x
    assert filtered("allperm", x, y)[0] == [[1], [2], [3], [3, 4]]
