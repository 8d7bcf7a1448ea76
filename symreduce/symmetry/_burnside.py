"""Burnside's count of the classes, also when values are interchangeable, and for matrices without listing the group."""

from collections.abc import Sequence

from symreduce._core import LimitError
from symreduce.symmetry._census import (
    TooManyTermsError,
    check_listed,
    is_printable,
    listed_census,
    matrix_census,
    renamed_classes,
)
from symreduce.symmetry._group import Group, stabiliser_chain
from symreduce.symmetry._interchangeable import with_interchangeable
from symreduce.symmetry._layout import Layout


def count_classes(symmetries: Group | Layout, domain: int, value_blocks: Sequence[Sequence[int]] = ()) -> int | None:
    """Return the number of classes of assignments, or None where the sum has too many terms or digits."""
    if not is_printable(len(symmetries.significance), domain):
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
        if isinstance(symmetries, Group):
            check_listed(symmetries.order, symmetries.degree)
            on_variables = listed_census(stabiliser_chain(symmetries))
        else:
            on_variables = matrix_census([[*map(len, blocks)] for blocks in symmetries.blocks])
        return renamed_classes(on_variables, domain, value_blocks)
    except TooManyTermsError:
        return None
