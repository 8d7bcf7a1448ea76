"""The coloured graph of a whole neutral model."""

from collections.abc import Sequence
from typing import TYPE_CHECKING

import numpy as np
from numpy.typing import NDArray

from symreduce._core import MAX_MAPPED_VALUES, Deadline, row_sums, starts_of
from symreduce._native._clauses import ClauseSet
from symreduce.encoding import Domain
from symreduce.model._coloured_graph import Automorphisms, ColouredGraph
from symreduce.model._domains import BOOLEAN
from symreduce.model._generators import Generators
from symreduce.model._intervals import reflected_domain
from symreduce.model._model import NeutralModel
from symreduce.model.bulk._graph import bulk_graph
from symreduce.symmetry import Literals32, SignedMaps, Symmetry

if TYPE_CHECKING:
    from symreduce.model.terms._graph import TermGraph


class ModelGraph:
    """The graph of a model's terms, followed by that of its bulk, with edges between the literals that both have.

    Its automorphisms are the model's symmetries, and the first `telling` vertices show which. The `present` variables
    are in it even if no constraint has them. Without `maps_values`, integers are only permuted.
    """

    def __init__(
        self,
        model: NeutralModel,
        blocks: Sequence[ClauseSet],
        deadline: Deadline,
        present: Sequence[int],
        maps_values: bool,
    ) -> None:
        self._model, self._maps_values = model, maps_values
        self._terms: TermGraph | None = None
        graph, shared = ColouredGraph.empty(), list[int]()
        if model.constraints or present:
            from symreduce.model.terms import _graph

            in_bulk = model.in_bulk() if blocks else None
            self._terms = _graph.TermGraph(model, deadline, present=present, numbers=in_bulk, maps_values=maps_values)
            graph, shared = self._terms.graph, [x for x in self._terms.homes if in_bulk is not None and in_bulk[x]]
        self.telling = self._offset = len(graph.colours)
        self._literals = np.zeros(self._offset, np.int32)
        if blocks:
            bulk, variables = bulk_graph(blocks, self._colours, [x + 1 for x in shared], deadline)
            self._literals = np.append(self._literals, np.stack([variables, -variables], axis=1).ravel())
            self.telling = len(self._literals)
            graph = self._joined(graph, bulk, variables, shared) if self._terms else bulk
        self.graph = graph

    def generators(self, found: Automorphisms) -> Generators:
        """Return what some automorphisms do to the variables."""
        domains, literals = self._model.domains, self._literals[found.vertices]
        plain = SignedMaps(found.starts, literals, self._literals[found.images])
        if self._terms is None:
            return Generators(domains, plain.with_moves(literals > 0))
        in_terms = row_sums(found.vertices < self._terms.telling, found.starts) > 0
        lots = [Generators(domains, (rest := plain.chosen(~in_terms)).with_moves(rest.variables > 0))]
        for number in np.flatnonzero(in_terms).tolist():
            own = slice(found.starts[number], found.starts[number + 1])
            is_bulk = literals[own] > 0
            part = self._terms.symmetry(found.vertices[own], found.images[own])
            lots.append(self._merged(part, literals[own][is_bulk], plain.images[own][is_bulk]))
        return Generators.joined(domains, lots)

    def _merged(self, part: Symmetry, variables: Literals32, images: Literals32) -> Generators:
        """Return one generator, given what it does to the variables of the terms and to those of the bulk."""
        domains = self._model.domains
        own = Generators.of(domains, [part])
        if not len(variables):
            return own
        if own.others:
            (more,) = Generators(domains, SignedMaps(starts_of([len(variables)]), variables, images))
            return Generators.of(
                domains, [Symmetry({**part.moves, **more.moves}, {**part.value_maps, **more.value_maps})]
            )
        is_new = ~np.isin(own.plain.variables, variables)
        variables, images = (
            np.append(variables, own.plain.variables[is_new]),
            np.append(images, own.plain.images[is_new]),
        )
        return Generators(domains, SignedMaps(starts_of([len(variables)]), variables, images))

    def _colours(self, variables: NDArray[np.int32]) -> NDArray[np.uint64]:
        """Colour both literals of each variable by their domains, and by whether they are shown."""
        domains, shown = self._model.domains, self._model.shown

        def reflected(domain: Domain) -> int:
            is_rigid = domain != BOOLEAN and not (self._maps_values and domain.size <= MAX_MAPPED_VALUES)
            return 2 * domains.number_of(reflected_domain(domain)) + is_rigid

        sides = [2 * domains.numbers()[variables - 1], domains.each(reflected, np.int32, variables - 1)]
        is_shown = np.isin(variables - 1, list(shown)) if shown else False
        return np.stack([2 * side + is_shown for side in sides], axis=1).ravel().astype(np.uint64)

    def _joined(
        self, terms: ColouredGraph, bulk: ColouredGraph, variables: NDArray[np.int32], shared: list[int]
    ) -> ColouredGraph:
        assert self._terms is not None
        wanted = np.array(shared, np.int32) + 1
        is_there = np.isin(wanted, variables)  # a variable may be only in tautologies
        own = np.array([self._terms.homes[variable] for variable in shared], np.uint32)[is_there]
        theirs = (2 * np.searchsorted(variables, wanted[is_there]) + self._offset).astype(np.uint32)
        return ColouredGraph(
            np.append(terms.colours, bulk.colours + np.uint32(self._offset)),
            np.concatenate([terms.tails, bulk.tails + np.uint32(self._offset), own, own + 1]),
            np.concatenate([terms.heads, bulk.heads + np.uint32(self._offset), theirs, theirs + 1]),
        )
