import random
from itertools import combinations

import pytest
from brute import random_group
from reduction.literal_groups import allowed, assignments, least_of_each_class, random_case, with_renamings

import symreduce
from symreduce import Group, InputError, LexConstraint, LexSet, LimitError, Rewriter, leaders, load, reduce, verify
from symreduce.breaks._break import Break
from symreduce.breaks.readers._sources import load_break
from symreduce.reduction.complete import _candidates, _first_set, _non_leaders


def case(seed):
    group, sizes, generators = random_case(random.Random(seed))
    return group, sizes, least_of_each_class(sizes, generators, group.significance)


def small_case(seed, most):
    return next(found for offset in range(1000) if 2 < (found := case(1000 * seed + offset))[0].order <= most)


def without(lexset, index, position=None):
    """The set less one constraint, or less one pair of it."""
    constraints, target = list(lexset), lexset[index]
    kept = [] if position is None else [place for place in range(len(target)) if place != position]
    constraints[index] = LexConstraint([target.pairs[k] for k in kept], [target.maps[k] for k in kept if target.maps])
    return LexSet(lexset.variables, constraints, lexset.description.sizes or lexset.domain)


@pytest.fixture(params=["listing", "discovery", "sat", "no cover"])
def route(request, monkeypatch):
    """Forces small cases down the routes that large ones take."""
    if request.param in ("discovery", "sat"):
        monkeypatch.setattr(_first_set, "MAX_LISTED_CLASSES", 0)
    if request.param == "sat":
        monkeypatch.setattr(_non_leaders, "_LISTED_BITS", 0)
        monkeypatch.setattr(_non_leaders, "_MIN_LISTED_ROWS", 2)
    if request.param == "no cover":
        monkeypatch.setattr(_candidates, "_MAX_COVERED_ORDER", 0)


@pytest.mark.parametrize("seed", range(20))
def test_exactly_the_least_of_each_class_survives_and_every_pair_is_needed(seed, route):
    group, sizes, expected = small_case(seed, 3000)
    result = reduce(group, minimum=seed % 2 == 0).constraints
    assert result.complete and allowed(result, sizes) == expected
    for index, constraint in enumerate(result):
        for position in (None, *range(len(constraint))):
            assert allowed(without(result, index, position), sizes) != expected


@pytest.mark.parametrize("seed", range(30))
def test_groups_of_any_order(seed):
    group, sizes, expected = case(seed)
    assert allowed(reduce(group).constraints, sizes) == expected


@pytest.mark.parametrize("seed", range(25))
def test_leaders_and_burnside(seed):
    group, sizes, expected = small_case(seed, 400)
    assert group.count_classes(max(sizes)) == len(expected)
    for rule1 in (False, True):
        full = leaders(group, rule1=rule1)
        assert allowed(full, sizes) == expected
        assert load(str(full)) == full == load(full.to_json())
    assert allowed(reduce(full).constraints, sizes) == expected


@pytest.mark.parametrize("seed", range(12))
def test_the_minimum_agrees_with_trying_every_subset(seed):
    group, sizes, _ = small_case(seed, 24)
    rejected = {frozenset(row for row in assignments(sizes) if not each.allows(row)) for each in leaders(group)}
    everything = frozenset().union(*rejected)
    subsets = (chosen for size in range(len(rejected) + 1) for chosen in combinations(rejected, size))
    fewest = next(len(chosen) for chosen in subsets if frozenset().union(*chosen) == everything)
    result = reduce(group, minimum=True)
    assert (result.lower_bound, result.proved_minimum) == (fewest, True) and len(result.constraints) <= fewest


@pytest.mark.parametrize("seed", range(20))
def test_a_budget_is_sound_and_truthfully_labelled(seed):
    (group, sizes, expected), budget = case(seed), seed % 5
    result = reduce(group, budget=budget)
    left = allowed(result.constraints, sizes)
    assert len(result.constraints) <= budget and left >= expected
    assert left == expected or not result.constraints.complete
    assert result.survivors_exact and result.survivors_per_class == pytest.approx(len(left) / len(expected))


@pytest.mark.parametrize("source", ["tournament:12", "magma:6"])
def test_a_budget_on_a_large_group_keeps_least_images(source):
    group, rng = load(source), random.Random(0)
    result = reduce(group, budget=12).constraints
    rows = [[rng.randrange(result.domain) for _ in range(group.degree)] for _ in range(200)]
    tree = _candidates.GroupCandidates(group).tree
    assert len(result) == 12 and not result.complete
    assert all(result.allows(tree.least(row)[0]) for row in rows) and sum(map(result.allows, rows)) < 10


@pytest.mark.parametrize("seed", range(15))
def test_the_rules_keep_the_solutions_and_miss_no_step(seed):
    (group, sizes, expected), rng = small_case(seed, 12), random.Random(seed)
    rewriter = Rewriter(leaders(group))
    while steps := rewriter.steps():
        assert "by Rule" in str(rewriter.apply(rng.choice(steps)))
        assert allowed(rewriter.constraints, sizes) == expected
    final = rewriter.constraints
    assert rewriter.trace.replay() == final
    for index, constraint in enumerate(final):
        assert allowed(without(final, index, len(constraint) - 1), sizes) != expected


