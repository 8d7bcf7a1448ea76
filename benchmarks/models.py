"""One call of symreduce beside no break and the usual hand-written one, from the built model to the answer.

python benchmarks/models.py [--time-limit S] [--repeats N] [--cpu] [--solver NAME ...] [--method NAME ...] [MODEL ...]

CP-SAT handles symmetry itself unless that is said to be off. Gecode has no such handling under MiniZinc. The
benchmark fails if two answers to one problem differ.
"""

import argparse
import compileall
import math
import os
import platform
from collections.abc import Iterable, Mapping, Sequence
from functools import partial
from pathlib import Path
from statistics import geometric_mean

from _model_instances import INSTANCES
from _model_runs import BY_HAND, OURS, PLAIN, UNBROKEN, Instance, Limit, Outcome, Solve, on_cpsat, on_gecode, run

import symreduce

METHODS = {"off": PLAIN, "none": UNBROKEN, "hand": BY_HAND, "symreduce": OURS}
SOLVERS: dict[str, tuple[str, Solve]] = {
    "one": ("CP-SAT on one worker", partial(on_cpsat, workers=1)),
    "default": ("CP-SAT with its defaults", on_cpsat),
    "gecode": ("Gecode through MiniZinc", on_gecode),
}
TIMED_OUT = "timed out"

Row = Mapping[str, Outcome | None]


def median_run(solve: Solve, instance: Instance, method: str, limit: Limit, repeats: int) -> Outcome | None:
    outcomes = list[Outcome | None]()
    while len(outcomes) < repeats and 2 * outcomes.count(None) < repeats:
        outcomes.append(run(solve, instance, method, limit))
    outcomes += [None] * (repeats - len(outcomes))
    return sorted(outcomes, key=lambda outcome: outcome.seconds if outcome else math.inf)[repeats // 2]


def cell(row: Row, method: str) -> str:
    if method not in row:
        return ""
    if (outcome := row[method]) is None:
        return TIMED_OUT
    return f"{outcome.seconds:.2f}" + (f" ({outcome.breaking:.2f})" if method == OURS else "")


def speed_up(rows: Sequence[Row], method: str, limit: Limit) -> str:
    """A run that timed out counts as the limit, which makes the mean a bound if that happened on one side only."""
    pairs = [(row[method], row[OURS]) for row in rows if row[method] or row[OURS]]
    if not pairs:
        return "no run finished"
    times = [[each.seconds if each else limit.seconds for each in pair] for pair in pairs]
    mean = geometric_mean(theirs / ours for theirs, ours in times)
    theirs_out, ours_out = (sum(each is None for each in side) for side in zip(*pairs, strict=True))
    bound = {(False, False): "", (True, False): "over ", (False, True): "under ", (True, True): "roughly "}
    return (
        f"{bound[theirs_out > 0, ours_out > 0]}{mean:.2f} on {len(pairs)} problems "
        f"({theirs_out} timed out that way, and {ours_out} with symreduce)"
    )


def losses(rows: Mapping[str, Row], method: str, factor: float, allowance: float) -> Iterable[str]:
    for title, row in rows.items():
        theirs, ours = row.get(method), row[OURS]
        if theirs and (ours is None or ours.seconds > factor * theirs.seconds + allowance):
            yield f"{title} ({f'{ours.seconds:.2f}' if ours else TIMED_OUT} against {theirs.seconds:.2f})"


def print_summary(rows: Mapping[str, Row], limit: Limit) -> None:
    symmetric = {each.title: rows[each.title] for each in INSTANCES if each.is_symmetric and each.title in rows}
    for method in PLAIN, UNBROKEN, BY_HAND:
        if compared := [row for row in symmetric.values() if method in row]:
            print(f'- Geometric mean of "{method}" over symreduce: {speed_up(compared, method, limit)}.')
    ahead = [
        title
        for title, row in symmetric.items()
        if BY_HAND in row and (ours := row[OURS]) and (not (hand := row[BY_HAND]) or ours.seconds < hand.seconds)
    ]
    for heading, titles in (
        ("Ahead of the hand-written break", ahead),
        ("Behind 1.5 times the hand-written break plus 1 s", losses(rows, BY_HAND, 1.5, 1)),
        ("More than 0.5 s behind no break", losses(rows, UNBROKEN, 1, 0.5)),
    ):
        print(f"- {heading}: {', '.join(titles) or 'none'}.")


def print_row(cells: Iterable[str]) -> None:
    print("|", " | ".join(cells), "|", flush=True)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("models", nargs="*", metavar="MODEL", help=", ".join(each.model for each in INSTANCES))
    parser.add_argument("--time-limit", type=int, default=4, help="whole seconds for each run")
    parser.add_argument("--repeats", type=int, default=1, help="report the median of this many runs")
    parser.add_argument("--cpu", action="store_true", help="count CPU time, for a machine that has other work")
    parser.add_argument("--solver", action="append", choices=SOLVERS)
    parser.add_argument("--method", action="append", choices=METHODS)
    options = parser.parse_args()
    if unknown := set(options.models) - {each.model for each in INSTANCES}:
        parser.error(f"there is no model {', '.join(sorted(unknown))}")
    # An installed package has its bytecode, and a checkout may not.
    compileall.compile_dir(Path(symreduce.__file__).parent, quiet=1)
    instances = [each for each in INSTANCES if each.model in options.models or not options.models]
    limit, answers = Limit(options.time_limit, options.cpu), dict[str, str]()
    for name in options.solver or SOLVERS:
        title, solve = SOLVERS[name]
        methods = [METHODS[each] for each in options.method or METHODS if each != "off" or name == "one"]
        print(f"\n## {title}\n")
        print_row(["Problem", "Answer", *(f"{each} (breaking)" if each == OURS else each for each in methods)])
        print_row(["---", *["---:"] * (len(methods) + 1)])
        rows = dict[str, Row]()
        for instance in instances:
            own = [method for method in methods if instance.is_symmetric or method in (UNBROKEN, OURS)]
            row = rows[instance.title] = {
                each: median_run(solve, instance, each, limit, options.repeats) for each in own
            }
            for method, outcome in row.items():
                if outcome and answers.setdefault(instance.title, outcome.answer) != outcome.answer:
                    raise SystemExit(
                        f"{instance.title}, {method}: {outcome.answer}, but {answers[instance.title]} before"
                    )
            print_row([instance.title, answers.get(instance.title, ""), *(cell(row, each) for each in methods)])
        if OURS in methods:
            print()
            print_summary(rows, limit)
    print(f"\n{'CPU' if limit.is_cpu_time else 'Wall'} seconds, with a limit of {limit.seconds}. No answers differ.")
    print(f"{os.cpu_count()} cores, {platform.machine()}, load {os.getloadavg()[0]:.1f}")


if __name__ == "__main__":
    main()
