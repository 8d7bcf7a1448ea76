"""What each kind of break leaves, and what it costs a solver.

python benchmarks/choosing.py chart [FILE]      survivors against constraints for a Boolean 5x5 matrix
python benchmarks/choosing.py ramsey [SOLVER]   all graphs on 7 vertices with no clique or independent set of size 4
"""

import statistics
import sys
from collections.abc import Callable
from functools import partial
from itertools import combinations

from _harness import print_table, timed
from domains import count_solutions

import symreduce
from symreduce import LexSet
from symreduce.reports.figures._style import save_figure
from symreduce.reports.figures._survivors import plot_survivors

VERTICES = 7
EDGES = list(combinations(range(VERTICES), 2))
QUADRUPLES = [[EDGES.index(edge) for edge in combinations(four, 2)] for four in combinations(range(VERTICES), 4)]


def chart(path: str = "docs/images/survivors.png") -> None:
    source = "matrix:5x5"
    classes = symreduce.load(source).count_classes(2)
    budgets = [symreduce.reduce(source, domain=2, budget=size) for size in (6, 8, 10, 12, 16, 24, 32, 48, 64)]
    breaks = {name: symreduce.schemes.build((5, 5), name.lower()) for name in ("DoubleLex", "SwapNext", "SwapAny")}
    breaks["complete for 2 values"] = symreduce.reduce(source, domain=2).constraints
    breaks["complete for any number"] = symreduce.reduce(source).constraints
    others = {name: (len(lexset), count_solutions(lexset, 2) / classes) for name, lexset in breaks.items()}
    save_figure(plot_survivors(budgets, others=others), path)
    breaks |= {f"budget {len(result.constraints)}": result.constraints for result in budgets}
    rows = [[name, len(each), each.pair_count, f"{count_solutions(each, 2):,}"] for name, each in breaks.items()]
    print_table(["break", "constraints", "pairs", "solutions"], rows)


def count_with_sat(lexset: LexSet) -> int:
    from pysat.solvers import Cadical195

    literals, found = list(range(1, len(EDGES) + 1)), 0
    clauses = [[sign * literals[edge] for edge in edges] for edges in QUADRUPLES for sign in (1, -1)]
    symreduce.post(clauses, literals, lexset)
    with Cadical195(bootstrap_with=clauses) as solver:
        while solver.solve():
            solver.add_clause([-literal for literal in solver.get_model()[: len(EDGES)]])
            found += 1
    return found


def count_with_cpsat(lexset: LexSet) -> int:
    from ortools.sat.python import cp_model

    class Counter(cp_model.CpSolverSolutionCallback):  # type: ignore[misc]
        found = 0

        def on_solution_callback(self) -> None:
            self.found += 1

    model, solver, counter = cp_model.CpModel(), cp_model.CpSolver(), Counter()
    present = [model.new_bool_var(str(edge)) for edge in EDGES]
    for edges in QUADRUPLES:
        model.add_bool_or([present[edge] for edge in edges])
        model.add_bool_or([~present[edge] for edge in edges])
    symreduce.post(model, present, lexset)
    solver.parameters.enumerate_all_solutions = True
    solver.parameters.num_workers = 1
    solver.solve(model, counter)
    return counter.found


def ramsey(solver: str = "cpsat") -> None:
    """CPU seconds to post the break and list every solution: the median of three runs, or one run if it is slow."""
    count: Callable[[LexSet], int] = {"cpsat": count_with_cpsat, "sat": count_with_sat}[solver]
    source = f"graph:{VERTICES}"
    options = {f"--domain 2 --budget {size}": {"domain": 2, "budget": size} for size in (6, 12, 20)}
    options |= {"--domain 2": {"domain": 2}, "no option": {}}
    breaks = {name: timed(partial(symreduce.reduce, source, threads=1, **given)) for name, given in options.items()}
    contenders = [(name, made.value.constraints, f"{made.cpu_seconds:.2f}") for name, made in breaks.items()]
    contenders += [("all lex-leaders", symreduce.leaders(source), ""), ("no break", LexSet(len(EDGES), []), "")]
    count(contenders[0][1])  # loads the solver
    rows = []
    for name, lexset, making in contenders:
        runs = [timed(partial(count, lexset))]
        runs += [timed(partial(count, lexset)) for _ in range(2 if runs[0].cpu_seconds < 5 else 0)]
        seconds = statistics.median(run.cpu_seconds for run in runs)
        rows.append(
            [name, f"{len(lexset):,}", f"{lexset.pair_count:,}", f"{runs[0].value:,}", making, f"{seconds:.2f}"]
        )
        print(*rows[-1], file=sys.stderr)
    print_table(["break", "constraints", "pairs", "solutions", "reduce s", "solve s"], rows)


if __name__ == "__main__":
    commands: dict[str, Callable[..., None]] = {"chart": chart, "ramsey": ramsey}
    if len(sys.argv) not in (2, 3) or sys.argv[1] not in commands:
        sys.exit(__doc__)
    commands[sys.argv[1]](*sys.argv[2:])
