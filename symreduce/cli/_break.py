"""`symreduce break`"""

from pathlib import Path
from typing import Annotated, Any, cast

from symreduce._core import DEFAULT_TIME_LIMIT
from symreduce.cli import _model_options as model_option
from symreduce.cli import _options as option
from symreduce.cli._arguments import Option
from symreduce.cli._output import check_apart, choose_format, emit, note
from symreduce.cli._progress_display import progress_display

_FORMATS = ("dimacs", "cpsat", "flatzinc", "json")


def command(
    model: model_option.ModelArgument,
    data: model_option.DataArgument = None,
    keep: Annotated[
        str, Option(metavar="WHAT", help="classes: a solution of each. answer: only satisfiability and the optimum.")
    ] = "classes",
    proof: Annotated[
        Path | None,
        Option(metavar="FILE", help="Prove a CNF's break: in DSR if FILE ends in .sr, for VeriPB if in .pbp."),
    ] = None,
    complete: Annotated[bool, Option("--complete", help="Keep exactly one solution of each class.")] = False,
    budget: Annotated[int | None, Option(metavar="K", help="Add at most K lex constraints.")] = None,
    symmetry: Annotated[
        str | None, Option(metavar="SOURCE", help="Break this group of the first variables, and detect none.")
    ] = None,
    distinct: model_option.Distinct = None,
    pin: model_option.Pin = None,
    time_limit: option.TimeLimit = DEFAULT_TIME_LIMIT,
    format: Annotated[
        str | None,
        Option("--format", "-f", metavar="FORMAT", help="json for a report. By default the model's own format."),
    ] = None,
    output: option.Output = None,
) -> None:
    """Run `symreduce break`.

    The variables keep their numbers and names, and MiniZinc becomes FlatZinc for Gecode. Every class of solutions keeps
    at least one, and the optimum stays. At the time limit, the symmetry that was found so far is broken.

    Examples:
      symreduce break examples/pigeons.cnf | cadical
      symreduce break examples/latin.mzn examples/latin.dzn -o latin.fzn
    """
    from symreduce.api import Interrupted, break_symmetry
    from symreduce.systems import written_format

    files = model_option.model_files(model, data)
    as_json = choose_format(format, output, _FORMATS if format is None else (written_format(files), "json")) == "json"
    check_apart(proof, output)
    stop = None
    with progress_display("reading") as progress:
        try:
            posted = break_symmetry(
                files,
                output=None if as_json else output or "-",
                symmetry=symmetry,
                distinct=distinct,
                pin=pin,
                keep=cast(Any, keep),
                proof=proof,
                complete=complete,
                budget=budget,
                time_limit=time_limit,
                progress=progress,
            )
        except Interrupted as error:
            posted, stop = error.result, error
    note(str(posted))
    if as_json:
        emit(posted.to_dict(), output)
    if stop is not None:
        raise stop
