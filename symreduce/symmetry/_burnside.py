"""Burnside's count of the classes, also when values are interchangeable, and for matrices without listing the group."""

import math
import operator
from collections import Counter
from collections.abc import Callable, Iterator, Sequence
from functools import reduce
from itertools import product

from symreduce._core import LimitError, rough
from symreduce.symmetry._group import Group, ranked, relabelled, stabiliser_chain
from symreduce.symmetry._interchangeable import as_renaming, with_interchangeable
from symreduce.symmetry._layout import Layout, make_layout
from symreduce.symmetry._variables import Variables

# A cycle type lists (length, number of cycles); a census says how many elements of a group have each type.
_Type = tuple[tuple[int, int], ...]
_Census = Counter[_Type]

_MAX_SYMMETRIC_DEGREE = 40
_MAX_TERMS = 100_000
# The order times the points. Visiting this many takes a second or two.
_MAX_LISTED_POINTS = 200_000_000
# Python will not print a longer integer.
_MAX_DIGITS = 4000


class _TooManyTermsError(Exception):
    pass


def count_classes(symmetries: Group | Layout, domain: int, value_blocks: Sequence[Sequence[int]] = ()) -> int | None:
    """The number of classes of assignments, or None where the sum has too many terms or digits."""
    if len(symmetries.significance) * math.log10(domain) > _MAX_DIGITS:
        return None
    if isinstance(symmetries, Layout) and symmetries.symmetry:
        symmetries = symmetries.group()
    if isinstance(symmetries, Group) and (symmetries.description.sizes or not value_blocks):
        try:
            return (
                with_interchangeable(symmetries, domain, value_blocks) if value_blocks else symmetries
            ).count_classes(domain)
        except LimitError:
            return None
    try:
        on_variables = _listed_census(symmetries) if isinstance(symmetries, Group) else _matrix_census(symmetries)
        on_values = _blocks_census([*map(len, value_blocks)], fixed=domain - sum(map(len, value_blocks)))
        terms = _pairs(on_variables, on_values)
    except _TooManyTermsError:
        return None
    # An assignment is fixed when each cycle of variables starts with a value that as many renamings bring back.
    fixed: int = sum(
        weight * math.prod(sum(m * k for m, k in renaming if length % m == 0) ** count for length, count in moving)
        for moving, renaming, weight in terms
    )
    return fixed // (on_variables.total() * on_values.total())


def classes_of_literals(group: Group) -> int:
    """The number of classes under a group that maps values."""
    described = group.description
    if renaming := as_renaming(group):
        plain, shape = renaming.of_variables, described.shape
        layout = make_layout(shape.sizes, described.significance) if shape and shape.kind == "matrix" else None
        is_matrix = layout is not None and plain == relabelled(layout.group(), plain.variables)
        if count := count_classes(layout if layout and is_matrix else plain, described.domain or 1, renaming.blocks):
            return count
    if group.order * (points := described.first_points[-1]) > _MAX_LISTED_POINTS:
        raise LimitError(
            f"counting classes visits all {rough(group.order)} elements; with {points:,} (variable, value) "
            f"pairs the limit is {_MAX_LISTED_POINTS // points:,}"
        )
    return sum(math.prod(returning) * count for returning, count in _kinds(group)) // group.order


def fixed_assignments(element: Sequence[int], description: Variables) -> int:
    """Each cycle of variables can start with any value that one trip around it brings back."""
    fixed, seen, first, owners = 1, set(), description.first_points, description.owners
    for variable in range(len(first) - 1):
        if variable not in seen:
            points = starts = list(range(first[variable], first[variable + 1]))
            while owners[points[0]] not in seen:
                seen.add(owners[points[0]])
                points = [element[point] for point in points]
            fixed *= sum(map(operator.eq, points, starts))
            if not fixed:
                break
    return fixed


def _listed_census(group: Group) -> _Census:
    if group.order * group.degree > _MAX_LISTED_POINTS:
        raise _TooManyTermsError
    return Counter({_type(lengths): count for lengths, count in _kinds(group)})


def _kinds(group: Group) -> list[tuple[list[int], int]]:
    from symreduce._native._images import CosetTree

    return CosetTree(stabiliser_chain(group), ranked(group).description.sizes).census()


def _matrix_census(layout: Layout) -> _Census:
    axes = [_blocks_census([len(block) for block in blocks]) for blocks in layout.blocks]
    return reduce(lambda one, other: _combined(one, other, _on_pairs), axes)


def _blocks_census(sizes: Sequence[int], fixed: int = 0) -> _Census:
    """The product of symmetric groups on disjoint blocks, beside some fixed points."""
    census = Counter({_type([1] * fixed): 1})
    for size in sizes:
        if size > _MAX_SYMMETRIC_DEGREE:
            raise _TooManyTermsError
        types = map(_type, _partitions(size, size))
        symmetric = {t: math.factorial(size) // math.prod(m**k * math.factorial(k) for m, k in t) for t in types}
        census = _combined(census, Counter(symmetric), lambda one, other: Counter(dict(one)) + Counter(dict(other)))
    return census


def _on_pairs(one: _Type, other: _Type) -> Counter[int]:
    lengths: Counter[int] = Counter()
    for (a, count), (b, other_count) in product(one, other):
        lengths[math.lcm(a, b)] += math.gcd(a, b) * count * other_count
    return lengths


def _combined(one: _Census, other: _Census, join: Callable[[_Type, _Type], Counter[int]]) -> _Census:
    census: _Census = Counter()
    for first, second, weight in _pairs(one, other):
        census[tuple(sorted(join(first, second).items()))] += weight
    return census


def _pairs(one: _Census, other: _Census) -> Iterator[tuple[_Type, _Type, int]]:
    if len(one) * len(other) > _MAX_TERMS:
        raise _TooManyTermsError
    return ((first, second, m * n) for (first, m), (second, n) in product(one.items(), other.items()))


def _type(lengths: Sequence[int]) -> _Type:
    return tuple(sorted(Counter(lengths).items()))


def _partitions(total: int, largest: int) -> Iterator[list[int]]:
    if total == 0:
        yield []
    for part in range(min(total, largest), 0, -1):
        for rest in _partitions(total - part, part):
            yield [part, *rest]
