"""The terms of Burnside's sum, from a stabiliser chain or from the sizes of symmetric groups."""

import math
import operator
from collections import Counter
from collections.abc import Callable, Iterator, Sequence
from functools import reduce
from itertools import product

from symreduce._native._groups import Chain
from symreduce.symmetry._chains import chain_order
from symreduce.symmetry._variables import Variables

# A cycle type lists (length, number of cycles); a census says how many elements of a group have each type.
_Type = tuple[tuple[int, int], ...]
_Census = Counter[_Type]

_MAX_SYMMETRIC_DEGREE = 40
_MAX_TERMS = 100_000
# The order times the points. Visiting this many takes a second or two.
MAX_LISTED_POINTS = 200_000_000
# Python will not print a longer integer.
_MAX_DIGITS = 4000


class TooManyTermsError(Exception):
    """A sum has too many terms to work out."""


def is_printable(variables: int, domain: int) -> bool:
    """Say whether Python will print a count of these variables' assignments."""
    return variables * math.log10(domain) <= _MAX_DIGITS


def check_listed(order: int, degree: int) -> None:
    """Refuse a group that is too large for `listed_census`, before its chain is built."""
    if order * degree > MAX_LISTED_POINTS:
        raise TooManyTermsError


def listed_census(chain: Chain) -> _Census:
    """Return the census of a group of variables, by visiting its elements."""
    return Counter({_type(lengths): count for lengths, count in _kinds(chain, None)})


def matrix_census(axes: Sequence[Sequence[int]]) -> _Census:
    """Return the census on a matrix's cells, given the sizes of each axis's blocks of interchangeable slices."""
    return reduce(lambda one, other: _combined(one, other, _on_pairs), map(_blocks_census, axes))


def renamed_classes(on_variables: _Census, domain: int, value_blocks: Sequence[Sequence[int]]) -> int:
    """Count the classes under a group of variables together with every permutation of each block of values."""
    on_values = _blocks_census([*map(len, value_blocks)], fixed=domain - sum(map(len, value_blocks)))
    # An assignment is fixed when each cycle of variables starts with a value that as many renamings bring back.
    fixed: int = sum(
        weight * math.prod(sum(m * k for m, k in renaming if length % m == 0) ** count for length, count in moving)
        for moving, renaming, weight in _pairs(on_variables, on_values)
    )
    return fixed // (on_variables.total() * on_values.total())


def literal_classes(chain: Chain, sizes: Sequence[int] | None) -> int:
    """Count the classes under a group of the literals of variables with these sizes, by visiting its elements."""
    return sum(math.prod(returning) * count for returning, count in _kinds(chain, sizes)) // chain_order(chain)


def fixed_assignments(element: Sequence[int], description: Variables) -> int:
    """Count the assignments that an element fixes.

    Each cycle of variables can start with any value that one trip around it brings back.
    """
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


def _kinds(chain: Chain, sizes: Sequence[int] | None) -> list[tuple[list[int], int]]:
    from symreduce._native._images import CosetTree

    return CosetTree(chain, sizes).census()


def _blocks_census(sizes: Sequence[int], fixed: int = 0) -> _Census:
    """Return the census of the product of symmetric groups on disjoint blocks, beside some fixed points."""
    census = Counter({_type([1] * fixed): 1})
    for size in sizes:
        if size > _MAX_SYMMETRIC_DEGREE:
            raise TooManyTermsError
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
        raise TooManyTermsError
    return ((first, second, m * n) for (first, m), (second, n) in product(one.items(), other.items()))


def _type(lengths: Sequence[int]) -> _Type:
    return tuple(sorted(Counter(lengths).items()))


def _partitions(total: int, largest: int) -> Iterator[list[int]]:
    if total == 0:
        yield []
    for part in range(min(total, largest), 0, -1):
        for rest in _partitions(total - part, part):
            yield [part, *rest]
