"""Options of the commands that export a break."""

from typing import Annotated

import typer

Predicate = Annotated[
    str | None,
    typer.Option("--predicate", metavar="NAME", help="The MiniZinc predicate's name; symreduce_break by default."),
]
