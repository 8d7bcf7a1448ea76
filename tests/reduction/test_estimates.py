import math
import random
import statistics
from itertools import combinations, pairwise, product

import pytest
from brute import random_lexset, solutions

from symreduce import InputError, load, plot_survivors, reduce
from symreduce._core import Deadline
from symreduce._native._images import Growth, Literals
from symreduce.reduction.budget import _estimate, _survivors
from symreduce.reduction.budget._estimate import RUNS, Estimate, mean_of, solution_share, trusted
from symreduce.schemes import build, measure


def assert_unbiased(growth, share):
    """The smallest populations, in which a bias would be largest."""
    results = [math.exp(growth.log_share(256, seed)) for seed in range(400)]
    assert abs(statistics.fmean(results) - share) <= 4.5 * statistics.stdev(results) / 20 + 1e-9 * share


@pytest.mark.parametrize("seed", range(25))
def test_growth_is_unbiased_on_random_sets(seed):
    rng = random.Random(seed)
    lexset, values = random_lexset(rng, 7, rng.randint(1, 12), 4), rng.choice([1, 2, 3])
    assert_unbiased(Growth(7, values, [each.pairs for each in lexset]), len(solutions(lexset, values)) / values**7)


@pytest.mark.parametrize("order", ["rowwise", "snake"])
@pytest.mark.parametrize(("shape", "method", "values"), [("4x5", "swapany", 2), ("3x3", "doublelex", 5)])
def test_growth_is_unbiased_on_matrices(shape, method, values, order):
    lexset = build(shape, method, order=order)
    count = measure(shape, lexset, values).survivors
    assert_unbiased(Growth(lexset.degree, values, [each.pairs for each in lexset]), count / values**lexset.degree)


def test_growth_is_unbiased_with_value_maps_and_unequal_domains():
    literals = Literals([3, 3, 3, 2, 2])
    turned, negated = literals.term(2, [1, 2, 0]), literals.term(4, [1, 0])
    growth = Growth(5, 3, [[(0, 1), (3, 4)], [(1, 2)], [(0, turned), (3, negated)]], literals)
    rows = product(range(3), range(3), range(3), range(2), range(2))
    count = sum((a, d) <= (b, e) and b <= c and (a, d) <= ((c + 1) % 3, 1 - e) for a, b, c, d, e in rows)
    assert_unbiased(growth, count / 108)


@pytest.mark.parametrize(
    ("rows", "columns", "values"), [(1, 1100, 2), (2, 60, 2), (3, 40, 3), (9, 50, 2), (30, 200, 2)]
)
def test_sorted_columns_are_multisets(rows, columns, values):
    """With few rows, most solutions repeat columns far more often than a random matrix does."""
    lines = [range(column, rows * columns, columns) for column in range(columns)]
    constraints = [list(zip(*pair, strict=True)) for pair in pairwise(lines)]
    share = solution_share(rows * columns, values, constraints, None, random.Random(0), Deadline())
    exact = math.log(math.comb(columns + values**rows - 1, columns)) - rows * columns * math.log(values)
    assert share.log == pytest.approx(exact, abs=2 * share.error + 1e-6) and share.error < 0.3


def test_samples_are_solutions_and_evenly_spread():
    lexset = build("3x3", "doublelex")
    rows = Growth(9, 2, [each.pairs for each in lexset]).sample(65536, 0)[1]
    drawn = [tuple(rows.row(index)) for index in range(len(rows))]
    assert set(drawn) == solutions(lexset, 2)
    assert all(0.75 < 45 * drawn.count(row) / len(drawn) < 1.3 for row in set(drawn))


