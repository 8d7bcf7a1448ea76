"""Time `symreduce reduce`, as a whole process, against a baseline program in the same run.

    python benchmarks/reduction.py [--released PROGRAM] BASELINE [SOURCE ...]

The baseline reads the degree, the number of generators and each generator's 0-based images from standard input, and
prints `final=CONSTRAINTS pairs=PAIRS` for the fixpoint that it reaches.
"""

import argparse
import re
import statistics
import sys

from _harness import SYMREDUCE, Run, other_release, print_table, run_process

from symreduce import LexSet, load
from symreduce.breaks.readers._sources import load_group

CASES = ("graph:8", "matrix:5x6", "primitive:22,1")


def middle_run(command: list[str]) -> Run:
    """Of three, by wall time."""
    return sorted((run_process(command) for _ in range(3)), key=lambda run: run.seconds)[1]


def compare(baseline: str, source: str, released: str | None) -> tuple[object, ...]:
    group = load_group(source, "the baseline")
    lines = [f"{group.degree} {len(group.generators)}", *(" ".join(map(str, images)) for images in group.generators)]
    theirs = run_process([baseline], "\n".join(lines))
    their_size = re.search(r"final=(\d+) pairs=(\d+)", theirs.stdout)
    arguments = ["reduce", source]
    ours, one_thread = middle_run([*SYMREDUCE, *arguments]), middle_run([*SYMREDUCE, *arguments, "--threads", "1"])
    before = [middle_run([*other_release(released), *arguments])] if released else []
    if ours.stdout != one_thread.stdout:
        raise SystemExit(f"{source}: the result depends on the number of threads")
    constraints = load(ours.stdout)
    assert isinstance(constraints, LexSet)
    ratio = theirs.seconds / ours.seconds
    return (
        source,
        f"{len(constraints)} ({constraints.pair_count})",
        f"{their_size[1]} ({their_size[2]})" if their_size else "?",
        f"{theirs.seconds:.1f}",
        f"{ours.seconds:.2f}",
        f"{one_thread.seconds:.2f}",
        f"{ratio:.0f}",
        f"{theirs.cpu_seconds / one_thread.cpu_seconds:.0f}",
        f"{ours.peak_megabytes:.0f}",
        *(f"{run.seconds:.2f}" for run in before),
    )


def print_start_up() -> None:
    commands = {
        "symreduce reduce transitive:6,6": [*SYMREDUCE, "reduce", "transitive:6,6"],
        "python -c 'import numpy'": [sys.executable, "-c", "import numpy"],
    }
    rounds = [[run_process(command).seconds for command in commands.values()] for _ in range(9)]
    for label, seconds in zip(commands, zip(*rounds, strict=True), strict=True):
        print(f"{label}: median {statistics.median(seconds):.2f} s")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("--released", metavar="PROGRAM", help="another symreduce, to time beside this one")
    parser.add_argument("baseline")
    parser.add_argument("sources", nargs="*", default=CASES)
    arguments = parser.parse_args()
    headings = ("source", "our size", "its size", "baseline s", "ours s", "1 thread s", "ratio", "CPU ratio", "MB")
    released = ("released s",) * bool(arguments.released)
    print_table(
        headings + released, [compare(arguments.baseline, source, arguments.released) for source in arguments.sources]
    )
    print_start_up()


if __name__ == "__main__":
    main()
