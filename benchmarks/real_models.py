"""What symreduce finds in other people's CP-SAT and CPMpy scripts. Fails on an error or a changed answer.

python benchmarks/real_models.py [--time-limit S] FOLDER ...

Every script in the folders is RUN, up to its first call of a solver, so pass only scripts that you have read. A script
with a paragraph under a comment on breaking symmetry is run again without that paragraph. A CPMpy model is also tried
as the CP-SAT model that CPMpy makes of it.
"""

import argparse
import math
import traceback
from collections.abc import Iterator
from pathlib import Path
from typing import Any, NamedTuple

import cpmpy
from _harness import timed
from _scripts import first_model, scripts
from cpmpy.solvers.ortools import CPM_ortools
from ortools.sat.python import cp_model

import symreduce

HEADINGS = ("Script", "System", "Order", "Constraints", "CPU seconds", "Answer", "With the break")
OPEN = "timed out"


class Trial(NamedTuple):
    script: str
    system: str
    order: int
    constraints: int
    seconds: float
    before: str
    after: str

    def cells(self) -> tuple[str, ...]:
        order = f"{self.order:,}" if self.order < 10**7 else f"10^{math.log10(self.order):.0f}"
        return self.script, self.system, order, str(self.constraints), f"{self.seconds:.2f}", self.before, self.after


def as_cpsat(model: Any) -> cp_model.CpModel:
    return CPM_ortools(model).ort_model if isinstance(model, cpmpy.Model) else model


def answer(model: Any, seconds: float) -> str:
    model, solver = as_cpsat(model), cp_model.CpSolver()
    solver.parameters.num_workers = 1
    solver.parameters.max_time_in_seconds = seconds
    status = solver.solve(model)
    found = f"{solver.objective_value:.10g}" if model.has_objective() else "yes"
    return {cp_model.OPTIMAL: found, cp_model.INFEASIBLE: "no", cp_model.MODEL_INVALID: "invalid"}.get(status, OPEN)


def trials(name: str, model: Any, seconds: float) -> Iterator[Trial]:
    before = answer(model, seconds)
    forms = {"CPMpy": model, "CPMpy's CP-SAT": as_cpsat(model)} if isinstance(model, cpmpy.Model) else {"CP-SAT": model}
    for system, form in forms.items():
        posted = timed(lambda form=form: symreduce.break_symmetry(form))
        count = posted.value.constraint_count
        after = answer(form, seconds) if count else before
        yield Trial(name, system, posted.value.group.order, count, posted.cpu_seconds, before, after)


def print_row(cells: tuple[str, ...]) -> None:
    print("|", " | ".join(cells), "|", flush=True)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("folders", nargs="+", type=Path, metavar="FOLDER")
    parser.add_argument("--time-limit", type=float, default=5, help="seconds for each solve")
    options = parser.parse_args()
    done, skipped, failed = list[Trial](), list[str](), list[str]()
    print_row(HEADINGS)
    print_row(("---",) * len(HEADINGS))
    for name, source, path in scripts(options.folders):
        try:
            model = first_model(source, path)
            as_cpsat(model)
        except Exception as error:
            skipped.append(f"{name} ({error})")
            continue
        try:
            for trial in trials(name, model, options.time_limit):
                done.append(trial)
                print_row(trial.cells())
                if len({trial.before, trial.after} - {OPEN}) > 1:
                    failed.append(f"{name} (the answer changed)")
        except Exception:
            traceback.print_exc()
            failed.append(name)
    print()
    for system in dict.fromkeys(trial.system for trial in done):
        own = [trial for trial in done if trial.system == system]
        symmetric = [trial for trial in own if trial.constraints]
        print(
            f"{system}: {len(own)} models, {len(symmetric)} given a break, "
            f"{sum(OPEN in (trial.before, trial.after) for trial in symmetric)} of them not compared for lack of time; "
            f"breaking took at most {max(trial.seconds for trial in own):.2f} s"
        )
    if skipped:
        print("Scripts that gave no model:", ", ".join(skipped))
    if failed:
        raise SystemExit(f"Failed: {', '.join(failed)}")


if __name__ == "__main__":
    main()
