"""The lowering of value maps, exact sizes and renamings, against `allows`."""

import itertools
import random

import pytest
from mapped_breaks import allowed, random_mapped_break

from symreduce import InputError, LexConstraint, LexSet, export
from symreduce.breaks._break import Break
from symreduce.breaks._order_constraints import OrderConstraint, Precedence
from symreduce.breaks._orderings import ALL_ORDERINGS
from symreduce.encoding import Circuit, Domain, OrderEncoded, _renaming, lower, matched_values, requirements

solvers = pytest.importorskip("pysat.solvers")


def models(circuit, ladders):
    """Every model of the clauses, auxiliary variables included, as the number of true steps of each ladder."""
    declared = [(number, -number) for number in range(1, circuit.top + 1)]
    with solvers.Solver(name="minisat22", bootstrap_with=circuit.clauses + declared) as solver:
        return sorted(
            tuple(sum(model[step - 1] > 0 for step in ladder.values()) for ladder in ladders)
            for model in solver.enum_models()
        )


def lowered(constraints):
    variables = OrderEncoded.fresh(Circuit(), constraints.degree, constraints.description.sizes)
    lower(constraints, variables)
    return variables.circuit, variables.ladders


@pytest.mark.parametrize("ordering", [*ALL_ORDERINGS, None])
def test_there_is_one_model_for_each_allowed_assignment(ordering):
    for seed in range(60):
        constraints = random_mapped_break(seed, ordering)
        assert models(*lowered(constraints)) == allowed(constraints), constraints


@pytest.mark.parametrize("positions_per_row", [0, 0.1, 100])
def test_renamings_that_share_prefixes_agree_by_table_and_by_position(monkeypatch, positions_per_row):
    monkeypatch.setattr(_renaming, "_POSITIONS_PER_ROW", positions_per_row)
    for seed in range(80):
        rng = random.Random(seed)
        count, size = rng.choice([(7, 2), (5, 3), (4, 4)])
        right, constraints = rng.sample(range(count), count), []
        for _ in range(rng.randint(1, 4)):
            kept, length = rng.randint(0, count), rng.randint(2, count)
            right = right[:kept] + rng.sample(right[kept:], count - kept)
            side = range(count) if rng.random() < 0.2 else right
            constraints.append(OrderConstraint("renaming", range(length), side[:length], rng.random() < 0.1))
        together = Break(count, constraints, domain=size)
        assert models(*lowered(together)) == allowed(together), together


def test_other_values_stand_for_the_breaks_in_ascending_order():
    for seed in range(80):
        constraints, rng = random_mapped_break(seed), random.Random(seed)
        sizes = constraints.description.sizes
        scales = [tuple(sorted(rng.sample(range(-2, 4), size))) for size in sizes]
        kept = [sorted(rng.sample(range(size), rng.choice([size, size, rng.randint(1, size)]))) for size in sizes]
        values = [[scale[rank] for rank in ranks] for scale, ranks in zip(scales, kept, strict=True)]
        steps = OrderEncoded.fresh(Circuit(), len(sizes), [len(each) for each in values])
        ladders = [dict(zip(*each, strict=False)) for each in zip(values, map(dict.values, steps.ladders), strict=True)]
        lower(constraints, OrderEncoded(steps.circuit, [Domain.of(each) for each in values], ladders), scales=scales)
        found = [tuple(map(list.__getitem__, kept, model)) for model in models(steps.circuit, ladders)]
        assert found == [each for each in itertools.product(*kept) if constraints.allows(each)], constraints


def test_values_are_matched_by_rank_and_constants_follow_the_others():
    described = Break(3, [OrderConstraint("renaming", (0, 1, 2), (0, 1, 2))], domain=3).description
    from_one, constant = Domain.between(1, 3), Domain.between(2, 2)
    assert matched_values(described, [from_one, constant, from_one]) == [(1, 2, 3)] * 3
    assert matched_values(described, [constant] * 3) == [(0, 1, 2)] * 3
    with pytest.raises(InputError, match=r"exactly 3 values of 'x2', but that variable has 4 values, from 0 to 3"):
        matched_values(described, [from_one, Domain.between(0, 3), from_one])


def test_a_negated_boolean_is_one_binary_clause():
    assert export(LexSet(2, [LexConstraint([(0, 1)], [(1, 0)])]), "dimacs").endswith("p cnf 2 1\n-1 -2 0\n")


def test_a_renaming_is_polynomial_in_the_values_and_linear_in_a_long_vector():
    def clauses(count, size, *, precedence=False):
        line = tuple(range(count))
        sides = [line] * precedence + [line[::-1]]
        return len(
            lowered(Break(count, [OrderConstraint("renaming", line, each) for each in sides], domain=size))[0].clauses
        )

    assert clauses(20, 20) < 2.5 * clauses(20, 10)
    assert clauses(400, 3) < 2.1 * clauses(200, 3)
    assert clauses(20, 10, precedence=True) == clauses(20, 10)


@pytest.mark.parametrize("positions_per_row", [0, 100])
@pytest.mark.parametrize("ordering", ["renaming", None])
def test_the_gates_alone_forbid_nothing_and_are_determined(monkeypatch, positions_per_row, ordering):
    monkeypatch.setattr(_renaming, "_POSITIONS_PER_ROW", positions_per_row)
    for seed in range(40):
        constraints = random_mapped_break(seed, ordering)
        sizes = constraints.description.sizes
        variables = OrderEncoded.fresh(Circuit(), len(sizes), sizes)
        requirements(constraints, variables)
        assert models(variables.circuit, variables.ladders) == list(itertools.product(*map(range, sizes)))


def test_a_precedence_on_wide_domains_does_not_list_their_values():
    domain = Domain.between(0, 10**15)
    variables = OrderEncoded(Circuit(4), [domain] * 2, [{0: 1, 1: 2}, {0: 3, 1: 4}])
    lower(Break(2, (), [Precedence((0, 1), (0, 1))]), variables)
    assert len(variables.circuit.clauses) < 10
