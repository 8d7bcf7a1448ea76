"""Symmetries on (variable, value) pairs, for symmetry breaking during search."""

import inspect
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, replace
from itertools import accumulate, islice

from symreduce._core import MAX_DEGREE, InputError, LimitError, excerpt
from symreduce._native._search import MAX_SYMMETRY_TABLE
from symreduce.breaks import Source, load_group
from symreduce.encoding import Scales
from symreduce.search._arguments import distinct_integers
from symreduce.search._value_maps import value_scales
from symreduce.symmetry import Group, LiteralMap, Permutation, Symmetry, Variables, literal_permutation

_MAX_PAIRS = 1_000_000
_PURPOSE = "symmetry breaking during search"


def variable_symmetries(source: Source) -> list[LiteralMap]:
    """The generators of a group on the variables, as symmetries on (variable, value) pairs.

    The group may also map values, as ``magma:3`` does. `Model.break_during_search` then takes each variable's values,
    in ascending order, for the group's 0, 1, ...

    Parameters
    ----------
    source
        Any source of a group; see `symreduce.load`. Its degree must be the number of variables.

    Raises
    ------
    InputError
        If the source is not a group.

    Examples
    --------
    >>> (rotation,) = variable_symmetries("cyclic:3")
    >>> rotation(0, 7)
    (1, 7)
    """
    group = load_group(source, _PURPOSE)
    return [_OfGroup(symmetry, group.description) for symmetry in group.symmetries]


def value_symmetries(source: Source, values: Iterable[int]) -> list[LiteralMap]:
    """The generators of a group that permutes the values, as symmetries on (variable, value) pairs.

    Parameters
    ----------
    source
        Any source of a group; see `symreduce.load`.
    values : iterable of int
        The value that each point of the group stands for. Other values are fixed.

    Raises
    ------
    InputError
        If the source is not a group, or its degree is not the number of values.

    Examples
    --------
    >>> (swap,) = value_symmetries("symmetric:2", [10, 20])
    >>> swap(0, 10), swap(0, 30)
    ((0, 20), (0, 30))
    """
    group, listed = load_group(source, _PURPOSE), distinct_integers("the values", values)
    if group.degree != len(listed):
        raise InputError(f"{group} permutes {group.degree} points, but there are {len(listed)} values")
    return [_of_values({value: listed[g[point]] for point, value in enumerate(listed)}) for g in group.generators]


