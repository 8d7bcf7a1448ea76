"""`symreduce compare`"""

from pathlib import Path
from typing import Annotated

from symreduce._core import InputError, check_writable, write_atomic
from symreduce.cli import _options as option
from symreduce.cli._arguments import Argument, Option
from symreduce.cli._matrix_options import BlockList, Symmetry, VariableOrder, blocks_from, order_from
from symreduce.cli._options import format_option, load_source
from symreduce.cli._output import choose_format, emit
from symreduce.cli._progress_display import progress_display
from symreduce.reports import IMAGE_FORMATS, comparison_report, figure_bytes, image_format, plot_comparison, save_figure
from symreduce.schemes import DEFAULT_LIMIT, METHODS, compare
from symreduce.symmetry import MAX_AXES, is_shape, parse_shape

_FORMATS = ("text", "json", *IMAGE_FORMATS)


def command(
    source: Annotated[str, Argument(metavar="SOURCE", help="A matrix such as matrix:4x4, or any group.")],
    domain: Annotated[
        int | None, Option(metavar="D", help="The variables take D values; 2 unless the group says.")
    ] = None,
    only: Annotated[
        str | None,
        Option(metavar="A,B,...", help="Only these schemes, such as doublelex,swapnext:reflex,budget."),
    ] = None,
    sets: Annotated[
        list[str] | None, Option("--set", metavar="FILE", help="A further break to measure. May be repeated.")
    ] = None,
    precedence: Annotated[
        bool, Option("--precedence", help="The values are interchangeable: add precedence to each scheme.")
    ] = False,
    interchangeable: option.Interchangeable = None,
    budget: Annotated[
        int | None, Option(metavar="K", help="Constraints of the budget break; as many as SwapNext by default.")
    ] = None,
    order: VariableOrder = None,
    blocks: BlockList = None,
    symmetry: Symmetry = None,
    worst: Annotated[bool, Option("--worst", help="List the survivors of each worst class.")] = False,
    chart: Annotated[Path | None, Option(metavar="FILE", help="Also draw a chart: PNG, SVG or PDF.")] = None,
    limit: Annotated[int, Option(metavar="N", help="Measure only breaks with at most N survivors.")] = DEFAULT_LIMIT,
    threads: option.Threads = None,
    degree: option.Degree = None,
    names: option.Names = None,
    significance: option.Significance = None,
    format: Annotated[str | None, format_option(_FORMATS)] = None,
    output: option.Output = None,
) -> None:
    """Run `symreduce compare`.

    The Maximum Residue is the most assignments that survive in one symmetry class. Exits with status 1 if a break
    leaves none of some class.

    Example:
      symreduce compare matrix:4x4 --domain 2 --chart schemes.png
    """
    chosen = choose_format(format, output, _FORMATS)
    if chosen in IMAGE_FORMATS and output is None:
        raise InputError(f"a chart needs a file: add -o schemes.{chosen}")
    if chart is not None:
        check_writable(chart)
        image_format(chart)
    for given in sets or ():
        if given.casefold() in METHODS and not Path(given).exists():
            raise InputError(f"{given} is a scheme and no file: choose it with --only {given}")
    is_matrix = is_shape(source) and degree is None and names is None and significance is None
    loaded = None if is_matrix else load_source(source, degree, names, significance)
    if domain is None:
        domain = interchangeable or (loaded.description.domain if loaded is not None else None) or 2
    with progress_display("preparing the breaks") as progress:
        comparison = compare(
            source if loaded is None else loaded,
            domain,
            schemes=None if only is None else only.casefold().replace(",", " ").split(),
            sets={given: given for given in sets or ()},
            precedence=precedence,
            interchangeable=interchangeable,
            budget=budget,
            order=order_from(order),
            blocks=blocks_from(blocks, len(parse_shape(source)) if is_matrix else MAX_AXES),
            symmetry=symmetry,
            limit=limit,
            threads=threads,
            progress=progress,
        )
    if output is not None and chosen in IMAGE_FORMATS:
        write_atomic(output, figure_bytes(plot_comparison(comparison), chosen))
    else:
        emit(comparison.to_dict() if chosen == "json" else comparison_report(comparison, worst=worst), output)
    if chart is not None:
        save_figure(plot_comparison(comparison), chart)
    if any(row.measurement and row.measurement.lost for row in comparison.breaks):
        raise SystemExit(1)
