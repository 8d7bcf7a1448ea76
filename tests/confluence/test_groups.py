"""Verdicts on groups: the paper's tables and theorems, and random rule orders as an outside check."""

import gc
import pickle
import random
from itertools import combinations, permutations

import every_order
import networkx as nx
import pytest
from brute import random_group

import symreduce
from symreduce import Group, InputError, LexSet, LimitError, algorithm_d, check_confluence, fixpoints
from symreduce._core import _garbage
from symreduce._core._deadline import OutOfTime
from symreduce.confluence.verdict import _check, _minimum, _outcomes

# Figures 3 and 4 of the paper: the groups that Algorithm D was run on, and those that it left undecided.
FIGURES = [f"transitive:6,{number}" for number in range(1, 16)]
FIGURES += [f"primitive:{number}" for number in ("6,1", "6,2", "6,3", "6,4", "7,2", "7,3", "9,1", "9,2", "9,3", "9,4")]
UNDECIDED_BY_D = {f"transitive:6,{number}" for number in (5, 6, 7, 9, 10, 11, 13)}
UNDECIDED_BY_D |= {f"primitive:{number}" for number in ("6,4", "9,2", "9,3", "9,4")}
NON_CONFLUENT = {"transitive:6,6", "transitive:6,7", "transitive:6,10", "primitive:9,3", "primitive:9,4"}


def assert_witnesses_hold(result):
    assert result.verdict == "non-confluent"
    assert result.witnesses[0] != result.witnesses[1]
    for witness, trace in zip(result.witnesses, result.traces, strict=True):
        assert trace.start == symreduce.leaders(result.source, rule1=isinstance(result.source, Group))
        assert trace.replay() == witness
        assert symreduce.Rewriter(witness).steps() == []


@pytest.mark.parametrize("source", FIGURES)
def test_figures_3_and_4(source):
    result = check_confluence(source)
    assert result.algorithm_d == algorithm_d(source) == ("undecided" if source in UNDECIDED_BY_D else "confluent")
    if source in NON_CONFLUENT:
        assert_witnesses_hold(result)
    else:
        assert (result.verdict, result.witnesses, result.blocks) == ("confluent", (), ())
        assert result.fixpoint == symreduce.reduce(source).constraints


def test_theorem_1():
    common = "ABD <= BCE; C <= F; B <= E; A <= D; "
    methods = [symreduce.load(common + "ABDE <= CAFD"), symreduce.load(common + "AB <= CA; ADE <= CFD")]
    assert list(fixpoints("transitive:6,6")) == methods
    result = check_confluence("transitive:6,6")
    assert result.fork == symreduce.load(common + "ABDE <= CAFD; AB <= CA")
    assert [[result.fork[row].pairs[at] for row, at in block.pairs] for block in result.blocks] == [[(1, 0), (1, 0)]]
    minimum = symreduce.reduce("transitive:6,6", minimum=True)
    assert (minimum.constraints, minimum.proved_minimum) == (methods[0], True)


@pytest.mark.parametrize("source", ["transitive:7,4", "transitive:8,8", "transitive:8,37"])
def test_algorithm_d_calls_non_confluent_groups_confluent(source):
    assert_witnesses_hold(check_confluence(source))
    found = fixpoints(source)
    assert "confluent" in {algorithm_d(found.trace(fixpoint)) for fixpoint in found}


def test_the_witnesses_of_7_4_are_fixpoints_over_all_weak_orders():
    for witness in check_confluence("transitive:7,4").witnesses:
        assert not list(every_order.successors(7, every_order.state_of(witness)))


def test_algorithm_d_needs_a_fixpoint():
    with pytest.raises(InputError, match="fixpoint"):
        algorithm_d(symreduce.Rewriter("symmetric:3").trace)


@pytest.mark.parametrize("source", ["symmetric:3", "symmetric:30", "alternating:12", "cyclic:12", "symmetric:1"])
def test_confluent_families(source):
    result = check_confluence(source)
    assert (result.verdict, result.fixpoint) == ("confluent", symreduce.reduce(source).constraints)


def test_every_transitive_group_up_to_degree_8_is_decided():
    results = [check_confluence(group) for group in symreduce.library_groups("transitive", range(2, 9))]
    assert len(results) == 86
    for result in results:
        assert result.verdict != "undecided"
        if result.witnesses and result.source.order < 200:
            assert_witnesses_hold(result)


