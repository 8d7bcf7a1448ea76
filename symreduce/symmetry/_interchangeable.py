"""Interchangeable values: every permutation of some values, applied to all variables at once."""

from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple

from symreduce._core import InputError, counted, whole_number
from symreduce.symmetry._group import Group, group_of, without_renamings
from symreduce.symmetry._symmetry import of_values
from symreduce.symmetry._value_blocks import renamed_blocks, renaming_generators, renaming_order
from symreduce.symmetry._variables import checked_sizes


class RenamingProduct(NamedTuple):
    """A direct product: a group that only permutes variables, and all permutations of some blocks of values."""

    of_variables: Group
    blocks: list[list[int]]


def with_interchangeable(group: Group, domain: int, blocks: Sequence[Sequence[int]] | None = None) -> Group:
    """Return the group together with every permutation of the `domain` values, or of each block of them."""
    domain = whole_number("the number of interchangeable values", domain, least=1)
    sizes = checked_sizes(domain, group.degree)
    if group.description.sizes not in (None, sizes):
        theirs = " and ".join(map(str, sorted(set(group.description.sizes or ()))))
        raise InputError(
            f"the group's variables have {theirs} values, so they cannot have {domain} interchangeable ones"
        )
    blocks = [range(domain)] if blocks is None else blocks
    renamings = [of_values(images, range(group.degree)) for images in renaming_generators(domain, blocks)]
    order = None
    if group.description.sizes is None and group.degree:
        order = group.order * renaming_order(blocks)
    name = group.name and f"{group.name} with {counted(sum(map(len, blocks)), 'interchangeable value')}"
    description = replace(group.description, domain=domain, sizes=sizes)
    return group_of(description, [*group.symmetries, *renamings], name=name, order=order)


def as_renaming(group: Group) -> RenamingProduct | None:
    """Return the two factors, if the generators show that the group has this form."""
    blocks = renamed_blocks(group.description, group.symmetries)
    return RenamingProduct(without_renamings(group, renaming_order(blocks)), blocks) if blocks else None
