"""Refuting confluence at a low level, against every order of the rules and against the full search."""

import os
import pickle
import random
from collections import Counter

import pytest
from brute import random_group
from confluence_sets import random_sets, ties_with_tails
from every_order import all_fixpoints, state_of

import symreduce
from symreduce import Group, LimitError, check_confluence
from symreduce._core import Deadline, OutOfTime
from symreduce.confluence.surveys import _record
from symreduce.confluence.verdict import _check, _local
from symreduce.confluence.verdict._cosets import Cosets

SETS = int(os.environ.get("SYMREDUCE_RANDOM_SETS", "1200"))


@pytest.fixture
def low_levels_first(monkeypatch):
    monkeypatch.setattr(_check, "_PAIRS_FOR_SEARCH", -1)
    monkeypatch.setattr(_local, "_CEILINGS", [100] * 4)


def stop_climbs_early(monkeypatch, seed):
    """A climb on a small source would always reach the top, where an opening is a whole constraint."""
    generator = random.Random(seed)

    def climb(self, ceiling, choose):
        degree = self._inputs.degree
        bottom = self._closed(bytes(range(degree)), ceiling)
        pairs = [tuple(generator.choices(range(degree), k=2)) for _ in range(generator.randrange(degree))]
        return self._closed(bottom.closure.above(bottom.level, pairs), ceiling)

    monkeypatch.setattr(_local._LevelClimber, "climb", climb)


def assert_witnesses_bear_out_the_starts(result):
    assert result.witnesses[0] != result.witnesses[1]
    assert tuple(trace.replay() for trace in result.traces) == result.witnesses
    for start in (constraint.pairs for starts in result._starts for constraint in starts):
        assert any(each.pairs[: len(start)] == start for witness in result.witnesses for each in witness)


def test_random_sets_against_every_order(low_levels_first, monkeypatch):
    stop_climbs_early(monkeypatch, 0)
    seen = Counter()
    for constraints in [*random_sets(range(SETS // 2)), *map(ties_with_tails, range(SETS // 2))]:
        if (result := _check._by_low_levels(_check.Analysis(constraints, Deadline()))) is not None:
            assert set(map(state_of, result.witnesses)) <= all_fixpoints(constraints), str(constraints)
            assert_witnesses_bear_out_the_starts(result)
            way = result._with_witnesses.args[1][0]
            seen["whole" if set(way.openings) == set(state_of(constraints)) else "cut"] += 1
    assert min(seen["whole"], seen["cut"]) > SETS / 100


def test_groups_against_the_search(low_levels_first, monkeypatch):
    stop_climbs_early(monkeypatch, 1)
    refuted = 0
    for group in symreduce.library_groups("transitive", [6, 7, 8], max_order=100):
        if (result := check_confluence(group)).fork is None and result.witnesses:
            refuted += 1
            assert_witnesses_bear_out_the_starts(result)
            assert not any(symreduce.Rewriter(witness).steps() for witness in result.witnesses)
            assert symreduce.fixpoints(group, max_options=2).count > 1
    assert refuted >= 3


def test_the_openings_of_a_group_are_those_of_its_listed_set():
    generator = random.Random(2)
    for group in (random_group(generator, 6) for _ in range(60)):
        points = range(group.degree)
        shuffled = Group(group.degree, group.generators, significance=generator.sample(points, group.degree))
        classes = generator.choices(range(2), k=group.degree)
        listed = {_local._opening(classes, each.pairs) for each in symreduce.leaders(shuffled, rule1=True)}
        assert set(Cosets(shuffled).openings(classes)) == listed


def test_a_group_with_no_fixpoint_in_reach(monkeypatch):
    monkeypatch.setattr(_check, "_SECONDS_FOR_GLANCE", 0)
    result = check_confluence("primitive:23,5")
    assert repr(result) == "<Confluence: non-confluent; Algorithm D: not run>"
    assert "constraints start with" in str(result) and "constraints start with" in result._repr_html_()
    result = pickle.loads(pickle.dumps(result))
    assert symreduce.confluence.build_witnesses(result, Deadline(0.01)) == ()
    assert (result.fixpoint, result.to_dict()["witnesses"]) == (None, [])
    with pytest.raises(LimitError, match="past the limit"):
        _ = result.traces


def test_witnesses_are_built_on_first_use_even_in_a_copy(low_levels_first):
    result = check_confluence("transitive:7,3")
    assert str(result) and "witnesses" not in vars(result)
    assert result.fixpoint == result.witnesses[0]
    copy = pickle.loads(pickle.dumps(result))
    assert copy == result
    assert_witnesses_bear_out_the_starts(copy)


def test_a_group_that_cannot_be_listed_takes_its_witnesses_from_the_search(low_levels_first, monkeypatch):
    def refuse(_):
        raise LimitError("too large")

    monkeypatch.setattr(_check, "check_listable", refuse)
    result = check_confluence("transitive:7,3")
    assert result.fork is None
    assert len(set(result.witnesses) & set(symreduce.fixpoints("transitive:7,3"))) == 2


def test_the_command(low_levels_first, cli):
    assert "only after order" in cli("confluence", "transitive:7,3").stdout
    assert cli("confluence", "transitive:7,3", "--check").status == 1
    document = cli("confluence", "transitive:7,3", "--fixpoints", "--format", "json").json
    assert [len(document[key]) for key in ("starts", "witnesses", "traces")] == [2, 2, 2]
    assert document["fixpoints"]["count"] == 13


def test_a_survey_keeps_a_verdict_without_witnesses(low_levels_first, monkeypatch):
    def out_of_time(*_):
        raise OutOfTime

    monkeypatch.setattr(_check, "_with_witnesses", out_of_time)
    record = _record.examine(_record.Job("7,3", symreduce.load("transitive:7,3"), None))
    assert (record["verdict"], record["witnesses"], record["fixpoints"]) == ("non-confluent", [], 13)
    assert _record.is_record(record)
