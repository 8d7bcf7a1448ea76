"""Extending a map of some terms to a symmetry of a whole neutral model, which proves that the map is one."""

from collections.abc import Collection, Mapping, Sequence
from contextlib import closing
from functools import cached_property

import numpy as np

from symreduce._core import Deadline
from symreduce.detection._automorphisms import automorphisms
from symreduce.model import (
    CONSTANT,
    MEMBER,
    VIEW,
    NeutralModel,
    Term,
    TermGraph,
    TermInvariance,
    Terms,
    leaf_image,
)
from symreduce.symmetry import Symmetry

TermPairs = Collection[tuple[Term, Term]]


class Extensions:
    """Looks for symmetries that take some of the `watched` terms to others of them."""

    def __init__(self, model: NeutralModel, watched: Sequence[Term], deadline: Deadline) -> None:
        self._model, self._watched, self._deadline = model, watched, deadline
        self._invariance = TermInvariance(model, deadline, watched)

    def exists(self, pairs: TermPairs, *, search: bool) -> bool:
        """Say whether a symmetry takes each first term to the second. Without `search`, other variables stay fixed."""
        images = dict(pairs)
        if len(images) < len(set(pairs)) or len(set(images.values())) < len(images):
            return False
        symmetry = self._searched(images) if search else direct_symmetry(self._model.terms, pairs)
        return symmetry is not None and self._invariance.holds(symmetry, images)

    @cached_property
    def _graph(self) -> TermGraph:
        return TermGraph(self._model, self._deadline, extra=self._watched)

    def _searched(self, images: Mapping[Term, Term]) -> Symmetry | None:
        vertices, count = self._graph.vertices, len(self._graph.graph.colours)
        doubled = self._graph.graph.twice_marked({vertices[term]: vertices[image] for term, image in images.items()})
        with closing(automorphisms(doubled, self._deadline)) as found:
            for each in (each for lot, _ in found for each in lot if count in each):
                half = len(doubled.colours) // 2
                moves = np.array([(x, image - half) for x, image in each.items() if x < count], np.uint32).reshape(
                    -1, 2
                )
                return self._graph.symmetry(moves[:, 0], moves[:, 1])
        return None


def direct_symmetry(terms: Terms, pairs: TermPairs) -> Symmetry | None:
    """Return the symmetry that takes each first term to the second and fixes all else, if the terms are simple."""
    moves, ranks = dict[int, int](), dict[int, dict[int, int]]()
    for term, image in pairs:
        (kind, own, _), (other_kind, other, _) = terms.entries[term], terms.entries[image]
        if kind == other_kind and kind in (VIEW, MEMBER):
            moves[own[0]] = other[0]
            if kind == MEMBER:
                ranks.setdefault(own[0], {})[min(own[1])] = min(other[1])
            elif own[1] != other[1]:
                ranks[own[0]] = dict(enumerate(reversed(range(len(terms.values(own[0]))))))
        elif term != image or kind != CONSTANT:
            return None
    value_maps = {x: tuple([each.get(rank, -1) for rank in range(len(terms.values(x)))]) for x, each in ranks.items()}
    if moves.keys() != set(moves.values()) or any(sorted(x) != list(range(len(x))) for x in value_maps.values()):
        return None
    if any(terms.domains[variable].size != terms.domains[image].size for variable, image in moves.items()):
        return None
    symmetry = Symmetry(
        {variable: image for variable, image in moves.items() if variable != image},
        {variable: each for variable, each in value_maps.items() if list(each) != sorted(each)},
    )
    leaves = [
        (terms.entries[term], terms.entries[image]) for term, image in pairs if terms.entries[term][0] != CONSTANT
    ]
    is_right = all(leaf_image(terms, symmetry, kind, own) == other for (kind, own, _), (_, other, _) in leaves)
    return symmetry if is_right else None
