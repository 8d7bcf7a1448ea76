"""Time the verdicts, the minimum and the library survey.

Usage: python benchmarks/confluence.py [paper] [survey] [large] [command] [--released PROGRAM] [SOURCE ...]

With --released, `command` also runs that earlier `symreduce` program. `confluence_survey.py` times the libraries.
"""

import argparse
import json
import tempfile
from importlib import import_module
from pathlib import Path

from _harness import SYMREDUCE, other_release, print_table, run_process, timed

import symreduce

PAPER = [f"transitive:6,{number}" for number in range(1, 16)]
PAPER += [f"primitive:{number}" for number in ("6,1", "6,2", "6,3", "6,4", "7,2", "7,3", "9,1", "9,2", "9,3", "9,4")]
LARGE = ["symmetric:40", "cyclic:30", "primitive:12,2", "matrix:4x4", "graph:6", "matrix:4x5", "graph:7"]
SURVEYS = [("transitive", "--degree", "2-8"), ("transitive", "primitive", "--degree", "2-10")]
COMMANDS = ["primitive:49,10", "transitive:12,287", "transitive:14,59", "transitive:14,60"]
SECONDS_FOR_MINIMUM = 15


def paper() -> None:
    """The 25 groups of the paper's Figures 3 and 4."""
    results = [timed(lambda source=source: symreduce.check_confluence(source)) for source in PAPER]
    verdicts = [result.value.verdict for result in results]
    slowest = max(results, key=lambda result: result.cpu_seconds)
    row = [verdicts.count(verdict) for verdict in ("confluent", "non-confluent", "undecided")]
    total = f"{sum(result.cpu_seconds for result in results):.2f}"
    print_table(
        ("groups", "confluent", "non-confluent", "undecided", "CPU s", "slowest", "its CPU s"),
        [(len(PAPER), *row, total, slowest.value.source, f"{slowest.cpu_seconds:.2f}")],
    )


def surveys() -> None:
    """The whole command, workers included."""
    rows = []
    for arguments in SURVEYS:
        with tempfile.TemporaryDirectory() as folder:
            fresh = str(Path(folder) / "checkpoint.jsonl")
            run = run_process([*SYMREDUCE, "survey", *arguments, "--checkpoint", fresh, "--format", "json"])
        groups = json.loads(run.stdout)["groups"]
        decided = sum(record["verdict"] in ("confluent", "non-confluent") for record in groups)
        proved, counted = (sum(record[key] for record in groups) for key in ("proved_minimum", "all_fixpoints"))
        times = f"{run.seconds:.1f}", f"{run.cpu_seconds:.1f}"
        rows.append((" ".join(arguments), len(groups), decided, proved, counted, *times))
    print_table(("survey", "groups", "decided", "minimum proved", "fixpoints counted", "wall s", "CPU s"), rows)


def large(sources: list[str]) -> None:
    """The minimum beside the default reduction."""
    rows = []
    for source in sources:
        verdict = timed(lambda source=source: symreduce.check_confluence(source))
        default = symreduce.reduce(source).constraints.pair_count
        minimum = timed(lambda source=source: symreduce.reduce(source, minimum=True, time_limit=SECONDS_FOR_MINIMUM))
        found = minimum.value.constraints.pair_count, "yes" if minimum.value.proved_minimum else "no"
        times = f"{verdict.cpu_seconds:.2f}", f"{minimum.cpu_seconds:.2f}"
        rows.append((source, verdict.value.verdict, times[0], default, *found, times[1]))
    print_table(("source", "verdict", "CPU s", "default pairs", "fewest pairs", "proved", "CPU s"), rows)


def commands(released: str | None) -> None:
    """The whole command, with time enough that no limit ends it."""
    rows = []
    for source in COMMANDS:
        programs = [SYMREDUCE, *([other_release(released)] if released else [])]
        runs = [run_process([*program, "confluence", source, "--time-limit", "600"]) for program in programs]
        (verdict,) = {run.stdout.split()[1] for run in runs}
        ratio = [f"{run.cpu_seconds / runs[0].cpu_seconds:.1f}" for run in runs[1:]]
        rows.append((source, verdict, *(f"{run.cpu_seconds:.1f}" for run in runs), *ratio))
    print_table(("source", "verdict", "CPU s", *(("released", "ratio") if released else ())), rows)


def main(cases: list[str], released: str | None) -> None:
    import_module("networkx")  # or the first non-confluent group would pay for loading it
    named = {"paper": paper, "survey": surveys, "large": lambda: large(LARGE), "command": lambda: commands(released)}
    for case in cases or named:
        if case in named:
            named[case]()
    if sources := [case for case in cases if case not in named]:
        large(sources)


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("cases", nargs="*")
    parser.add_argument("--released")
    main(**vars(parser.parse_args()))
