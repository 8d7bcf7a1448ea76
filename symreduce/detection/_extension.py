"""Extending a map of some terms to a symmetry of a whole neutral model, which proves that the map is one."""

from collections.abc import Mapping, Sequence
from contextlib import closing
from functools import cached_property

import numpy as np

from symreduce._core import Deadline
from symreduce.detection._automorphisms import automorphisms
from symreduce.detection._coloured_graph import Automorphism
from symreduce.detection._model_graph import ModelGraph, twice_marked
from symreduce.models.neutral._invariance import Invariance
from symreduce.models.neutral._model import NeutralModel
from symreduce.models.neutral._table import MEMBER, VIEW, Term
from symreduce.symmetry import Symmetry

Pairs = Sequence[tuple[Term, Term]]


class Extensions:
    """Looks for symmetries that take some of the `watched` terms to others of them."""

    def __init__(self, model: NeutralModel, watched: Sequence[Term], deadline: Deadline) -> None:
        self._model, self._watched, self._deadline = model, watched, deadline
        self._invariance = Invariance(model, deadline, watched)

    def exists(self, pairs: Pairs, *, search: bool) -> bool:
        """Whether a symmetry takes each first term to the second. Without `search`, other variables stay fixed."""
        images = dict(pairs)
        if len(images) < len(set(pairs)) or len(set(images.values())) < len(images):
            return False
        symmetry = self._searched(images) if search else self._direct(images)
        return symmetry is not None and self._invariance.holds(symmetry, images)

    def _direct(self, images: Mapping[Term, Term]) -> Symmetry | None:
        terms, moves, ranks = self._model.terms, dict[int, int](), dict[int, dict[int, int]]()
        for term, image in images.items():
            (kind, own, _), (other_kind, other, _) = terms.entries[term], terms.entries[image]
            if kind == other_kind and kind in (VIEW, MEMBER):
                moves[own[0]] = other[0]
                if kind == MEMBER:
                    ranks.setdefault(own[0], {})[min(own[1])] = min(other[1])
                elif own[1] != other[1]:
                    ranks[own[0]] = dict(enumerate(reversed(range(len(terms.values(own[0]))))))
        value_maps = {
            x: tuple([each.get(rank, -1) for rank in range(len(terms.values(x)))]) for x, each in ranks.items()
        }
        if moves.keys() != set(moves.values()) or any(sorted(x) != list(range(len(x))) for x in value_maps.values()):
            return None
        return Symmetry(
            {variable: image for variable, image in moves.items() if variable != image},
            {variable: each for variable, each in value_maps.items() if list(each) != sorted(each)},
        )

    @cached_property
    def _graph(self) -> ModelGraph:
        return ModelGraph(self._model, self._deadline, extra=self._watched)

    def _searched(self, images: Mapping[Term, Term]) -> Symmetry | None:
        vertices, count = self._graph.vertices, len(self._graph.graph.colours)
        doubled = twice_marked(self._graph.graph, {vertices[term]: vertices[image] for term, image in images.items()})
        with closing(automorphisms(doubled, self._deadline)) as found:
            for each in (each for generators, _ in found for each in generators if count in each.vertices):
                first = np.flatnonzero(each.vertices < count)
                folded = each.images[first] - np.uint32(len(doubled.colours) // 2)
                return self._graph.symmetry(Automorphism(each.vertices[first], folded))
        return None