def sorted_relabellings(vertices, rng):
    """The number of ways to number a random graph's vertices so that neighbouring rows are in order."""
    edge = {frozenset(pair): rng.getrandbits(1) for pair in combinations(range(vertices), 2)}

    def count(placed, cells):
        if not cells:
            rows = [
                [[edge[frozenset((v, w))] for w in placed if w not in pair] for v in pair] for pair in pairwise(placed)
            ]
            return all(upper <= lower for upper, lower in rows)
        # Each row ascends where the earlier ones tie, so the next vertex comes from the first such cell.
        total = 0
        for v in cells[0]:
            parts = ([w for w in cell if w != v and edge[frozenset((v, w))] == bit] for cell in cells for bit in (0, 1))
            total += count([*placed, v], [part for part in parts if part])
        return total

    return count([], [list(range(vertices))])


def test_the_estimate_for_a_graph_agrees_with_counting_within_classes():
    rng = random.Random(0)
    counts = [sorted_relabellings(11, rng) for _ in range(40)]
    edges = {frozenset(pair): number for number, pair in enumerate(combinations(range(11), 2))}
    swaps = [
        [tuple(edges[frozenset((v, w))] for v in pair) for w in range(11) if w not in pair]
        for pair in pairwise(range(11))
    ]
    share = solution_share(55, 2, swaps, None, rng, Deadline())
    error = statistics.stdev(counts) / math.sqrt(40)
    assert math.exp(share.log) * math.factorial(11) == pytest.approx(statistics.fmean(counts), abs=3 * error)


def test_intervals_cover_the_count_across_seeds():
    lexset = build("5x5", "doublelex")
    constraints, exact = [each.pairs for each in lexset], math.log(measure("5x5", lexset, 2).survivors / 2**25)
    shares = [solution_share(25, 2, constraints, None, random.Random(seed), Deadline()) for seed in range(40)]
    assert sum(abs(share.log - exact) <= share.error for share in shares) >= 34
    assert max(share.error for share in shares) < 0.1


@pytest.mark.parametrize("excess", [_survivors._excess, lambda *_: None])
def test_the_classes_of_a_large_group_are_estimated_too(excess, monkeypatch):
    monkeypatch.setattr(_survivors, "_BURNSIDE_ENTRIES", 0)
    monkeypatch.setattr(_survivors, "_excess", excess)
    result = reduce("graph:10", domain=2, budget=30)
    constraints = [each.pairs for each in result.constraints]
    survivors = 2**45 * math.exp(Growth(45, 2, constraints).log_share(2**18, 0))
    low, high = result.to_dict()["survivors_interval"]
    assert low < survivors / 12_005_168 < high  # the graphs on 10 vertices


def test_no_number_where_the_runs_disagree(monkeypatch):
    assert mean_of([0.0] * (RUNS - 1) + [3.0]) is None and mean_of([-math.inf] * RUNS) is None
    assert trusted(Estimate(5, math.log(3.1))) is None and trusted(Estimate(800)) is None
    known = reduce("matrix:3x3", domain=2, budget=2)
    monkeypatch.setattr(_estimate, "_MAX_SPREAD", 0)
    monkeypatch.setattr(_estimate, "_MAX_BITS", 2**20)
    result = reduce("graph:14", domain=2, budget=15)
    assert result.survivors_per_class is None and "no estimate" in result.summary()
    assert not any(key.startswith("survivors") for key in result.to_dict())
    assert len(plot_survivors([known, result]).axes[0].lines[0].get_xydata()) == 1
    with pytest.raises(InputError, match="trusted"):
        plot_survivors([result])


def test_a_larger_budget_shows_in_the_estimate():
    small, large = (reduce(load("graph:18"), domain=2, budget=size).to_dict() for size in (17, 60))
    assert 10 * large["survivors_interval"][1] < small["survivors_interval"][0]


@pytest.mark.parametrize(
    "call",
    [
        lambda: Growth(2, 2, [[(0, 2)]]),
        lambda: Growth(2, 0, []),
        lambda: Growth(2**30, 2, []),
        lambda: Growth(2, 2, [], Literals([2])),
        lambda: Growth(2, 2, []).log_share(0, 0),
        lambda: Growth(2, 2, []).log_share(2**40, 0),
    ],
)
def test_bad_native_arguments(call):
    with pytest.raises(ValueError):
        call()
