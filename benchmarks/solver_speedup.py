"""Building and solving with a reduced set against the full lex-leader set, for groups of order 5,000 and more.

Usage: python benchmarks/solver_speedup.py [--solver cpsat] [--repeats 3] [--time-limit 60] [SOURCE ...]

Each run counts all solutions on Boolean variables.
"""

import argparse

from _harness import print_table

import symreduce

M11 = "primitive:11,6"
CASES = ("graph:7", "matrix:5x5", "symmetric:8", M11)
SETS = ("full", "reduced", "reduced-for-domain")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("sources", nargs="*", default=CASES)
    parser.add_argument("--solver", action="append", choices=("cpsat", "sat"))
    parser.add_argument("--repeats", type=int, default=3)
    parser.add_argument("--time-limit", type=float, default=60)
    options = parser.parse_args()

    rows = []
    for source in options.sources:
        for solver in options.solver or ("cpsat", "sat"):
            timing = symreduce.time_breaks(
                source, solver=solver, domain=2, only=SETS, repeats=options.repeats, time_limit=options.time_limit
            )
            print(timing, end="\n\n", flush=True)
            full, *reduced = (timing[name].build_seconds + timing[name].solve_seconds for name in SETS)
            at_least = ">" if timing["full"].timed_out else ""
            ratios = [
                "timed out" if timing[name].timed_out else f"{at_least}{full / seconds:,.1f}"
                for name, seconds in zip(SETS[1:], reduced, strict=True)
            ]
            rows.append((source, solver, f"{at_least}{full:.2f}", *(f"{each:.3f}" for each in reduced), *ratios))
    print_table(("group", "solver", "full s", "reduced s", "for 2 values s", "ratio", "ratio for 2 values"), rows)


if __name__ == "__main__":
    main()
