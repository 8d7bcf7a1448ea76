"""Stabiliser chains of plain permutations, for the base 0, 1, ..."""

import math
from collections.abc import Iterator, Sequence

from symreduce._core import LimitError
from symreduce._native._groups import Chain, build_chain
from symreduce.symmetry._permutations import Partition, Permutation, compose, is_even, orbits, support

# Two bytes each. The symmetric group on 600 points needs 108 million.
MAX_CHAIN_ENTRIES = 2**27


def chain_of(degree: int, generators: Sequence[Permutation], order: int | None = None) -> Chain:
    """Build the chain of the group that these generate. Its `order`, if that is known, ends the work sooner."""
    chain = build_chain(degree, generators, math.log(order or _order_bound(degree, generators)), MAX_CHAIN_ENTRIES)
    if chain is None:
        raise LimitError(
            f"the group's stabiliser chain would take more than {MAX_CHAIN_ENTRIES >> 19} MiB. "
            "Break a subgroup, or independent parts of the group separately"
        )
    return chain


def chain_order(chain: Chain) -> int:
    """Return the number of elements."""
    return math.prod(map(len, chain.orbits()))


def chain_elements(chain: Chain) -> Iterator[Permutation]:
    """Yield every element, ascending by images."""
    transversals = [chain.transversal(level) for level in range(len(chain.orbits()))]
    stack = [(0, tuple(range(chain.degree)))]
    while stack:
        level, prefix = stack.pop()
        if level == len(transversals):
            yield prefix
        else:
            cosets = sorted((compose(prefix, step) for step in transversals[level]), reverse=True)
            stack.extend((level + 1, coset) for coset in cosets)


def strong_generators(chain: Chain) -> Iterator[Permutation]:
    """Yield the transversal elements that extend an orbit of the ones before, deepest level first."""
    reached = Partition(chain.degree)
    for level, (base, *images) in reversed(list(enumerate(chain.orbits()))):
        for position, image in enumerate(images, 1):
            if reached.find(base) != reached.find(image):
                element = chain.representative(level, position)
                for point in support(element):
                    reached.merge(point, element[point])
                yield tuple(element)


def chain_factors(chain: Chain) -> list[tuple[list[Permutation], int]]:
    """Return the generators and the order of each of the finest factors on disjoint points.

    The least element of a coset of the chain moves points of one factor only, whatever the generators were.
    """
    generators = list(strong_generators(chain))
    linked = Partition(chain.degree)
    for generator in generators:
        first, *others = support(generator)
        for point in others:
            linked.merge(first, point)
    by_factor: dict[int, list[Permutation]] = {}
    for generator in generators:
        by_factor.setdefault(linked.find(support(generator)[0]), []).append(generator)
    basic_orbits = chain.orbits()
    return [
        (own, math.prod(len(orbit) for orbit in basic_orbits if linked.find(orbit[0]) == root))
        for root, own in by_factor.items()
    ]


def _order_bound(degree: int, generators: Sequence[Permutation]) -> int:
    bound = math.prod(math.factorial(len(orbit)) for orbit in orbits(degree, generators))
    return bound // 2 if bound > 1 and all(map(is_even, generators)) else bound
