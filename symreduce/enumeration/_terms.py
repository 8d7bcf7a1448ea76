"""A user's variables of a SAT formula, in the forms that `post` takes."""

from collections.abc import Callable, Mapping, Sequence
from numbers import Integral
from typing import Any

from symreduce._core import InputError, excerpt
from symreduce.breaks import flattened, is_nested, nested_lists
from symreduce.symmetry import Group, Symmetry

# The literal that says ``x = v``, for each value v in ascending order.
Term = dict[int, int]


def listed_variables(variables: Any) -> list[Any]:
    """The variables row by row, where no group says how they are laid out."""
    if not is_nested(variables):
        raise InputError(f"the variables must be a list, a nested list or an array, not a {type(variables).__name__}")
    return flattened(nested_lists(variables))


def terms_of(variables: Sequence[Any]) -> list[Term]:
    return [_term(number, variable) for number, variable in enumerate(variables, 1)]


def shown_by(terms: Sequence[Term]) -> list[int]:
    return list(dict.fromkeys(abs(literal) for term in terms for literal in term.values()))


def reader_of(terms: Sequence[Term]) -> Callable[[tuple[int, ...]], tuple[int, ...]]:
    """The function from the values of `shown_by(terms)` to those of the terms."""
    shown = shown_by(terms)
    if list(terms) == [{0: -variable, 1: variable} for variable in shown]:
        return tuple
    place = {variable: number for number, variable in enumerate(shown)}
    tests = [[(value, place[abs(literal)], literal > 0) for value, literal in term.items()] for term in terms]

    def read(bits: tuple[int, ...]) -> tuple[int, ...]:
        held = [[value for value, where, sign in test if bits[where] == sign] for test in tests]
        for number, values in enumerate(held, 1):
            if len(values) != 1:
                raise InputError(f"variable {number} has {len(values)} values in a solution. Require exactly one")
        return tuple([value for (value,) in held])

    return read


def on_literals(group: Group, terms: Sequence[Term]) -> list[dict[int, int]]:
    """The group's generators as maps of the formula's literals."""
    if len(shown_by(terms)) < sum(len(set(map(abs, term.values()))) for term in terms):
        raise InputError("two of the variables share a literal, so a group cannot move them apart")
    for number, (size, term) in enumerate(zip(group.description.sizes or (), terms, strict=False), 1):
        if size != len(term):
            raise InputError(f"the group {group} maps {size} values of variable {number}, which has {len(term)}")
    return [_lifted(symmetry, terms, group.description.sizes is not None) for symmetry in group.symmetries]


def _lifted(symmetry: Symmetry, terms: Sequence[Term], by_rank: bool) -> dict[int, int]:
    images: dict[int, int] = {}
    for variable in {*symmetry.moves, *symmetry.value_maps}:
        target = symmetry.moves.get(variable, variable)
        if not by_rank and terms[variable].keys() != terms[target].keys():
            raise InputError(f"the group sends variable {variable + 1} to variable {target + 1}, whose values differ")
        targets = list(terms[target].values())
        for rank, literal in enumerate(terms[variable].values()):
            image = targets[symmetry(variable, rank)[1]]
            if images.setdefault(literal, image) != image or images.setdefault(-literal, -image) != -image:
                raise InputError(f"the group moves variable {variable + 1} in a way that its literals cannot follow")
    return {literal: image for literal, image in images.items() if literal != image}


def _term(number: int, variable: Any) -> Term:
    if not isinstance(variable, Mapping):
        literal = _literal(number, variable)
        return {0: -literal, 1: literal}
    if not variable or not all(isinstance(value, Integral) for value in variable):
        raise InputError(f"variable {number}: a dict must map one or more integer values to literals")
    return {int(value): _literal(number, variable[value]) for value in sorted(variable)}


def _literal(number: int, given: Any) -> int:
    from symreduce.formats import MAX_SAT_VARIABLES, past_variable_limit

    if isinstance(given, bool) or not isinstance(given, Integral) or given == 0:
        raise InputError(f"variable {number}: {excerpt(given)} is neither a literal nor a dict from values to literals")
    if abs(int(given)) > MAX_SAT_VARIABLES:
        raise past_variable_limit(excerpt(given))
    return int(given)
