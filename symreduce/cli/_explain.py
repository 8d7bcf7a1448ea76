"""`symreduce explain`"""

import re
import sys
from typing import Annotated, Any

from symreduce._core import DEFAULT_TIME_LIMIT, InputError, LimitError, Progress, excerpt, text_table, unknown_name
from symreduce.breaks import LexSet
from symreduce.cli import _options as option
from symreduce.cli._arguments import Option
from symreduce.cli._options import format_option, load_source
from symreduce.cli._output import choose_format, emit, note
from symreduce.cli._progress_display import progress_display
from symreduce.confluence import GRAPH_TIME_LIMIT, check_confluence, checked_place, explain, lines_of
from symreduce.reduction import State, reduce_to_fixpoint, starting_set
from symreduce.reports import IMAGE_FORMATS, MAX_EDGES, MAX_ROWS, draw_activation_graph, figure_bytes
from symreduce.symmetry import Group

_FORMATS = ("text", "json", *IMAGE_FORMATS)
# The words need no edges besides those of one chain, and a picture has room for few.
_EDGE_SECONDS = {"text": 0.01, "json": GRAPH_TIME_LIMIT}
_STAGES = ("start", "fork", "fixpoint")


def command(
    source: option.SourceArgument,
    pair: Annotated[
        str | None, Option(metavar="I,J", help="Pair J of constraint I, from 1. Without it, list the choices.")
    ] = None,
    stage: Annotated[
        str,
        Option(
            "--stage",
            metavar="STAGE",
            help="The set to look at: start (a group's full set after Rule 1), fork (a small set from which two "
            "fixpoints can be reached) or fixpoint.",
        ),
    ] = "start",
    chain: Annotated[int, Option(metavar="K", min=1, help="Follow the K-th activation chain.")] = 1,
    max_rows: Annotated[int, Option(metavar="N", min=1, help="Draw at most N constraints.")] = MAX_ROWS,
    max_edges: Annotated[
        int, Option(metavar="N", min=0, help="Past N edges between rows, draw only the chain's.")
    ] = MAX_EDGES,
    time_limit: option.TimeLimit = None,
    degree: option.Degree = None,
    names: option.Names = None,
    significance: option.Significance = None,
    format: Annotated[str | None, format_option(_FORMATS)] = None,
    output: option.Output = None,
) -> None:
    """Run `symreduce explain`.

    Examples:
      symreduce explain transitive:6,6 --stage fork
      symreduce explain transitive:6,6 --stage fork --pair 5,2 -o graph.pdf
    """
    chosen = choose_format(format, output, _FORMATS)
    if stage.casefold() not in _STAGES:
        raise unknown_name("stage", stage, _STAGES)
    numbers = None if pair is None else _numbers(pair)
    if chosen in IMAGE_FORMATS and numbers is None:
        raise InputError("a picture needs --pair I,J. Without -o and --format, the command lists the pairs")
    if chosen in ("png", "pdf") and output is None and sys.stdout.isatty():
        raise InputError(f"{chosen.upper()} is not for a terminal. Give -o FILE")
    with progress_display() as progress:
        constraints = _set_at(stage.casefold(), load_source(source, degree, names, significance), time_limit, progress)
        listing = _listing(constraints, chosen, progress) if numbers is None else ""
    if numbers is None:
        emit(listing, output)
        return
    goal = checked_place(constraints, *numbers, first=1)
    explanation = explain(constraints, *goal, chain=chain - 1, time_limit=time_limit or _EDGE_SECONDS.get(chosen, 2.0))
    if chosen in IMAGE_FORMATS:
        figure = draw_activation_graph(explanation, max_rows=max_rows, max_edges=max_edges)
        emit(figure_bytes(figure, chosen), output)
        if output is None:
            note(str(explanation))
        else:
            emit(str(explanation), None)
    else:
        emit(explanation.to_dict() if chosen == "json" else str(explanation), output)


def _numbers(text: str) -> tuple[int, int]:
    match = re.fullmatch(r"[\s(]*([0-9]{1,9})\s*[,.: ]\s*([0-9]{1,9})[\s)]*", text)
    if match is None:
        raise InputError(f"--pair takes a constraint's number and a position, such as 5,2, not {excerpt(text)}")
    return int(match[1]), int(match[2])


def _set_at(stage: str, source: Group | LexSet, time_limit: float | None, progress: Progress) -> LexSet:
    if stage == "start":
        return starting_set(source)
    if stage == "fixpoint":
        return reduce_to_fixpoint(source, progress=progress).constraints
    time_limit = time_limit or DEFAULT_TIME_LIMIT
    result = check_confluence(source, time_limit=time_limit, progress=progress)
    if result.verdict == "confluent":
        raise InputError("the source is confluent, so it has no fork. Use --stage start or --stage fixpoint")
    if result.fork is None:
        raise LimitError(f"no fork was found in {time_limit:g} s. Raise --time-limit")
    return result.fork


def _listing(constraints: LexSet, format: str, progress: Progress) -> str | dict[str, Any]:
    state, removable = State(constraints), []
    for index in range(len(constraints)):
        progress("trying the rules", index, len(constraints))
        removable.append(state.removable(index))
    if format == "json":
        return constraints.to_dict() | {"removable": [[row, at] for row, found in enumerate(removable) for at in found]}
    rows = [
        (number, line, " ".join(f"{number},{position + 1}" for position in found) or "-")
        for number, (line, found) in enumerate(zip(lines_of(constraints), removable, strict=True), 1)
    ]
    return text_table(("", "constraint", "pairs that can go"), rows, align="rll")
