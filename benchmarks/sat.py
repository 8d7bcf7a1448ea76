"""`symreduce break` in front of CaDiCaL, beside hand-written breaks, BreakID and satsuma.

Times are CPU seconds of whole processes, from the formula's file to the answer. `cadical` must be on the path.
"""

import argparse
import os
import re
import resource
import subprocess
import tempfile
from collections.abc import Callable, Iterator, Sequence
from pathlib import Path
from typing import NamedTuple

import _formulas as formulas
from _formulas import Problem, dimacs, shuffled
from _harness import SYMREDUCE, print_table

# A tool's command, given the file to read and the file to write.
Tool = Callable[[str, str], Sequence[str]]
OURS = "symreduce"
UNBROKEN = "no break"


class Step(NamedTuple):
    finished: bool
    stdout: str
    seconds: float
    megabytes: float


class Answer(NamedTuple):
    """`verdict` is None if the limit ended the tool or the solver."""

    verdict: str | None
    conflicts: int
    breaking_seconds: float
    seconds: float

    def __str__(self) -> str:
        return f"{self.seconds:.2f}" if self.verdict else "-"


def run(command: Sequence[str], limit: float) -> Step:
    def restrict() -> None:
        resource.setrlimit(resource.RLIMIT_CPU, (int(limit) + 1, int(limit) + 1))

    with tempfile.TemporaryFile() as printed:
        process = subprocess.Popen(command, stdout=printed, stderr=subprocess.DEVNULL, preexec_fn=restrict)
        _, status, usage = os.wait4(process.pid, 0)
        process.returncode = os.waitstatus_to_exitcode(status)
        printed.seek(0)
        seconds = usage.ru_utime + usage.ru_stime
        finished = process.returncode in (0, 10, 20) and seconds <= limit
        return Step(finished, printed.read().decode(errors="replace"), seconds, usage.ru_maxrss / 1024)


def answer(path: Path, tool: Tool | None, limit: float, solver_options: Sequence[str] = ()) -> Answer:
    spent = 0.0
    with tempfile.TemporaryDirectory() as folder:
        if tool is not None:
            breaking = run(tool(str(path), f"{folder}/broken.cnf"), limit)
            path, spent = Path(folder, "broken.cnf"), breaking.seconds
            if not breaking.finished:
                return Answer(None, 0, spent, spent)
        solving = run(["cadical", "-n", "-f", *solver_options, str(path)], limit - spent)
    verdict = re.search(r"^s (\w*SATISFIABLE)", solving.stdout, re.MULTILINE) if solving.finished else None
    conflicts = re.search(r"^c conflicts:\s+(\d+)", solving.stdout, re.MULTILINE)
    return Answer(verdict and verdict[1], int(conflicts[1]) if conflicts else 0, spent, spent + solving.seconds)


def saved(problem: Problem, folder: Path, added: formulas.Clauses | None = None) -> Path:
    path = folder / "formula.cnf"
    path.write_text(dimacs(problem.clauses + (added or []), problem.variable_count))
    return path


def unsatisfiable(more: bool) -> Iterator[Problem]:
    yield from map(formulas.pigeonhole, (10, 20, 30, 40, 50) if more else (20, 50))
    yield from map(formulas.matching, (21, 25, 31) if more else (21, 31))
    yield from map(formulas.tseitin, (50, 100) if more else (100,))
    yield from (formulas.clique_colouring(*sizes) for sizes in ((14, 8), (20, 10), (20, 15))[0 if more else 1 :])
    yield from (formulas.ramsey(*sizes) for sizes in ((3, 5, 14), (3, 6, 18), (4, 4, 18)))
    yield formulas.covering_array(6, 11)


def fewest_conflicts_by_hand(problem: Problem, folder: Path, limit: float) -> int | None:
    best = None
    for added in problem.by_hand:
        result = answer(saved(problem, folder, added), None, limit, ["-c", str(best or 20_000)])
        if result.verdict and (best is None or result.conflicts < best):
            best = max(result.conflicts, 1)
    return best


