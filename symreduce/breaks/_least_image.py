"""The least image of an assignment: the member of its class that the lex-leader constraints keep."""

from collections.abc import Mapping, Sequence
from itertools import pairwise
from typing import Any, NamedTuple
from weakref import WeakKeyDictionary

from symreduce._core import Deadline, InputError, LimitError, OutOfTime, Progress, counted, excerpt
from symreduce._native._images import CosetTree
from symreduce.breaks._base import by_point
from symreduce.breaks.arrays._flat import flat_variables
from symreduce.breaks.readers._sources import Source, load_group
from symreduce.symmetry import Group, Permutation, Variables, compose, inverse, stabiliser_chain

# A tree takes longer to make than most searches in it, so it lives as long as its group.
_TREES: WeakKeyDictionary[Group, CosetTree] = WeakKeyDictionary()


class LeastImage(NamedTuple):
    """The least image of an assignment, with a symmetry that gives it.

    Attributes
    ----------
    values : tuple
        The image, with one value for each variable.
    element : tuple of int
        An element of the group, as `Group.elements` gives them. If the group only permutes variables, ``values[i]`` is
        ``assignment[element[i]]``. If it maps values, the image has the literal p exactly when the assignment has the
        literal ``element[p]``.
    """

    values: tuple[Any, ...]
    element: tuple[int, ...]


def least_image(
    source: Source,
    assignment: Sequence[Any] | Mapping[str, Any],
    *,
    time_limit: float | None = None,
    progress: Progress | None = None,
) -> LeastImage:
    """The least image of an assignment is the first member of its symmetry class in lex order.

    Two assignments are symmetric exactly when their least images are equal. The group is never listed. For many
    assignments, load the source once and pass the `Group`, which keeps what the search has learnt about it.

    Parameters
    ----------
    source
        A group in any form that `symreduce.load` takes. Its order of significance is the order of the comparison.
    assignment
        The values as a list, as nested lists or an array read row by row, or as a dict by the variables' names. They
        may be anything that can be sorted, unless the group maps values: then they count from 0.
    time_limit : float, optional
        The seconds that the search may take.
    progress : callable, optional
        Called now and then during a long search.

    Raises
    ------
    InputError
        If the assignment does not fit the group's variables or their values.
    LimitError
        If the time runs out.

    Examples
    --------
    >>> least_image("cyclic:4", [2, 0, 1, 0])
    LeastImage(values=(0, 1, 0, 2), element=(1, 2, 3, 0))
    >>> least_image("matrix:2x3", [[1, 1, 0], [0, 1, 0]]).values
    (0, 0, 1, 0, 1, 1)
    >>> least_image("tournament:3", [1, 1, 1]).values
    (0, 0, 0)
    """
    deadline = Deadline(time_limit, progress)
    group = load_group(source, "a least image")
    described = group.description
    codes, meanings = _coded(_flat(by_point(assignment, group.variables), described), described)
    try:
        image, element = _tree(group).least(compose(codes, described.significance), deadline.report)
    except OutOfTime:
        raise LimitError(f"the least image was not found within the time limit of {time_limit:g} s") from None
    if described.is_ranked:
        return LeastImage(tuple([meanings[code] for code in image]), tuple(element))
    first = described.first_points
    points = [point for variable in described.significance for point in range(first[variable], first[variable + 1])]
    values = tuple([meanings[image[rank]] for rank in described.rank])
    return LeastImage(values, compose(points, compose(element, inverse(points))))


def _tree(group: Group) -> CosetTree:
    if (tree := _TREES.get(group)) is None:
        sizes = group.description.sizes
        tree = _TREES[group] = CosetTree(stabiliser_chain(group), sizes and compose(sizes, group.significance))
    return tree


def _flat(values: Sequence[Any], described: Variables) -> Sequence[Any]:
    # Asking of each value whether it is a list would take longer than most searches.
    is_plain = type(values) in (list, tuple) and len(values) == described.count and set(map(type, values)) <= {int}
    return values if is_plain else flat_variables(values, described)


def _coded(values: Sequence[Any], described: Variables) -> tuple[Permutation, Sequence[Any]]:
    """The values as small whole numbers in the same order, and what each number stands for."""
    if described.sizes is not None:
        for name, value, size in zip(described.names, values, described.sizes, strict=True):
            if value not in range(size):
                values_had = f"{counted(size, 'value')}, counted from 0"
                raise InputError(f"{excerpt(name)} has {values_had}, so it cannot be {excerpt(value)}")
        return tuple(map(int, values)), range(max(described.sizes))
    try:
        distinct = sorted(set(values))
        ordered = all(low < high for low, high in pairwise(distinct)) and all(each == each for each in distinct)
    except TypeError:
        ordered = False
    if not ordered:
        raise InputError(f"the values of the assignment cannot be put in order: {excerpt(values)}")
    numbers = {value: number for number, value in enumerate(distinct)}
    return tuple([numbers[value] for value in values]), distinct
