"""`symreduce classes` and `break --complete`: counts, memory, and speed beside SAT modulo Symmetries and filtering.

A count that differs from the one expected ends the run with an error.
"""

import argparse
import json
import os
import re
import resource
import subprocess
import sys
import tempfile
import warnings
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import chdir
from itertools import combinations, pairwise
from pathlib import Path

from _harness import SYMREDUCE, Run, print_table, run_process, timed

import symreduce

sys.path.append(str(Path(__file__).parents[1] / "tests"))
import class_oracle as oracle

RAMSEY = {
    (3, 5, 11): 105,
    (4, 4, 8): 2079,
    (4, 4, 9): 14_701,
    (3, 6, 16): 2576,
    (3, 6, 17): 7,
    (4, 4, 15): 640,
    (4, 4, 17): 1,
    (4, 4, 18): 0,
}
SMALL_DESIGNS = {(7, 14, 6, 3, 2): 4, (8, 14, 7, 4, 3): 4}
LARGE_DESIGNS = {(9, 18, 8, 4, 3): 11, (15, 35, 7, 3, 1): 80}
Clauses = list[list[int]]


def expect(found: object, expected: object) -> None:
    if found != expected:
        raise SystemExit(f"found {found}, expected {expected}")


def label(sizes: Sequence[int]) -> str:
    return ("R" if len(sizes) == 3 else "") + f"({','.join(map(str, sizes))})"


def saved(clauses: Clauses) -> str:
    Path("model.cnf").write_text(oracle.dimacs(clauses))
    return "model.cnf"


def counting(path: str, expected: int, *options: str) -> Run:
    run = run_process([*SYMREDUCE, "classes", path, "--count", "--format", "json", *options])
    expect(json.loads(run.stdout)["classes"], expected)
    return run


def canonical(vertices: int, edges: list[tuple[int, int]], colours: list[int] | None = None) -> frozenset[object]:
    """By igraph's canonical labelling, which shares no code with the search for least images."""
    import igraph

    graph = igraph.Graph(vertices, edges)
    return frozenset(graph.permute_vertices(graph.canonical_permutation(color=colours)).get_edgelist())


def graph_form(vertices: int, values: Iterable[int], colour: int = 1) -> frozenset[object]:
    pairs = zip(combinations(range(vertices), 2), values, strict=True)
    return canonical(vertices, [pair for pair, value in pairs if value == colour])


