"""Break the symmetry of other people's MiniZinc models, and check with Gecode that each answer stays the same.

python benchmarks/minizinc_models.py FOLDER [--only NAME,NAME] [--every N] [--seconds S]

FOLDER has a folder for each problem, as the MiniZinc benchmarks do. The first model of each runs on its smallest data
file. A model that marks its own break with `symmetry_breaking_constraint` runs a second time without it.
"""

import argparse
import re
import shutil
import subprocess
import sys
import tempfile
import time
from collections import Counter
from collections.abc import Iterator
from pathlib import Path
from typing import NamedTuple

from symreduce._core import Deadline, SymreduceError, rough
from symreduce.api._break import break_symmetry
from symreduce.model._model import NeutralModel
from symreduce.systems.minizinc._editing import FlatZincEditor
from symreduce.systems.minizinc._flattening import flattened
from symreduce.systems.minizinc._flatzinc import FlatZinc, flatzinc_text
from symreduce.systems.minizinc._flatzinc_reader import read_flatzinc

OWN_BREAK = re.compile(r"\bsymmetry_breaking_constraint\b")
COLUMNS = ("Model", "Order", "Constraints", "Seconds to break", "Answer", "Failures before", "Failures after")


class Answer(NamedTuple):
    """`value` is the optimum, "satisfiable" or "unsatisfiable", or None if Gecode does not finish."""

    value: str | None
    failures: str


def instances(folder: Path, scratch: Path) -> Iterator[tuple[str, list[str]]]:
    if not (models := sorted(folder.glob("*.mzn"))):
        return
    data = [str(path) for path in sorted(folder.rglob("*.dzn"), key=lambda path: (path.stat().st_size, path))[:1]]
    yield folder.name, [str(models[0]), *data]
    if OWN_BREAK.search(text := models[0].read_text(errors="replace")):
        # Its includes must be beside it, and it may define the predicate itself.
        copy, *_ = [Path(shutil.copy(path, scratch)) for path in models]
        text = re.sub(r"(?<!predicate )\bsymmetry_breaking_constraint\b", "left_out", text)
        copy.write_text(f"predicate left_out(var bool: b) = true;\n{text}")
        yield f"{folder.name}, without its own break", [str(copy), *data]


def solve(source: FlatZinc, seconds: float, scratch: Path) -> Answer:
    editor = FlatZincEditor(source, NeutralModel())
    is_integer = source.objective is not None and getattr(source.objective, "kind", "") == "int"
    name = editor.add_output([source.objective if is_integer else 0])
    (path := scratch / "model.fzn").write_text(flatzinc_text(source, [editor.items]))
    command = ["minizinc", "--solver", "gecode", "--statistics", "--solver-time-limit", str(int(1000 * seconds)), path]
    done = subprocess.run(command, capture_output=True, text=True, check=False)
    if done.returncode:
        return Answer(None, "error")
    values, failures = re.findall(rf"{name} = .*\[(.*)\]", done.stdout), re.findall(r"failures=(\d+)", done.stdout)
    if "=UNSATISFIABLE=" in done.stdout:
        value = "unsatisfiable"
    elif values and source.objective is None:
        value = "satisfiable"
    else:
        value = values[-1] if is_integer and "==========" in done.stdout else None
    return Answer(value, f"{int(failures[-1]):,}" if value and failures else "time limit")


def measure(paths: list[str], seconds: float, scratch: Path) -> tuple[str, list[str]]:
    """The outcome, and the cells of a row if there is symmetry."""
    try:
        source = flattened(paths, Deadline(seconds))
    except SymreduceError as error:
        return "not flattened in time" if "time limit" in str(error) else "rejected by MiniZinc", []
    (path := scratch / "flat.fzn").write_text(flatzinc_text(source))
    start = time.process_time()
    posted = break_symmetry(path, output=path, time_limit=3 * seconds)
    spent = time.process_time() - start
    if not posted.structure:
        return "detection ran out of time" if posted.shortfall else "no symmetry found", []
    before, after = (solve(each, seconds, scratch) for each in (source, read_flatzinc(path)))
    if before.failures != "error" and after.failures == "error":
        outcome = "BROKEN OUTPUT"
    elif before.value and after.value:
        outcome = "same answer" if before.value == after.value else "CHANGED ANSWER"
    else:
        outcome = "symmetry found, answers not compared"
    cells = [rough(posted.group.order), str(posted.constraint_count), f"{spent:.2f}"]
    return outcome, [*cells, after.value or before.value or "", before.failures, after.failures]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("folder", type=Path)
    parser.add_argument("--only", help="the names of some problems")
    parser.add_argument("--every", type=int, default=3, help="take every Nth problem; 1 takes all")
    parser.add_argument("--seconds", type=float, default=2, help="for flattening and each search; detection gets twice")
    options = parser.parse_args()
    folders = sorted(path for path in options.folder.iterdir() if path.is_dir())
    chosen = (
        [path for path in folders if path.name in options.only.split(",")]
        if options.only
        else folders[:: options.every]
    )
    print(f"| {' | '.join(COLUMNS)} |\n|{' --- |' * len(COLUMNS)}")
    outcomes = Counter[str]()
    for folder in chosen:
        with tempfile.TemporaryDirectory() as scratch:
            for name, paths in instances(folder, Path(scratch)):
                outcome, cells = measure(paths, options.seconds, Path(scratch))
                outcomes[outcome] += 1
                print(f"{name}: {outcome}", file=sys.stderr)
                if cells:
                    print(f"| {' | '.join([name, *cells])} |", flush=True)
    print(
        "\n| Outcome | Runs |\n| --- | --- |",
        *(f"| {name} | {count} |" for name, count in outcomes.most_common()),
        sep="\n",
    )
    sys.exit(any(name.isupper() for name in outcomes))


if __name__ == "__main__":
    main()