def refuting(tools: dict[str, Tool | None], folder: Path, limit: float, more: bool) -> dict[str, list[Answer]]:
    rows, answers = [], {name: list[Answer]() for name in tools}
    for plain in unsatisfiable(more):
        by_hand = fewest_conflicts_by_hand(plain, folder, limit)
        for problem in (plain, shuffled(plain)):
            path = saved(problem, folder)
            row = {name: answer(path, tool, limit) for name, tool in tools.items()}
            if any(each.verdict == "SATISFIABLE" for each in row.values()):
                raise SystemExit(f"{problem.name} was not refuted: {row}")
            for name, each in row.items():
                answers[name].append(each)
            ours = row[OURS]
            conflicts = [f"{by_hand:,}" if by_hand else "-", f"{ours.conflicts:,}" if ours.verdict else "-"]
            rows.append(
                [problem.name, f"{len(problem.clauses):,}", *conflicts, f"{ours.breaking_seconds:.2f}", *row.values()]
            )
    rows.append(["Refuted", "", "", "", "", *(sum(bool(x.verdict) for x in each) for each in answers.values())])
    print_table(["Formula", "Clauses", "Conflicts by hand", "Conflicts", "Seconds in break", *tools], rows)
    return answers


def given_files(tools: dict[str, Tool | None], paths: Sequence[Path], limit: float) -> dict[str, list[Answer]]:
    answers = {name: [answer(path, tool, limit) for path in paths] for name, tool in tools.items()}
    rows: list[list[object]] = []
    for path, *row in zip(paths, *answers.values(), strict=True):
        if len(verdicts := {each.verdict for each in row if each.verdict}) > 1:
            raise SystemExit(f"the answers for {path} differ: {row}")
        rows.append([path.name, "".join(verdicts).lower() or "open", *row])
    rows.append(["Answered", "", *(sum(bool(x.verdict) for x in each) for each in answers.values())])
    print_table(["File", "Answer", *tools], rows)
    return answers


def model_count(path: Path, variable_count: int, most: int) -> int:
    """The assignments of the first variables that extend to a model, counted up to `most`."""
    from pysat.formula import CNF
    from pysat.solvers import Solver

    with Solver(name="minisat22", bootstrap_with=CNF(from_file=str(path)).clauses) as solver:
        # Learnt clauses outlive the assumptions, and no blocking clause piles up.
        count, pending = 0, [list[int]()]
        solver.add_clause([variable_count, -variable_count])
        while pending and count < most:
            if solver.solve(prefix := pending.pop()):
                model, count = solver.get_model()[:variable_count], count + 1
                pending += [[*model[:flip], -model[flip]] for flip in range(len(prefix), variable_count)]
        return count


def models_left(tools: dict[str, Tool | None], folder: Path, most: int) -> None:
    # satsuma's fixing keeps only satisfiability, so it has no place here.
    breaking = {name: tool for name, tool in tools.items() if tool and "fix" not in name}
    rows = []
    for plain, classes in (
        (formulas.ramsey(4, 4, 7), 181),
        (formulas.ramsey(4, 4, 8), 1043),
        (formulas.latin_square(5), 2),
    ):
        for problem in (plain, shuffled(plain)):
            counts = []
            for tool in breaking.values():
                run(tool(str(saved(problem, folder)), str(folder / "broken.cnf")), 60)
                counts.append(model_count(folder / "broken.cnf", problem.variable_count, most))
            if counts[0] < classes:
                raise SystemExit(f"{problem.name} has {classes} classes, but only {counts[0]} models are left")
            rows.append([problem.name, f"{classes:,}", *(f"{n:,}{' or more' * (n == most)}" for n in counts)])
    print_table(["Models left", "Classes", *breaking], rows)


