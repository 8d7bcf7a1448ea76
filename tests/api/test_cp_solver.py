"""`CpSolver` against OR-Tools' own solver, on models that it finishes only with the help of a break."""

import itertools
import math
import os
import random
import signal
import subprocess
import sys
import threading
import time
from pathlib import Path

import cpmpy
import pytest
from ortools.sat.python import cp_model

import symreduce
from symreduce.systems.cpsat.racing import _run, _stand_in

pytestmark = pytest.mark.filterwarnings("error::symreduce.RaceWarning")


def pigeons(count=14, holes=20, *, sign=1, scale=1):
    """Put pigeons into as few of the first holes as possible. Only a break lets the pairwise clauses be refuted."""
    model = cp_model.CpModel()
    at = [model.new_int_var(0, holes - 1, f"at[{p}]") for p in range(count)]
    for one, other in itertools.combinations(at, 2):
        model.add(one != other)
    model.add_max_equality(last := model.new_int_var(0, holes, "last"), at)
    model.minimize(scale * last + 3) if sign > 0 else model.maximize(-scale * last - 3)
    return model, at


def hard():
    """Return a colouring whose proof is far beyond any test."""
    model, rng = cp_model.CpModel(), random.Random(1)
    at = [model.new_int_var(0, 25, f"at[{p}]") for p in range(60)]
    for one, other in itertools.combinations(at, 2):
        if rng.random() < 0.6:
            model.add(one != other)
    model.add_max_equality(last := model.new_int_var(0, 99, "last"), at)
    model.minimize(last)
    return model


def solver_with(**settings):
    solver = symreduce.CpSolver()
    # Without these, CP-SAT would see through so plain a model itself.
    weak = {"cp_model_presolve": False, "symmetry_level": 0, "linearization_level": 0, "cp_model_probing_level": 0}
    for name, value in {"num_workers": 1, "max_time_in_seconds": 60, **weak, **settings}.items():
        setattr(solver.parameters, name, value)
    return solver


class Watcher(cp_model.CpSolverSolutionCallback):
    def __init__(self, variables=(), act=lambda watcher: None):
        super().__init__()
        self.variables, self.act, self.seen = variables, act, []

    def on_solution_callback(self):
        self.seen.append((self.objective_value, [self.value(x) for x in self.variables], self.wall_time))
        assert len(self.response_proto.solution) > 0
        self.act(self)


@pytest.fixture(autouse=True)
def no_process_is_left(monkeypatch):
    monkeypatch.setattr(_stand_in, "_FIRST_SECONDS", 0.02)
    started, start = [], subprocess.Popen
    monkeypatch.setattr(subprocess, "Popen", lambda *a, **k: started.append(start(*a, **k)) or started[-1])
    yield started
    assert all(each.poll() is not None for each in started)


@pytest.fixture
def no_solution_before_the_race(monkeypatch):
    """Make the first run, in this process, a search that finds nothing until it is stopped."""
    solve, is_first = cp_model.CpSolver.solve, [True]

    def stalled(self, model, callback=None):
        if isinstance(self, symreduce.CpSolver) and is_first and is_first.pop():
            model = pigeons(20, 19)[0]
        return solve(self, model, callback)

    monkeypatch.setattr(cp_model.CpSolver, "solve", stalled)


@pytest.mark.parametrize(("workers", "sign", "scale"), [(1, 1, 1), (0, -1, 1), (16, 1, 1), (1, -1, 0.5)])
def test_a_proof_on_the_broken_side_ends_the_run(workers, sign, scale):
    (model, at), solver, bounds = pigeons(sign=sign, scale=scale), solver_with(num_workers=workers), []
    before, watcher, solver.best_bound_callback = str(model.proto), Watcher(at), bounds.append
    assert solver.solve(model, watcher) == cp_model.OPTIMAL
    assert solver.objective_value == solver.ObjectiveValue() == sign * (13 * scale + 3)
    assert solver.best_objective_bound == pytest.approx(solver.objective_value)
    assert solver.status_name() == "OPTIMAL" and "OPTIMAL" in solver.response_stats()
    assert sorted(map(solver.value, at)) == list(range(14)) and solver.value(sum(at)) == 91
    assert len(solver.response_proto.solution) == len(model.proto.variables)
    assert str(model.proto) == before
    costs = [sign * value for value, _, _ in watcher.seen]
    assert costs == sorted(set(costs), reverse=True) and costs[-1] == sign * solver.objective_value
    assert all(len(set(places)) == 14 for _, places, _ in watcher.seen)
    assert all(sign * bound <= costs[-1] + 1e-6 for bound in bounds)
    assert "20 interchangeable values" in solver.symmetry_report
    assert workers != 1 or "broken: ran for" in solver.symmetry_report


