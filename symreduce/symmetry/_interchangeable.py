"""Interchangeable values: every permutation of some values, applied to all variables at once."""

import math
from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple

from symreduce._core import InputError, counted, whole_number
from symreduce.symmetry._families import symmetric_generators
from symreduce.symmetry._group import Group, group_of, known_order
from symreduce.symmetry._permutations import moved_orbits
from symreduce.symmetry._symmetry import ValueMap, of_values
from symreduce.symmetry._variables import checked_sizes


class Renaming(NamedTuple):
    """A direct product: a group that only permutes variables, and all permutations of some blocks of values."""

    of_variables: Group
    blocks: list[list[int]]


def with_interchangeable(group: Group, domain: int, blocks: Sequence[Sequence[int]] | None = None) -> Group:
    """The group together with every permutation of the `domain` values, or of each block of them."""
    domain = whole_number("the number of interchangeable values", domain, least=1)
    sizes = checked_sizes(domain, group.degree)
    if group.description.sizes not in (None, sizes):
        theirs = " and ".join(map(str, sorted(set(group.description.sizes or ()))))
        raise InputError(
            f"the group's variables have {theirs} values, so they cannot have {domain} interchangeable ones"
        )
    blocks = [range(domain)] if blocks is None else blocks
    renamings = [of_values(images, range(group.degree)) for images in _generators(domain, blocks)]
    order = None
    if group.description.sizes is None and group.degree:
        order = group.order * _order(blocks)
    name = group.name and f"{group.name} with {counted(sum(map(len, blocks)), 'interchangeable value')}"
    description = replace(group.description, domain=domain, sizes=sizes)
    return group_of(description, [*group.symmetries, *renamings], name=name, order=order)


def as_renaming(group: Group) -> Renaming | None:
    """The two factors, if the generators show that the group has this form."""
    sizes, mapping = group.description.sizes, [each for each in group.symmetries if each.value_maps]
    if not sizes or not mapping or len(set(sizes)) > 1:
        return None
    maps = [each.value_maps.get(0, ()) for each in mapping]
    if any(each != of_values(images, range(group.degree)) for each, images in zip(mapping, maps, strict=True)):
        return None
    blocks = moved_orbits(sizes[0], maps)
    if not set(maps) >= set(_generators(sizes[0], blocks)) and Group(sizes[0], maps).order < _order(blocks):
        return None
    plain = [each for each in group.symmetries if not each.value_maps]
    order = known_order(group)
    return Renaming(group_of(group.description, plain, order=order and order // _order(blocks)), blocks)


def _generators(domain: int, blocks: Sequence[Sequence[int]]) -> list[ValueMap]:
    return [images for block in blocks if len(block) > 1 for images in symmetric_generators(domain, block)]


def _order(blocks: Sequence[Sequence[int]]) -> int:
    return math.prod(math.factorial(len(block)) for block in blocks)
