"""Time `symreduce reduce`, as a whole process, on groups that are too large to list.

    python benchmarks/large_groups.py [--released PROGRAM] [CASE ...]

The first four are given as a few tangled generators with no name, so their structure has to be recognised.
"""

import argparse
import random

from _harness import SYMREDUCE, other_release, print_table, run_process

from symreduce import Group, load
from symreduce._core._limits import rough
from symreduce.symmetry._families import alternating_generators
from symreduce.symmetry._permutations import Permutation, compose, cycle_text, symmetric_generators

# The released program refuses the first, and takes too long on the others.
BEYOND_RELEASED = ("M24", "cyclic:2000", "dihedral:2000")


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
    "M24": "primitive:24,1",
    **{name: name for name in ("cyclic:500", "dihedral:500", "cyclic:2000", "dihedral:2000")},
}


def measure(case: str, released: str | None) -> list[object]:
    run = run_process([*SYMREDUCE, "reduce", "-"], CASES[case])
    group = load(CASES[case])
    assert isinstance(group, Group)
    constraints = sum("<=" in line for line in run.stdout.splitlines())
    row: list[object] = [case, rough(group.order), rough(constraints)]
    row += [f"{run.seconds:.2f}", f"{run.cpu_seconds:.2f}", f"{run.peak_megabytes:.0f}"]
    if released and case not in BEYOND_RELEASED:
        before = run_process([*other_release(released), "reduce", "-"], CASES[case])
        if before.stdout != run.stdout:
            raise SystemExit(f"{case}: the two programs reach different fixpoints")
        row += [f"{before.cpu_seconds:.2f}", f"{before.cpu_seconds / run.cpu_seconds:.1f}"]
    elif released:
        row += ["", ""]
    return row


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("--released", metavar="PROGRAM", help="another symreduce, to time beside this one")
    parser.add_argument("cases", nargs="*", metavar="CASE", help=", ".join(CASES))
    given = parser.parse_args()
    headings = ["case", "order", "constraints", "seconds", "CPU s", "MB"]
    headings += ["released CPU s", "ratio"] * bool(given.released)
    print_table(headings, [measure(case, given.released) for case in given.cases or CASES])


if __name__ == "__main__":
    main()