@pytest.mark.parametrize("seed", range(15))
def test_rule1_removes_exactly_the_pairs_that_never_decide(seed):
    group, sizes, _ = small_case(seed, 50)
    for full, short in zip(symreduce.iter_leaders(group), symreduce.iter_leaders(group, rule1=True), strict=True):
        maps = [images or range(max(sizes)) for images in full.maps or [()] * len(full)]
        differences = (
            [k for k, (left, right) in enumerate(full) if row[left] != maps[k][row[right]]]
            for row in assignments(sizes)
        )
        assert short.pairs == tuple(full.pairs[k] for k in sorted({places[0] for places in differences if places}))


def test_a_trace_names_the_maps(cli, tmp_path):
    assert cli("reduce", "(1,-2)(-1,2), (1,2)", "--trace", tmp_path / "why.txt").status == 0
    assert "by Rule 2: (1) up to A <= ~A; so A <= ~B" in (tmp_path / "why.txt").read_text()
    with pytest.raises(LimitError, match="1,000 constraints"):
        reduce("tournament:7", strategy="forward")


@pytest.mark.parametrize("solver", [None, "sat", "cpsat"])
@pytest.mark.parametrize("seed", range(10))
def test_verify(seed, solver):
    group, _, expected = small_case(seed, 200)
    result = reduce(group).constraints
    assert verify(group, result, solver=solver) and verify(result, leaders(group), solver=solver)
    for position in (None, 0):
        other = without(result, seed % len(result), position)
        answer = verify(other, group, solver=solver)
        row = tuple(answer.counterexample.values())
        assert (other.allows(row), row in expected) == (answer.allowed_by == "first", answer.allowed_by == "second")


def test_verify_between_plain_and_mapped_sources():
    assert not verify("symmetric:3", load("symmetric:3", interchangeable=2))
    assert verify("symmetric:3", "A <= B; B <= C; B <= ~B", interchangeable=2)
    with pytest.raises(InputError, match="maps 2 values"):
        verify("tournament:3", "cyclic:3", domain=3)
    with pytest.raises(InputError, match=r"different numbers of values|maps 2 values"):
        verify("magma:2", load("cyclic:4", interchangeable=3))


@pytest.mark.parametrize("seed", range(30))
def test_interchangeable_values(seed):
    rng = random.Random(seed)
    values = [2, 3, 4, 5, 6, 7][seed % 6]
    degree = rng.randint(2, 6 if values < 6 else 5)
    plain, order = random_group(rng, degree), rng.sample(range(degree), degree)
    group, sizes = Group(degree, plain.generators, significance=order), [values] * degree
    expected = least_of_each_class(sizes, with_renamings(plain.generators, degree, values), order)
    result = reduce(group, interchangeable=values, minimum=seed % 4 == 0)
    assert result.constraints.complete and allowed(result.constraints, sizes) == expected
    assert load(group, interchangeable=values).count_classes(values) == len(expected)
    assert load_break(str(result.constraints)) == load_break(result.constraints.to_json())
    assert verify(group, result, interchangeable=values)
    for budget in (0, 1, 2):
        partial = reduce(group, interchangeable=values, budget=budget).constraints
        left = allowed(partial, sizes)
        assert len(partial) <= budget and left >= expected and (left == expected or not partial.complete)
        assert bool(verify(group, partial, interchangeable=values)) == (left == expected)


def test_precedence_beside_lex_is_not_complete():
    both = symreduce.schemes.leader_break("symmetric:3", ordering="lex", precedence=range(2))
    assert len(allowed(both, [2] * 3)) == 3
    assert len(allowed(reduce("symmetric:3", interchangeable=2).constraints, [2] * 3)) == 2


@pytest.mark.parametrize(
    ("source", "values", "most"), [("symmetric:12", 100, 40), ("board:8", 20, 8), ("cyclic:1", 9, 1)]
)
def test_many_values_cost_no_factorial(source, values, most):
    result = reduce(source, interchangeable=values).constraints
    assert isinstance(result, Break) and result.complete and len(result) <= most


def test_many_values_out_of_reach_point_to_a_budget():
    with pytest.raises(LimitError, match="--budget"):
        reduce("matrix:6x6", interchangeable=6)
    assert len(reduce("matrix:6x6", interchangeable=6, budget=11).constraints) == 11


@pytest.mark.parametrize("values", [2, 5])
def test_ctrl_c_at_any_point_leaves_a_sound_set_that_is_truthfully_labelled(values):
    group, reports = load("dihedral:5", interchangeable=values), []
    expected = allowed(reduce(group, progress=lambda *report: reports.append(report)).constraints, [values] * 5)
    for stop in range(len(reports)):
        calls = iter(range(10**6))

        def interrupt(*_, calls=calls, stop=stop):
            if next(calls) == stop:
                raise KeyboardInterrupt

        result = reduce(group, progress=interrupt).constraints
        left = allowed(result, [values] * 5)
        assert left == expected or (left > expected and not result.complete)
