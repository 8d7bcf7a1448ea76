"""The FlatZinc solver that MiniZinc runs once symreduce is registered. Its flags are those that MiniZinc passes."""

import signal
from contextlib import closing
from typing import Annotated

from symreduce.cli._app import main
from symreduce.cli._arguments import Argument, CommandParser, Option
from symreduce.cli._output import note


def solve(
    model: Annotated[str, Argument(help="A FlatZinc file.")],
    all_solutions: Annotated[bool, Option("-a", help="List all solutions that the break leaves.")] = False,
    intermediate: Annotated[bool, Option("-i", help="Print each better solution.")] = False,
    solutions: Annotated[int | None, Option("-n", metavar="N", help="Stop after N solutions.", min=0)] = None,
    milliseconds: Annotated[int, Option("-t", metavar="MS", help="The time limit, break included.", min=0)] = 0,
    threads: Annotated[int | None, Option("-p", metavar="N", help="The back end's threads.")] = None,
    seed: Annotated[int | None, Option("-r", metavar="SEED", help="The back end's random seed.")] = None,
    statistics: Annotated[bool, Option("-s", help="Print statistics.")] = False,
    free_search: Annotated[bool, Option("-f", help="Let the back end ignore the search annotation.")] = False,
    verbose: Annotated[bool, Option("-v", help="Report the symmetry and the break.")] = False,
    backend: Annotated[str, Option("--backend", "-b", metavar="SOLVER", help="The solver to run.")] = "gecode",
    complete: Annotated[bool, Option("--complete-break", help="Keep exactly one solution of each class.")] = False,
    break_time: Annotated[float, Option(metavar="SECONDS", help="The most time for the break.", min=0)] = 0,
    minizinc_exe: Annotated[str, Option(metavar="PROGRAM", help="The minizinc that runs the back end.")] = "minizinc",
) -> None:
    """Break a FlatZinc model's symmetry, and print what the back end prints."""
    from symreduce.api import solve_flatzinc
    from symreduce.systems import SearchFlags

    # MiniZinc ends a solver with this signal, and the back end and the temporary files must go too.
    signal.signal(signal.SIGTERM, signal.default_int_handler)
    lines = solve_flatzinc(
        model,
        SearchFlags(all_solutions, intermediate, solutions, threads, seed, statistics, free_search),
        note,
        backend=backend or "gecode",
        program=minizinc_exe,
        time_limit=milliseconds / 1000 or None,
        break_time=break_time or None,
        complete=complete,
        verbose=verbose,
    )
    with closing(lines):
        for line in lines:
            print(line, flush=line.startswith(("-", "=", "%")))


def _dispatch(arguments: list[str]) -> None:
    solve(
        **CommandParser("fzn-symreduce", solve, "Break a FlatZinc model's symmetry, and solve it.").keywords(arguments)
    )


if __name__ == "__main__":
    main(_dispatch)
