"""`symreduce confluence` and `symreduce explain`, and the picture of an activation graph."""

import json
from itertools import pairwise
from xml.etree import ElementTree

import pytest
from confluence_sets import THEOREM_1

import symreduce
from symreduce.reports.figures._activation import _EdgeTracks, draw_activation_graph


@pytest.fixture
def theorem_1(tmp_path):
    path = tmp_path / "theorem1.txt"
    path.write_text(THEOREM_1)
    return path


def test_the_json_has_witnesses_whose_traces_replay(cli):
    outcome = cli("confluence", "transitive:6,6", "--format", "json")
    document = outcome.json
    assert (outcome.status, document["verdict"], document["algorithm_d"]) == (0, "non-confluent", "undecided")
    assert len(document["witnesses"]) == 2
    for witness, steps in zip(document["witnesses"], document["traces"], strict=True):
        assert symreduce.Trace(symreduce.load(document["start"]), steps).replay() == symreduce.load(witness)
    (block,) = document["blocks"]
    for member in block:
        constraint = document["fork"]["constraints"][member["constraint"]]
        assert [constraint[side][member["position"]] for side in ("left", "right")] == ["x2", "x1"]
    assert "traces" not in cli("confluence", "transitive:6,6", "--format", "json", "--no-traces").json


def test_a_confluent_verdict_has_the_same_keys(cli):
    document = cli("confluence", "symmetric:5", "--format", "json", "--fixpoints").json
    assert (document["verdict"], document["witnesses"], document["blocks"]) == ("confluent", [], [])
    assert (document["fixpoints"]["count"], document["fixpoints"]["complete"]) == (1, True)


def test_text_with_traces_and_fixpoints(cli, theorem_1):
    text = cli("confluence", theorem_1, "--traces", "--fixpoints").stdout
    assert "B <= A at 5,2, B <= A at 6,2" in text
    assert "2 fixpoints from 1 independent choice" in text
    assert "steps to witness 2:\n(5) ABDE <= CAFD loses B <= A by Rule 3'" in text


def test_check_turns_the_verdict_into_the_exit_status(cli):
    assert cli("confluence", "cyclic:5", "--check").status == 0
    assert cli("confluence", "transitive:6,6", "--check").status == 1
    spent = cli("confluence", "transitive:6,6", "--check", "--fixpoints", "--time-limit", "1e-9")
    assert spent.status == 2
    assert "verdict: undecided" in spent.stdout


def test_minimum_says_that_it_is_proved(cli):
    document = cli("reduce", "transitive:6,6", "--minimum", "--format", "json").json
    assert (symreduce.load(document).pair_count, document["proved_minimum"]) == (10, True)


def test_explain_lists_the_pairs_that_can_go(cli, theorem_1):
    assert cli("explain", theorem_1, "--format", "json").json["removable"] == [[4, 1], [5, 1]]
    assert cli("explain", "transitive:6,6", "--stage", "fixpoint", "--format", "json").json["removable"] == []
    assert "ABDE <= CAFD  4,2" in cli("explain", "transitive:6,6", "--stage", "fork").stdout


def test_explain_as_json(cli, theorem_1):
    document = cli("explain", theorem_1, "--pair", "6,2", "--format", "json").json
    assert (document["goal"], document["removable"], document["rule"]) == ([5, 1], True, "2")
    assert {"node": [4, 3], "left": "x5", "right": "x4", "row": 5, "column": 3, "state": "red"} in document["nodes"]
    assert document["chain"]
    assert all(edge in document["edges"] for edge in document["chain"])


@pytest.mark.parametrize(("suffix", "start"), [("png", b"\x89PNG"), ("svg", b"<?xml"), ("PDF", b"%PDF")])
def test_explain_draws(cli, theorem_1, tmp_path, suffix, start):
    outcome = cli("explain", theorem_1, "--pair", "5,2", "-o", tmp_path / f"graph.{suffix}")
    assert "can go by Rule 3'" in outcome.stdout
    assert (tmp_path / f"graph.{suffix}").read_bytes().startswith(start)


def test_names_stay_text_in_a_picture(tmp_path):
    names = ["$\\frac{", "</svg>-->", "$x$", "D", "E", "F" * 300]
    explanation = symreduce.explain(symreduce.load(THEOREM_1, names=names), 4, 1)
    draw_activation_graph(explanation, tmp_path / "graph.svg")
    assert ElementTree.parse(tmp_path / "graph.svg").getroot().tag.endswith("svg")
    json.dumps(explanation.to_dict())


def test_with_41_constraints_no_edge_crosses_a_node():
    explanation = symreduce.explain("transitive:7,4", 29, 3)
    layout = _EdgeTracks(explanation.graph, explanation.chain, 60, 1000)
    assert (len(layout.rows), layout.rows[0]) == (41, 29)
    assert set(layout.edges) == set(explanation.graph.edges)
    corners = [layout.corner(node) for node in layout.nodes]
    for edge in layout.edges:
        points = layout.route(edge)
        for start, end in pairwise(points):
            (left, right), (top, bottom) = map(sorted, zip(start, end, strict=True))
            assert not any(
                left < x + layout.node_width - 2 and right > x + 2 and top < y + 16 and bottom > y + 1
                for x, y in corners
            )


def test_a_picture_keeps_the_chain_and_says_what_it_leaves_out():
    explanation = symreduce.explain("transitive:7,4", 29, 3)
    layout = _EdgeTracks(explanation.graph, explanation.chain, 1, 0)
    assert set(explanation.chain.edges) <= set(layout.edges)
    assert set(layout.rows) == {row for row, _ in explanation.chain}
    assert f"{41 - len(layout.rows)} more constraints" in layout.omissions()[0]


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (["confluence", "cyclic:300"], "at most 256 variables"),
        (["confluence", "cyclic:3", "--max-options", "5"], "--fixpoints"),
        (["confluence", "cyclic:3", "--time-limit", "nan"], "positive"),
        (["explain", "cyclic:3", "--pair", "3,1"], "no constraint 3: the set has 2 constraints, counted from 1"),
        (["explain", "cyclic:3", "--pair", "0,1"], "at least 1"),
        (["explain", "cyclic:3", "--pair", "B<=A"], "such as 5,2"),
        (["explain", "cyclic:3", "--stage", "fork"], "no fork"),
        (["explain", "cyclic:3", "--stage", "frok"], "Did you mean 'fork'"),
        (["explain", "cyclic:3", "--format", "svg"], "needs --pair"),
        (["explain", "cyclic:3", "--pair", "1,1", "-o", "graph.jpg"], "unknown format 'jpg'"),
        (["explain", "symmetric:30", "--pair", "1,1"], "limit"),
    ],
)
def test_bad_input(cli, arguments, message):
    outcome = cli(*arguments)
    assert (outcome.status, outcome.stdout) == (2, "")
    assert message in outcome.stderr
