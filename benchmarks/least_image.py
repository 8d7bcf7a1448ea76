"""Least images under large groups, beside `MinimalImage` of GAP's images package.

    python benchmarks/least_image.py [--images FOLDER] [CASE ...]

FOLDER holds the package's PackageInfo.g, and `gap` must be on the path. Both sides get the same generators, the
group's order and the same scrambled assignments, and a difference between their answers ends the run with an error.
"""

import argparse
import json
import math
import random
import resource
import signal
import subprocess
from collections.abc import Callable, Collection, Sequence
from functools import partial
from itertools import combinations, permutations
from pathlib import Path
from typing import NamedTuple

from _harness import timed

import symreduce
from symreduce import Group, least_image

Row = tuple[int, ...]
# The first call pays for the stabiliser chain. The second, on another member of the class, is the search alone.
CALLS = 2


class Case(NamedTuple):
    """An assignment in which 0 marks an edge or an incidence, so that those come first in its least image."""

    source: str
    row: Sequence[int]
    interchangeable: int | None = None


def graph(size: int, is_edge: Callable[[int, int], bool]) -> Case:
    return Case(f"graph:{size}", [int(not is_edge(a, b)) for a, b in combinations(range(size), 2)])


def paley(prime: int) -> Case:
    squares = {number * number % prime for number in range(1, prime)}
    return graph(prime, lambda a, b: (b - a) % prime in squares)


def design(points: int, blocks: Sequence[Collection[int]]) -> Case:
    row = [int(point not in block) for point in range(points) for block in blocks]
    return Case(f"matrix:{points}x{len(blocks)}", row)


def developed(points: int, *starters: Sequence[int]) -> Case:
    shifts = {tuple(sorted((point + by) % points for point in block)) for block in starters for by in range(points)}
    return design(points, sorted(shifts))


def triple_system(points: int) -> Case:
    """A random Steiner triple system, by hill climbing."""
    rng, third = random.Random(1), dict[tuple[int, ...], int]()
    while len(third) < points * (points - 1):
        a = rng.randrange(points)
        if free := [b for b in range(points) if b != a and (a, b) not in third]:
            b, c = rng.sample(free, 2)
            for pair in permutations((b, c, third[b, c]), 2) if (b, c) in third else ():
                del third[pair]
            third |= {(x, y): z for x, y, z in permutations((a, b, c))}
    return design(points, sorted({tuple(sorted((*pair, point))) for pair, point in third.items()}))


def complement(case: Case) -> Case:
    return case._replace(row=[1 - value for value in case.row])


def scattered(source: str, length: int, values: int = 2, *, interchangeable: bool = False) -> Case:
    return Case(source, random.Random(1).choices(range(values), k=length), values if interchangeable else None)


def wreath(size: int, blocks: int) -> str:
    """The permutations within each block and of whole blocks."""
    columns = [range(point, size * blocks + 1, size) for point in range(1, size + 1)]
    generators = [[(1, 2)], [range(1, size + 1)], [column[:2] for column in columns], columns]
    return ", ".join("".join(str(tuple(cycle)) for cycle in generator) for generator in generators)


PLANES = [[p for p in range(8) if (p & normal).bit_count() % 2 == side] for normal in range(1, 8) for side in (0, 1)]
CASES = {
    "paley-17": paley(17),
    "4-cube": graph(16, lambda a, b: (a ^ b).bit_count() == 1),
    "random-graph-16": scattered("graph:16", 120),
    "design-8x14": design(8, PLANES),
    "plane-13x13": developed(13, (0, 1, 3, 9)),
    "triples-13x26": triple_system(13),
    "triples-13x26-complement": complement(triple_system(13)),
    "random-10x10": scattered("matrix:10x10", 100),
    "random-4x4x4": scattered("matrix:4x4x4", 64),
    "colours-4x6": scattered("matrix:4x6", 24, 5, interchangeable=True),
    "necklace-20": scattered("dihedral:20", 20, 10, interchangeable=True),
    "tournament-12": scattered("tournament:12", 66),
    "magma-6": scattered("magma:6", 36, 6),
    "hypercube-7": scattered("hypercube:7", 128),
    "mathieu-24": scattered("primitive:24,1", 24),
    "affine-32": scattered("primitive:32,3", 32),
    "wreath-5-10": scattered(wreath(5, 10), 50),
}


def loaded(case: Case) -> Group:
    return symreduce.load(case.source, interchangeable=case.interchangeable)


def as_set(group: Group, row: Sequence[int]) -> list[int]:
    """The points, counted from 1, whose least image as a set is the least image of the row."""
    if group.description.sizes is None:
        return [point for point, value in enumerate(row, 1) if value == 0]
    return [first + value + 1 for first, value in zip(group.description.first_points, row, strict=False)]