def large_formulas(tools: dict[str, Tool | None], folder: Path) -> None:
    breaking = {name: tool for name, tool in tools.items() if name in (OURS, "satsuma lex")}
    reading = "import sys; from symreduce.systems.sat._dimacs_reader import read_dimacs; read_dimacs(sys.argv[1])"
    rows = []
    for make in (formulas.colouring, formulas.random_formula):
        for size in (10**5, 10**6):
            path, output = saved(problem := make(size), folder), folder / "broken.cnf"
            read, ours = (
                run([SYMREDUCE[0], "-c", reading, str(path)], 60),
                run(breaking[OURS](str(path), str(output)), 60),
            )
            same = "yes" if output.read_bytes() == path.read_bytes() else "no"
            peers = [run(tool(str(path), str(output)), 60) for name, tool in breaking.items() if name != OURS]
            seconds = [f"{step.seconds:.2f}" if step.finished else "-" for step in (read, ours, *peers)]
            rows.append([problem.name, same, f"{ours.megabytes:,.0f}", *seconds])
    print_table(["Seconds to break", "Unchanged", "Our MB", "Only reading", *breaking], rows)


def cactus_plot(panels: dict[str, dict[str, list[Answer]]], limit: float, path: Path) -> None:
    from symreduce.reports.figures._style import COLOURS, MARKERS, new_figure, save_figure, style_axes

    figure = new_figure(4.6 * len(panels) + 1, 4.2)
    for axes, (title, answers) in zip(
        figure.subplots(1, len(panels), squeeze=False, sharey=True)[0], panels.items(), strict=True
    ):
        for (name, results), colour, marker in zip(answers.items(), COLOURS, MARKERS, strict=False):
            seconds = sorted(max(each.seconds, 0.002) for each in results if each.verdict)
            axes.plot(range(1, len(seconds) + 1), seconds, color=colour, marker=marker, markersize=4, label=name)
        axes.axhline(limit, color="#555555", linestyle=":", linewidth=1)
        axes.set(
            yscale="log",
            title=title,
            xlabel=f"Formulas answered, of {len(answers[OURS])}",
            xlim=(0, len(answers[OURS]) + 1),
        )
        style_axes(axes)
    figure.axes[0].set_ylabel("CPU seconds from the file to the answer")
    figure.legend(*figure.axes[0].get_legend_handles_labels(), loc="outside lower center", ncols=5, frameon=False)
    save_figure(figure, path)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--breakid", help="the path of BreakID")
    parser.add_argument("--satsuma", help="the path of satsuma")
    parser.add_argument("--unbroken", action="store_true", help="also solve without any break")
    parser.add_argument("--only", choices=("refute", "models", "large", "files"), action="append")
    parser.add_argument("--more", action="store_true", help="more sizes of each family")
    parser.add_argument("--limit", type=float, default=10, help="CPU seconds from the file to the answer")
    parser.add_argument("--most-models", type=int, default=100_000)
    parser.add_argument("--plot", type=Path, help="draw the cactus plot to this file")
    parser.add_argument("--files", type=Path, nargs="+", default=[], help="DIMACS files of your own")
    given = parser.parse_args()

    tools: dict[str, Tool | None] = {OURS: lambda source, target: [*SYMREDUCE, "break", source, "-o", target]}
    if given.breakid:
        tools["BreakID"] = lambda source, target: [given.breakid, source, target]
    for mode in ("lex", "fix") if given.satsuma else ():
        options = [mode, "--add-reduced-as-unit"]
        tools[f"satsuma {mode}"] = lambda a, b, options=options: [given.satsuma, *options, "--file", a, "--out-file", b]
    if given.unbroken:
        tools[UNBROKEN] = None

    wanted, panels = given.only or ("refute", "models", "large", "files"), {}
    with tempfile.TemporaryDirectory() as folder:
        if "refute" in wanted:
            panels["Generated formulas"] = refuting(tools, Path(folder), given.limit, given.more)
        if "models" in wanted:
            models_left(tools, Path(folder), given.most_models)
        if "large" in wanted:
            large_formulas(tools, Path(folder))
    if "files" in wanted and given.files:
        panels["Collected formulas"] = given_files(tools, given.files, given.limit)
    if given.plot and panels:
        cactus_plot(panels, given.limit, given.plot)


if __name__ == "__main__":
    main()
