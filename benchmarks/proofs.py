"""What a proof adds to the time of `symreduce break`, and whether other people's checkers accept it.

Times are CPU seconds of whole processes. `python benchmarks/_suite.py FOLDER` writes the SAT benchmark's formulas.
"""

import argparse
import os
import resource
import signal
import statistics
import subprocess
import tempfile
from collections import Counter, defaultdict
from pathlib import Path
from typing import NamedTuple

from _harness import SYMREDUCE, print_table, run_process

ACCEPTED, REJECTED, TOO_SLOW, UNCHECKED = "accepted", "REJECTED", "out of time", "unchecked"
# A ratio above this is measured again, and the quickest run of each side counts.
SUSPECT_RATIO = 1.7


class Result(NamedTuple):
    name: str
    ratio: float
    megabytes: float
    verdict: str
    checking_seconds: float


def checked(formula: Path, proof: Path, given: argparse.Namespace) -> tuple[str, float]:
    """Have every step checked, whether or not the proof ends in a contradiction."""
    if proof.suffix == ".sr":
        command = [given.dsr_trim, "-f", formula, proof, os.devnull]
        successes = {"s VALID", "s VERIFIED UNSAT"}
    else:
        command, successes = [given.veripb, "--cnf", "--no-requireUnsat", formula, proof], {"Verification succeeded."}
    if command[0] is None:
        return UNCHECKED, 0.0

    def restrict() -> None:
        resource.setrlimit(resource.RLIMIT_CPU, (given.limit, given.limit + 1))

    before = sum(os.times()[2:4])
    done = subprocess.run(command, capture_output=True, text=True, errors="replace", preexec_fn=restrict)
    seconds = sum(os.times()[2:4]) - before
    if successes.intersection(done.stdout.splitlines()):
        return ACCEPTED, seconds
    return TOO_SLOW if -done.returncode in (signal.SIGXCPU, signal.SIGKILL) else REJECTED, seconds


def measured(formula: Path, keep: str, folder: Path, given: argparse.Namespace) -> dict[str, Result]:
    def seconds(*options: str) -> float:
        command = [*SYMREDUCE, "break", str(formula), "--keep", keep, "-o", str(folder / "broken.cnf"), *options]
        return run_process(command).cpu_seconds

    results, plain = {}, seconds()
    for suffix in (".sr", ".pbp"):
        proof = folder / f"proof{suffix}"
        if (proving := seconds("--proof", str(proof))) > SUSPECT_RATIO * plain:
            plain, proving = min(plain, seconds()), min(proving, seconds("--proof", str(proof)))
        size = proof.stat().st_size / 1e6
        result = results[suffix] = Result(formula.stem, proving / plain, size, *checked(formula, proof, given))
        figures = f"{plain:.2f} s x {result.ratio:.2f}, {size:.2f} MB"
        print(f"{formula.stem} {keep} {suffix}: {figures}, {result.verdict} in {result[-1]:.1f} s", flush=True)
    return results


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("formulas", type=Path, nargs="+")
    parser.add_argument("--dsr-trim", help="the path of dsr-trim")
    parser.add_argument("--veripb", help="the path of VeriPB")
    parser.add_argument("--keep", choices=("answer", "classes"), action="append")
    parser.add_argument("--limit", type=int, default=10, help="CPU seconds for each check")
    given = parser.parse_args()

    results = defaultdict[tuple[str, str], list[Result]](list)
    with tempfile.TemporaryDirectory() as folder:
        for keep in given.keep or ("answer", "classes"):
            for formula in given.formulas:
                for suffix, result in measured(formula, keep, Path(folder), given).items():
                    results[keep, suffix].append(result)
    rows = []
    for kind, own in results.items():
        verdicts, ratios = Counter(each.verdict for each in own), [each.ratio for each in own]
        counts = (verdicts[each] for each in (ACCEPTED, REJECTED, TOO_SLOW))
        largest = max(each.megabytes for each in own)
        rows.append([*kind, *counts, f"{statistics.median(ratios):.2f}", f"{max(ratios):.2f}", f"{largest:.1f}"])
        for verdict in (REJECTED, TOO_SLOW):
            if verdicts[verdict]:
                print(*kind, f"{verdict}:", *(each.name for each in own if each.verdict == verdict))
    headings = ["Keep", "Proof", "Accepted", "Rejected", "Out of time", "Median ratio", "Greatest ratio", "Largest, MB"]
    print_table(headings, rows)
    if any(each.verdict == REJECTED for own in results.values() for each in own):
        raise SystemExit(1)


if __name__ == "__main__":
    main()
