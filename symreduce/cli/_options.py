"""Arguments and options that commands share, so that each is spelled and explained once."""

import re
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

from symreduce._core import InputError, check_degree, check_writable, checked_time_limit, excerpt
from symreduce.cli._arguments import Argument, Option

if TYPE_CHECKING:
    from symreduce.breaks import LexSet, Source
    from symreduce.symmetry import Group

SOURCE_HELP = (
    "A group or a constraint set: transitive:6,6, primitive:9,2, symmetric:N, alternating:N, cyclic:N, dihedral:N, "
    "matrix:MxN, graph:N, tournament:N, digraph:N, magma:N, hypercube:N, board:N, board:MxN, turns:N, "
    "torus:MxN, generators such as "
    '"(1,2,3), (1,2)" or "(1,-2)(-1,2)", a file, or - for standard input.'
)
_NAME = re.compile(r'\s*"((?:[^"]|"")+)"\s*,|((?:\[[^\[\]]*\]|[^,])*+),')


def _checked_output(path: Path | None) -> Path | None:
    if path is None or str(path) == "-":
        return None
    check_writable(path)
    return path


SourceArgument = Annotated[str, Argument(metavar="SOURCE", help=SOURCE_HELP)]
Degree = Annotated[int | None, Option("--degree", metavar="N", help="Add trailing fixed points, up to N variables.")]
Names = Annotated[str | None, Option("--names", metavar="A,B,...", help="The variables' names, by point.")]
Significance = Annotated[
    str | None,
    Option("--significance", metavar="A,B,...", help="Variables, most significant first; the rest follow."),
]
Format = Annotated[
    str | None,
    Option("--format", "-f", metavar="FORMAT", help="text or json. By default the suffix of -o decides."),
]
Output = Annotated[
    Path | None,
    Option("--output", "-o", metavar="FILE", callback=_checked_output, help="Write the result to this file."),
]
Domain = Annotated[int | None, Option("--domain", metavar="D", help="The variables take at most D values.")]
Interchangeable = Annotated[
    int | None, Option("--interchangeable", metavar="D", help="Add every permutation of D values to the group.")
]
Predicate = Annotated[
    str | None,
    Option("--predicate", metavar="NAME", help="The MiniZinc predicate's name; symreduce_break by default."),
]
Seed = Annotated[int | None, Option("--seed", metavar="N", help="Seed of the random choices.")]
Threads = Annotated[int | None, Option("--threads", metavar="N", help="Cores to use; all by default.")]
TimeLimit = Annotated[
    float | None,
    Option("--time-limit", metavar="SECONDS", callback=checked_time_limit, help="Then stop and say what is known."),
]
Degrees = Annotated[str | None, Option("--degree", metavar="A-B", help="Degrees, such as 6, 2-8 or 4,6,8-10.")]
MinOrder = Annotated[int | None, Option("--min-order", metavar="N", help="Only groups with at least N elements.")]
MaxOrder = Annotated[int | None, Option("--max-order", metavar="N", help="Only groups with at most N elements.")]


def format_option(formats: tuple[str, ...]) -> Option:
    """Return the `--format` option of a command with more formats than text and json."""
    help_text = f"{', '.join(formats)}. By default the suffix of -o decides, or else {formats[0]}."
    return Option("--format", "-f", metavar="FORMAT", help=help_text)


def load_source(
    source: "Source",
    degree: int | None,
    names: str | None,
    significance: str | None,
    interchangeable: int | None = None,
) -> "Group | LexSet":
    # The commands that start from a model are spared the readers of groups.
    from symreduce.breaks import load

    return load(
        source,
        degree=degree,
        names=name_list(names),
        significance=name_list(significance),
        interchangeable=interchangeable,
    )


def degree_list(text: str | None) -> list[int] | None:
    """The degrees that `--degree 4,6,8-10` names."""
    if text is None:
        return None
    degrees: set[int] = set()
    for part in text.split(","):
        match = re.fullmatch(r"\s*([0-9]{1,9})\s*(?:(?:-|–|\.\.)\s*([0-9]{1,9})\s*)?", part)
        if match is None or int(match[2] or match[1]) < int(match[1]):
            raise InputError(f"--degree takes a degree or a range such as 2-8, not {excerpt(text)}")
        check_degree(int(match[2] or match[1]))
        degrees.update(range(int(match[1]), int(match[2] or match[1]) + 1))
    return sorted(degrees)


def name_list(text: str | None) -> list[str] | None:
    """Names between commas. Square brackets, as in m[1,2], and double quotes protect a comma inside a name."""
    if text is None:
        return None
    return [quoted.replace('""', '"') or plain.strip() for quoted, plain in _NAME.findall(text + ",")]