def scrambled(group: Group, row: Sequence[int], rng: random.Random) -> Row:
    first, points = group.description.first_points, as_set(group, row)
    for generator in rng.choices(group.generators, k=2000):
        points = [generator[point - 1] + 1 for point in points]
    if group.description.sizes is None:
        return tuple(int(point not in points) for point in range(1, len(row) + 1))
    return tuple(point - 1 - start for point, start in zip(sorted(points), first, strict=False))


def ours(case: Case, rows: Sequence[Row]) -> tuple[list[float], list[int]]:
    group, _, loading = timed(partial(loaded, case))
    runs = [timed(partial(least_image, group, row)) for row in rows]
    if len({run.value.values for run in runs}) > 1:
        raise SystemExit(f"{case.source}: two members of one class have different least images")
    return [loading + runs[0].cpu_seconds, runs[1].cpu_seconds], as_set(group, runs[0].value.values)


def theirs(folder: Path, group: Group, rows: Sequence[Row], expected: list[int], limit: int) -> list[float]:
    """The CPU seconds of the calls that end in time. Starting GAP is not counted."""
    program = f"""
        SetPrintFormattingStatus("*stdout*", false);
        SetPackagePath("images", {json.dumps(str(folder))});
        if LoadPackage("images", false) <> true then Error("the images package does not load"); fi;
        G := Group(List({[[point + 1 for point in each] for each in group.generators]}, PermList));;
        SetSize(G, {group.order});
        for points in {[as_set(group, row) for row in rows]} do
            start := Runtime();
            image := MinimalImage(G, points, OnSets);
            Print("result [", Runtime() - start, ",", List(image, x -> x), "]\\n");
        od;
    """
    restrict = partial(resource.setrlimit, resource.RLIMIT_CPU, (limit, limit))
    command = ["gap", "-q", "-A", "--quitonbreak"]
    run = subprocess.run(command, input=program, capture_output=True, text=True, preexec_fn=restrict, check=False)
    if run.returncode not in (0, -signal.SIGKILL, -signal.SIGXCPU):
        raise SystemExit(f"GAP failed: {(run.stdout + run.stderr)[-500:]}")
    results = [json.loads(line[7:]) for line in run.stdout.splitlines() if line.startswith("result ")]
    if any(image != expected for _, image in results):
        raise SystemExit(f"{group}: GAP has another least image")
    return [milliseconds / 1000 for milliseconds, _ in results]


def milliseconds(seconds: float) -> str:
    return f"{1000 * seconds:,.{1 if seconds < 0.1 else 0}f}"


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("cases", nargs="*", metavar="CASE", help=f"any of {', '.join(CASES)}; all by default")
    parser.add_argument("--images", type=Path, metavar="FOLDER")
    parser.add_argument("--limit", type=int, default=8, metavar="SECONDS", help="of CPU for GAP, on each case")
    arguments = parser.parse_args()
    if unknown := set(arguments.cases) - set(CASES):
        parser.error(f"unknown case {unknown.pop()}")
    headings = ["Case", "Group order", "First call, ms", "Second call, ms"]
    headings += ["GAP's first, ms", "GAP's second, ms", "First ratio", "Second ratio"] * bool(arguments.images)
    print(f"| {' | '.join(headings)} |\n| --- |{' ---: |' * (len(headings) - 1)}")
    least_image("primitive:5,1", range(5))  # imports are not timed
    ratios: list[list[float]] = [[] for _ in range(CALLS)]
    for name in arguments.cases or CASES:
        case, rng = CASES[name], random.Random(name)
        group = loaded(case)
        rows = [scrambled(group, case.row, rng) for _ in range(CALLS)]
        seconds, image = ours(case, rows)
        cells = [name, f"{group.order:.1e}".replace("e+0", "e").replace("e+", "e"), *map(milliseconds, seconds)]
        if arguments.images:
            peer = theirs(arguments.images.resolve(), group, rows, image, arguments.limit)
            found = [other / own for other, own in zip(peer, seconds, strict=False)]
            for listed, ratio in zip(ratios, found, strict=False):
                listed.append(ratio)
            missing = CALLS - len(peer)
            cells += [*map(milliseconds, peer), *["stopped"] * missing]
            cells += [*(f"{ratio:,.{1 if ratio < 10 else 0}f}" for ratio in found), *["-"] * missing]
        print(f"| {' | '.join(cells)} |", flush=True)
    for call, listed in zip(("first", "second"), ratios, strict=True):
        # GAP's clock counts whole milliseconds, so a ratio may be 0.
        if timed_ratios := [ratio for ratio in listed if ratio > 0]:
            mean = math.exp(sum(map(math.log, timed_ratios)) / len(timed_ratios))
            print(f"\nThe {call} call: a geometric mean of {mean:,.0f} times, over {len(timed_ratios)} cases.")


if __name__ == "__main__":
    main()
