"""Lex-leader constraints, and Rule 1."""

from collections.abc import Iterable, Iterator, Sequence
from itertools import islice

from symreduce._core import MAX_LISTED_PAIRS, LimitError, rough
from symreduce.breaks._constraint import LexConstraint, Pair, Pairs, trusted_constraint
from symreduce.breaks._lexset import LexSet
from symreduce.breaks.readers._sources import Source, load, load_group
from symreduce.symmetry import Group, Partition


def iter_leaders(source: Source, *, rule1: bool = False) -> Iterator[LexConstraint]:
    """The lex-leader constraints of a group, one at a time, for a group of any order.

    Each element g other than the identity gives ``x1 ... xn <=lex x[g(1)] ... x[g(n)]``, with the variables in their
    order of significance. Together they leave exactly the least assignment of each class.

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
    group = load_group(source, "a lex-leader set")
    return (leader(element, group.significance, rule1=rule1) for element in islice(group.elements(), 1, None))


def leaders(source: Source, *, rule1: bool = False) -> LexSet:
    """The full lex-leader set of a group; see `iter_leaders`. A constraint set stands for itself.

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
    loaded = load(source)
    if isinstance(loaded, LexSet):
        if not rule1:
            return loaded
        shortened = [trusted_constraint(apply_rule1(pairs, loaded.degree)) for pairs in loaded]
        return LexSet(loaded.description, shortened, loaded.domain, loaded.complete)
    check_listable(loaded)
    # Sharing the pairs keeps a large set at one pointer a pair.
    shared: dict[Pair, Pair] = {}
    constraints = (tuple(map(shared.setdefault, each.pairs, each.pairs)) for each in iter_leaders(loaded, rule1=rule1))
    return LexSet(loaded.description, map(trusted_constraint, constraints))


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


def apply_rule1(pairs: Iterable[Pair], degree: int) -> Pairs:
    """Drop each pair whose variables the earlier pairs make equal."""
    equal = Partition(degree)
    return tuple([pair for pair in pairs if pair[0] != pair[1] and equal.merge(*pair)])


def unranked_set(
    group: Group, constraints: Iterable[Iterable[Pair]], domain: int | None = None, complete: bool = True
) -> LexSet:
    """The set over the group's own variables, from constraints over the points of ``ranked(group)``."""
    point = group.significance
    if point != tuple(range(group.degree)):
        constraints = ([(point[a], point[b]) for a, b in pairs] for pairs in constraints)
    return LexSet(group.description, map(trusted_constraint, map(tuple, constraints)), domain, complete)
