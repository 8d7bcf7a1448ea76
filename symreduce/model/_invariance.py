"""Whether symmetries keep a whole neutral model."""

from collections.abc import Iterable, Sequence
from dataclasses import replace
from functools import cached_property
from typing import TYPE_CHECKING

import numpy as np
from numpy.typing import NDArray

from symreduce._core import Deadline
from symreduce._native._clauses import ClauseSet
from symreduce.model._generators import Generators, changed_by, renames
from symreduce.model._intervals import reflected_domain
from symreduce.model._model import NeutralModel
from symreduce.symmetry import SignedMaps

if TYPE_CHECKING:
    from symreduce.model.terms._invariance import TermInvariance


class Invariance:
    """Tests symmetries against a model's constraints and marks, without its graph. A test costs what it moves."""

    def __init__(self, model: NeutralModel, blocks: Sequence[ClauseSet]) -> None:
        self._model, self._blocks = model, blocks

    def holds(self, generators: Generators) -> bool:
        model, domains, maps = self._model, self._model.domains, generators.plain
        if self._blocks or model.shown is not None:
            # What renames values in bulk must do so as a reflection does.
            renaming = SignedMaps.of(each.signed() for each in generators.others)
            both = SignedMaps.joined([maps, renaming])
            if model.shown is not None and (self._is_shown[both.variables] != self._is_shown[abs(both.images)]).any():
                return False
            if not all(block.preserved_by(both.starts, both.variables, both.images) for block in self._blocks):
                return False
            if any(
                self._in_bulk[x] and renames(domains, each, x) for each in generators.others for x in changed_by(each)
            ):
                return False
        reflected = domains.each(
            lambda domain: domains.number_of(reflected_domain(domain)), np.int32, maps.variables - 1
        )
        expected = np.where(maps.images > 0, domains.numbers()[maps.variables - 1], reflected)
        if (expected != domains.numbers()[abs(maps.images) - 1]).any():
            return False
        if not model.constraints:
            return True
        is_near = self._in_terms[maps.variables] | self._in_terms[abs(maps.images)]
        if (self._in_terms[maps.variables] != is_near).any():
            return False
        return all(map(self._terms.holds, replace(generators, plain=maps.with_moves(is_near))))

    @cached_property
    def _terms(self) -> "TermInvariance":
        from symreduce.model.terms._invariance import TermInvariance

        return TermInvariance(self._model, Deadline())

    @cached_property
    def _in_bulk(self) -> NDArray[np.bool_]:
        return self._model.in_bulk()

    @cached_property
    def _in_terms(self) -> NDArray[np.bool_]:
        return self._among(self._model.terms.variables_in(self._model.constraints))

    @cached_property
    def _is_shown(self) -> NDArray[np.bool_]:
        return self._among(self._model.shown or ())

    def _among(self, variables: Iterable[int]) -> NDArray[np.bool_]:
        """Return for each positive literal whether its variable is one of these."""
        is_among = np.zeros(len(self._model.domains) + 1, bool)
        is_among[np.fromiter(variables, np.int64) + 1] = True
        return is_among
