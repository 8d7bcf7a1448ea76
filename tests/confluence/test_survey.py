"""Surveys: their outputs, resuming, and workers that die."""

import codecs
import csv
import io
import json
import os
import re
import signal
import subprocess
import sys
import threading
import time
from html.parser import HTMLParser
from pathlib import Path

import pytest

import symreduce
from symreduce import InputError, library_groups, survey
from symreduce.confluence.surveys import _survey, _workers
from symreduce.confluence.surveys._record import Job, examine
from symreduce.confluence.surveys._source_list import read_source_list
from symreduce.reports._survey import survey_report

HOSTILE = '=1+1<script>alert("x")</script>'
# Its minimum takes far longer to prove than any test waits.
SLOW = "; ".join(f"{a} <= {b}" for a in "ABCDEFGHIJKL" for b in "ABCDEFGHIJKL" if a != b)


@pytest.fixture(autouse=True)
def cache(tmp_path, monkeypatch):
    monkeypatch.setenv("XDG_CACHE_HOME", str(tmp_path / "cache"))
    return tmp_path / "cache" / "symreduce"


@pytest.fixture
def examined(monkeypatch):
    """Runs the jobs in this process, and lists their labels."""
    labels = []

    def run_here(jobs, _):
        for index, job in enumerate(jobs):
            labels.append(job.label)
            yield index, examine(job)

    monkeypatch.setattr(_survey, "run_locally", run_here)
    return labels


@pytest.fixture(scope="module")
def mixed():
    named = symreduce.load("transitive:6,6", names=[HOSTILE, *"BCDEF"])
    return survey({"cyclic:5": "cyclic:5", HOSTILE: named, "broken": "(1,2", "S10": "symmetric:10"}, workers=2)


def untimed(records):
    return [record | {"seconds": 0} for record in records]


def wait_until(condition):
    deadline = time.monotonic() + 60
    while not condition():
        assert time.monotonic() < deadline
        time.sleep(0.01)


def test_a_source_that_fails_stops_no_other(mixed):
    assert [record["verdict"] for record in mixed] == ["confluent", "non-confluent", "failed", "confluent"]
    assert "line 1" in mixed.groups[2]["reason"]
    assert [mixed.groups[1][key] for key in ("order", "fixpoints", "pairs", "proved_minimum")] == [24, 2, 10, True]
    assert "<script>" not in mixed._repr_html_()


def test_a_library_with_filters(cli, cache, examined):
    outcome = cli("survey", "transitive", "--degree", "5-6", "--min-order", 20, "--max-order", 24, "--format", "json")
    assert [(record["group"], record["order"], record["verdict"]) for record in outcome.json["groups"]] == [
        ("transitive:5,3", 20, "confluent"),
        ("transitive:6,6", 24, "non-confluent"),
        ("transitive:6,7", 24, "non-confluent"),
        ("transitive:6,8", 24, "confluent"),
    ]
    assert "4 groups: 2 confluent, 2 non-confluent" in outcome.stderr
    assert list(cache.iterdir()) == []


@pytest.mark.parametrize("format", ["text", "json", "csv", "html"])
def test_an_empty_survey(cli, format):
    outcome = cli("survey", "primitive", "--degree", "5", "--max-order", 1, "--format", format)
    assert (outcome.status, outcome.stderr) == (0, "0 groups\n")


def test_csv_keeps_formulas_as_text(mixed):
    rows = list(csv.DictReader(io.StringIO(survey_report(mixed, format="csv"))))
    assert [row["group"] for row in rows] == ["cyclic:5", f"'{HOSTILE}", "broken", "S10"]
    assert (rows[3]["order"], rows[3]["pairs"], rows[2]["pairs"]) == ("3628800", "9", "")


class Tags(HTMLParser):
    def __init__(self, page):
        super().__init__()
        self.found = []
        self.feed(page)

    def handle_starttag(self, tag, attributes):
        self.found.append((tag, dict(attributes)))


@pytest.fixture(scope="module")
def page(mixed):
    return survey_report(mixed, format="html")


def test_the_page_is_self_contained_and_names_stay_text(page):
    tags = Tags(page).found
    addresses = [attributes[key] for _, attributes in tags for key in ("src", "href") if key in attributes]
    assert all(address.startswith("data:") for address in addresses)
    assert [tag for tag, _ in tags if tag in ("script", "img")] == ["img", "img", "script"]


