"""`symreduce confluence`"""

from contextlib import suppress
from typing import Annotated

from symreduce._core import DEFAULT_TIME_LIMIT, Deadline, InputError, LimitError, rough
from symreduce.breaks import LexSet
from symreduce.cli import _options as option
from symreduce.cli._arguments import Option
from symreduce.cli._options import load_source
from symreduce.cli._output import choose_format, emit, note
from symreduce.cli._progress_display import progress_display
from symreduce.confluence import DEFAULT_MAX_OPTIONS, Analysis, Confluence, build_witnesses, decide, fixpoints_of

# Past this many pairs in the full set, the JSON has the traces only on request.
_MAX_TRACED_PAIRS = 200_000


def command(
    source: option.SourceArgument,
    fixpoints: Annotated[bool, Option("--fixpoints", help="Also list all reachable fixpoints.")] = False,
    max_options: Annotated[
        int | None,
        Option(metavar="N", min=1, help=f"With --fixpoints: options a choice; {DEFAULT_MAX_OPTIONS} by default."),
    ] = None,
    traces: Annotated[
        bool | None,
        Option(help="Give the steps to each witness. By default only in JSON, and not for a large source."),
    ] = None,
    check: Annotated[bool, Option("--check", help="Exit with 1 if non-confluent, and 2 if undecided.")] = False,
    time_limit: option.TimeLimit = DEFAULT_TIME_LIMIT,
    degree: option.Degree = None,
    names: option.Names = None,
    significance: option.Significance = None,
    format: option.Format = None,
    output: option.Output = None,
) -> None:
    """Run `symreduce confluence`.

    The verdict is confluent, with a proof behind it; non-confluent, with the places where two fixpoints differ; or
    undecided, if the time ran out. A group stands for its lex-leader set after Rule 1.

    Example:
      symreduce confluence transitive:6,6 --fixpoints
    """
    chosen = choose_format(format, output)
    if max_options is not None and not fixpoints:
        raise InputError("--max-options applies only together with --fixpoints")
    loaded = load_source(source, degree, names, significance)
    with progress_display() as progress:
        analysis = Analysis(loaded, Deadline(time_limit, progress))
        result = decide(analysis, time_limit)
        listed = None
        if chosen == "json" or traces:
            build_witnesses(result, analysis.deadline)
        if fixpoints:
            with suppress(LimitError), analysis.deadline.within(1.0):
                listed = fixpoints_of(analysis, max_options or DEFAULT_MAX_OPTIONS)
    if fixpoints and listed is None:
        note("not even one fixpoint was reached, so none is listed")
    if chosen == "json":
        document = result.to_dict(traces=_traces_are_small(result) if traces is None else traces)
        emit(document | ({"fixpoints": listed and listed.to_dict()} if fixpoints else {}), output)
    else:
        sections = [str(result), *([] if listed is None else [str(listed)])]
        sections += [f"steps to witness {n}:\n{trace}" for n, trace in enumerate(result.traces if traces else (), 1)]
        emit("\n\n".join(sections), output)
    if check and result.verdict == "undecided":
        raise LimitError(f"{result.reason}. Raise --time-limit")
    if check and result.verdict == "non-confluent":
        raise SystemExit(1)


def _traces_are_small(result: Confluence) -> bool:
    source = result.source
    pairs = source.pair_count if isinstance(source, LexSet) else (source.order - 1) * source.degree
    if result.witnesses and pairs > _MAX_TRACED_PAIRS:
        note(f"the traces have up to {rough(pairs)} steps each and are left out; --traces adds them")
    return bool(result.witnesses) and pairs <= _MAX_TRACED_PAIRS
