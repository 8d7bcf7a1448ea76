"""Running FlatZinc with our library's constraints on any solver that MiniZinc has."""

import re
import warnings
from collections.abc import Generator, Iterable, Iterator
from contextlib import closing
from dataclasses import dataclass
from pathlib import Path

from symreduce._core import Deadline, InputError, SymreduceWarning, read_text
from symreduce.systems.minizinc._flatzinc import FlatZinc
from symreduce.systems.minizinc._flatzinc_reader import parse_flatzinc
from symreduce.systems.minizinc._flatzinc_syntax import NAME, STRING
from symreduce.systems.minizinc._installed import GECODE, InstalledSolver, installed_solver
from symreduce.systems.minizinc._library import standard_definition
from symreduce.systems.minizinc._program import END_OF_SOLUTION, Rejection, printed_lines

SOLVER_ID = "org.symreduce.symreduce"
STANDARD_FLAGS = ("-a", "-i", "-n", "-t", "-p", "-r", "-s", "-f", "-v")
# Gecode runs all other builtins as they are. For some of these it needs its own library.
_REDEFINED_BY_GECODE = re.compile(r"^constraint \w*(?:float|pow)", re.MULTILINE)
_ANNOTATIONS = re.compile(rf'::(?:{STRING}|[^=;"])*')
_WORD = re.compile(rf"{STRING}|%[^\n]*|(?<![\w.]){NAME.pattern}\b(?!\()")


@dataclass(frozen=True)
class SearchFlags:
    """MiniZinc's standard flags for a solver, but for the time limit."""

    all_solutions: bool = False
    intermediate: bool = False
    solutions: int | None = None
    threads: int | None = None
    seed: int | None = None
    statistics: bool = False
    free_search: bool = False


def backend_named(name: str, deadline: Deadline, program: str = "minizinc") -> InstalledSolver:
    """Return the solver that a user names, or say that it is missing."""
    if (
        name.casefold() in ("symreduce", SOLVER_ID)
        or (solver := installed_solver(name, deadline, program)).id == SOLVER_ID
    ):
        raise InputError("symreduce cannot be its own back end")
    return solver


def is_satisfaction(text: str) -> bool:
    """Say whether some FlatZinc has no objective."""
    return re.search(r"\bsatisfy\s*;\s*\Z", text[-100:]) is not None


def solver_lines(
    path: Path, solver: InstalledSolver, flags: SearchFlags, deadline: Deadline, program: str
) -> Generator[str, None, None]:
    """Yield what a FlatZinc solver prints for a file. A model for the solver may be written beside the file."""
    text = read_text(path)
    arguments = ["--solver", solver.name]
    if solver.id != GECODE or _REDEFINED_BY_GECODE.search(text):
        path = path.with_suffix(".mzn")
        path.write_text(as_minizinc(parse_flatzinc(text), solver), encoding="utf-8")
        # The first flattening has done this, and MiniZinc 2.6 aborts if it meets a call of int2float here.
        arguments.append("--no-chain-compression")
    has_objective = not is_satisfaction(text)
    arguments += [*_arguments(solver, flags, has_objective, deadline), str(path)]
    try:
        with closing(printed_lines(arguments, deadline.without_limit(), program)) as lines:
            if has_objective and not (flags.intermediate or flags.all_solutions):
                yield from _only_the_best(lines)
            elif not has_objective and flags.solutions and "-n" not in solver.flags:
                yield from _first_solutions(lines, flags.solutions)
            else:
                yield from lines
    except Rejection as rejection:
        raise InputError(f"the back end {solver.name} cannot run the model:\n{rejection}") from None


def _only_the_best(lines: Iterable[str]) -> Iterator[str]:
    """Leave out all solutions but the last, which comes also if the search is interrupted."""
    best, block = list[str](), list[str]()
    try:
        for line in lines:
            if line == END_OF_SOLUTION:
                best, block = [*block, line], []
            elif line.startswith("====="):
                last, best = best, []
                yield from (*last, line)
            elif line.startswith("%"):
                yield line
            else:
                block.append(line)
    except (KeyboardInterrupt, Rejection):
        yield from best
        raise
    yield from best


def _first_solutions(lines: Iterable[str], count: int) -> Iterator[str]:
    for line in lines:
        yield line
        if not (count := count - (line == END_OF_SOLUTION)):
            return


def _arguments(solver: InstalledSolver, flags: SearchFlags, has_objective: bool, deadline: Deadline) -> list[str]:
    """Return the flags that the solver takes. One that cannot count solutions is asked for all."""
    wants_all = flags.all_solutions or (flags.solutions not in (None, 1) and "-n" not in solver.flags)
    if wants_all and not has_objective and "-a" not in solver.flags:
        warnings.warn(f"the back end {solver.name} finds only one solution", SymreduceWarning, stacklevel=2)
    values = {"-n": None if has_objective else flags.solutions, "-p": flags.threads, "-r": flags.seed}
    # A solver that is stopped may print nothing more, so it reports each better solution as it finds it.
    switches = {
        "-a": wants_all or has_objective,
        "-i": has_objective and "-a" not in solver.flags,
        "-f": flags.free_search,
    }
    return [
        *(
            x
            for flag, value in values.items()
            if value is not None and flag in solver.flags
            for x in (flag, str(value))
        ),
        *(flag for flag, is_on in switches.items() if is_on and flag in solver.flags),
        *["--solver-statistics"] * flags.statistics,
        *(["--time-limit", str(max(round(deadline.remaining() * 1000), 1))] if deadline.has_limit else []),
    ]


def as_minizinc(model: FlatZinc, solver: InstalledSolver) -> str:
    """Return FlatZinc as a model that prints what the FlatZinc does, to be flattened again with the solver's library.

    Its names get a prefix, since the compiler keeps those that it makes for itself.
    """
    source, is_gecode = model.source, solver.id == GECODE
    definitions = {} if is_gecode else {name: standard_definition(name) for name in sorted(model.predicates)}
    predicates = [x for x in source.predicates if not any(definitions.get(word) for word in NAME.findall(x))]
    # The annotations of variables and constraints describe the first flattening, and need not hold in the second.
    items = [_ANNOTATIONS.sub("", item) for item in (*source.declarations, *source.constraints)]
    body = _WORD.sub(
        lambda word: f"v_{word[0]}" if word[0] in model.names else word[0], "".join([*items, source.solve])
    )
    lines = []
    for each in model.outputs:
        ranges = "".join(f"{axis.start}..{axis.stop - 1}, " if axis else "1..0, " for axis in each.axes or ())
        value = rf"\(v_{each.name})" if each.axes is None else rf"array{len(each.axes)}d({ranges}\(v_{each.name}))"
        lines.append(rf'"{each.name} = {value};\n"')
    includes = ['include "gecode.mzn";'] * is_gecode
    output = f"output [{', '.join(lines)}];\n"
    return "\n".join([*includes, *filter(None, definitions.values()), *predicates, body, output])
