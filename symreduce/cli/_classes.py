"""`symreduce classes`"""

from pathlib import Path
from typing import Annotated

from symreduce._core import InputError, quieten_dask
from symreduce.api import CHECK_SECONDS, Interrupted, classes
from symreduce.cli import _model_options as model_option
from symreduce.cli import _options as option
from symreduce.cli._arguments import Option
from symreduce.cli._output import choose_format, note
from symreduce.cli._progress_display import progress_display


def command(
    model: model_option.ModelArgument,
    data: model_option.DataArgument = None,
    count: Annotated[bool, Option("--count", help="Print only the number of classes.")] = False,
    symmetry: Annotated[
        str | None,
        Option(metavar="SOURCE", help="The group, on the first variables. Solutions are projected onto those."),
    ] = None,
    degree: option.Degree = None,
    distinct: model_option.Distinct = None,
    pin: model_option.Pin = None,
    check_time: Annotated[
        float, Option(metavar="SECONDS", help="Time to prove or refute --symmetry; with 0 it is taken on trust.")
    ] = CHECK_SECONDS,
    threads: option.Threads = None,
    scheduler: Annotated[str | None, Option(metavar="ADDRESS", help="Run on this dask.distributed scheduler.")] = None,
    checkpoint: Annotated[
        Path | None,
        Option(metavar="FILE", help="Save finished parts here, and keep them. By default a file in the cache."),
    ] = None,
    time_limit: option.TimeLimit = None,
    format: option.Format = None,
    output: option.Output = None,
) -> None:
    """Run `symreduce classes`.

    At the time limit, or on Ctrl-C, the count is a lower bound. On a DIMACS formula, the same command then goes on
    where it stopped, as it does after a kill.

    Examples:
      symreduce classes examples/ramsey.cnf --count
      symreduce classes examples/ramsey.cnf --symmetry graph:7 -o graphs.json
    """
    chosen = choose_format(format, output)
    if scheduler is not None and threads is not None:
        raise InputError("--threads counts local cores; with --scheduler the cluster decides")
    if checkpoint is not None and output is not None and checkpoint.resolve() == output.resolve():
        raise InputError("the checkpoint and the output must be different files")
    if symmetry is None and degree is not None:
        raise InputError("--degree adds fixed variables to the group of --symmetry, and there is none")
    if scheduler is not None:
        quieten_dask()
    stop = None
    with progress_display("reading") as progress:
        try:
            listing = classes(
                model_option.model_files(model, data),
                source=symmetry if degree is None else option.load_source(symmetry, degree, None, None),
                distinct=distinct,
                pin=pin,
                count_only=count,
                time_limit=time_limit,
                check_time=check_time,
                threads=1 if scheduler else threads,
                scheduler=scheduler,
                checkpoint=checkpoint or True,
                progress=progress,
            )
        except Interrupted as error:
            listing = error.result
        _show_notes(listing.notes)
        try:
            listing.write(output or "-", chosen)
        except KeyboardInterrupt as error:
            stop = error
    _show_notes(listing.notes)
    if output is not None or (chosen == "json" and not listing.complete):
        note(str(listing))
    if stop is not None:
        raise stop


def _show_notes(notes: list[str]) -> None:
    while notes:
        note(notes.pop(0))
