"""Short names of groups, such as ``transitive:6,6`` and ``matrix:3x4``."""

import re
from collections.abc import Callable
from functools import partial

from symreduce._core import MAX_FAMILY_SIZE, InputError, LimitError, excerpt, unknown_name
from symreduce.symmetry import _families
from symreduce.symmetry._group import Group
from symreduce.symmetry._layout import matrix_group
from symreduce.symmetry._library import library_group

_FAMILIES: dict[str, tuple[Callable[..., Group], str]] = {
    "transitive": (partial(library_group, "transitive"), "6,6"),
    "primitive": (partial(library_group, "primitive"), "9,2"),
    "symmetric": (_families.symmetric_group, "5"),
    "alternating": (_families.alternating_group, "5"),
    "cyclic": (_families.cyclic_group, "5"),
    "dihedral": (_families.dihedral_group, "5"),
    "matrix": (lambda *sizes: matrix_group(sizes), "3x4"),
    "graph": (_families.graph_group, "5"),
    "tournament": (_families.tournament_group, "5"),
    "digraph": (_families.digraph_group, "5"),
    "magma": (_families.magma_group, "3"),
    "hypercube": (_families.hypercube_group, "3"),
    "board": (_families.board_group, "8"),
    "turns": (_families.turns_group, "8"),
    "torus": (_families.torus_group, "4x5"),
}
# Several letters, so that a Windows drive is no family.
_SPEC = re.compile(r"([A-Za-z]{3,20})\s*:(?!=)([^\n\\/<≤]*)")
_SEPARATOR = re.compile(r"[,xX×]")


def split_spec(text: str) -> tuple[str, list[int]] | None:
    """The family and the sizes of a short name, or None for text of another kind."""
    match = _SPEC.fullmatch(text.strip())
    if match is None:
        return None
    family = match[1].casefold()
    if family not in _FAMILIES:
        raise unknown_name("family of groups", match[1], _FAMILIES)
    example = _FAMILIES[family][1]
    sizes = [size.strip() for size in _SEPARATOR.split(match[2])]
    as_many = len(sizes) > 1 if family == "matrix" else len(sizes) == len(_SEPARATOR.split(example))
    as_many |= family in ("board", "torus") and len(sizes) <= 2
    if not as_many or not all(size.isascii() and size.isdigit() for size in sizes):
        raise InputError(f"cannot read {excerpt(text.strip())}: it should look like {family}:{example}")
    if max(map(len, sizes)) > 18:
        raise LimitError(f"{excerpt(text.strip())} is past the limit of {MAX_FAMILY_SIZE:,} variables")
    return family, [int(size) for size in sizes]


def parse_spec(text: str) -> Group | None:
    """The group that a short name stands for, or None for text of another kind."""
    parts = split_spec(text)
    return None if parts is None else _FAMILIES[parts[0]][0](*parts[1])
