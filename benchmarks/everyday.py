"""`CpSolver` and the default break against plain CP-SAT and a hand-written break. Fails if two answers differ.

python benchmarks/everyday.py [--time-limit S] [--seeds N] [--workers W ...] [--only NAME ...] [--scripts FOLDER ...]
                              [--runs FILE] [--picture FILE]

Every run is a fresh process, so symreduce's imports count. A run on one worker is held to one core. The scripts in the
folders are RUN, up to their first call of a solver, so pass only scripts that you have read. Runs are kept in the file
given by --runs, and those that are in it already are not made again.
"""

import argparse
import json
import math
import multiprocessing
import os
import re
import statistics
import threading
import time
from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator, Sequence
from concurrent.futures import ThreadPoolExecutor
from functools import partial
from pathlib import Path
from queue import SimpleQueue
from typing import Any, NamedTuple

from _everyday import EVERYDAY
from ortools.sat.python import cp_model

CONTENDERS = ("plain", "by hand", "break_symmetry", "CpSolver")
RIVALS = ("plain", "break_symmetry")
# Where symreduce finishes, plain CP-SAT gets so many times the limit, so that the gain can be told.
PATIENCE = 3
# A script that CP-SAT solves sooner than this tells nothing.
TRIVIAL_SECONDS = 0.1
HALVES = ("tuned", "held out", "scripts")


class Model(NamedTuple):
    name: str
    half: str
    is_symmetric: bool
    build: Callable[[bool], Any]


class Result(NamedTuple):
    """One run. `costs` has the time and the minimised value of each solution."""

    seconds: float
    work: float
    is_finished: bool
    costs: list[tuple[float, float]]

    def cost_at(self, seconds: float = math.inf) -> float:
        return min((cost for when, cost in self.costs if when <= seconds), default=math.inf)


Trial = dict[str, Result]


def allowance(seconds: float) -> float:
    return 2.5 * seconds + 1


def solved(build: Callable[[bool], Any], contender: str, settings: dict[str, int], limit: float, aim: float) -> Result:
    """Solve a model. `CpSolver` goes on past the limit, for its allowance, until it has a solution of cost `aim`."""
    model, costs = build(contender == "by hand"), []
    is_maximised = re.search(r"scaling_factor: -|maximize: true", str(model.proto))

    class Callback(cp_model.CpSolverSolutionCallback):
        def on_solution_callback(self) -> None:
            costs.append((time.perf_counter() - start, self.objective_value * (-1 if is_maximised else 1)))

    def stop_at_aim() -> None:
        time.sleep(limit)
        while aim < math.inf and not (costs and costs[-1][1] <= aim):
            time.sleep(0.05)
        solver.stop_search()

    start, solver = time.perf_counter(), cp_model.CpSolver()
    if contender == "break_symmetry":
        import symreduce

        symreduce.break_symmetry(model)
    elif contender == "CpSolver":
        import symreduce

        solver = symreduce.CpSolver()
        threading.Thread(target=stop_at_aim, daemon=True).start()
    for name, value in settings.items():
        setattr(solver.parameters, name, value)
    left = (allowance(limit) if contender == "CpSolver" else limit) - (time.perf_counter() - start)
    solver.parameters.max_time_in_seconds = max(left, 1e-3)
    is_finished = solver.solve(model, Callback()) in (cp_model.OPTIMAL, cp_model.INFEASIBLE)
    return Result(time.perf_counter() - start, solver.response_proto.deterministic_time, is_finished, costs)


def apart(work: Callable[[], Any], core: int | None = None) -> Any:
    """Return the result of some work in a process of its own, or None if it fails."""
    context = multiprocessing.get_context("fork")
    results = context.SimpleQueue()

    def run() -> None:
        if core is not None:
            os.sched_setaffinity(0, {core})
        results.put(work())
        os._exit(0)

    (process := context.Process(target=run)).start()
    process.join()
    return None if process.exitcode else results.get()


def trial(model: Model, workers: int, seed: int, limit: float, core: int | None, results: Trial) -> Trial:
    """Add the runs that the results lack."""
    settings = {"num_workers": workers, "random_seed": seed}

    def run(contender: str, seconds: float, aim: float = 0) -> None:
        if contender in results:
            return
        results[contender] = apart(partial(solved, model.build, contender, settings, seconds, aim), core)
        if results[contender] is None:
            raise SystemExit(f"{model.name}: {contender} failed")

    run("break_symmetry", limit)
    if model.is_symmetric and model.half != "scripts":
        run("by hand", limit)
    run("plain", PATIENCE * limit if results["break_symmetry"].is_finished else limit)
    others = [results[each] for each in RIVALS]
    run(
        "CpSolver",
        limit,
        -math.inf if any(seconds_of(x, limit) < limit for x in others) else min(x.cost_at(limit) for x in others),
    )
    is_cut_short = not results["plain"].is_finished and results["plain"].seconds < 2 * limit
    if is_cut_short and seconds_of(results["CpSolver"], limit) < limit:
        del results["plain"]
        run("plain", PATIENCE * limit)
    proved = {each.cost_at() for each in results.values() if each.is_finished}
    if proved and max(proved) > min(each.cost_at() for each in results.values()) + 1e-3:
        raise SystemExit(f"{model.name}: the answers differ")
    return results