def test_random_orders_stay_among_the_fixpoints():
    rng = random.Random(3)
    groups = symreduce.library_groups("transitive", [6, 7], max_order=200)
    groups += [group for group in (random_group(rng, 7) for _ in range(40)) if group.order <= 200]
    for group in groups:
        shuffled = Group(group.degree, group.generators, significance=rng.sample(range(group.degree), group.degree))
        found = fixpoints(shuffled, max_options=50)
        minimum = symreduce.reduce(shuffled, minimum=True)
        assert minimum.trace.replay() == minimum.constraints
        assert found.count == fixpoints(symreduce.leaders(shuffled, rule1=True), max_options=50).count
        for seed in range(4):
            reached = symreduce.reduce(shuffled, seed=seed).constraints
            assert reached in found or not found.complete
            assert reached.pair_count >= minimum.constraints.pair_count


def test_confluence_depends_on_the_order_of_the_variables():
    assert check_confluence(symreduce.load("transitive:6,6", significance="ADBCFE")).verdict == "confluent"


def test_independent_choices_multiply():
    one = [[(0, 1)], [(0, 2), (1, 0), (3, 1)], [(0, 2), (1, 0)]]
    many = LexSet(120, [[(a + 4 * k, b + 4 * k) for a, b in pairs] for k in range(30) for pairs in one])
    found = fixpoints(many)
    assert (found.count, len(found.choices), found.complete) == (2**30, 30, True)
    first = next(iter(found))
    assert first == symreduce.reduce(many, minimum=True).constraints == found.trace(first).replay()
    assert LexSet(120, first.constraints[1:]) not in found
    with pytest.raises(InputError, match="not one of"):
        found.trace(many)


def test_a_cap_on_the_options_is_reported():
    assert fixpoints("transitive:7,3", max_options=13).complete
    found = fixpoints("transitive:7,3", max_options=12)
    assert (found.count, found.complete) == (12, False)
    assert "at least 12" in str(found)


def test_a_level_with_many_runs(monkeypatch):
    monkeypatch.setattr(_outcomes, "_FEW_RUNS", 3)
    everything = LexSet(4, [[pair] for pair in permutations(range(4), 2)] + [[(0, 1)]])
    arcs = list(permutations(range(4), 2))
    graphs = (nx.DiGraph(chosen) for size in range(4, 8) for chosen in combinations(arcs, size))
    strong = {frozenset(graph.edges) for graph in graphs if len(graph) == 4 and nx.is_strongly_connected(graph)}
    minimal = [edges for edges in strong if not any(edges - {arc} in strong for arc in edges)]
    assert fixpoints(everything).count == len(minimal) == 58
    assert symreduce.reduce(everything, minimum=True).constraints.pair_count == 4


def out_of_time(*_):
    raise OutOfTime


def test_the_garbage_collector_is_left_as_it_was():
    before = gc.get_threshold()
    check_confluence("transitive:6,6")
    assert gc.get_threshold() == before and before[0] < _garbage._ALLOCATIONS_BETWEEN_COLLECTIONS


def test_a_spent_budget_is_stated():
    result = check_confluence("transitive:6,6", time_limit=1e-9)
    assert (result.verdict, result.witnesses) == ("undecided", ())
    assert "budget of 1e-09 s ran out" in result.reason
    minimum = symreduce.reduce("transitive:6,6", minimum=True, time_limit=1e-9)
    assert (minimum.proved_minimum, minimum.stopped_early) == (False, True)
    assert minimum.constraints in fixpoints("transitive:6,6")


def test_random_orders_take_over_from_a_search_that_runs_out(monkeypatch):
    monkeypatch.setattr(_check, "_by_search", out_of_time)
    monkeypatch.setattr(_check, "two_ways", out_of_time)
    assert_witnesses_hold(check_confluence("transitive:6,7"))
    assert check_confluence("cyclic:4", time_limit=0.05).verdict == "undecided"


def test_a_minimum_is_not_called_proved_if_one_part_is_not(monkeypatch):
    monkeypatch.setattr(_minimum, "smaller_results", out_of_time)
    assert symreduce.reduce("transitive:6,6", minimum=True).proved_minimum is False


def test_too_many_variables_are_refused():
    with pytest.raises(LimitError, match="at most 256 variables"):
        check_confluence("cyclic:257")


def test_a_result_pickles_with_its_traces():
    assert_witnesses_hold(pickle.loads(pickle.dumps(check_confluence("transitive:6,6"))))


def test_names_stay_text_in_notebooks():
    source = symreduce.load("transitive:6,6", names=["<b>", *"BCDEF"])
    for shown in (check_confluence(source), fixpoints(source), symreduce.explain(source, 22, 1, time_limit=0.01)):
        assert "&lt;b&gt;" in shown._repr_html_()
        assert "&quot;<b>" not in shown._repr_html_()


def test_fixpoints_can_be_pickled():
    found = symreduce.fixpoints("transitive:6,6", progress=lambda *_: None)
    copy = pickle.loads(pickle.dumps(found))
    assert copy == found and len(list(copy)) == 2
    assert [copy.trace(each).replay() for each in copy] == list(found)
