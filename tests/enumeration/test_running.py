"""`symreduce classes`: its outputs, workers, checkpoints and signals."""

import json
import os
import shutil
import signal
import subprocess
import sys
import time
from pathlib import Path

import class_oracle as oracle
import pytest

from symreduce import InputError, load
from symreduce._core import Deadline, Journal
from symreduce._core._workers import Worker
from symreduce._native._leaders import LeaderTest, Propagator
from symreduce.api._classes import classes
from symreduce.api._driver import Request
from symreduce.enumeration import CHECKPOINT_FORMAT, _listing, _searcher
from symreduce.enumeration._cubes import Stint
from symreduce.enumeration._problem import class_problem
from symreduce.planning._planner import plan_break
from symreduce.symmetry import stabiliser_chain

RAMSEY = oracle.ramsey(3, 5, 11)
STORED = Path(__file__).parents[1] / "stored" / "classes-checkpoint-1.jsonl"


@pytest.fixture(autouse=True)
def cache(tmp_path, monkeypatch):
    monkeypatch.setenv("XDG_CACHE_HOME", str(tmp_path / "cache"))
    return tmp_path / "cache" / "symreduce"


@pytest.fixture
def saved(tmp_path):
    def save(*arguments, **options):
        (path := tmp_path / "model.cnf").write_text(oracle.dimacs(*arguments, **options))
        return path

    return save


@pytest.fixture
def small_cubes(monkeypatch):
    monkeypatch.setattr(_listing, "_MOST_BITS", 0)


@pytest.fixture(scope="module")
def graphs():
    found = sorted(classes(RAMSEY))
    assert len(set(found)) == len(found) == 105
    return found


def test_text_and_json(cli, saved, tmp_path, cache):
    model = saved([[1, 2, 3], [-1, -2], [-1, -3], [-2, -3]])
    assert cli("classes", model)[:2] == (0, "v -1 -2 3 0\nc 1 class under the detected group\n")
    assert cli("classes", model, "--count", "--symmetry", "(1,2)", "--degree", 3).stdout == (
        "2 classes under the given group, which is proved to be a symmetry\n"
    )
    facts = {"format": "symreduce.classes/1", "classes": 1, "complete": True, "symmetry": "detected"}
    assert cli("classes", model, "--count", "--format", "json").json == facts
    assert cli("classes", model, "-o", tmp_path / "out.json").stdout == ""
    assert json.loads((tmp_path / "out.json").read_text()) == facts | {"solutions": [[-1, -2, 3]]}
    assert cli("classes", saved([[1], [-1]]), "--format", "json").json == facts | {"classes": 0, "solutions": []}
    assert list(cache.iterdir()) == []


def test_projection_lines_unused_variables_and_weights(cli, saved, tmp_path):
    model = saved([[1, 2, 3]], 200_000, "c p show 1 2 7 0\n")
    assert sorted(map(sorted, cli("classes", model, "-f", "json").json["solutions"]))[0] == [-7, -2, -1]
    assert cli("classes", model, "--count").stdout.startswith("3 classes")
    outcome = cli("classes", model, "--symmetry", "cyclic:3", "-f", "json")
    assert {len(each) for each in outcome.json["solutions"]} == {3} and "not as the file says" in outcome.stderr
    (weighted := tmp_path / "model.wcnf").write_text("h 1 2 3 0\n5 -1 0\n")
    outcome = cli("classes", weighted, "--count")
    assert outcome.stdout.startswith("5 classes") and "hard clauses" in outcome.stderr


def test_a_time_limit_gives_a_lower_bound(cli, saved, cache):
    model = saved(oracle.ramsey(5, 5, 12))
    outcome = cli("classes", model, "--time-limit", 1, "--threads", 1, "-f", "json")
    assert (outcome.status, outcome.json["complete"], outcome.json["lower_bound"]) == (0, False, True)
    assert outcome.json["classes"] == len(outcome.json["solutions"])
    assert "lower bound" in outcome.stderr
    assert cli("classes", model, "--time-limit", 1e-6, "--count").stdout.startswith("at least 0 classes")


def test_a_step_that_is_run_twice_loses_nothing():
    problem = detected_problem(RAMSEY)
    searchers, step = _searcher.Searchers(problem), Stint((), frozenset(), 1000, 60)
    worker = _listing._ThisProcess(searchers)
    assert len(worker.run(step).rows) == len(worker.run(step).rows) == 105


def test_a_local_worker_that_is_killed(graphs, small_cubes, monkeypatch):
    steps = []

    class Mortal(Worker):
        def run(self, job):
            steps.append(job)
            if len(steps) == 2:
                self._process.kill()
            return super().run(job)

    monkeypatch.setattr(_listing, "Worker", Mortal)
    monkeypatch.setattr(_listing, "_ThisProcess", Mortal)
    assert sorted(classes(RAMSEY, threads=2)) == graphs
    assert len(steps) > 10


def test_a_cluster_that_loses_a_worker_midway(graphs, small_cubes):
    distributed = pytest.importorskip("distributed")
    options = {"host": "127.0.0.1", "dashboard_address": None, "scheduler_kwargs": {"dashboard": False}}
    with distributed.LocalCluster(n_workers=2, threads_per_worker=1, silence_logs=50, **options) as cluster:
        found = []
        for graph in classes(RAMSEY, scheduler=cluster.scheduler_address):
            found.append(graph)
            if len(found) == 30:
                os.kill(cluster.workers[0].pid, signal.SIGKILL)
    assert sorted(found) == graphs


