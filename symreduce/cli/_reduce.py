"""`symreduce reduce`"""

from pathlib import Path
from typing import Annotated

from symreduce._core import InputError, Progress, check_writable
from symreduce._reduce import reduce
from symreduce.breaks import check_listable, display_names, implied_values, order_text
from symreduce.cli import _options as option
from symreduce.cli._arguments import Option
from symreduce.cli._options import format_option, load_source
from symreduce.cli._output import choose_format, emit, note
from symreduce.cli._progress_display import progress_display
from symreduce.formats import FORMATS, check_predicate, export
from symreduce.reduction import STRATEGIES, Trace


def command(
    source: option.SourceArgument,
    minimum: Annotated[
        bool, Option("--minimum", help="Fewest pairs of any fixpoint; with --domain, fewest constraints.")
    ] = False,
    domain: option.Domain = None,
    budget: Annotated[int | None, Option(metavar="K", help="A partial break of at most K constraints.")] = None,
    alldifferent: Annotated[bool, Option("--alldifferent", help="The variables take different values.")] = False,
    strategy: Annotated[str | None, Option(metavar="NAME", help=f"Rule order: {', '.join(STRATEGIES)}.")] = None,
    seed: option.Seed = None,
    trace: Annotated[Path | None, Option(metavar="FILE", help="Write why each pair went to this file.")] = None,
    interchangeable: option.Interchangeable = None,
    degree: option.Degree = None,
    names: option.Names = None,
    significance: option.Significance = None,
    time_limit: option.TimeLimit = None,
    threads: option.Threads = None,
    format: Annotated[str | None, format_option(FORMATS)] = None,
    output: option.Output = None,
    predicate: option.Predicate = None,
) -> None:
    """Run `symreduce reduce`.

    Examples:
      symreduce reduce transitive:6,6
      symreduce reduce matrix:4x4 --domain 2 -o break.mzn
    """
    chosen = choose_format(format, output, FORMATS)
    check_predicate(predicate, chosen)
    loaded = load_source(source, degree, names, significance, interchangeable)
    if trace is not None:
        check_writable(trace)
        if output is not None and trace.resolve() == output.resolve():
            raise InputError("--trace and --output name the same file")
        if domain is not None or budget is not None or alldifferent:
            raise InputError("--trace follows the rules, so it does not go with --domain, --budget or --alldifferent")
        check_listable(loaded)
        if implied_values(loaded) is not None and minimum:
            raise InputError("--trace follows the rules, and for a source with a number of values --minimum does not")
        if implied_values(loaded) is not None and strategy is None and seed is None:
            strategy = "backward"
    with progress_display() as progress:
        result = reduce(
            loaded,
            minimum=minimum,
            domain=domain,
            budget=budget,
            alldifferent=alldifferent,
            strategy=strategy,
            seed=seed,
            time_limit=time_limit,
            threads=threads,
            progress=progress,
        )
        progress(f"writing {chosen}", 0, 1)
        written = (
            result.to_dict()
            if chosen == "json"
            else export(result.constraints, chosen, domain=domain, predicate=predicate)
        )
    emit(written, output)
    note(result.summary())
    if trace is not None:
        with progress_display() as progress:
            text = _trace_text(result.trace, progress)
        emit(text, None if str(trace) == "-" else trace)


def _trace_text(trace: Trace, progress: Progress) -> str:
    display = display_names(trace.start.variables)
    lines = [f"({number}) {order_text(each, display)}" for number, each in enumerate(trace.start, 1)]
    lines.append("")
    for done, removal in enumerate(trace):
        progress("explaining steps", done, len(trace))
        lines.append(str(removal))
    return "\n".join(lines)
