"""What `break_symmetry` costs on large CP-SAT models, against building them, and what a small command costs.

Each model is built and broken in a fresh process, so the call's time includes importing symreduce. Memory is the
growth of the resident set: its peak during the call, against what building the model added. It needs Linux.
"""

import argparse
import json
import math
import random
import re
import statistics
import subprocess
import sys
import time
from collections.abc import Callable
from pathlib import Path
from typing import Any

ROOT = Path(__file__).parents[1]
# A builder returns a value for each of the decisions, as a modeller's greedy start would give.
Start = list[tuple[Any, int]]


def roster(model: Any, size: int, rng: random.Random, *, has_wishes: bool = False) -> Start:
    days = 28 * max(round(math.sqrt(size / 10_000)), 1)
    workers, shifts = range(size // (3 * days)), range(3)
    x = {(w, d, s): model.new_bool_var(f"x{w}_{d}_{s}") for w in workers for d in range(days) for s in shifts}
    for d in range(days):
        for s in shifts:
            model.add(sum(x[w, d, s] for w in workers) >= len(workers) // 5)
        for w in workers:
            model.add_at_most_one(x[w, d, s] for s in shifts)
            if d + 1 < days:
                model.add_implication(x[w, d, 2], ~x[w, d + 1, 0])
    for w in workers:
        model.add(sum(x[w, d, s] for d in range(days) for s in shifts) <= 5 * days // 7)
    model.minimize(sum((rng.randint(1, 9) if has_wishes else 1 + s + (d % 7 > 4)) * v for (_, d, s), v in x.items()))
    return [(v, int((w + d // 2) % 5 == s)) for (w, d, s), v in x.items()]


def bin_packing(model: Any, size: int, rng: random.Random) -> Start:
    count = math.isqrt(size)
    weights, bins = [rng.randint(20, 100) for _ in range(count)], range(count)
    x = [[model.new_bool_var(f"x[{i},{b}]") for b in bins] for i in range(count)]
    used = [model.new_bool_var(f"used[{b}]") for b in bins]
    for row in x:
        model.add_exactly_one(row)
    for b in bins:
        model.add(sum(weight * row[b] for weight, row in zip(weights, x, strict=True)) <= 150 * used[b])
    model.minimize(sum(used))
    homes = rng.sample(bins, count)
    return [
        *((row[b], int(b == home)) for row, home in zip(x, homes, strict=True) for b in bins),
        *((v, 1) for v in used),
    ]


def machines(model: Any, size: int, rng: random.Random) -> Start:
    count = max(math.isqrt(size) // 10, 2)
    lengths = [rng.randint(1, 10**6) for _ in range(size // count)]
    x = [[model.new_bool_var(f"on[{j},{k}]") for k in range(count)] for j in range(len(lengths))]
    loads = [model.new_int_var(0, sum(lengths), f"load[{k}]") for k in range(count)]
    for row in x:
        model.add_exactly_one(row)
    for k, load in enumerate(loads):
        model.add(load == sum(length * row[k] for length, row in zip(lengths, x, strict=True)))
    model.add_max_equality(makespan := model.new_int_var(0, sum(lengths), "makespan"), loads)
    model.minimize(makespan)
    return [(row[k], int(k == -j % count)) for j, row in enumerate(x) for k in range(count)]


def knapsack(model: Any, size: int, rng: random.Random, *, kinds: int = 10**9) -> Start:
    x = [model.new_bool_var(f"take{i}") for i in range(size)]
    weights = [rng.randint(1, kinds) for _ in x]
    model.add(sum(weight * v for weight, v in zip(weights, x, strict=True)) <= sum(weights) // 3)
    model.maximize(sum((weight + 7) * v for weight, v in zip(weights, x, strict=True)))
    return [(v, int(i % 4 == 0)) for i, v in enumerate(x)]


def job_shop(model: Any, size: int, rng: random.Random) -> Start:
    count, horizon, start, ends = 20, 100 * size, Start(), []
    on_machine: list[list[Any]] = [[] for _ in range(count)]
    for job in range(size // count):
        end = 0
        for machine in rng.sample(range(count), count):
            begin, length = model.new_int_var(0, horizon, f"start[{job},{machine}]"), rng.randint(1, 99)
            on_machine[machine].append(model.new_fixed_size_interval_var(begin, length, ""))
            model.add(begin >= end)
            end = begin + length
            start.append((begin, 100 * len(start)))
        ends.append(end)
    for intervals in on_machine:
        model.add_no_overlap(intervals)
    model.add_max_equality(makespan := model.new_int_var(0, horizon, "makespan"), ends)
    model.minimize(makespan)
    return start


MODELS: dict[str, Callable[[Any, int, random.Random], Start]] = {
    "roster": roster,
    "roster with wishes": lambda *given: roster(*given, has_wishes=True),
    "bin packing": bin_packing,
    "machines": machines,
    "knapsack of 50 kinds": lambda *given: knapsack(*given, kinds=50),
    "knapsack": knapsack,
    "job shop": job_shop,
}


def megabytes(name: str) -> float:
    return int(re.findall(rf"{name}:\s*(\d+)", Path("/proc/self/status").read_text())[0]) / 1024


def measure(name: str, size: int, is_hinted: bool, time_limit: float | None) -> dict[str, Any]:
    from ortools.sat.python import cp_model

    empty, began = megabytes("VmRSS"), time.perf_counter()
    start = MODELS[name](model := cp_model.CpModel(), size, random.Random(0))
    for variable, value in start if is_hinted else ():
        model.add_hint(variable, value)
    built, full = time.perf_counter(), megabytes("VmRSS")
    Path("/proc/self/clear_refs").write_text("5")
    import symreduce

    posted = symreduce.break_symmetry(model, time_limit=time_limit)
    seconds = time.perf_counter() - built
    memory = (megabytes("VmHWM") - full) / (full - empty)
    return {
        "build": built - began,
        "call": seconds,
        "memory": memory,
        "constraints": posted.constraint_count,
        "cut": bool(posted.shortfall),
    }


def in_fresh_process(*arguments: Any) -> dict[str, Any]:
    command = [sys.executable, __file__, "--one", json.dumps(arguments)]
    result: dict[str, Any] = json.loads(subprocess.run(command, capture_output=True, check=True).stdout)
    return result


def start_up(runs: int) -> None:
    commands = [["-c", "import numpy"], ["-m", "symreduce", "break", ROOT / "examples" / "pigeons.cnf"]]
    times: list[list[float]] = [[], []]
    for _ in range(runs):
        for own, command in zip(times, commands, strict=True):
            began = time.perf_counter()
            subprocess.run([sys.executable, *command], capture_output=True, check=True)
            own.append(time.perf_counter() - began)
    numpy, ours = map(statistics.median, times)
    print(f"import numpy {numpy:.3f} s, break on a small CNF {ours:.3f} s, ratio {ours / numpy:.2f}\n")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument(
        "--size", type=int, action="append", help="the number of variables; 10^4, 10^5 and 10^6 by default"
    )
    parser.add_argument("--model", action="append", choices=MODELS)
    parser.add_argument("--time-limit", type=float, help="show the call's time against this limit instead")
    parser.add_argument("--runs", type=int, default=21, help="of the small command")
    parser.add_argument("--one", help=argparse.SUPPRESS)
    options = parser.parse_args()
    if options.one:
        print(json.dumps(measure(*json.loads(options.one))))
        return
    if options.runs:
        start_up(options.runs)
    print(
        "| Model | Variables | Constraints | Build, s | Time | Memory | Time, hinted | Memory, hinted |\n| --- |"
        + " ---: |" * 7
    )
    for name in options.model or MODELS:
        for size in options.size or (10**4, 10**5, 10**6):
            runs = [in_fresh_process(name, size, is_hinted, options.time_limit) for is_hinted in (False, True)]
            cells = (
                f"{x['call'] / (options.time_limit or x['build']):.2f}{'*' * x['cut']} | {x['memory']:.1f}"
                for x in runs
            )
            print(
                f"| {name} | {size:,} | {runs[0]['constraints']:,} | {runs[0]['build']:.2f} | {' | '.join(cells)} |",
                flush=True,
            )


if __name__ == "__main__":
    main()
