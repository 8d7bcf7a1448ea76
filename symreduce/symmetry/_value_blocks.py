"""Blocks of values, each of which may be permuted freely in all variables at once."""

import math
from collections.abc import Iterable, Sequence

from symreduce.symmetry._chains import chain_of, chain_order
from symreduce.symmetry._permutations import moved_orbits, symmetric_generators
from symreduce.symmetry._symmetry import Symmetry, ValueMap, of_values
from symreduce.symmetry._variables import Variables


def renamed_blocks(description: Variables, generators: Iterable[Symmetry]) -> list[list[int]]:
    """Return the blocks if the generators that map values give all their permutations and nothing else; else none."""
    sizes, mapping = description.sizes, [each for each in generators if each.value_maps]
    if not sizes or not mapping or len(set(sizes)) > 1:
        return []
    maps = [each.value_maps.get(0, ()) for each in mapping]
    if any(each != of_values(images, range(description.count)) for each, images in zip(mapping, maps, strict=True)):
        return []
    blocks = moved_orbits(sizes[0], maps)
    is_usual = set(maps) >= set(renaming_generators(sizes[0], blocks))
    return blocks if is_usual or chain_order(chain_of(sizes[0], maps)) == renaming_order(blocks) else []


def renaming_generators(domain: int, blocks: Sequence[Sequence[int]]) -> list[ValueMap]:
    """Return generators of all permutations within the blocks."""
    return [images for block in blocks if len(block) > 1 for images in symmetric_generators(domain, block)]


def renaming_order(blocks: Sequence[Sequence[int]]) -> int:
    """Return the number of permutations within the blocks."""
    return math.prod(math.factorial(len(block)) for block in blocks)
