"""Take groups and permutations from sympy."""

import sys
import traceback
import warnings
from collections.abc import Iterable
from itertools import takewhile
from pathlib import Path
from typing import Any

from symreduce._core import MAX_DEGREE, InputError, SymreduceWarning, check_degree, excerpt
from symreduce.symmetry._group import Group
from symreduce.symmetry._permutations import cycle_text, from_cycles


class CycleNotationWarning(SymreduceWarning):
    """Tuples that look like cycles were given where the images of the points 0, 1, ... are expected.

    As images, ``(0, 1, 2)`` is the identity. Write the cycle as the text ``"(1,2,3)"``. Where the identity is meant,
    give it as a list.
    """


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
    try:
        group = Group(max(map(len, generators), default=0), generators)
    except InputError as error:
        if _may_be_cycles(source):
            raise InputError(f"{error}. {_how_to_write(source)}") from None
        raise
    if not group.generators and _may_be_cycles(source):
        warnings.warn(
            f"{excerpt(source)} is the trivial group, since a tuple lists the images of the points 0, 1, ... "
            + _how_to_write(source),
            CycleNotationWarning,
            stacklevel=_own_frames() + 1,
        )
    return group


def _may_be_cycles(source: Any) -> bool:
    """Whether it is different tuples of different points, as people type cycles. Programs make lists of images."""
    return (
        isinstance(source, list | tuple)
        and all(type(cycle) is tuple and all(type(point) is int for point in cycle) for cycle in source)
        and all(1 < len(cycle) == len(set(cycle)) and 0 <= min(cycle) < max(cycle) < MAX_DEGREE for cycle in source)
        and 0 < len(source) == len(set(source))
    )


def _how_to_write(cycles: Any) -> str:
    text = ", ".join(cycle_text(from_cycles(max(cycle) + 1, cycle)) for cycle in cycles[:3])
    example = text if len(cycles) <= 3 and len(text) <= 60 else "(1,2,3), (1,2)"
    return f'Write cycles as text, with points counted from 1, as in "{example}", or as sympy permutations'


def _own_frames() -> int:
    """How deep the caller is in symreduce, since a source reaches it from any public function."""
    package = Path(__file__).parents[2]
    frames = (frame for frame, _ in traceback.walk_stack(sys._getframe(1)))
    return len(list(takewhile(lambda frame: package in Path(frame.f_code.co_filename).parents, frames)))


def _images(generator: Any, combinatorics: Any) -> list[int]:
    if combinatorics is not None and isinstance(generator, combinatorics.Permutation | combinatorics.Cycle):
        check_degree(generator.size)
        return list(generator.list()) if generator.size else []
    if not isinstance(generator, Iterable) or isinstance(generator, str | bytes | dict | set | frozenset):
        raise InputError(
            f"a generator must be a sympy permutation or a list of 0-based images, not {excerpt(generator)}"
        )
    return list(generator)
