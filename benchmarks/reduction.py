"""Time `symreduce reduce`, as a whole process, against a baseline program in the same run.

    python benchmarks/reduction.py BASELINE [SOURCE ...]

The baseline reads the degree, the number of generators and each generator's 0-based images from standard input, and
prints `final=CONSTRAINTS pairs=PAIRS` for the fixpoint that it reaches.
"""

import argparse
import json
import re
import statistics
import sys

from _harness import SYMREDUCE, print_table, run_process

from symreduce.breaks.readers._sources import load_group

CASES = ("graph:8", "matrix:5x6", "primitive:22,1")
TARGET_RATIO = 10
TARGET_MEGABYTES = 1000


def compare(baseline: str, source: str) -> tuple[object, ...]:
    group = load_group(source, "the baseline")
    lines = [f"{group.degree} {len(group.generators)}", *(" ".join(map(str, images)) for images in group.generators)]
    theirs = run_process([baseline], "\n".join(lines))
    their_size = re.search(r"final=(\d+) pairs=(\d+)", theirs.stdout)
    ours = run_process([*SYMREDUCE, "reduce", source, "--format", "json"])
    one_thread = run_process([*SYMREDUCE, "reduce", source, "--format", "json", "--threads", "1"])
    if ours.stdout != one_thread.stdout:
        raise SystemExit(f"{source}: the result depends on the number of threads")
    constraints = json.loads(ours.stdout)["constraints"]
    ratio = theirs.seconds / ours.seconds
    return (
        source,
        f"{len(constraints)} ({sum(len(each['left']) for each in constraints)})",
        f"{their_size[1]} ({their_size[2]})" if their_size else "?",
        f"{theirs.seconds:.1f}",
        f"{ours.seconds:.2f}",
        f"{one_thread.seconds:.2f}",
        f"{ratio:.1f}",
        f"{ours.peak_megabytes:.0f}",
        "met" if ratio >= TARGET_RATIO and ours.peak_megabytes < TARGET_MEGABYTES else "MISSED",
    )


def print_start_up() -> None:
    commands = {
        "symreduce reduce transitive:6,6": [*SYMREDUCE, "reduce", "transitive:6,6"],
        "python -c 'import typer'": [sys.executable, "-c", "import typer"],
    }
    rounds = [[run_process(command).seconds for command in commands.values()] for _ in range(9)]
    for label, seconds in zip(commands, zip(*rounds, strict=True), strict=True):
        print(f"{label}: median {statistics.median(seconds):.2f} s")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("baseline")
    parser.add_argument("sources", nargs="*", default=CASES)
    arguments = parser.parse_args()
    headings = ("source", "our size", "its size", "baseline s", "ours s", "1 thread s", "ratio", "MB", "target")
    print_table(headings, [compare(arguments.baseline, source) for source in arguments.sources])
    print_start_up()


if __name__ == "__main__":
    main()
