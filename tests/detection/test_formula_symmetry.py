import _thread
import math
import random
import subprocess
from itertools import combinations, product

import networkx as nx
import numpy as np
import pytest
from formula_oracle import (
    all_symmetries,
    closure,
    endless,
    is_symmetry,
    parity,
    pigeonhole,
    planted,
    ramsey,
    random_signed,
    rigid_parity,
    shuffled,
)

from symreduce import SymreduceError
from symreduce._core import STOPS, Deadline
from symreduce.detection import _automorphisms, _bliss, _detect
from symreduce.detection._detect import MAX_UNUSED_VARIABLES
from symreduce.detection._parities import parity_symmetry
from symreduce.model._generators import Generators
from symreduce.model._graph import ModelGraph
from symreduce.model._model import NeutralModel
from symreduce.model.bulk._formula import Formula
from symreduce.symmetry._maps import SignedMaps


def detected(clauses, **options):
    return detect_symmetry(Formula.from_clauses(clauses, **options))


@pytest.mark.parametrize("kind", ["plain", "weighted", "projected"])
def test_planted_symmetry_against_brute_force(kind):
    rng, orders = random.Random(kind), set()
    for count in [1, 2, 3] * 20 + [4] * 35 + [5] * 2:
        clauses, weights = planted(rng, count, weighted=kind == "weighted")
        projection = rng.sample(range(1, count + 1), rng.randint(0, count)) if kind == "projected" else None
        found = detected(clauses, variable_count=count, weights=weights, projection=projection)
        expected = all_symmetries(count, clauses, weights, projection)
        assert closure(count, [each.signed() for each in found.generators]) == expected, (clauses, weights, projection)
        assert (found.order, not found.shortfall) == (len(expected), True)
        orders.add(found.order)
    assert len(orders) >= 8


def test_the_check_agrees_with_brute_force():
    rng, answers = random.Random(0), set()
    for _ in range(200):
        clauses, weights = planted(rng, 4, weighted=True)
        indexed = clause_set(Formula.from_clauses(clauses, weights=weights))
        for signed in (random_signed(rng, 5) for _ in range(10)):
            answers.add(answer := keeps(indexed, signed))
            assert answer == is_symmetry(signed, clauses, weights)
    assert answers == {True, False}


def test_the_check_of_long_clauses():
    common = list(range(4, 100))
    indexed = clause_set(Formula.from_clauses([[1, *common], [-2, *common], [3]]))
    swaps = [{4: 5, 5: 4}, {1: -2, 2: -1}, {1: 2, 2: 1}, {4: -4}, {2: -2}, {3: 4, 4: 3}]
    assert [keeps(indexed, swap) for swap in swaps] == [True, True, False, False, False, False]


@pytest.mark.parametrize("signed", [{1: 2}, {1: 2, 2: 2}, {0: 0}, {-1: -1}])
def test_the_check_refuses_what_is_no_permutation(signed):
    with pytest.raises(ValueError, match="not a signed permutation"):
        keeps(clause_set(Formula.from_clauses([[1, 2]])), signed)


def test_a_wrong_generator_is_never_reported(monkeypatch):
    monkeypatch.setattr(ModelGraph, "generators", lambda *_: Generators(None, SignedMaps.of([{1: -1}])))
    with pytest.raises(SymreduceError, match="no symmetry"):
        detected([[1, 2]])


def tseitin(graph):
    edges = {frozenset(edge): number for number, edge in enumerate(graph.edges, 1)}
    return parity([[number for edge, number in edges.items() if vertex in edge] for vertex in graph])


@pytest.mark.parametrize(
    ("clauses", "order"),
    [
        (pigeonhole(12), math.factorial(13) * math.factorial(12)),
        (ramsey(3, 4, 9), math.factorial(9)),
        (ramsey(4, 4, 9), 2 * math.factorial(9)),
        (tseitin(nx.petersen_graph()), 120 * 2**6),
        (tseitin(nx.frucht_graph()), 2**7),
        # Taken as plain edges, these clauses and the negations would form one cycle, with 12 symmetries.
        ([[-1, 2], [-2, 3], [-3, 1]], 6),
        ([list(range(1, 5001))], math.factorial(5000)),
    ],
    ids=["pigeonhole", "ramsey", "ramsey-swap", "petersen", "frucht", "implications", "twins"],
)
def test_known_orders_survive_shuffling(clauses, order):
    # The further unit makes parities take the general search.
    for variant in (clauses, [*shuffled(random.Random(1), clauses), [9999]]):
        found = detect_symmetry(Formula.from_clauses(variant), most_unused=0)
        assert found.order == order
        assert all(is_symmetry(generator, variant) for generator in [each.signed() for each in found.generators][-20:])


def test_elimination_agrees_with_the_search_on_parities(monkeypatch):
    rng, eliminated = random.Random(0), 0
    for _ in range(200):
        count = rng.randint(4, 9)
        clauses = []
        for _ in range(rng.randint(1, 8)):
            sign, row = rng.choice((1, -1)), rng.sample(range(1, count + 1), rng.choice((2, 2, 3, 4)))
            clauses += [[sign * first, *rest] for first, *rest in parity([row])]
        clauses += [[rng.choice((x, -x)) for x in rng.sample(range(1, count + 1), 3)] for _ in range(rng.randint(0, 2))]
        weights = rng.choice([None, None, [rng.choice((None, None, None, 1)) for _ in clauses]])
        formula = Formula.from_clauses(clauses, weights=weights, projection=rng.choice([None, None, [1, 2]]))
        eliminated += parity_symmetry(clause_set(formula), formula.projection, Deadline()) is not None
        with monkeypatch.context() as patch:
            patch.setattr(_detect, "is_parity_system", lambda _: True)
            found = detect_symmetry(formula, most_unused=0)
            patch.setattr(_detect, "parity_symmetry", lambda *_: None)
            assert found.order == detect_symmetry(formula, most_unused=0).order
        if found.order < 200:
            assert len(closure(count, [each.signed() for each in found.generators])) == found.order
    assert eliminated > 150


