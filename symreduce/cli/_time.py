"""`symreduce time`"""

from typing import Annotated

from symreduce._core import InputError, write_atomic
from symreduce.api import STANDARD, CountMismatchError, time_breaks
from symreduce.cli import _options as option
from symreduce.cli._arguments import Option
from symreduce.cli._options import format_option, load_source
from symreduce.cli._output import choose_format, emit, note
from symreduce.cli._progress_display import progress_display
from symreduce.reports import IMAGE_FORMATS, figure_bytes, plot_timing
from symreduce.symmetry import is_shape, matrix_group

_FORMATS = ("text", "json", *IMAGE_FORMATS)


def command(
    source: option.SourceArgument,
    solver: Annotated[str, Option(metavar="NAME", help="cpsat, sat, cpmpy or minizinc.")] = "cpsat",
    domain: Annotated[
        int | None, Option(metavar="D", help="The variables take D values: what the source implies, or else 2.")
    ] = None,
    interchangeable: option.Interchangeable = None,
    sets: Annotated[
        list[str] | None,
        Option("--set", metavar="SOURCE", help="A further set, or a scheme such as doublelex. May be repeated."),
    ] = None,
    only: Annotated[str | None, Option(metavar="A,B,...", help=f"Which of {', '.join(STANDARD)}.")] = None,
    first: Annotated[bool, Option("--first", help="Stop at the first solution instead of counting all.")] = False,
    repeats: Annotated[int, Option(metavar="N", help="Runs of each set.")] = 3,
    time_limit: option.TimeLimit = 10.0,
    seed: option.Seed = 0,
    degree: option.Degree = None,
    names: option.Names = None,
    significance: option.Significance = None,
    format: Annotated[str | None, format_option(_FORMATS)] = None,
    output: option.Output = None,
) -> None:
    """Run `symreduce time`.

    The time limit is for each run. Exits with status 1 if complete sets leave different numbers of solutions.

    Example:
      symreduce time matrix:3x4 --solver sat --domain 2 --set doublelex
    """
    chosen = choose_format(format, output, _FORMATS)
    if chosen in IMAGE_FORMATS and output is None:
        raise InputError(f"a chart needs a file: add -o times.{chosen}")
    given, mismatch = matrix_group(source) if is_shape(source) else source, None
    with progress_display("preparing the sets") as progress:
        try:
            timing = time_breaks(
                load_source(given, degree, names, significance, interchangeable),
                solver=solver,
                domain=domain,
                sets={each: each for each in sets or ()},
                only=None if only is None else only.casefold().replace(",", " ").split(),
                all_solutions=not first,
                repeats=repeats,
                time_limit=time_limit,
                seed=seed or 0,
                progress=progress,
            )
        except CountMismatchError as error:
            timing, mismatch = error.timing, error
    if output is not None and chosen in IMAGE_FORMATS:
        write_atomic(output, figure_bytes(plot_timing(timing), chosen))
    else:
        emit(timing.to_dict() if chosen == "json" else str(timing), output)
    if mismatch is not None:
        note(f"error: {mismatch}")
        raise SystemExit(1)