def test_the_page_sorts_filters_and_unfolds_in_a_browser(page, tmp_path, external_tool):
    steps = """<script>
    const visible = () =>
      [...table.tBodies].filter(group => group.offsetHeight).map(group => group.rows[0].cells[3].textContent);
    const type = (field, value) => { field.value = value; field.dispatchEvent(new Event("input", {bubbles: true})); };
    addEventListener("load", () => {
      const seen = [], order = table.tHead.rows[0].cells[3].firstChild;
      order.click(); seen.push(visible());
      order.click(); seen.push(visible());
      type(search, "CYC"); seen.push(visible());
      type(search, ""); type(verdict, "non-confluent"); seen.push(visible());
      const picture = table.querySelector("img");
      seen.push(picture.offsetHeight > 0);
      picture.closest("tbody").querySelector("button").click();
      seen.push(picture.offsetHeight > 0 && picture.naturalWidth > 0);
      document.title = JSON.stringify(seen);
    });
    </script>"""
    path = tmp_path / "survey.html"
    path.write_text(page.replace("</body>", steps + "</body>"), "utf-8")
    options = ["--headless", "--no-sandbox", "--disable-gpu", "--disable-background-networking", "--no-first-run"]
    command = [
        external_tool("chromium"),
        *options,
        f"--user-data-dir={tmp_path / 'profile'}",
        "--dump-dom",
        path.as_uri(),
    ]
    shown = subprocess.run(command, capture_output=True, text=True, timeout=120).stdout
    ascending = ["-", "5", "24", "3,628,800"]
    assert json.loads(re.search("<title>(.*?)</title>", shown)[1]) == [
        ascending,
        ascending[::-1],
        ["5"],
        ["24"],
        False,
        True,
    ]


def test_resuming_repeats_nothing_and_survives_a_torn_line(tmp_path, examined):
    path, groups = tmp_path / "saved.jsonl", library_groups("transitive", 4)

    def interrupt(_, done, total):
        if done == 3:
            raise KeyboardInterrupt

    with pytest.raises(KeyboardInterrupt):
        survey(groups, checkpoint=path, progress=interrupt)
    with path.open("ab") as file:
        file.write(b'{"key": "a", "record": {"group": 1}}\n\0\0\xff\n{"key": "cut sh')
    resumed = survey(groups, checkpoint=path)
    assert (examined, resumed.resumed) == (list(map(str, groups)), 3)
    assert survey(groups, checkpoint=path).groups == resumed.groups
    assert len(examined) == 5
    assert untimed(resumed) == untimed(survey(groups))


def test_a_larger_budget_or_an_edited_source_is_examined_again(tmp_path, examined):
    path = tmp_path / "saved.jsonl"
    for time_limit, verdict, runs in [
        (1e-9, "undecided", 1),
        (1e-9, "undecided", 1),
        (30, "confluent", 2),
        (60, "confluent", 2),
    ]:
        (record,) = survey({"mine": "cyclic:4"}, checkpoint=path, time_limit=time_limit)
        assert (record["verdict"], len(examined)) == (verdict, runs)
    assert survey({"mine": "transitive:6,6"}, checkpoint=path).counts["non-confluent"] == 1


def test_another_file_is_not_taken_for_a_checkpoint(tmp_path):
    path = tmp_path / "thesis.tex"
    path.write_text("years of work")
    with pytest.raises(InputError, match="Name another checkpoint"):
        survey(["cyclic:3"], checkpoint=path)
    assert path.read_text() == "years of work"


@pytest.mark.skipif(os.name != "posix", reason="sends signals")
@pytest.mark.parametrize("stop", ["SIGINT", "SIGKILL"])
def test_the_same_command_goes_on_after_a_signal(cli, cache, examined, monkeypatch, stop):
    arguments = ["survey", "cyclic:4", "cyclic:5", SLOW, "--workers", "1", "--format", "json"]
    with subprocess.Popen(
        [sys.executable, "-m", "symreduce", *arguments],
        stderr=subprocess.PIPE,
        text=True,
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),
    ) as process:
        try:
            wait_until(lambda: any(path.read_text().count("\n") == 3 for path in cache.glob("survey-*")))
        finally:
            process.send_signal(getattr(signal, stop))
        # The worker shares this pipe, so its end shows that no worker is left behind.
        messages = process.communicate(timeout=30)[1]
    assert "Traceback" not in messages
    assert ("Finished groups are saved" in messages) == (stop == "SIGINT")
    outcome = cli(*arguments, "--time-limit", "0.05")
    assert (examined, len(outcome.json["groups"])) == ([SLOW], 3)


