"""What `detect`, `break` and `classes` share: the model, its data, and what the user says about its symmetry."""

from pathlib import Path
from typing import Annotated

from symreduce.cli._arguments import Argument, Option

ModelArgument = Annotated[
    str,
    Argument(
        metavar="MODEL",
        help="DIMACS CNF or WCNF, a saved CP-SAT model or FlatZinc: plain, packed with gzip, bzip2 or xz, or - for "
        "standard input. Or a MiniZinc model.",
    ),
]
DataArgument = Annotated[
    list[str] | None, Argument(metavar="[DATA]...", help="The .dzn and .json files of a MiniZinc model.")
]
Distinct = Annotated[
    list[str] | None,
    Option(metavar="NAME", help="Map each slice of this array to itself; in DIMACS, these variables, such as 1-4."),
]
Pin = Annotated[
    list[str] | None, Option(metavar="NAME", help="Leave the values of this variable or array as they are.")
]


def model_files(model: str, data: list[str] | None) -> str | list[Path]:
    return [Path(each) for each in (model, *data)] if data else model
