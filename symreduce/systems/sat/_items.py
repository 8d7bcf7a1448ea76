"""A user's variables of a SAT formula, in the forms that `post` takes."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from typing import Any

from symreduce._core import InputError, excerpt
from symreduce.encoding import FALSE, TRUE
from symreduce.symmetry import Group, Symmetry
from symreduce.systems._integers import as_constant, not_a_variable

MAX_LITERAL = 2**31 - 1

# The literal that says ``x = v``, for each value v in ascending order. It may be TRUE or FALSE.
ValueLiterals = dict[int, int]


def value_literals(items: Iterable[Any]) -> list[ValueLiterals]:
    """Read each item, which is a literal, True, False, or a dict from values to those."""
    return [_of_item(position, item) for position, item in enumerate(items)]


def sat_variables(columns: Iterable[Mapping[int, int]]) -> list[int]:
    """Return the SAT variables behind some items, each once."""
    return list(dict.fromkeys(abs(x) for column in columns for x in column.values() if abs(x) != TRUE))


def values_reader(columns: Sequence[ValueLiterals]) -> Callable[[tuple[int, ...]], tuple[int, ...]]:
    """Return the function from the values of `sat_variables` to those of the items."""
    shown = sat_variables(columns)
    if list(columns) == [{0: -variable, 1: variable} for variable in shown]:
        return tuple
    place = {variable: number for number, variable in enumerate([*shown, TRUE])}
    tests = [[(value, place[abs(literal)], literal > 0) for value, literal in each.items()] for each in columns]

    def read(bits: tuple[int, ...]) -> tuple[int, ...]:
        bits += (1,)
        held = [[value for value, where, sign in test if bits[where] == sign] for test in tests]
        for number, values in enumerate(held, 1):
            if len(values) != 1:
                raise InputError(f"variable {number} has {len(values)} values in a solution. Require exactly one")
        return tuple([value for (value,) in held])

    return read


def on_literals(group: Group, columns: Sequence[ValueLiterals]) -> list[dict[int, int]]:
    """Return the group's generators as maps of the formula's literals."""
    if any(TRUE in map(abs, column.values()) for column in columns):
        raise InputError("a group cannot move the constants True and False. Give a literal that a unit clause fixes")
    if len(sat_variables(columns)) < sum(len(set(map(abs, column.values()))) for column in columns):
        raise InputError("two of the variables share a literal, so a group cannot move them apart")
    for number, (size, column) in enumerate(zip(group.description.sizes or (), columns, strict=False), 1):
        if size != len(column):
            raise InputError(f"the group {group} maps {size} values of variable {number}, which has {len(column)}")
    return [_lifted(symmetry, columns, group.description.sizes is not None) for symmetry in group.symmetries]


def _lifted(symmetry: Symmetry, columns: Sequence[ValueLiterals], by_rank: bool) -> dict[int, int]:
    images: dict[int, int] = {}
    for variable in {*symmetry.moves, *symmetry.value_maps}:
        target = symmetry.moves.get(variable, variable)
        if not by_rank and columns[variable].keys() != columns[target].keys():
            raise InputError(f"the group sends variable {variable + 1} to variable {target + 1}, whose values differ")
        targets = list(columns[target].values())
        for rank, literal in enumerate(columns[variable].values()):
            image = targets[symmetry(variable, rank)[1]]
            if images.setdefault(literal, image) != image or images.setdefault(-literal, -image) != -image:
                raise InputError(f"the group moves variable {variable + 1} in a way that its literals cannot follow")
    return {literal: image for literal, image in images.items() if literal != image}


def _of_item(position: int, item: Any) -> ValueLiterals:
    if not isinstance(item, Mapping):
        literal = _literal(position, item)
        return {0: -literal, 1: literal}
    if not item or any(as_constant(value) is None for value in item):
        raise InputError(f"variable {position + 1}: a dict must map one or more integer values to literals")
    return {int(value): _literal(position, item[value]) for value in sorted(item)}


def _literal(position: int, value: Any) -> int:
    if type(value).__module__ == "numpy":
        value = value.item()
    if isinstance(value, bool):
        return TRUE if value else FALSE
    if not isinstance(value, int):
        raise not_a_variable(position, value, "a literal, True, False or a dict from values to literals")
    if not 0 < abs(value) <= MAX_LITERAL:
        raise InputError(
            f"variable {position + 1}: {excerpt(value)} is not a SAT literal; write constants as True or False"
        )
    return value