def test_a_worker_that_dies_or_hangs_costs_one_group(monkeypatch):
    worker, quick = _workers._SurveyWorker(), Job("quick", symreduce.load("cyclic:4"), 30)
    slow = Job("slow", symreduce.load(SLOW), 30)
    try:
        assert worker.examine(quick)["verdict"] == "confluent"
        threading.Timer(0.05, worker._process.kill).start()
        assert "worker died" in worker.examine(slow)["reason"]
        assert worker.examine(quick)["verdict"] == "confluent"
        monkeypatch.setattr(_workers, "GRACE_SECONDS", 0.05 - 2 * slow.time_limit)
        record = worker.examine(slow)
        assert (record["verdict"], record["budget_ran_out"]) == ("undecided", True)
    finally:
        worker.reap()


def test_a_cluster_that_loses_a_worker_midway(examined):
    distributed = pytest.importorskip("distributed")
    sources = {"first": "cyclic:3", "slow": SLOW, "slow too": SLOW}
    sources |= {str(group): group for group in library_groups("transitive", 6)}
    options = {"host": "127.0.0.1", "dashboard_address": None, "scheduler_kwargs": {"dashboard": False}}
    with distributed.LocalCluster(n_workers=2, threads_per_worker=1, silence_logs=50, **options) as cluster:
        victims = [cluster.workers[0].pid]

        def kill_one(_, done, total):
            if 0 < done < total and victims:
                os.kill(victims.pop(), signal.SIGKILL)

        result = survey(sources, scheduler=cluster.scheduler_address, time_limit=1, progress=kill_one)
    assert not victims
    assert [record["group"] for record in result] == list(sources)
    assert result.counts["failed"] == 0
    assert [record["pairs"] for record in result][3:] == [record["pairs"] for record in survey(list(sources)[3:])]


def test_a_scheduler_address_that_makes_no_sense(cli):
    pytest.importorskip("distributed")
    outcome = cli("survey", "cyclic:3", "--scheduler", "nonsense://")
    assert outcome.status == 2
    assert "cannot reach a dask scheduler" in outcome.stderr


def test_the_published_survey_is_current(examined):
    rows = list(csv.reader((Path(__file__).parents[2] / "docs" / "library-survey.csv").read_text("utf-8").splitlines()))
    keys = ("group", "order", "verdict", "algorithm_d", "fixpoints", "pairs", "constraints")
    for record in survey(library_groups("transitive", 7) + library_groups("primitive", 8)):
        assert [_survey.cell_text(record, key) for key in keys] in [row[: len(keys)] for row in rows]


def test_a_list_of_sources_as_people_save_it(tmp_path, cli, examined):
    (tmp_path / "my group.g").write_text("Group([ (1,2,3) ])")
    text = '# mine\r\n\r\n"transitive:6,6",,\r\n  cyclic:4  # rotations\r\nmy group.g\r\n(1,2), (3,4)'
    (tmp_path / "list.csv").write_bytes(codecs.BOM_UTF16_LE + text.encode("utf-16-le"))
    assert list(read_source_list(str(tmp_path / "list.csv"))) == [
        "transitive:6,6",
        "cyclic:4",
        "my group.g",
        "(1,2), (3,4)",
    ]
    records = cli("survey", "--list", tmp_path / "list.csv", "--format", "json").json["groups"]
    assert [record["order"] for record in records] == [24, 4, 3, 4]


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ([], "name a library"),
        (["transitive"], "needs --degree"),
        (["transitiv", "--degree", "4"], "Did you mean 'transitive'"),
        (["transitive", "--degree", "8-2"], "range"),
        (["cyclic:3", "--format", "xlsx"], "unknown format"),
        (["cyclic:3", "--checkpoint", "missing/folder/file"], "does not exist"),
        (["cyclic:3", "--checkpoint", "same.json", "-o", "same.json"], "different files"),
        (["--list", os.devnull], "lists no sources"),
    ],
)
def test_bad_input(cli, arguments, message):
    outcome = cli("survey", *arguments)
    assert (outcome.status, outcome.stdout) == (2, "")
    assert message in outcome.stderr


def test_one_source_is_not_a_list():
    with pytest.raises(InputError, match="list of sources"):
        survey("transitive")
