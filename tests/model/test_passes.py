"""The passes keep the solutions and their objective values, on random models, by trying every assignment."""

import itertools
import math
import os
import random
from collections import Counter

import numpy as np
import pytest

from symreduce._core import Deadline
from symreduce.encoding import Domain
from symreduce.model import Facts, NeutralModel, global_terms, respelled, revealed, with_indicators
from symreduce.model.passes import _respelling

ROUNDS = int(os.environ.get("SYMREDUCE_TEST_ROUNDS", "1"))


def evaluated(terms, roots, values):
    """The values of terms that include their parts, given an array for each variable. A mark counts as true."""
    known = {}
    for term in roots:
        kind, own, parts = terms.entries[term]
        given = [known[part] for part in parts]
        match kind, getattr(own, "name", None):
            case "view", _:
                value = sum(terms.bounds[term]) - values[own[0]] if own[1] else values[own[0]]
            case "member", _:
                value = np.isin(values[own[0]], [terms.values(own[0])[rank] for rank in own[1]])
            case "label", _:
                value = values[own[0]]
            case "constant" | "sum", _:
                value = own + sum(given)
            case "scaled", _:
                value = own * sum(given)
            case "within", _:
                value = np.any([(low <= sum(given)) & (sum(given) <= high) for low, high in own.intervals], axis=0)
            case "or" | "max" | "either", _:
                value = np.max(given, axis=0)
            case "not", _:
                value = 1 - given[0]
            case "product", _:
                value = math.prod(given)
            case ("distinct", _) | ("call", "distinct"):
                value = np.all([x != y for x, y in itertools.combinations(given, 2)], axis=0)
            case "call", "quotient" | "remainder":
                value = divmod(*given)[own.name == "remainder"]
            case "call", name:
                assert name == "indicators" or name[0] == "preserved"
                value = 1
        known[term] = np.zeros(len(values[0]), int) + value
    return known


def outcomes(model, every=None, hidden=()):
    """Each solution with its objective value."""
    terms = model.terms
    roots = terms.reachable([*model.constraints, *model.definitions.values()])
    marks = (terms.entries[x] for x in model.constraints)
    costs = [parts[0] for kind, own, parts in marks if kind == "call" and own.name[:2] == ("preserved", "objective")]
    is_gone = {*model.definitions, *model.auxiliary}
    every = every or itertools.product(*([-99] if x in is_gone else own for x, own in enumerate(model.domains)))
    known = evaluated(terms, roots, values := np.array(list(every)).T)
    columns = [known[model.definitions[x]] if x in model.definitions else own for x, own in enumerate(values)]
    holds = np.all([values[0] == values[0], *map(known.get, model.constraints)], axis=0)
    rows = np.array([*(own for x, own in enumerate(columns) if x not in hidden), *map(known.get, costs)]).T
    return set(map(tuple, rows[holds].tolist()))