def keeps_up(results: Trial, limit: float) -> bool:
    """Say whether `CpSolver` reached the result of the better of plain and broken within its allowance."""
    own, others = results["CpSolver"], [results[each] for each in RIVALS]
    if times := [each.seconds for each in others if seconds_of(each, limit) < limit]:
        return own.is_finished and own.seconds <= allowance(min(times))
    return own.is_finished or own.cost_at(allowance(limit)) <= min(each.cost_at(limit) for each in others)


def is_harmed(results: Trial, limit: float) -> bool:
    """Say whether the default break took over 3 times the work of a plain run that finished. Trifles do not count."""
    plain, broken = results["plain"], results["break_symmetry"]
    return seconds_of(plain, limit) < limit and broken.work > 3 * max(plain.work, 0.02)


def seconds_of(result: Result, limit: float) -> float:
    return min(result.seconds, limit) if result.is_finished else limit


def known_seconds(result: Result, limit: float) -> float:
    """Return how long a run took, which for one that was stopped is a lower bound."""
    return result.seconds if result.is_finished else max(result.seconds, limit)


def cell(results: Sequence[Result], limit: float) -> str:
    """Return the median time, or if most runs did not finish, the median cost at the limit in brackets."""
    if (seconds := statistics.median(x.seconds if x.is_finished else math.inf for x in results)) < math.inf:
        return f"{seconds:.2f}"
    return f"[{statistics.median_high(each.cost_at(limit) for each in results):g}]".replace("inf", "none")


def summary(trials: Iterable[tuple[Model, Trial]], limit: float) -> str:
    trials = list(trials)

    def ratio(is_symmetric: bool, one: str, other: str) -> str:
        own = [each for model, each in trials if model.is_symmetric == is_symmetric and one in each]
        # Where neither finishes within the limit, they count as level.
        own = [(each[one], each[other]) for each in own]
        ratios = [
            known_seconds(a, limit) / known_seconds(b, limit)
            if min(seconds_of(a, limit), seconds_of(b, limit)) < limit
            else 1
            for a, b in own
        ]
        return f"{statistics.geometric_mean(ratios):.2f}" if ratios else "-"

    def names(test: Callable[[Trial], bool]) -> str:
        failing = [model.name for model, each in trials if test(each)]
        return f"{len(failing)} of {len(trials)} " + " ".join(f"{x}:{failing.count(x)}" for x in dict.fromkeys(failing))

    finished = (sum(seconds_of(each[x], limit) < limit for _, each in trials if x in each) for x in CONTENDERS)
    return (
        f"finished in the limit: {' / '.join(map(str, finished))} of {len(trials)}\n"
        f"CpSolver is faster than plain by {ratio(True, 'plain', 'CpSolver')} and than by hand by "
        f"{ratio(True, 'by hand', 'CpSolver')}\n"
        f"without symmetry it takes {ratio(False, 'CpSolver', 'plain')} times as long as plain\n"
        f"break_symmetry is faster than plain by {ratio(True, 'plain', 'break_symmetry')}\n"
        f"CpSolver falls behind its allowance in {names(lambda each: not keeps_up(each, limit))}\n"
        f"break_symmetry takes over 3 times the work in {names(partial(is_harmed, limit=limit))}"
    )


