"""`symreduce verify`"""

from typing import Annotated

from symreduce._core import InputError, LimitError
from symreduce.api import comparable, verify
from symreduce.breaks import AnyBreak
from symreduce.cli import _options as option
from symreduce.cli._arguments import Argument, Option
from symreduce.cli._options import load_source
from symreduce.cli._output import choose_format, emit
from symreduce.cli._progress_display import progress_display
from symreduce.symmetry import Group


def command(
    first: option.SourceArgument,
    second: Annotated[str, Argument(metavar="SOURCE", help="What to compare it with.")],
    domain: option.Domain = None,
    solver: Annotated[str | None, Option(metavar="NAME", help="Ask an outside solver: cpsat or sat.")] = None,
    interchangeable: option.Interchangeable = None,
    degree: option.Degree = None,
    names: option.Names = None,
    significance: option.Significance = None,
    time_limit: option.TimeLimit = None,
    threads: option.Threads = None,
    format: option.Format = None,
    output: option.Output = None,
) -> None:
    """Run `symreduce verify`.

    Exits with 0 if they do, with 1 and a counterexample if not, and with 2 if the time limit ran out.

    Example:
      symreduce verify cyclic:3 "A <= B; AB <= CA"
    """
    chosen = choose_format(format, output)
    if first == second == "-":
        raise InputError("only one source can come from standard input")
    sources = [_load(source, degree, names, significance, interchangeable) for source in (first, second)]
    with progress_display() as progress:
        answer = verify(
            *sources, domain=domain, solver=solver, time_limit=time_limit, threads=threads, progress=progress
        )
    emit(answer.to_dict() if chosen == "json" else str(answer), output)
    if answer.equivalent is None:
        raise LimitError("the time limit ran out before the solver answered. Raise --time-limit, or give --domain")
    raise SystemExit(0 if answer else 1)


def _load(
    source: str, degree: int | None, names: str | None, significance: str | None, interchangeable: int | None
) -> Group | AnyBreak:
    """A set already has its order, so --significance and --interchangeable are for the groups among the two."""
    loaded = comparable(source) if names is None and degree is None else load_source(source, degree, names, None)
    return load_source(loaded, None, None, significance, interchangeable) if isinstance(loaded, Group) else loaded