def test_a_model_without_solutions():
    model, solver = pigeons(16, 15)[0], solver_with()
    model.clear_objective()
    assert solver.solve(model) == cp_model.INFEASIBLE
    assert "finished" in solver.symmetry_report.splitlines()[-1]


def test_solving_again_after_a_change():
    (model, at), solver = pigeons(), solver_with()
    assert solver.solve(model) == cp_model.OPTIMAL
    model.add(at[0] == 17)
    assert solver.solve(model) == cp_model.OPTIMAL
    assert (solver.objective_value, solver.value(at[0])) == (20, 17)


def test_an_easy_model_is_left_to_cp_sat(monkeypatch, no_process_is_left):
    monkeypatch.setattr(_stand_in, "_FIRST_SECONDS", 30)
    solver = solver_with()
    assert solver.solve(pigeons(3, 4)[0]) == cp_model.OPTIMAL and solver.objective_value == 5
    assert "before the search for symmetry began" in solver.symmetry_report and not no_process_is_left
    assert isinstance(solver, cp_model.CpSolver)


def test_listing_fixed_hints_and_cores_are_those_of_cp_sat(monkeypatch):
    monkeypatch.setattr(_stand_in, "_FIRST_SECONDS", 0)
    model, at = pigeons(3, 4)
    model.clear_objective()
    solver, watcher = solver_with(enumerate_all_solutions=True, cp_model_presolve=True), Watcher(at)
    solver.solve(model, watcher)
    assert len(watcher.seen) == 24 and "enumerate_all_solutions" in solver.symmetry_report
    for variable, value in zip(at, (3, 0, 2), strict=True):
        model.add_hint(variable, value)
    solver = solver_with(fix_variables_to_their_hinted_value=True, cp_model_presolve=True)
    solver.solve(model)
    assert list(map(solver.value, at)) == [3, 0, 2]
    model.add(at[0] == at[1]).only_enforce_if(together := model.new_bool_var("together"))
    model.add_assumption(together)
    solver = solver_with()
    assert solver.solve(model) == cp_model.INFEASIBLE
    assert list(solver.sufficient_assumptions_for_infeasibility()) == [together.index]


def test_the_time_limit_ends_both_sides():
    solver = solver_with(max_time_in_seconds=2.5)
    assert solver.solve(hard()) == cp_model.FEASIBLE
    assert solver.best_objective_bound < solver.objective_value and solver.wall_time >= 2.4


@pytest.mark.usefixtures("no_solution_before_the_race")
def test_the_deterministic_limit_holds_for_the_whole_and_the_log_tells_of_each_side():
    solver, lines = solver_with(log_search_progress=True, log_to_stdout=False), []

    def hear(line):
        # The first run has just ended, and the two sides are to do 0.3 more.
        if line.startswith("deterministic_time") and not math.isfinite(solver.parameters.max_deterministic_time):
            solver.parameters.max_deterministic_time = float(line.split()[1]) + 0.3
        lines.append(line)

    solver.log_callback = lambda text: [hear(line) for line in text.splitlines()] and None
    assert solver.solve(model := hard()) == cp_model.FEASIBLE
    assert solver.deterministic_time == pytest.approx(solver.parameters.max_deterministic_time, abs=0.08)
    assert {"[plain]", "[broken]", "[symreduce]"} <= {line.partition(" ")[0] for line in lines}
    assert len(solver.response_proto.solution) == len(model.proto.variables)


@pytest.mark.usefixtures("no_solution_before_the_race")
@pytest.mark.parametrize("how", ["callback", "solver", "parameter"])
def test_stopping_at_the_first_solution(how):
    solver = solver_with(stop_after_first_solution=how == "parameter")
    acts = {"callback": Watcher.stop_search, "solver": lambda _: solver.stop_search(), "parameter": lambda _: None}
    watcher = Watcher(act=acts[how])
    assert solver.solve(hard(), watcher) == cp_model.FEASIBLE
    assert [value for value, _, _ in watcher.seen] == [solver.objective_value]
    assert len(solver.response_proto.solution) == 61
    assert 0 < watcher.seen[0][2] <= solver.wall_time and "StopSearch" not in vars(watcher)


