"""Lex-leader constraints."""

from collections.abc import Iterable, Iterator, Sequence
from itertools import islice
from typing import TYPE_CHECKING

from symreduce._core import MAX_LISTED_PAIRS, LimitError, rough
from symreduce.breaks._constraint import LexConstraint, Pair, trusted_constraint
from symreduce.breaks._lexset import LexSet, trusted_set
from symreduce.breaks._rule1 import apply_rule1, shortened
from symreduce.symmetry import Group, Symmetry, Variables, from_points, inverse

# The readers are imported where they are used, which spares them a caller that already has a group.
if TYPE_CHECKING:
    from symreduce.breaks.readers._sources import Source


def iter_leaders(source: "Source", *, rule1: bool = False) -> Iterator[LexConstraint]:
    """Yield the lex-leader constraints of a group, one at a time, for a group of any order.

    Each element g other than the identity gives ``x1 ... xn <=lex x[g(1)] ... x[g(n)]``, with the variables in their
    order of significance. Together they leave exactly the least assignment of each class. Where g maps values, each
    variable on the right is read through the inverse of that map.

    Parameters
    ----------
    source
        A group in any form that `load` takes.
    rule1 : bool
        Drop each pair whose variables the earlier pairs make equal.

    Raises
    ------
    InputError
        If the source is not a group.

    Examples
    --------
    >>> print(next(iter_leaders("symmetric:20", rule1=True)))
    S <= T

    References
    ----------
    Crawford, Ginsberg, Luks and Roy, "Symmetry-breaking predicates for search problems", KR 1996.
    """
    from symreduce.breaks.readers._sources import load_group

    return _group_leaders(load_group(source, "a lex-leader set"), rule1)


def _group_leaders(group: Group, rule1: bool) -> Iterator[LexConstraint]:
    elements, described = islice(group.elements(), 1, None), group.description
    if described.sizes is None:
        return (leader(element, group.significance, rule1=rule1) for element in elements)
    return (symmetry_leader(from_points(element, described), described, rule1=rule1) for element in elements)


def leaders(source: "Source", *, rule1: bool = False, interchangeable: int | None = None) -> LexSet:
    """Return the full lex-leader set of a group; see `iter_leaders`. A constraint set stands for itself.

    `interchangeable` is passed on to `load`.

    Raises
    ------
    LimitError
        If the set would hold more than 20 million pairs.

    Examples
    --------
    >>> leaders("cyclic:3")
    <LexSet on 3 variables: ABC <= BCA, ABC <= CAB>
    >>> leaders("cyclic:3", rule1=True)
    <LexSet on 3 variables: AB <= BC, AB <= CA>
    """
    from symreduce.breaks.readers._sources import load

    return full_set(load(source, interchangeable=interchangeable), rule1=rule1)


def full_set(loaded: Group | LexSet, *, rule1: bool) -> LexSet:
    """Return `leaders` of a source that is already loaded."""
    if isinstance(loaded, LexSet):
        if not rule1:
            return loaded
        return LexSet(
            loaded.description, [shortened(each, loaded.description) for each in loaded], loaded.domain, loaded.complete
        )
    check_listable(loaded)
    # Sharing the pairs keeps a large set at one pointer a pair.
    shared: dict[Pair, Pair] = {}
    constraints = (
        trusted_constraint(tuple(map(shared.setdefault, each.pairs, each.pairs)), each.maps)
        for each in _group_leaders(loaded, rule1)
    )
    return LexSet(loaded.description, constraints, loaded.description.domain)


def check_listable(source: Group | LexSet) -> None:
    if isinstance(source, Group) and (source.order - 1) * source.degree > MAX_LISTED_PAIRS:
        raise LimitError(
            f"the full lex-leader set has {rough(source.order - 1)} constraints of {source.degree} pairs each, past "
            f"the limit of {MAX_LISTED_PAIRS:,} pairs. Without a trace or a rule order, `symreduce reduce` does not "
            "list the group; in Python, iter_leaders gives the constraints one at a time"
        )


def leader(element: Sequence[int], significance: Sequence[int] | None = None, *, rule1: bool = True) -> LexConstraint:
    """The lex-leader constraint of one permutation."""
    points = range(len(element)) if significance is None else significance
    pairs = tuple([(point, element[point]) for point in points])
    return trusted_constraint(apply_rule1(pairs, len(element)) if rule1 else pairs)


def symmetry_leader(symmetry: Symmetry, description: Variables, *, rule1: bool = True) -> LexConstraint:
    """The lex-leader constraint of one symmetry. With Rule 1, its cost follows the variables that it changes."""
    changed = {*symmetry.moves, *symmetry.value_maps}
    order = sorted(changed, key=description.rank.__getitem__) if rule1 else description.significance
    undo = {images: inverse(images) for images in set(symmetry.value_maps.values())}
    maps = tuple([undo.get(symmetry.value_maps.get(variable, ()), ()) for variable in order])
    constraint = trusted_constraint(
        tuple([(variable, symmetry.moves.get(variable, variable)) for variable in order]), maps
    )
    return shortened(constraint, description) if rule1 else constraint


def unranked_set(
    group: Group, constraints: Iterable[Iterable[Pair]], domain: int | None = None, complete: bool = True
) -> LexSet:
    """The set over the group's own variables, from constraints over the points of ``ranked(group)``."""
    point = group.significance
    if point != tuple(range(group.degree)):
        constraints = ([(point[a], point[b]) for a, b in pairs] for pairs in constraints)
    return trusted_set(group.description, map(tuple, constraints), domain, complete)
