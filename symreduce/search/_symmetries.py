"""Symmetries on (variable, value) pairs, for symmetry breaking during search."""

from collections.abc import Callable, Iterable, Sequence
from itertools import accumulate, islice

from symreduce._core import MAX_DEGREE, InputError, LimitError, excerpt
from symreduce._native._search import MAX_SYMMETRY_TABLE
from symreduce.breaks import Source, load_group
from symreduce.search._arguments import distinct_integers, integer
from symreduce.symmetry import Group, Permutation

# From a variable's position in the list of variables and a value, to their image.
Symmetry = Callable[[int, int], tuple[int, int]]

_MAX_PAIRS = 1_000_000
_PURPOSE = "symmetry breaking during search"


def variable_symmetries(source: Source) -> list[Symmetry]:
    """The generators of a group that permutes the variables, as symmetries on (variable, value) pairs.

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
    return [of_variables(generator) for generator in load_group(source, _PURPOSE).generators]


def value_symmetries(source: Source, values: Iterable[int]) -> list[Symmetry]:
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
    return [of_values({value: listed[g[point]] for point, value in enumerate(listed)}) for g in group.generators]


def pair_symmetries(source: Source, values: Iterable[int]) -> list[Symmetry]:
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


def of_variables(permutation: Sequence[int]) -> Symmetry:
    def symmetry(variable: int, value: int) -> tuple[int, int]:
        if variable >= len(permutation):
            raise InputError(
                f"the group permutes {len(permutation)} variables, but there are more. "
                "If it fixes the rest, say so with symreduce.load(source, degree=...)"
            )
        return permutation[variable], value

    return symmetry


def of_values(images: dict[int, int]) -> Symmetry:
    return lambda variable, value: (variable, images.get(value, value))


def _of_pairs(images: dict[tuple[int, int], tuple[int, int]]) -> Symmetry:
    def symmetry(variable: int, value: int) -> tuple[int, int]:
        if (variable, value) not in images:
            raise InputError(f"the group has no point for variable {variable} with value {value}")
        return images[variable, value]

    return symmetry


def tabulated(
    symmetries: Sequence[Symmetry], domains: Sequence[Sequence[int]], *, whole_group: bool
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


def _permutation(name: str, symmetry: Symmetry, numbers: dict[tuple[int, int], int], count: int) -> Permutation:
    if not callable(symmetry):
        raise InputError(
            f"{name} must be a function from (variable, value) to (variable, value), not {excerpt(symmetry)}. "
            "For a group, use variable_symmetries(source)"
        )
    images = list(range(count))
    sources: dict[tuple[int, int], tuple[int, int]] = {}
    for pair, number in numbers.items():
        result = symmetry(*pair)
        if not isinstance(result, Sequence) or len(result) != 2:
            raise InputError(f"{name} must return a (variable, value) pair, but for {pair} it gave {excerpt(result)}")
        image = integer("a symmetry's variable", result[0]), integer("a symmetry's value", result[1])
        if image not in numbers:
            raise InputError(
                f"{name} is not a bijection: it maps {pair} to {image}, which is not a variable's position with a "
                "value of its domain"
            )
        if sources.setdefault(image, pair) != pair:
            raise InputError(f"{name} is not a bijection: it maps both {sources[image]} and {pair} to {image}")
        images[number] = numbers[image]
    return tuple(images)