def test_a_gap_limit_is_met_by_both_sides_together():
    solver = solver_with(absolute_gap_limit=8)
    assert solver.solve(hard()) == cp_model.OPTIMAL
    assert 0 < solver.objective_value - solver.best_objective_bound <= 8


def when_racing(started, act):
    def wait():
        while len(started) < 2:
            time.sleep(0.02)
        act()

    threading.Thread(target=wait, daemon=True).start()


def test_stop_search_from_another_thread(no_process_is_left):
    solver = solver_with()
    when_racing(no_process_is_left, solver.stop_search)
    assert solver.solve(hard()) in (cp_model.FEASIBLE, cp_model.UNKNOWN) and solver.wall_time < 60


def test_ctrl_c_ends_the_search_as_it_does_in_cp_sat(no_process_is_left):
    solver = solver_with()
    when_racing(no_process_is_left, lambda: os.kill(os.getpid(), signal.SIGINT))
    assert solver.solve(hard()) in (cp_model.FEASIBLE, cp_model.UNKNOWN) and solver.wall_time < 60


def test_the_other_side_goes_on_when_one_dies(no_process_is_left):
    solver = solver_with()
    when_racing(no_process_is_left, lambda: (no_process_is_left[0].kill(), time.sleep(1.5), solver.stop_search()))
    with pytest.warns(symreduce.RaceWarning, match="the broken side failed"):
        assert solver.solve(hard()) == cp_model.FEASIBLE


@pytest.mark.usefixtures("no_solution_before_the_race")
def test_cp_sat_runs_alone_if_no_process_can_be_started(monkeypatch):
    monkeypatch.setattr(sys, "executable", "/no/such/python")
    solver = solver_with()
    with pytest.warns(symreduce.RaceWarning, match="side failed"):
        assert solver.solve(pigeons(5, 8)[0]) == cp_model.OPTIMAL
    assert solver.objective_value == 7 and solver.parameters.max_time_in_seconds == 60


def test_a_failure_of_detection_costs_no_answer(monkeypatch):
    monkeypatch.setattr(symreduce.CpSolver, "_rival", lambda *_: 1 / 0)
    with pytest.warns(symreduce.RaceWarning, match="ZeroDivisionError"):
        assert solver_with(max_time_in_seconds=1).solve(pigeons()[0]) == cp_model.FEASIBLE


def test_a_system_that_cannot_pause_a_process(monkeypatch):
    monkeypatch.setattr(_run, "CAN_PAUSE", False)
    solver = solver_with()
    assert solver.solve(pigeons()[0]) == cp_model.OPTIMAL and solver.objective_value == 16


@pytest.mark.skipif(not Path("/proc/self/stat").exists(), reason="reads the states of processes")
def test_on_one_worker_only_one_side_runs_at_a_time_and_none_outlives_its_parent():
    program = "from tests.api.test_cp_solver import *; solver_with().solve(hard())"
    parent = subprocess.Popen([sys.executable, "-c", program], cwd=Path(__file__).parents[2])

    def state(number):
        try:
            return Path(f"/proc/{number}/stat").read_text().rpartition(") ")[2][0]
        except OSError:
            return "Z"

    children, one_is_paused = [], 0
    while one_is_paused < 20 and parent.poll() is None:
        time.sleep(0.02)
        children = Path(f"/proc/{parent.pid}/task/{parent.pid}/children").read_text().split()
        one_is_paused += len(children) == 2 and list(map(state, children)).count("T") == 1
    parent.kill()
    assert parent.wait() == -signal.SIGKILL
    for _ in range(500):
        time.sleep(0.02 * (set(map(state, children)) != {"Z"}))
    assert set(map(state, children)) == {"Z"}


def test_cpmpy_users_get_the_same():
    at = cpmpy.intvar(0, 19, shape=14, name="at")
    model = cpmpy.Model([one != other for one, other in itertools.combinations(at, 2)], minimize=cpmpy.max(at))
    solver = symreduce.CpmpySolver(model)
    assert solver.solve(num_workers=1, cp_model_presolve=False, symmetry_level=0, linearization_level=0, time_limit=60)
    assert sorted(at.value()) == list(range(14)) and solver.objective_value() == 13
    assert solver.status().exitstatus.name == "OPTIMAL" and "broken" in solver.ort_solver.symmetry_report
    with pytest.raises(symreduce.InputError, match="CpmpySolver"):
        symreduce.CpSolver().solve(model)