def test_resuming_survives_damage_and_searches_only_what_is_open(graphs, small_cubes, tmp_path, monkeypatch):
    path = tmp_path / "saved.jsonl"
    assert sorted(classes(RAMSEY, checkpoint=path)) == graphs
    whole = path.read_bytes()
    lines = whole.splitlines(keepends=True)
    for damaged in (
        whole[: len(whole) // 2],
        whole.replace(b'"classes": 4', b'"classes": 5').replace(b'"rows": ["', b'"rows": ["1', 3),
        b"".join([*lines[:3], b"\0\xff\n", *lines[4:], *lines[1:]]),
    ):
        path.write_bytes(damaged)
        assert sorted(classes(RAMSEY, checkpoint=path)) == graphs
    monkeypatch.setattr(_searcher, "_Searcher", None)
    for encoding in ("utf-8", "utf-8-sig", "utf-16"):
        path.write_bytes(path.read_text().replace("\n", "\r\n").encode(encoding))
        assert sorted(classes(RAMSEY, checkpoint=path)) == graphs


def test_a_checkpoint_belongs_to_one_formula_and_group(cli, saved, tmp_path):
    path, model = tmp_path / "saved.jsonl", saved([[1, 2, 3]])
    assert cli("classes", model, "--count", "--checkpoint", path).stdout.startswith("3 classes")
    # A count saved no solutions, so a listing searches again.
    assert len(cli("classes", model, "--checkpoint", path, "-f", "json").json["solutions"]) == 3
    before = path.read_text()
    for arguments in [([[1, 2, -3]],), ([[1, 2, 3]], [1, 2]), ([[1, 2, 3]], None, "cyclic:3")]:
        with pytest.raises(InputError, match="another formula or group"):
            classes(*arguments, checkpoint=path)
    assert path.read_text() == before


def test_the_stored_checkpoint(tmp_path):
    """It is half of a search, under an order of the variables that is not the one chosen today."""
    clauses, path = oracle.ramsey(3, 4, 6), shutil.copy(STORED, tmp_path)
    problem = detected_problem(clauses)
    listing = _listing.CubeListing(problem, Deadline(), checkpoint=Journal(path, CHECKPOINT_FORMAT))
    found = [oracle.literals_of(values, range(1, 16)) for _, rows in listing.batches() for values in rows]
    elements = [[image + 1 for image in each] for each in load("graph:6").generators]
    assert oracle.is_transversal(found, oracle.true_classes(clauses, 15, range(1, 16), elements))
    assert 0 < listing.resumed < listing.count == 15


@pytest.mark.skipif(os.name != "posix", reason="sends signals")
@pytest.mark.parametrize("stop", ["SIGINT", "SIGKILL"])
def test_the_same_command_goes_on_after_a_signal(cli, saved, cache, stop):
    arguments = ["classes", str(saved(oracle.ramsey(4, 4, 9))), "--symmetry", "graph:9", "--threads", "2"]
    with subprocess.Popen(
        [sys.executable, "-m", "symreduce", *arguments],
        stdout=subprocess.PIPE,
        stderr=subprocess.PIPE,
        bufsize=0,
    ) as process:
        # The search waits for its reader, so it cannot finish first.
        printed, limit = b"", time.monotonic() + 60
        while not any(b'"rows": ["' in path.read_bytes() for path in cache.glob("classes-*")):
            assert time.monotonic() < limit
            printed += process.stdout.read(20_000)
        process.send_signal(getattr(signal, stop))
        # The worker shares the pipe for messages, so its end shows that no worker is left behind.
        rest, messages = process.communicate(timeout=30)
    assert b"Traceback" not in messages
    if stop == "SIGINT":
        *solutions, last = (printed + rest).decode().splitlines()
        assert last.startswith(f"c at least {len(solutions):,} classes") and process.returncode == 130
    outcome = cli(*arguments)
    assert len(set(outcome.stdout.splitlines())) == outcome.stdout.count("\n") == 14_701 + 1
    assert "came from the checkpoint" in outcome.stderr


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (["--symmetry", "(1,3)"], "not a symmetry"),
        (["--symmetry", "graph:4"], "has only 3"),
        (["--symmetry", "magma:3"], "variables have 2"),
        (["--degree", 3], "there is none"),
        (["--threads", 0], "at least 1"),
        (["--threads", 2, "--scheduler", "nonsense://"], "the cluster decides"),
        (["--checkpoint", "missing/folder/file"], "does not exist"),
        (["--checkpoint", "same.json", "-o", "same.json"], "different files"),
        (["--checkpoint", "model.cnf"], "Name another checkpoint"),
    ],
)
def test_bad_input(cli, saved, tmp_path, monkeypatch, arguments, message):
    monkeypatch.chdir(tmp_path)
    outcome = cli("classes", saved([[1, 2], [-3]]), "--format", "json", *arguments)
    assert (outcome.status, outcome.stdout) == (2, "")
    assert message in outcome.stderr


def test_native_arguments_are_checked():
    test, chain = LeaderTest(3), stabiliser_chain(load("cyclic:3"))
    for call in (
        lambda: test.add_factor(chain, [0, 1]),
        lambda: test.add_factor(chain, [0, 1, 1]),
        lambda: test.add_factor(chain, [1, 2, 3]),
        lambda: test.smaller([0, 1, 2]),
        lambda: Propagator(test, [1, 2], 1, 1),
        lambda: Propagator(test, [1, 2, -1], 1, 1),
        lambda: Propagator(test, [1, 2, 3], 1, 1).end(),
    ):
        with pytest.raises(ValueError):
            call()


def detected_problem(clauses):
    found = Request(clauses, Deadline()).detected()
    plan = plan_break(found.model, found.generators, Deadline(), is_exact=True)
    return class_problem(plan, range(len(found.model.domains)), [], "detected", found.order)
