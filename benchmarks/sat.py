"""`symreduce break` in front of CaDiCaL, beside the solver alone, satsuma and hand-written breaks.

Times are CPU seconds of whole processes, from the formula's file to the answer. `cadical` must be on the path.
"""

import argparse
import json
import os
import re
import resource
import subprocess
import tempfile
from collections.abc import Callable, Iterator, Sequence
from pathlib import Path
from typing import NamedTuple

import _formulas as formulas
import _suite as suite
from _formulas import Problem, dimacs, shuffled
from _harness import SYMREDUCE, print_table

# A tool's command, given the file to read and the file to write.
Tool = Callable[[str, str], Sequence[str]]
ANSWER, CLASSES, FIX, LEX, ALONE = "--keep answer", "--keep classes", "satsuma fix", "satsuma lex", "solver alone"
LARGE = (
    "colouring-100000",
    "latin_square-18",
    "pigeonhole-100",
    "colouring-1000000",
    "random_formula-1000000",
    "latin_square-30",
)
HALVES = {"tuned": suite.TUNED, "held-out": suite.HELD_OUT}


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
    spent, given = 0.0, path
    with tempfile.TemporaryDirectory() as folder:
        if tool is not None:
            breaking = run(tool(str(path), f"{folder}/broken.cnf"), limit)
            path, spent = Path(folder, "broken.cnf"), breaking.seconds
            if not breaking.finished:
                return Answer(None, 0, spent, spent)
        solving = run(["cadical", "-f", *solver_options, str(path)], limit - spent)
    verdict = re.search(r"^s (\w*SATISFIABLE)", solving.stdout, re.MULTILINE) if solving.finished else None
    if verdict and verdict[1] == "SATISFIABLE":
        true = set(" ".join(re.findall(r"^v (.*)", solving.stdout, re.MULTILINE)).split()) - {"0"}
        if any(true.isdisjoint(line.split()) for line in given.read_text().splitlines()[1:]):
            raise SystemExit(f"the solver's answer does not solve {given}")
    conflicts = re.search(r"^c conflicts:\s+(\d+)", solving.stdout, re.MULTILINE)
    return Answer(verdict and verdict[1], int(conflicts[1]) if conflicts else 0, spent, spent + solving.seconds)


def answered(half: str, tools: dict[str, Tool | None], given: argparse.Namespace) -> dict[str, list[Answer]]:
    """Run each tool on a half of the suite, but for the runs that the folder has kept."""
    answers, rows, limit = {name: list[Answer]() for name in tools}, [], given.limit
    for family, names in HALVES[half].items():
        count = 0
        paths = (suite.written(name, given.folder, given.collected, not given.unshuffled) for name in names.split())
        for path in filter(None, paths):
            for name, tool in tools.items():
                kept = given.folder / f"{path.stem}, {name.lstrip('-')}, {limit:g} s.json"
                if not kept.exists():
                    kept.write_text(json.dumps(answer(path, tool, limit)))
                answers[name].append(Answer(*json.loads(kept.read_text())))
            row, count = {name: each[-1] for name, each in answers.items()}, count + 1
            if len(verdicts := {each.verdict for each in row.values() if each.verdict}) > 1:
                raise SystemExit(f"the answers for {path.name} differ: {row}")
            print(path.stem, "".join(verdicts).lower() or "open", *row.values(), flush=True)
            if ANSWER in row and not row[ANSWER].verdict and row[ALONE].verdict and row[ALONE].seconds < limit / 3:
                print("  lost, although the solver alone needs less than a third of the limit")
        if count:
            rows.append([family, count, *(sum(bool(x.verdict) for x in each[-count:]) for each in answers.values())])
    rows.append(["All", len(answers[ALONE]), *(sum(bool(x.verdict) for x in each) for each in answers.values())])
    scores = (sum(x.seconds if x.verdict else 2 * limit for x in each) / len(each) for each in answers.values())
    rows.append(["PAR-2", "", *(f"{score:.2f}" for score in scores)])
    print_table([f"Answered, {half}", "Formulas", *tools], rows)
    return answers


def saved(problem: Problem, folder: Path, added: formulas.Clauses | None = None) -> Path:
    path = folder / "formula.cnf"
    path.write_text(dimacs(problem.clauses + (added or []), problem.variable_count))
    return path


def unsatisfiable() -> Iterator[Problem]:
    yield from (formulas.pigeonhole(50), formulas.matching(31), formulas.tseitin(100))
    yield formulas.clique_colouring(20, 10)
    yield from (formulas.ramsey(*sizes) for sizes in ((3, 5, 14), (3, 6, 18), (4, 4, 18)))
    yield formulas.covering_array(6, 11)