def random_model(rng):
    model = NeutralModel()
    t, pick = model.terms, rng.choice

    def new(lowest, highest):
        return t.views[model.new_variable("", Domain.between(lowest, highest))]

    def near(number):
        return number + pick([0, 0, 0, 0, 1, -1])

    def total(*summands):
        return t.linear([*summands], pick([0, 0, 0, 1, -1]))

    def divided(term):
        name = pick([global_terms.QUOTIENT, global_terms.REMAINDER])
        return global_terms.division(t, name, t.linear([(1, term)], -min(t.bounds[term][0], 0)), t.constant(near(3)))[0]

    hot, a, b, p = (
        [new(0, 1) + (rng.random() < 0.2) for _ in range(3)],
        new(0, near(2)),
        new(0, 2),
        new(0, pick([2, 6])),
    )
    f, g = new(0, 1), new(0, 1)
    if rng.random() < 0.8:
        model.require(t.within(t.total(hot), Domain.between(pick([0, 1, 1, 1]), 1)))

    def number():
        return pick([
            lambda: pick([a, b, p]),
            lambda: total(*((near(k), x) for k, x in enumerate(hot))),
            lambda: total((near(3), pick([a, b])), (pick([1, 1, -1]), pick([a, b, p, f]))),
            lambda: divided(number()),
            lambda: t.absolute(total((1, a), (-1, b))),
            lambda: total((1, pick([a, b, p])), (pick([1, -1, 4]), pick([f, g, *hot]))),
        ])()  # fmt: skip

    def claim():
        return pick([
            lambda: t.equal(number(), number()),
            lambda: t.negation(t.equal(number(), number())),
            lambda: t.at_most(number(), number(), near(0)),
            lambda: t.at_most(number(), t.constant(rng.randint(0, 6))),
            lambda: t.distinct([number(), number(), number()]),
            lambda: pick([f, g, *hot]) ^ 1,
            lambda: t.any_of([claim(), claim()]),
            lambda: t.any_of([claim(), t.negation(claim())]),
            lambda: global_terms.parity(t, [pick([f, g, *hot]) if rng.random() < 0.8 else claim() for _ in range(3)]),
        ])()  # fmt: skip

    def circle(members):
        return t.all_of(t.at_most(x, y, near(0)) for x, y in itertools.pairwise([*members, members[0]]))

    idioms = [
        lambda: circle(pick([[a, b, p], [f ^ pick([0, 1]), g, pick(hot)]])),
        lambda: t.all_of([t.at_most(total((near(3), a)), p), t.at_most(p, total((3, a), (1, pick([b, f]))))]),
        lambda: t.all_of(
            t.implies(x, t.equal(p, t.linear([(pick([0, 1, 1, 1, 1]), f)], near(2 * k)))) for k, x in enumerate(hot)
        ),
        lambda: t.all_of(
            [t.implies(f, t.at_most(a, b, near(1))), t.implies(g, t.at_most(b, a, 1)), t.any_of([f, g, pick(hot)])]
        ),
        lambda: t.all_of(global_terms.parity(t, [f ^ pick([0, 1]), *own]) for own in ([g, hot[0]], hot[1:])),
    ]
    for _ in range(rng.randint(1, 3)):
        model.require(pick([claim, claim, claim, pick(idioms)])())
    if rng.random() < 0.4:
        model.preserve("objective", [number()])
    model.kept.update(rng.sample(range(8), pick([0, 0, 2, 8])))
    return model


def test_respelling_keeps_the_solutions(monkeypatch):
    applied = Counter()

    def counted(rewrite):
        def run(facts):
            applied[rewrite.__name__] += (model := rewrite(facts)) is not facts.model
            return model

        return run

    monkeypatch.setattr(_respelling, "_PASSES", list(map(counted, _respelling._PASSES)))
    for seed in range(250 * ROUNDS):
        model = random_model(random.Random(seed))
        result = respelled(revealed(model, Deadline()), Deadline()).model
        assert result.kept.isdisjoint({*result.definitions, *result.auxiliary})
        assert outcomes(result, hidden=result.auxiliary) == outcomes(model, hidden=result.auxiliary), seed
    # These two need tasks and wide numbers, which the contract's models have.
    assert {name for name, count in applied.items() if not count} == {"in_lanes", "with_digits_first"}


@pytest.mark.parametrize("seed", range(20 * ROUNDS))
def test_indicators_keep_the_solutions(seed):
    rng, model = random.Random(seed), NeutralModel()
    t, x = model.terms, [model.terms.views[model.new_variable("", Domain.between(1, 4))] for _ in range(4)]
    model.require(t.distinct(x) if seed % 2 else t.all_of(map(t.distinct, itertools.combinations(x, 2))))
    for _ in range(rng.randint(1, 2)):
        (a, b, c), k = rng.sample(x, 3), rng.randint(1, 3)
        options = [
            t.negation(t.has_value(a, k)),
            t.at_most(a, b, k - 2),
            t.distinct([a, t.linear([(1, b)], k), t.absolute(t.linear([(1, c)], -2))]),
            t.any_of([t.has_value(a, k), t.at_most(b, t.constant(k)), t.negation(t.has_value(c, 4))]),
        ]
        model.require(rng.choice(options))
    model.preserve("objective", [t.linear([(2, x[0]), (-1, x[1]), (5, t.at_most(x[2], t.constant(3)))])])
    if (indicated := with_indicators(Facts(model, Deadline()), only_if_promising=False)) is None:
        pytest.skip("the constraints leave fewer values than variables")
    spelled, points = indicated
    rows = {tuple(int(row[x] == value) for x, value in points): row for row in itertools.product(range(1, 5), repeat=4)}
    assert {(*rows[tuple(each)], cost) for *each, cost in outcomes(spelled, rows)} == outcomes(model)
