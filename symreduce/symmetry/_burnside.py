"""Burnside's count of the classes, also when values are interchangeable, and for matrices without listing the group."""

import math
from collections import Counter
from collections.abc import Callable, Iterator, Sequence
from functools import reduce
from itertools import product

from symreduce._core import MAX_WALKED_ORDER
from symreduce.symmetry._group import Group
from symreduce.symmetry._layout import Layout
from symreduce.symmetry._permutations import cycles

# A cycle type lists (length, number of cycles); a census says how many elements of a group have each type.
_Type = tuple[tuple[int, int], ...]
_Census = Counter[_Type]

_MAX_SYMMETRIC_DEGREE = 40
_MAX_TERMS = 100_000
_MAX_LISTED_POINTS = 5_000_000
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
    if isinstance(symmetries, Group) and not value_blocks:
        return symmetries.count_classes(domain) if symmetries.order <= MAX_WALKED_ORDER else None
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


def _listed_census(group: Group) -> _Census:
    if group.order * group.degree > _MAX_LISTED_POINTS:
        raise _TooManyTermsError
    lengths = Counter(tuple(sorted(map(len, cycles(element)))) for element in group.elements())
    return Counter({_type([1] * (group.degree - sum(moved)) + list(moved)): n for moved, n in lengths.items()})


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
