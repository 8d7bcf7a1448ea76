"""One timed run of one solver on one problem, in a process of its own."""

import json
import math
import multiprocessing
import os
import re
import resource
import signal
import tempfile
import time
from collections.abc import Callable, Mapping
from pathlib import Path
from typing import Any, NamedTuple

import _cpsat_problems
from _harness import SYMREDUCE, run_process
from ortools.sat.python import cp_model

import symreduce

PLAIN, UNBROKEN, BY_HAND, OURS = "Handling off", "No break", "By hand", "symreduce"
MINIZINC_MODELS = Path(__file__).resolve().parent / "minizinc"


class Instance(NamedTuple):
    title: str
    model: str
    data: Mapping[str, Any]
    is_symmetric: bool = True

    def parameters(self, method: str) -> dict[str, Any]:
        return {**self.data, **({"by_hand": method == BY_HAND} if self.is_symmetric else {})}


class Outcome(NamedTuple):
    """The answer is "yes", "no" or the optimum. The seconds include those spent on breaking."""

    answer: str
    seconds: float
    breaking: float


class Limit(NamedTuple):
    seconds: int
    is_cpu_time: bool

    def clock(self) -> float:
        children = resource.getrusage(resource.RUSAGE_CHILDREN)
        return time.process_time() + children.ru_utime + children.ru_stime if self.is_cpu_time else time.perf_counter()


Solve = Callable[[Instance, str, Limit], Outcome | None]


def run(solve: Solve, instance: Instance, method: str, limit: Limit) -> Outcome | None:
    """The outcome, or None if the limit came first. Each run pays for the modules that symreduce loads on first use."""
    context = multiprocessing.get_context("fork")
    results = context.SimpleQueue()
    with tempfile.TemporaryDirectory() as folder:

        def work() -> None:
            os.chdir(folder)
            results.put(solve(instance, method, limit))

        child = context.Process(target=work)
        child.start()
        child.join()
    if child.exitcode in (-signal.SIGALRM, -signal.SIGPROF):
        return None
    if child.exitcode:
        raise SystemExit(f"{instance.title}, {method}: the run failed")
    outcome: Outcome | None = results.get()
    return outcome if outcome and outcome.seconds <= limit.seconds else None


def on_cpsat(instance: Instance, method: str, limit: Limit, workers: int = 0) -> Outcome:
    """The limit ends the process."""
    model = getattr(_cpsat_problems, instance.model)(**instance.parameters(method))
    solver = cp_model.CpSolver()
    solver.parameters.num_workers = workers
    if method == PLAIN:
        solver.parameters.symmetry_level = 0
    signal.setitimer(signal.ITIMER_PROF if limit.is_cpu_time else signal.ITIMER_REAL, limit.seconds)
    start = limit.clock()
    if method == OURS:
        symreduce.break_symmetry(model)
    breaking = limit.clock() - start
    status = solver.solve(model)
    seconds = limit.clock() - start
    found = str(round(solver.objective_value)) if model.has_objective() else "yes"
    return Outcome({cp_model.OPTIMAL: found, cp_model.INFEASIBLE: "no"}[status], seconds, breaking)


def on_gecode(instance: Instance, method: str, limit: Limit) -> Outcome | None:
    """Flattening counts on every side. The files are written to the current folder."""
    Path("data.json").write_text(json.dumps(instance.parameters(method)))
    files = [str(MINIZINC_MODELS / f"{instance.model}.mzn"), "data.json"]
    # Every process that is started from here inherits this. On a busy machine the kernel enforces it early.
    most = math.ceil(1.25 * limit.seconds)
    resource.setrlimit(resource.RLIMIT_CPU, (most, most))
    start = limit.clock()
    try:
        if method == OURS:
            run_process([*SYMREDUCE, "break", *files, "-o", "broken.fzn"])
            files = ["broken.fzn"]
        breaking = limit.clock() - start
        printed = run_process(["minizinc", "--solver", "gecode", *files]).stdout
    except RuntimeError:
        if limit.clock() - start > 0.75 * limit.seconds:
            return None
        raise
    seconds = limit.clock() - start
    if "=====UNSATISFIABLE=====" in printed:
        return Outcome("no", seconds, breaking)
    objectives = re.findall(r"^objective = (\d+);", printed, re.MULTILINE)
    if ("==========" if objectives else "----------") not in printed:
        return None
    return Outcome(objectives[-1] if objectives else "yes", seconds, breaking)
