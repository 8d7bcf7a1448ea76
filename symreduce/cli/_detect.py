"""`symreduce detect`"""

from symreduce.cli import _model_options as model_option
from symreduce.cli import _options as option
from symreduce.cli._output import choose_format, emit
from symreduce.cli._progress_display import progress_display


def command(
    model: model_option.ModelArgument,
    data: model_option.DataArgument = None,
    distinct: model_option.Distinct = None,
    pin: model_option.Pin = None,
    time_limit: option.TimeLimit = None,
    format: option.Format = None,
    output: option.Output = None,
) -> None:
    """Run `symreduce detect`.

    Prints the group's order, the structure of its independent factors, and its generators. At the time limit or on
    Ctrl-C, the result is the subgroup that was found. For DIMACS, every command that takes a SOURCE reads it.

    Example:
      symreduce detect examples/pigeons.cnf
    """
    from symreduce.api import find_symmetry

    chosen = choose_format(format, output)
    with progress_display("reading") as progress:
        files = model_option.model_files(model, data)
        group = find_symmetry(files, distinct=distinct, pin=pin, time_limit=time_limit, progress=progress)
        progress("recognising the factors", 0, None)
        text = group.report(chosen)
    emit(text, output)
    if group.interrupted:
        raise KeyboardInterrupt