def test_parities_that_no_search_could_finish():
    assert not detect_symmetry(Formula.from_clauses(rigid_parity(random.Random(0), 600)), Deadline(60)).shortfall


def test_parities_beside_other_clauses():
    clauses = rigid_parity(random.Random(0), 600)
    alone = detect_symmetry(Formula.from_clauses(clauses)).order
    found = detect_symmetry(Formula.from_clauses([*clauses, [601, 602]]), Deadline(60))
    assert (found.order, found.shortfall) == (2 * alone, None)


def test_parities_of_majorities():
    graph = nx.random_regular_graph(3, 60, 1)
    triples = {x: range(3 * x - 2, 3 * x + 1) for x in range(1, 91)}
    clauses = [
        [x if literal > 0 else -x for literal, pair in zip(clause, pairs, strict=True) for x in pair]
        for clause in tseitin(graph)
        for pairs in product(*(combinations(triples[abs(literal)], 2) for literal in clause))
    ]
    found = detect_symmetry(Formula.from_clauses(clauses), Deadline(60))
    assert (found.order, found.shortfall) == (6**90 * detect_symmetry(Formula.from_clauses(tseitin(graph))).order, None)


def test_rows_and_columns_come_as_swaps():
    found = detected(shuffled(random.Random(2), pigeonhole(9)))
    assert sorted(map(len, [each.signed() for each in found.generators])) == [18] * 9 + [20] * 8


def test_soft_weights_add_up_past_64_bits():
    most = 2**63 - 1
    assert detected([[1], [1], [2]], weights=[1, 2, 3]).order == 2
    assert detected([[1], [1], [1], [2]], weights=[most, most, 3, 1]).order == 1


def test_unused_variables_take_three_generators():
    found = detected([[1, 2]], variable_count=20_002)
    assert (len([each.signed() for each in found.generators]), found.order) == (
        4,
        2 * 2**20_000 * math.factorial(20_000),
    )
    assert detect_symmetry(Formula.from_clauses([[1, 2]], variable_count=9), most_unused=0).order == 2


def test_too_many_unused_variables_stay_fixed():
    found = detected([[1, 100_000_000]])
    assert ([each.signed() for each in found.generators], not found.shortfall) == (
        [{1: 100_000_000, 100_000_000: 1}],
        False,
    )
    assert f"{MAX_UNUSED_VARIABLES:,}" in found.shortfall


@pytest.fixture
def hard_formula(monkeypatch):
    """A swap that is found at once, beside a part on which bliss spends hours. Afterwards its process must be gone."""
    workers, start = [], subprocess.Popen
    monkeypatch.setattr(
        subprocess, "Popen", lambda *given, **named: workers.append(start(*given, **named)) or workers[-1]
    )
    monkeypatch.setattr(_automorphisms, "PATIENCE", 0)
    yield Formula.from_clauses(endless())
    assert [worker.returncode is not None for worker in workers] == [True]


def test_the_time_limit_stops_bliss(hard_formula):
    found = detect_symmetry(hard_formula, Deadline(1.5))
    assert {601: 602, 602: 601} in [each.signed() for each in found.generators]
    assert (not found.shortfall, found.interrupted) == (False, False)


def test_a_failure_of_bliss_leaves_what_is_known(hard_formula, monkeypatch, tmp_path):
    (tmp_path / "worker.py").write_text("raise MemoryError")
    monkeypatch.setattr(_bliss, "_WORKER", tmp_path / "worker.py")
    found = detect_symmetry(hard_formula)
    assert {601: 602, 602: 601} in [each.signed() for each in found.generators]
    assert found.shortfall == "bliss stopped with status 1: MemoryError"


def interrupt_bliss(stage, *_):
    if "bliss" in stage:
        _thread.interrupt_main()


def test_ctrl_c_stops_bliss(hard_formula):
    with pytest.raises(KeyboardInterrupt):
        detect_symmetry(hard_formula, Deadline(None, interrupt_bliss))


def test_ctrl_c_can_keep_what_is_known(hard_formula):
    found = detect_symmetry(hard_formula, Deadline(None, interrupt_bliss), stops=STOPS)
    assert {601: 602, 602: 601} in [each.signed() for each in found.generators]
    assert (not found.shortfall, found.interrupted) == (False, True)


def test_the_time_limit_stops_the_native_search(monkeypatch):
    monkeypatch.setattr(_automorphisms, "PATIENCE", 2**60)
    formula = Formula.from_clauses([*rigid_parity(random.Random(0), 600), [601]])
    assert detect_symmetry(formula, Deadline(0.3)).shortfall


def test_a_stopped_search_gives_the_order_of_its_generators():
    def stop_after_some(stage, done, _):
        if stage == "finding symmetries" and done:
            raise KeyboardInterrupt

    # The variables in no clause come first, and the others in one lot.
    formula = Formula.from_clauses(pigeonhole(4), variable_count=23)
    found = detect_symmetry(formula, Deadline(None, stop_after_some), stops=STOPS)
    assert found.interrupted and found.order == len(closure(23, [each.signed() for each in found.generators])) == 48


def detect_symmetry(formula, deadline=None, **options):
    return _detect.detect(NeutralModel.of_formula(formula), deadline or Deadline(), **options)


def clause_set(formula):
    return formula.clause_set(Deadline())


def keeps(clauses, signed):
    return clauses.preserved_by(
        np.array([0, len(signed)]), *(np.array(list(x), np.int32) for x in (signed, signed.values()))
    )