def pair_symmetries(source: Source, values: Iterable[int]) -> list[LiteralMap]:
    """The generators of a group that permutes the (variable, value) pairs themselves, and so may mix the two.

    Parameters
    ----------
    source
        Any source of a group; see `symreduce.load`. Its points are the pairs, variable by variable.
    values : iterable of int
        The values of each variable, in the order of the points.

    Raises
    ------
    InputError
        If the source is not a group, or its degree is not a multiple of the number of values.

    Examples
    --------
    With one variable for each row of a board, and a column as its value:

    >>> rotation, transposition = pair_symmetries("board:4", range(4))
    >>> rotation(0, 1), transposition(0, 1)
    ((1, 3), (1, 0))
    """
    group, listed = load_group(source, _PURPOSE), distinct_integers("the values", values)
    if not listed or group.degree % len(listed):
        raise InputError(f"{group} permutes {group.degree} points, which is no multiple of the {len(listed)} values")
    pairs = [(variable, value) for variable in range(group.degree // len(listed)) for value in listed]
    return [_of_pairs({pair: pairs[g[point]] for point, pair in enumerate(pairs)}) for g in group.generators]


def as_group(symmetries: Iterable[LiteralMap] | Source) -> Group | None:
    """The group, if the argument is a source and not a collection of functions."""
    if isinstance(symmetries, Iterable) and not isinstance(symmetries, str | Mapping | Group):
        return None
    # One function alone is a mistake for a list of them, and is reported as that.
    return None if inspect.isroutine(symmetries) else load_group(symmetries, _PURPOSE)


@dataclass(frozen=True)
class _OfGroup:
    """A group's generator. With `scales`, it takes the model's values in place of the group's 0, 1, ..."""

    symmetry: Symmetry
    description: Variables
    scales: Scales | None = None

    def __call__(self, variable: int, value: int) -> tuple[int, int]:
        if variable >= self.description.count:
            raise InputError(
                f"the group permutes {self.description.count} variables, but there are more. "
                "If it fixes the rest, say so with symreduce.load(source, degree=...)"
            )
        if self.scales is None:
            return self.symmetry(variable, value)
        image, number = self.symmetry(variable, self.scales[variable].index(value))
        return image, self.scales[image][number]


def _on_own_values(symmetries: Sequence[LiteralMap], domains: Sequence[Sequence[int]]) -> list[LiteralMap]:
    described = {id(each.description): each.description for each in symmetries if isinstance(each, _OfGroup)}
    scales = {key: value_scales(description, domains) for key, description in described.items()}
    return [
        replace(each, scales=scales[id(each.description)]) if isinstance(each, _OfGroup) else each
        for each in symmetries
    ]


def _of_values(images: dict[int, int]) -> LiteralMap:
    return lambda variable, value: (variable, images.get(value, value))


def _of_pairs(images: dict[tuple[int, int], tuple[int, int]]) -> LiteralMap:
    def symmetry(variable: int, value: int) -> tuple[int, int]:
        if (variable, value) not in images:
            raise InputError(f"the group has no point for variable {variable} with value {value}")
        return images[variable, value]

    return symmetry


def tabulated(
    symmetries: Sequence[LiteralMap], domains: Sequence[Sequence[int]], *, whole_group: bool
) -> tuple[Permutation, ...]:
    """The symmetries, or all that they generate, as distinct permutations of the pairs without the identity.

    Pairs are numbered variable by variable, from its least value to its greatest. Gaps in a domain are fixed points.
    """
    firsts = [0, *accumulate(values[-1] - values[0] + 1 for values in domains)]
    count = firsts[-1]
    if count > _MAX_PAIRS:
        raise LimitError(f"{_PURPOSE} takes at most {_MAX_PAIRS:,} (variable, value) pairs, not {count:,}")
    _check_table_size(len(symmetries), count)
    numbers = {(i, value): firsts[i] + value - values[0] for i, values in enumerate(domains) for value in values}
    symmetries = _on_own_values(symmetries, domains)
    given = [_permutation(f"symmetry {k}", symmetry, numbers, count) for k, symmetry in enumerate(symmetries, 1)]
    if not whole_group:
        identity = tuple(range(count))
        return tuple(permutation for permutation in dict.fromkeys(given) if permutation != identity)
    if count > MAX_DEGREE:
        raise LimitError(
            f"sbds generates a group on at most {MAX_DEGREE:,} (variable, value) pairs, and there are {count:,}. "
            "Use parsbds, which is complete if it is given every element"
        )
    group = Group(count, given)
    _check_table_size(group.order - 1, count)
    return tuple(islice(group.elements(), 1, None))


def _check_table_size(symmetries: int, pairs: int) -> None:
    if symmetries * pairs > MAX_SYMMETRY_TABLE:
        raise LimitError(
            f"too many symmetries: with {pairs:,} (variable, value) pairs, the limit of {MAX_SYMMETRY_TABLE:,} images "
            f"allows {MAX_SYMMETRY_TABLE // pairs:,}. Break only some, as lresbds and the static methods do"
        )


def _permutation(name: str, symmetry: LiteralMap, numbers: dict[tuple[int, int], int], count: int) -> Permutation:
    if not callable(symmetry):
        raise InputError(
            f"{name} must be a function from (variable, value) to (variable, value), not {excerpt(symmetry)}. "
            "For a group, use variable_symmetries(source)"
        )
    return literal_permutation(name, symmetry, numbers, count)
