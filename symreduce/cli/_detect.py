"""`symreduce detect`"""

from symreduce._core import STOPS, Deadline
from symreduce.cli import _flatzinc as flatzinc
from symreduce.cli._model_options import DataArgument, ModelArgument, seconds_for_structure
from symreduce.cli._options import Format, Output, TimeLimit
from symreduce.cli._output import choose_format, emit, note
from symreduce.cli._progress_display import progress_display


def command(
    model: ModelArgument,
    data: DataArgument = None,
    time_limit: TimeLimit = None,
    format: Format = None,
    output: Output = None,
) -> None:
    """Run `symreduce detect`.

    Prints the group's order, the structure of its independent factors, and its generators. At the time limit the result
    is the subgroup that was found. For DIMACS, Ctrl-C gives that too, and every command that takes a SOURCE reads it.

    Example:
      symreduce detect examples/pigeons.cnf
    """
    if flatzinc.takes(model, data):
        return flatzinc.detect(model, data, time_limit, format, output)
    from symreduce.detection import detect_symmetry, detection_json, detection_text, factor_lines
    from symreduce.formats import read_dimacs

    chosen = choose_format(format, output)
    with progress_display("reading") as progress:
        formula = read_dimacs(model, Deadline(None, progress))
        deadline = Deadline(time_limit, progress)
        found = detect_symmetry(formula, deadline, stops=STOPS)
        progress("recognising the factors", 0, None)
        left = seconds_for_structure(0 if found.interrupted else deadline.remaining())
        factors = factor_lines(found, Deadline(left, progress))
    if not found.complete:
        note(f"warning: the formula may have more symmetry: {found.shortfall}")
    emit((detection_json if chosen == "json" else detection_text)(found, factors), output)
    if found.interrupted:
        raise KeyboardInterrupt
