"""What `detect`, `break` and `classes` share: the model, its data, and a group that the user gives for it."""

from typing import TYPE_CHECKING, Annotated

from symreduce._core import InputError
from symreduce.cli._arguments import Argument
from symreduce.cli._output import note

if TYPE_CHECKING:
    from symreduce.symmetry import Group

ModelArgument = Annotated[
    str,
    Argument(
        metavar="MODEL",
        help="DIMACS CNF or WCNF, or FlatZinc: plain, packed with gzip, bzip2 or xz, or - for standard input. "
        "Or a MiniZinc model.",
    ),
]
DataArgument = Annotated[
    list[str] | None,
    Argument(metavar="[DATA]...", help="The .dzn and .json files of a MiniZinc model."),
]

_LEAST_SECONDS_FOR_STRUCTURE = 0.5
_MOST_SECONDS_FOR_STRUCTURE = 10.0


def given_group(model: str, symmetry: str | None, degree: int | None = None) -> "Group | None":
    if symmetry is None:
        if degree is not None:
            raise InputError("--degree adds fixed variables to the group of --symmetry, and there is none")
        return None
    if model == symmetry == "-":
        raise InputError("only one of the model and the symmetry can come from standard input")
    from symreduce.breaks import load, load_group

    return load_group(load(symmetry, degree=degree), "--symmetry")


def note_standing(is_proved: bool, subject: str = "the given symmetry") -> None:
    note(
        f"{subject} is proved"
        if is_proved
        else f"warning: {subject} is neither proved nor refuted. If it is wrong, solutions are lost"
    )


def seconds_for_structure(left: float) -> float:
    """The time in which a detected group's factors are recognised, even if detection used up its own."""
    return min(max(left, _LEAST_SECONDS_FOR_STRUCTURE), _MOST_SECONDS_FOR_STRUCTURE)