def draw(models: Sequence[Model], trials: dict[tuple[str, int], list[Trial]], limit: float, path: Path) -> None:
    import matplotlib.pyplot as plt

    modes = list(dict.fromkeys(workers for _, workers in trials))
    figure, panels = plt.subplots(1, len(modes), figsize=(10, 8), sharey=True, squeeze=False, layout="constrained")
    styles = zip(CONTENDERS, "osD*", ("#555555", "#e69f00", "#56b4e9", "#c1272d"), (38, 30, 26, 95), strict=True)
    for (number, (contender, marker, colour, size)), (panel, workers) in (
        (style, mode) for style in enumerate(styles) for mode in zip(panels[0], modes, strict=True)
    ):
        own = [(row, trials[model.name, workers]) for row, model in enumerate(models)]
        own = [(row, each) for row, each in own if contender in each[0]]
        times = [statistics.median(seconds_of(x[contender], limit) for x in each) for _, each in own]
        # Runs that did not finish stand side by side beyond the limit.
        places = [seconds if seconds < limit else limit * 1.25 ** (number + 1) for seconds in times]
        panel.scatter(places, [row for row, _ in own], size, colour, marker=marker, label=contender, zorder=3)
    for panel, workers in zip(panels[0], modes, strict=True):
        panel.set(xscale="log", xlabel="seconds, median of the seeds; shaded: past the limit")
        panel.set_title({0: "CP-SAT's default workers", 1: "One worker"}.get(workers, f"{workers} workers"))
        panel.axvspan(limit, limit * 3, color="#eeeeee")
        panel.set_xlim(right=limit * 3)
        panel.xaxis.set_major_formatter("{x:g}")
        panel.grid(axis="y", color="#dddddd")
        panel.axhline(sum(model.half == "tuned" for model in models) - 0.5, color="black", linewidth=0.8)
    labels = [model.name.replace("_", " ") + " (no symmetry)" * (not model.is_symmetric) for model in models]
    panels[0][0].set(yticks=range(len(models)), yticklabels=labels, ylim=(len(models) - 0.4, -0.6))
    panels[0][0].set_ylabel("held out" + " " * 70 + "tuned")
    figure.legend(*panels[0][0].get_legend_handles_labels(), loc="outside upper center", ncols=4, frameon=False)
    with plt.rc_context({"svg.fonttype": "none", "svg.hashsalt": "everyday"}):
        figure.savefig(path, metadata={"Date": None} if path.suffix == ".svg" else None)


def script_models(folders: list[Path]) -> Iterator[Model]:
    """Yield the scripts whose model keeps CP-SAT busy for a moment. One is symmetric if it gets a break."""
    from _scripts import first_model, scripts

    def has_break(build: Callable[[bool], Any]) -> bool | None:
        import symreduce

        try:
            if solved(build, "plain", {"num_workers": 1}, TRIVIAL_SECONDS, 0).is_finished:
                return None
            return bool(symreduce.break_symmetry(build(False), keep="answer").constraint_count)
        except Exception:
            return None

    for name, source, path in scripts(folders):
        build = partial(lambda source, path, _: first_model(source, path), source, path)
        if (is_symmetric := apart(partial(has_break, build))) is not None:
            yield Model(name, "scripts", is_symmetric, build)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("--time-limit", type=float, default=5)
    parser.add_argument("--seeds", type=int, default=3)
    parser.add_argument("--workers", type=int, nargs="+", default=[1, 0], help="0 is CP-SAT's default")
    parser.add_argument("--only", nargs="+", metavar="NAME", help="models or halves")
    parser.add_argument("--scripts", nargs="+", type=Path, default=[], metavar="FOLDER")
    parser.add_argument("--runs", type=Path, metavar="FILE")
    parser.add_argument("--picture", type=Path, metavar="FILE")
    options = parser.parse_args()
    limit, models = (
        options.time_limit,
        [Model(x.build.__name__, HALVES[x.is_held_out], x.is_symmetric, x.build) for x in EVERYDAY],
    )
    models += script_models(options.scripts) if options.scripts else ()
    models = [each for each in models if not options.only or {each.name, each.half} & set(options.only)]
    kept = options.runs.read_text().splitlines() if options.runs and options.runs.exists() else []
    known = {tuple(key): {x: Result(*each) for x, each in own.items()} for key, own in map(json.loads, kept)}
    cores, trials = SimpleQueue[int](), defaultdict[tuple[str, int], list[Trial]](list)
    for core in os.sched_getaffinity(0):
        cores.put(core)

    def measured(model: Model, workers: int, seed: int) -> Trial:
        if "CpSolver" not in known.setdefault(key := (model.name, workers, seed, limit), {}):
            core = cores.get()
            try:
                known[key] = trial(model, workers, seed, limit, core if workers == 1 else None, known[key])
            finally:
                cores.put(core)
            if options.runs:
                with options.runs.open("a") as runs:
                    runs.write(json.dumps([key, known[key]]) + "\n")
        return known[key]

    for workers in options.workers:
        print(f"\n| {workers or 'Default'} workers | {' | '.join(CONTENDERS)} |")
        with ThreadPoolExecutor(cores.qsize() if workers == 1 else 1) as pool:
            waiting = [(x, [pool.submit(measured, x, workers, seed) for seed in range(options.seeds)]) for x in models]
            for model, futures in waiting:
                trials[model.name, workers] = own = [each.result() for each in futures]
                cells = [cell([each[x] for each in own], limit) if x in own[0] else "" for x in CONTENDERS]
                print(f"| {model.name} | {' | '.join(cells)} |", flush=True)
        for half in dict.fromkeys(model.half for model in models):
            own_trials = [(x, each) for x in models if x.half == half for each in trials[x.name, workers]]
            print(f"\n{half}:\n{summary(own_trials, limit)}")
    if options.picture:
        draw([each for each in models if each.half != "scripts"], trials, limit, options.picture)


if __name__ == "__main__":
    main()
