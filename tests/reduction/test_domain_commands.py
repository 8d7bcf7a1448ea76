import pytest

import symreduce
from symreduce.reports.figures._survivors import plot_survivors


def test_a_boolean_break_round_trips_through_verify(cli, tmp_path):
    path = tmp_path / "break.json"
    assert cli("reduce", "graph:5", "--domain", 2, "--minimum", "--format", "json", "-o", path).status == 0
    assert cli("verify", "graph:5", path, "--domain", 2).status == 0
    refuted = cli("verify", "graph:5", path, "--domain", 3, "--format", "json")
    assert refuted.status == 1 and symreduce.load(path).allows(refuted.json["counterexample"])


def test_a_budget_reports_what_it_leaves(cli):
    result = cli("reduce", "matrix:3x3", "--domain", 2, "--budget", 4, "--format", "json").json
    assert (len(result["constraints"]), result["complete"], result["survivors_exact"]) == (4, False, True)
    assert 1 < result["survivors_per_class"] < 45 / 36  # DoubleLex


def test_chart_of_survivors():
    results = [symreduce.reduce("matrix:3x3", domain=2, budget=size) for size in (4, 2)]
    (axes,) = plot_survivors(results, others={"$DoubleLex$": (4, 1.25)}).axes
    assert axes.lines[0].get_xydata().tolist() == [[len(r.constraints), r.survivors_per_class] for r in results[::-1]]
    assert axes.get_legend().get_texts()[1].get_text() == r"\$DoubleLex\$"
    with pytest.raises(symreduce.InputError, match="budget"):
        plot_survivors([symreduce.reduce("cyclic:3")])