def design_form(points: int, blocks: int, values: Sequence[int]) -> frozenset[object]:
    edges = [(cell // blocks, points + cell % blocks) for cell in range(points * blocks) if values[cell]]
    return canonical(points + blocks, edges, [0] * points + [1] * blocks)


def design_without_counters(points: int, blocks: int, degree: int, size: int, shared: int) -> Clauses:
    """Each sum is a clause for every subset that is too large, so the formula shows its symmetry."""
    clauses, sums, _ = oracle.design_sums(points, blocks, degree, size, shared)
    for literals, total in sums:
        clauses += [[-literal for literal in subset] for subset in combinations(literals, total + 1)]
        clauses += map(list, combinations(literals, len(literals) - total + 1))
    return clauses


def counts(_: argparse.Namespace) -> None:
    def detected(clauses: Clauses, expected: int) -> list[object]:
        found = timed(lambda: sum(1 for _ in symreduce.classes(oracle.shuffled(clauses))))
        expect(found.value, expected)
        return [f"{found.value:,}", f"{found.cpu_seconds:.2f}"]

    rows: list[list[object]] = []
    for sizes, expected in RAMSEY.items():
        clique, independent, vertices = sizes
        clauses = oracle.ramsey(*sizes)
        found = timed(lambda: list(symreduce.classes(clauses, source=f"graph:{vertices}")))  # noqa: B023
        expect((len(found.value), len({graph_form(vertices, each) for each in found.value})), (expected, expected))
        colours = (0, 1) if clique == independent else (1,)
        joined = {frozenset(graph_form(vertices, each, colour) for colour in colours) for each in found.value}
        rows.append([label(sizes), f"{expected:,}", f"{found.cpu_seconds:.2f}", *detected(clauses, len(joined))])
    for sizes, expected in SMALL_DESIGNS.items():
        clauses, source = oracle.design(*sizes), f"matrix:{sizes[0]}x{sizes[1]}"
        found = timed(lambda: list(symreduce.classes(clauses, source=source)))  # noqa: B023
        expect((len(found.value), len({design_form(*sizes[:2], each) for each in found.value})), (expected, expected))
        rows.append(
            [label(sizes), expected, f"{found.cpu_seconds:.2f}", *detected(design_without_counters(*sizes), expected)]
        )
    rows.append(["Latin squares of order 5", "", "", *detected(oracle.latin_square(5), 2)])
    print_table(["Model", "Given group", "CPU seconds", "Shuffled, detected group", "CPU seconds"], rows)


def random_cases(options: argparse.Namespace) -> None:
    total = 0
    for seed in range(1000, 1000 + options.cases):
        clauses, elements = oracle.random_case(seed, 10)
        expected = oracle.true_classes(clauses, 10, range(1, 11), elements)
        found = symreduce.classes(clauses, range(1, 11), oracle.as_group(elements, 10))
        expect(oracle.is_transversal([oracle.literals_of(each, range(1, 11)) for each in found], expected), True)
        total += len(expected)
    print_table(["Random formulas", "Classes, as by brute force"], [[options.cases, f"{total:,}"]])


def memory(_: argparse.Namespace) -> None:
    rows = []
    for sizes, expected in [((4, 4, 8), 2079), ((4, 4, 9), 14_701), ((4, 4, 10), 103_706)]:
        arguments = [saved(oracle.ramsey(*sizes)), "--symmetry", f"graph:{sizes[2]}", "--threads", "1"]
        run = run_process([*SYMREDUCE, "classes", *arguments, "-o", "graphs.txt"])
        with open("graphs.txt") as lines:
            expect(sum(line.startswith("v") for line in lines), expected)
        rows.append([label(sizes), f"{expected:,}", f"{run.cpu_seconds:.2f}", f"{run.peak_megabytes:.0f}"])
    print_table(["Model", "Solutions written", "CPU seconds", "Peak MiB"], rows)


def ramsey(options: argparse.Namespace) -> None:
    table = {}
    for sizes, expected in RAMSEY.items():
        path, group = saved(oracle.ramsey(*sizes)), f"graph:{sizes[2]}"
        one, two = (counting(path, expected, "--symmetry", group, "--threads", threads) for threads in "12")
        inside = timed(lambda: sum(1 for _ in symreduce.classes(path, source=group)))  # noqa: B023
        figures = table[label(sizes)] = [one.seconds, one.cpu_seconds, two.seconds, inside.cpu_seconds]
        if options.sms:
            command = [options.sms, "--vertices", str(sizes[2]), "--all-graphs", "--hide-graphs", "--dimacs", path]
            # A solver's exit status is its answer.
            peer = run_process(["sh", "-c", '"$@"; true', "sh", *command])
            expect(re.findall(r"Number of graphs: (\d+)", peer.stdout), [str(expected)])
            figures += [peer.seconds, peer.cpu_seconds]
    table["Together"] = list(map(sum, zip(*table.values(), strict=True)))
    headings = ["Model", "1 thread", "Its CPU", "2 threads", "Library call, CPU", "SMS", "Its CPU"]
    rows = [[name, *(f"{each:.2f}" for each in figures)] for name, figures in table.items()]
    print_table(headings[: len(rows[0])], rows)


def doublelex_in_cadical(sizes: Sequence[int]) -> Iterator[Sequence[int]]:
    from pysat.formula import CNF
    from pysat.solvers import Cadical195

    formula, cells = CNF(from_clauses=oracle.design(*sizes)), sizes[0] * sizes[1]
    rows = [range(start + 1, start + sizes[1] + 1) for start in range(0, cells, sizes[1])]
    # Negated cells put the ones first, which suits a sparse matrix.
    for lines in (rows, zip(*rows, strict=True)):
        for one, other in pairwise(lines):
            places = range(len(one))
            pair = symreduce.LexSet(2 * len(one), [[(place, len(one) + place) for place in places]])
            symreduce.post(formula, [-cell for cell in (*one, *other)], pair)
    with Cadical195(bootstrap_with=formula) as solver:
        while solver.solve():
            true = solver.get_model()[:cells]
            solver.add_clause([-literal for literal in true if literal > 0])
            yield [literal > 0 for literal in true]


def swapnext_in_search(sizes: Sequence[int]) -> Iterator[Sequence[int]]:
    from symreduce import search

    return search.solutions(search.problem(f"bibd:{','.join(map(str, sizes))}", method="swapnext"))


FILTERS = {"DoubleLex in CaDiCaL": doublelex_in_cadical, "SwapNext in symreduce.search": swapnext_in_search}


def filter_designs(name: str, sizes: Sequence[int], limit: int) -> None:
    """A child process, which reports its solutions and classes until it is done or ended."""
    resource.setrlimit(resource.RLIMIT_CPU, (limit, limit))
    forms = set()
    print(0, 0, flush=True)
    for number, values in enumerate(FILTERS[name](sizes), 1):
        forms.add(design_form(*sizes[:2], values))
        print(number, len(forms), flush=True)


def designs(options: argparse.Namespace) -> None:
    rows = []
    for sizes, expected in LARGE_DESIGNS.items():
        path, source = saved(oracle.design(*sizes)), f"matrix:{sizes[0]}x{sizes[1]}"
        run = counting(path, expected, "--symmetry", source, "--threads", "1")
        rows.append([label(sizes), "symreduce classes", expected, expected, f"{run.cpu_seconds:.1f}"])
        call = timed(lambda: sum(1 for _ in symreduce.classes(path, source=source, check_time=1e-6)))  # noqa: B023
        rows.append([label(sizes), "Library call, no check", call.value, expected, f"{call.cpu_seconds:.1f}"])
        for name in FILTERS:
            before = sum(os.times()[2:4])
            command = [sys.executable, __file__, "--limit", str(options.limit), "--filter", name, json.dumps(sizes)]
            done = subprocess.run(command, stdout=subprocess.PIPE)
            solutions, classes = map(int, done.stdout.splitlines()[-1].split())
            if done.returncode >= 0:
                expect((done.returncode, classes), (0, expected))
            seconds = f"{'unfinished at ' * (done.returncode < 0)}{sum(os.times()[2:4]) - before:.1f}"
            rows.append([label(sizes), name, f"{solutions:,}", classes, seconds])
    print_table(["Design", "Method", "Solutions", "Classes", "CPU seconds"], rows)


def complete(options: argparse.Namespace) -> None:
    from pysat.solvers import Glucose42

    rows = []
    for sizes, group, expected in [
        ((3, 5, 11), "graph:11", 105),
        ((4, 4, 8), "graph:8", 2079),
        ((4, 4, 8), None, 1043),
        *[((4, 4, 9), "graph:9", 14_701)] * options.large,
    ]:
        clauses, given = oracle.ramsey(*sizes), ["--symmetry", group] if group else []
        run = run_process(
            [*SYMREDUCE, "break", saved(clauses), "--complete", "--format", "json", *given, "--time-limit", "600"]
        )
        result = json.loads(run.stdout)
        with Glucose42(bootstrap_with=clauses + result["clauses"]) as solver:
            expect((result["complete"], sum(1 for _ in solver.enum_models())), (True, expected))
        beyond = result["constraints"] - (sizes[2] - 1)
        rows.append([label(sizes), group or "detected", f"{expected:,}", beyond, f"{run.cpu_seconds:.1f}"])
    print_table(["Model", "Group", "Solutions left", "Constraints beyond the adjacent swaps", "CPU seconds"], rows)


# Memory comes first, because a child's peak starts from that of this process.
PARTS: dict[str, Callable[[argparse.Namespace], None]] = {
    "memory": memory,
    "counts": counts,
    "random": random_cases,
    "ramsey": ramsey,
    "designs": designs,
    "complete": complete,
}


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("parts", nargs="*", metavar="PART", help=f"any of {', '.join(PARTS)}; all by default")
    parser.add_argument("--sms", type=os.path.abspath, metavar="PATH", help="the smsg program")
    parser.add_argument("--limit", type=int, default=10, help="CPU seconds for each filtering baseline")
    parser.add_argument("--cases", type=int, default=100, help="the number of random formulas")
    parser.add_argument("--large", action="store_true", help="also complete the break of R(4,4,9)")
    parser.add_argument("--filter", nargs=2, help=argparse.SUPPRESS)
    options = parser.parse_args()
    if options.filter:
        return filter_designs(options.filter[0], json.loads(options.filter[1]), options.limit)
    if unknown := set(options.parts) - PARTS.keys():
        parser.error(f"unknown part {unknown.pop()}")
    warnings.filterwarnings("ignore", "the group was neither proved")
    with tempfile.TemporaryDirectory() as folder, chdir(folder):
        os.environ["XDG_CACHE_HOME"] = folder
        for name in filter(lambda name: name in (options.parts or PARTS), PARTS):
            print(f"\n## {name}\n")
            PARTS[name](options)


if __name__ == "__main__":
    main()
