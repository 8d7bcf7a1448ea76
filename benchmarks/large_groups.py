"""Time `symreduce reduce`, as a whole process, on groups that are too large to list.

    python benchmarks/large_groups.py [CASE ...]

But for M23, each group is given as a few tangled generators with no name, so its structure has to be recognised.
"""

import json
import random
import sys

from _harness import SYMREDUCE, print_table, run_process

from symreduce import Group, load
from symreduce._core._limits import rough
from symreduce.symmetry._families import alternating_generators, symmetric_generators
from symreduce.symmetry._permutations import Permutation, compose, cycle_text

TARGET_SECONDS = 10
TARGET_MEGABYTES = 4000


def copies(count: int, size: int) -> list[Permutation]:
    blocks = [range(start, start + size) for start in range(0, count * size, size)]
    return [generator for block in blocks for generator in symmetric_generators(count * size, block)]


def wreath(count: int, size: int) -> list[Permutation]:
    moves = symmetric_generators(count, range(count))
    return copies(count, size) + [
        tuple(block * size + rank for block in move for rank in range(size)) for move in moves
    ]


def tangled(generators: list[Permutation]) -> str:
    """Replacing a generator by its product with another keeps the group."""
    rng = random.Random(0)
    for _ in range(20 * len(generators)):
        changed, other = rng.sample(range(len(generators)), 2)
        generators[changed] = compose(generators[changed], generators[other])
    return ", ".join(map(cycle_text, generators))


CASES = {
    "S100": tangled(symmetric_generators(100, range(100))),
    "A30": tangled(alternating_generators(30, range(30))),
    "S5wrS5": tangled(wreath(5, 5)),
    "S10^10": tangled(copies(10, 10)),
    "M23": "primitive:23,5",
}


def measure(case: str) -> tuple[object, ...]:
    run = run_process([*SYMREDUCE, "reduce", "-", "--format", "json"], CASES[case])
    result, group = load(json.loads(run.stdout)), load(CASES[case])
    assert isinstance(group, Group) and not isinstance(result, Group)
    met = run.peak_megabytes < TARGET_MEGABYTES and (case == "M23" or run.seconds < TARGET_SECONDS)
    sizes = rough(group.order), len(result), result.pair_count
    return (
        case,
        *sizes,
        f"{run.seconds:.1f}",
        f"{run.cpu_seconds:.1f}",
        f"{run.peak_megabytes:.0f}",
        "met" if met else "MISSED",
    )


if __name__ == "__main__":
    headings = ("case", "order", "constraints", "pairs", "seconds", "CPU s", "MB", "target")
    print_table(headings, [measure(case) for case in sys.argv[1:] or CASES])