def fewest_conflicts_by_hand(problem: Problem, folder: Path, limit: float) -> int | None:
    best = None
    for added in problem.by_hand:
        result = answer(saved(problem, folder, added), None, limit, ["-c", str(best or 20_000)])
        if result.verdict and (best is None or result.conflicts < best):
            best = max(result.conflicts, 1)
    return best


def refuting(tools: dict[str, Tool | None], folder: Path, limit: float) -> None:
    rows = []
    for plain in unsatisfiable():
        by_hand = fewest_conflicts_by_hand(plain, folder, limit)
        row = [answer(saved(shuffled(plain), folder), tools[name], limit) for name in (CLASSES, ANSWER)]
        if any(each.verdict == "SATISFIABLE" for each in row):
            raise SystemExit(f"{plain.name} was not refuted: {row}")
        conflicts = (f"{each.conflicts:,}" if each.verdict else "-" for each in row)
        rows.append([plain.name, f"{by_hand:,}" if by_hand else "-", *conflicts])
    print_table(["Conflicts", "By hand", CLASSES, ANSWER], rows)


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
    breaking = {name: tool for name, tool in tools.items() if tool and name not in (ANSWER, FIX)}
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
    breaking, rows = {name: tool for name, tool in tools.items() if tool}, []
    for name in LARGE:
        # Another process writes it, since a child's peak memory starts from that of its parent.
        subprocess.run([SYMREDUCE[0], suite.__file__, folder, name], check=True, stdout=subprocess.DEVNULL)
        steps = [run(tool(f"{folder}/{name}.cnf", f"{folder}/broken.cnf"), 20) for tool in breaking.values()]
        rows.append([name, *(f"{'over ' * (not x.finished)}{x.seconds:.1f} s, {x.megabytes:,.0f} MB" for x in steps)])
    print_table(["To break", *breaking], rows)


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
            xlabel=f"Formulas answered, of {len(answers[ALONE])}",
            xlim=(0, len(answers[ALONE]) + 1),
        )
        style_axes(axes)
    figure.axes[0].set_ylabel("CPU seconds from the file to the answer")
    figure.legend(*figure.axes[0].get_legend_handles_labels(), loc="outside lower center", ncols=5, frameon=False)
    save_figure(figure, path)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", type=Path, help="keeps the formulas and each run's result, which is not run again")
    parser.add_argument("--collected", type=Path, help="a folder that holds other people's files, at any depth")
    parser.add_argument("--satsuma", help="the path of satsuma")
    parser.add_argument("--breakid", help="the path of BreakID")
    parser.add_argument("--only", choices=(*HALVES, "refute", "models", "large"), action="append")
    parser.add_argument("--without", action="append", default=[], help="leave out the tools whose names have this")
    parser.add_argument("--unshuffled", action="store_true", help="give this a folder of its own")
    parser.add_argument("--limit", type=float, default=5, help="CPU seconds from the file to the answer")
    parser.add_argument("--most-models", type=int, default=100_000)
    parser.add_argument("--plot", type=Path, help="draw the cactus plot to this file")
    given = parser.parse_args()

    tools: dict[str, Tool | None] = {}
    for name in (ANSWER, CLASSES):
        tools[name] = lambda a, b, name=name: [*SYMREDUCE, "break", a, *name.split(), "-o", b]
    for name in (FIX, LEX) if given.satsuma else ():
        options = [name.split()[1], "--add-reduced-as-unit"]
        tools[name] = lambda a, b, options=options: [given.satsuma, *options, "--file", a, "--out-file", b]
    if given.breakid:
        tools["BreakID"] = lambda source, target: [given.breakid, source, target]
    tools = {name: tool for name, tool in tools.items() if not any(word in name for word in given.without)}
    tools[ALONE] = None

    given.folder.mkdir(parents=True, exist_ok=True)
    wanted = given.only or (*HALVES, "refute", "models", "large")
    if "large" in wanted:
        large_formulas(tools, given.folder)
    panels = {f"{half.capitalize()} families": answered(half, tools, given) for half in HALVES if half in wanted}
    if "refute" in wanted:
        refuting(tools, given.folder, given.limit)
    if "models" in wanted:
        models_left(tools, given.folder, given.most_models)
    if given.plot and panels:
        cactus_plot(panels, given.limit, given.plot)


if __name__ == "__main__":
    main()
