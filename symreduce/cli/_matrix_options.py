"""The options that describe a matrix model, shared by `symreduce scheme` and `symreduce compare`."""

import re
from typing import Annotated

from symreduce._core import InputError, check_degree, excerpt
from symreduce.cli._arguments import Option
from symreduce.symmetry import ORDERS, Order, axis_number

VariableOrder = Annotated[
    str | None,
    Option(
        "--order",
        metavar="ORDER",
        help=f"The variables' order: {', '.join(ORDERS)}, or their numbers from 1, such as 4-6,1-3.",
    ),
]
BlockList = Annotated[
    list[str] | None,
    Option(
        "--blocks",
        metavar="AXIS=A-B/C,D",
        help="Partial symmetry: rows=1-3/4,6 lets rows 1 to 3 change places, and 4 with 6; columns=none fixes the "
        "columns. Further axes go by number, from 3. May be repeated.",
    ),
]
Symmetry = Annotated[
    str | None,
    Option("--symmetry", metavar="KIND", help="A square matrix's further symmetry: transpose or rotation."),
]

_RANGE = re.compile(r"\s*([1-9][0-9]{0,8})\s*(?:(?:-|–|\.\.)\s*([1-9][0-9]{0,8})\s*)?")


def order_from(text: str | None) -> Order | None:
    return _indices(text) if text and text.strip()[:1].isdigit() else text


def blocks_from(options: list[str] | None, axes: int) -> dict[int, list[list[int]]]:
    blocks = {}
    for option in options or ():
        name, equals, listed = option.partition("=")
        if not equals:
            raise InputError(f"--blocks takes an axis and its blocks, like rows=1-3/4-6, not {excerpt(option)}")
        if (axis := axis_from(name, axes)) in blocks:
            raise InputError(f"--blocks names {excerpt(name)} twice; put a / between the blocks of one axis")
        blocks[axis] = [] if listed.strip().casefold() == "none" else [_indices(part) for part in listed.split("/")]
    return blocks


def axis_from(text: str, axes: int) -> int:
    """The axis that a name or a number from 1 stands for."""
    if not re.fullmatch(r"\s*[0-9]{1,9}\s*", text):
        return axis_number(text, axes)
    if not 1 <= int(text) <= axes:
        raise InputError(f"there is no axis {int(text)}: the matrix has {axes}, counted from 1")
    return int(text) - 1


def _indices(text: str) -> list[int]:
    """Numbers and ranges from 1, as indices from 0."""
    indices: list[int] = []
    for part in text.split(","):
        match = _RANGE.fullmatch(part)
        if match is None or int(match[2] or match[1]) < int(match[1]):
            raise InputError(f"expected numbers from 1 and ranges, like 1-3,5, not {excerpt(text)}")
        check_degree(int(match[2] or match[1]))
        indices += range(int(match[1]) - 1, int(match[2] or match[1]))
        check_degree(len(indices))
    return indices
