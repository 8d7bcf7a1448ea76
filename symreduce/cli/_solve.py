"""`symreduce solve`"""

from typing import Annotated, Any

from symreduce._core import Deadline, InputError, counted
from symreduce._core import chosen as spelled
from symreduce.cli import _options as option
from symreduce.cli._arguments import Argument, Option
from symreduce.cli._output import choose_format, emit, note
from symreduce.cli._progress_display import progress_display
from symreduce.search import (
    BRANCHINGS,
    FAMILIES,
    VALUE_ORDERS,
    BreakOptions,
    SearchResult,
    build_problem,
    describe,
    solve,
    solve_with_cpsat,
)

_SOLVE_FORMAT = "symreduce.solve/1"
_SOLVERS = {"native": solve, "cpsat": solve_with_cpsat}
_PROBLEM_HELP = ", ".join(f"{name}:{family.parameters}" for name, family in FAMILIES.items()) + "."
_METHOD_HELP = (
    "Static: none, complete; for a matrix rows, columns, doublelex, snakelex, swapnext, swapany, allperm, "
    "antimultiset, multiset, doublereflex, doublegray; for a board transpose; for a graceful graph puget. "
    "During search: sbds, parsbds, resbds, lresbds; for a matrix resbds-c, lresbds-c."
)


def command(
    problem: Annotated[str, Argument(metavar="PROBLEM", help=_PROBLEM_HELP)],
    method: Annotated[str, Option("--break", metavar="METHOD", help=_METHOD_HELP)] = "none",
    every: Annotated[bool, Option("--all", help="Visit and count every solution.")] = False,
    best: Annotated[bool, Option("--best", help="Find an optimal solution of eccld or leecode.")] = False,
    ordering: Annotated[str, Option(metavar="NAME", help="lex, reflex or gray, for a static method.")] = "lex",
    precedence: Annotated[bool, Option("--precedence", help="Also break interchangeable values.")] = False,
    decomposed: Annotated[
        bool, Option("--decomposed", help="Keep each nogood as a clause, in place of incNGs.")
    ] = False,
    branching: Annotated[
        str, Option(metavar="NAME", help="The next variable: input-order, smallest-domain or minmin.")
    ] = "input-order",
    value_order: Annotated[str, Option(metavar="NAME", help="The first value to try: min or max.")] = "min",
    solver: Annotated[str, Option(metavar="NAME", help="native or cpsat.")] = "native",
    time_limit: option.TimeLimit = None,
    format: option.Format = None,
    output: option.Output = None,
) -> None:
    """Run `symreduce solve`.

    Example:
      symreduce solve bibd:7,35,15,3,5 --break swapnext --all
    """
    chosen = choose_format(format, output)
    solver = spelled("solver", solver, tuple(_SOLVERS))
    branching = spelled("branching", branching, BRANCHINGS)
    value_order = spelled("value order", value_order, VALUE_ORDERS)
    if every and best:
        raise InputError("give one of --all and --best")
    with progress_display("building the model") as progress:
        deadline = Deadline(time_limit, progress)
        options = BreakOptions(method, ordering, precedence, decomposed, deadline)
        model, rows, _ = build_problem(problem, options, optimize=best)
        if describe(model).objective and every:
            raise InputError("this problem asks for an optimum, so it has no --all")
        goal = "all" if every else "best" if describe(model).objective else "first"
        progress("solutions", 0, None)
        result = _SOLVERS[solver](
            model,
            goal=goal,
            branching=branching,
            value_order=value_order,
            time_limit=deadline.as_time_limit(),
            progress=progress,
        )
    found = result.solution
    grid = None if found is None else [[found[cell] for cell in row] for row in rows]
    if not result.finished:
        note("The time limit ended the search.")
    if chosen == "text":
        emit(_text(result, goal, grid), output)
        return
    record: dict[str, Any] = {"format": _SOLVE_FORMAT, "problem": problem, "method": method}
    record |= {"solver": solver, "goal": goal}
    record |= {"solutions": result.solutions, "failures": result.failures, "nodes": result.nodes}
    record |= {"seconds": round(result.seconds, 6), "finished": result.finished}
    emit(record | {"objective": result.objective, "solution": grid}, output)


def _text(result: SearchResult, goal: str, grid: list[list[int]] | None) -> str:
    effort = f"{counted(result.failures, 'failure')}, {counted(result.nodes, 'node')}, {result.seconds:.2f} s"
    if goal == "all":
        return f"{'' if result.finished else 'at least '}{counted(result.solutions, 'solution')}\n{effort}"
    if grid is None:
        return f"{'no solution exists' if result.finished else 'no solution was found in time'}\n{effort}"
    width = max(len(str(value)) for row in grid for value in row)
    lines = [" ".join(str(value).rjust(width) for value in row) for row in grid]
    if goal == "best":
        lines.append(f"objective {result.objective}, {'optimal' if result.finished else 'the best so far'}")
    return "\n".join([*lines, effort])
