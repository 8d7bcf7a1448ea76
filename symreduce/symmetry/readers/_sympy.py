"""Take groups and permutations from sympy."""

import sys
from collections.abc import Iterable
from typing import Any

from symreduce._core import InputError, check_degree, excerpt
from symreduce.symmetry._group import Group


def from_objects(source: Any) -> Group:
    """The group of a sympy group, of a sympy permutation, or of several permutations or lists of 0-based images."""
    # Whoever holds a sympy object has imported sympy; the others should not wait for it.
    combinatorics = sys.modules.get("sympy.combinatorics")
    if combinatorics is not None and isinstance(source, combinatorics.PermutationGroup):
        source = source.generators
    elif combinatorics is not None and isinstance(source, combinatorics.Permutation | combinatorics.Cycle):
        source = [source]
    if not isinstance(source, Iterable) or isinstance(source, bytes | dict):
        raise InputError(f"expected a group, permutations, a constraint set, text or a path, not {excerpt(source)}")
    generators = [_images(generator, combinatorics) for generator in source]
    return Group(max(map(len, generators), default=0), generators)


def _images(generator: Any, combinatorics: Any) -> list[int]:
    if combinatorics is not None and isinstance(generator, combinatorics.Permutation | combinatorics.Cycle):
        check_degree(generator.size)
        return list(generator.list())
    if not isinstance(generator, Iterable) or isinstance(generator, str | bytes | dict | set | frozenset):
        raise InputError(
            f"a generator must be a sympy permutation or a list of 0-based images, not {excerpt(generator)}"
        )
    return list(generator)
