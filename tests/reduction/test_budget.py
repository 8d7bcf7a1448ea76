import random
from itertools import combinations, pairwise, product

import pytest
from brute import burnside, class_leaders, holds, random_group, random_lexset, solutions, weak_orders

import symreduce
from symreduce import Group, InputError, leaders, load
from symreduce._core._deadline import Deadline
from symreduce._native._images import Climber, Growth
from symreduce.reduction.budget import _proposals, _survivors
from symreduce.reduction.budget._moves import find_moves
from symreduce.reduction.budget._proposals import Proposals
from symreduce.reduction.budget._reduce import reduce_to_budget
from symreduce.reduction.complete import _candidates as _candidates
from symreduce.reduction.complete._candidates import GroupCandidates
from symreduce.symmetry import compose, conjugate


def assert_truthful(result, budget, domain, allowed):
    """`allowed` gives the source's solutions among some assignments."""
    constraints, everywhere = result.constraints, weak_orders(result.constraints.degree)
    assert len(constraints) <= budget
    assert solutions(constraints, everywhere) >= allowed(everywhere)
    assert constraints.complete == (solutions(constraints, domain or everywhere) == allowed(domain or everywhere))
    values = result.survivors_domain or 3
    assert result.survivors_exact
    assert result.survivors_per_class == pytest.approx(len(solutions(constraints, values)) / len(allowed(values)))


@pytest.mark.parametrize("seed", range(30))
def test_random_groups(seed):
    rng = random.Random(seed)
    group = Group(5, random_group(rng, 5).generators, significance=rng.sample(range(5), 5))
    budget, domain = rng.randint(0, 4), rng.choice([None, 2, 3])
    result = reduce_to_budget(group, budget, domain=domain, seed=seed)
    assert_truthful(result, budget, domain, lambda rows: class_leaders(group, rows))


@pytest.mark.parametrize("seed", range(20))
def test_random_sets(seed):
    rng = random.Random(seed)
    source, budget, domain = random_lexset(rng, 5, 7, 4), rng.randint(0, 4), rng.choice([None, 1, 2, 3])
    result = reduce_to_budget(source, budget, domain=domain, seed=seed)
    assert_truthful(result, budget, domain, lambda rows: solutions(source, rows))


@pytest.mark.parametrize(("source", "budget"), [("matrix:3x3", 3), ("dihedral:8", 4), ("cyclic:9", 3)])
def test_is_as_strong_as_the_best_subset_of_small_groups(source, budget):
    full = leaders(source)
    rows = list(product(range(2), repeat=full.degree))
    rejected = [{row for row in rows if not holds(each.pairs, row)} for each in full]
    best = len(rows) - max(len(set().union(*chosen)) for chosen in combinations(rejected, budget))
    for loaded in (load(source), full):
        assert len(solutions(reduce_to_budget(loaded, budget, domain=2).constraints, 2)) <= best


def test_24_constraints_on_five_by_five_beat_108_of_swapany():
    result = reduce_to_budget(load("matrix:5x5"), 24, domain=2)
    assert len(result.constraints) == 24 and not result.constraints.complete
    assert result.survivors_exact and round(5624 * result.survivors_per_class) <= 6779


@pytest.mark.parametrize(("source", "budget", "domain"), [("graph:7", 35, 2), ("symmetric:40", 39, None)])
def test_a_budget_that_suffices_gives_a_complete_set(source, budget, domain):
    result = reduce_to_budget(load(source), budget, domain=domain)
    assert result.constraints.complete and len(result.constraints) == budget and result.survivors_per_class == 1
    assert not reduce_to_budget(load(source), 5, domain=domain).constraints.complete


@pytest.mark.parametrize("can_cover", [False, True])
@pytest.mark.parametrize("seed", range(8))
def test_the_methods_for_large_groups_on_small_ones(seed, can_cover, monkeypatch):
    monkeypatch.setattr(_proposals, "_LISTED_ENTRIES", 0)
    monkeypatch.setattr(_candidates, "_MAX_COVERED_ORDER", 1000 * can_cover)
    rng = random.Random(seed)
    group = Group(5, load(f"transitive:5,{seed % 4 + 2}").generators, significance=rng.sample(range(5), 5))
    budget, domain = rng.randint(1, 3), rng.choice([None, 2, 3])
    assert_truthful(reduce_to_budget(group, budget, domain=domain), budget, domain, lambda x: class_leaders(group, x))


@pytest.mark.parametrize("source", ["matrix:4x6", "graph:9", "primitive:12,2", "cyclic:36", "alternating:14"])
def test_moves_are_elements_of_the_group(source):
    group = load(source)
    classes = find_moves(GroupCandidates(group), Deadline()).classes
    assert classes and all(move in group for members in classes for move in members[:100])


