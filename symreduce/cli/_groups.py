"""`symreduce groups`"""

from typing import Annotated

from symreduce._core import rough, text_table
from symreduce.cli import _options as option
from symreduce.cli._arguments import Argument, Option
from symreduce.cli._options import degree_list
from symreduce.cli._output import choose_format, emit
from symreduce.symmetry import LIBRARIES, cycle_text, library_entries


def command(
    library: Annotated[
        str | None, Argument(metavar="[LIBRARY]", help="transitive or primitive; both by default.")
    ] = None,
    degree: option.Degrees = None,
    min_order: option.MinOrder = None,
    max_order: option.MaxOrder = None,
    name: Annotated[str, Option(metavar="TEXT", help="Only groups whose name in GAP holds this text.")] = "",
    format: option.Format = None,
    output: option.Output = None,
) -> None:
    """Run `symreduce groups`.

    Example:
      symreduce groups transitive --degree 6 --max-order 24
    """
    chosen = choose_format(format, output)
    degrees = degree_list(degree)
    entries = [
        (group, title)
        for each in ([library] if library else LIBRARIES)
        for group, title in library_entries(each, degrees, min_order=min_order, max_order=max_order)
        if name.casefold() in title.casefold()
    ]
    if chosen == "text":
        rows = [(str(group), rough(group.order), title) for group, title in entries]
        emit(text_table(("group", "order", "name"), rows, align="lrl"), output)
        return
    records = [
        {
            "group": str(group),
            "degree": group.degree,
            "order": group.order,
            "name": title,
            "generators": [cycle_text(generator) for generator in group.generators],
        }
        for group, title in entries
    ]
    emit({"groups": records}, output)