def test_the_foundation_of_a_matrix_is_doublelex():
    candidates = GroupCandidates(load("matrix:3x7"))
    rows = [list(range(7 * row, 7 * row + 7)) for row in range(3)]
    lines = [*pairwise(rows), *pairwise(zip(*rows, strict=True))]
    expected = {tuple(zip(one, other, strict=True)) for one, other in lines}
    assert set(Proposals(candidates, Deadline()).foundation()) == expected


@pytest.mark.parametrize("make", [load, leaders])
@pytest.mark.parametrize(("source", "budget", "values"), [("matrix:3x4", 2, 2), ("graph:5", 5, 3)])
def test_estimates_are_labelled_and_near_the_count(make, source, budget, values, monkeypatch):
    monkeypatch.setattr(_survivors, "_COUNTED_BITS", 50)
    result = reduce_to_budget(make(source), budget, domain=values)
    counted = len(solutions(result.constraints, values)) / burnside(load(source), values)
    assert not result.survivors_exact
    assert result.survivors_per_class == pytest.approx(counted, rel=0.05)
    low, high = result.to_dict()["survivors_interval"]
    assert low < result.survivors_per_class < high < 1.2 * low and "95% interval" in result.summary()


def test_a_large_group_gives_sound_constraints_that_depend_only_on_the_seed():
    group, rng = load("matrix:3x8"), random.Random(0)
    first, again = (reduce_to_budget(group, 11, domain=2, seed=5, threads=threads) for threads in (1, 2))
    assert first == again and len(first.constraints) == 11 and not first.constraints.complete
    for _ in range(200):
        rows = [[rng.randrange(3) for _ in range(8)] for _ in range(3)]
        orders = [(0, 1, 2), (0, 2, 1), (1, 0, 2), (1, 2, 0), (2, 0, 1), (2, 1, 0)]
        sorted_columns = (sorted(zip(*(rows[row] for row in order), strict=True)) for order in orders)
        least = min([value for row in zip(*columns, strict=True) for value in row] for columns in sorted_columns)
        assert first.constraints.allows(least)


def test_ctrl_c_keeps_the_best_set_so_far():
    def interrupt(stage, done, total):
        if stage == "constraints chosen" and done == 9:
            raise KeyboardInterrupt

    result = reduce_to_budget(load("matrix:4x4"), 15, domain=2, progress=interrupt)
    assert result.stopped_early and not result.constraints.complete and len(result.constraints) == 9
    assert len(solutions(result.constraints, 2)) >= 317


@pytest.mark.parametrize("budget", [8, 30])
def test_a_time_limit_that_does_not_strike_changes_nothing(budget):
    group = load("matrix:4x4")
    assert reduce_to_budget(group, budget, domain=2, time_limit=1000) == reduce_to_budget(group, budget, domain=2)


def test_time_limit():
    result = reduce_to_budget(load("graph:20"), 200, time_limit=0.01)
    assert result.stopped_early and not result.constraints.complete


@pytest.mark.parametrize("options", [{"budget": -1}, {"budget": 1.5}, {"domain": 0}, {"seed": -1}, {"time_limit": -1}])
def test_bad_options(options):
    with pytest.raises(InputError):
        reduce_to_budget(load("cyclic:3"), **{"budget": 1, **options})


@pytest.mark.parametrize("values", [2, 3])
def test_the_climb_reaches_the_strongest_neighbour(values):
    candidates = GroupCandidates(load("matrix:3x5"))
    moves, terms = find_moves(candidates, Deadline()).basic, candidates.terms
    rows = Growth(15, values, [candidates.leader(move) for move in moves]).sample(256, 0)[1]
    steps, start = terms.elements(moves), terms.elements(moves[:1])
    found = Climber(steps, start).best(rows, terms.elements([]), 1)
    assert found.element(0) in candidates.group
    nearby = [
        element
        for step in moves
        for element in (compose(moves[0], step), compose(step, moves[0]), conjugate(moves[0], step))
    ]
    assert rows.strongest(found)[1] == rows.strongest(terms.elements(nearby))[1] > 0


@pytest.mark.parametrize(
    "use",
    [
        lambda wide: symreduce.verify("cyclic:5000", wide),
        lambda wide: symreduce.verify(wide, "A <= B", domain=2),
        symreduce.Rewriter,
        symreduce.find_blocks,
    ],
)
def test_work_that_a_very_wide_break_cannot_have_is_refused(use):
    with pytest.raises(symreduce.LimitError, match="past the limit of 4,096 variables"):
        use(symreduce.reduce("cyclic:5000", budget=2).constraints)
