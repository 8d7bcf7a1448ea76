"""Which variables matter most to a model."""

from collections.abc import Mapping
from functools import cached_property
from itertools import chain
from typing import Any

import numpy as np
from numpy.typing import NDArray

from symreduce._core import row_sums, spans
from symreduce.model._domains import BOOLEAN
from symreduce.model._model import NeutralModel
from symreduce.model.bulk._guide import BulkGuide
from symreduce.model.terms._guide import TermGuide


class Guide:
    """Ranks a model's literals, for the choice of an order and of polarities. Variables count from 1 here.

    Attributes
    ----------
    size : int
        About the number of the model's constraints.
    """

    def __init__(self, model: NeutralModel) -> None:
        self._model = model
        self._bulk = [BulkGuide(each, model.domains) for each in (model.formula, model.rows) if each is not None]
        self._terms = TermGuide(model.terms, model.constraints)
        self.size = self._terms.size + sum(each.size for each in self._bulk)

    def force(self, literal: int) -> float:
        """Return how much follows from making a Boolean literal true."""
        top = len(self._forces) // 2
        return float(self._forces[top + literal]) if abs(literal) <= top else 0.0

    def forces(self, literals: NDArray[np.int32]) -> NDArray[np.float64]:
        top = len(self._forces) // 2
        return self._forces[np.where(abs(literals) <= top, top + literals, top)]

    def value_force(self, variable: int) -> float:
        """Return how much follows from giving a variable some one value."""
        return self._terms.forces.get((variable - 1, None), 0.0)

    def neighbours(self, variable: int) -> Mapping[int, float]:
        """Return the variables that share constraints with this one, and how tightly."""
        ties = {other + 1: tie for other, tie in self._terms.neighbours(variable - 1).items()}
        for each in self._bulk:
            more = each.neighbours(variable)
            ties = {**more, **{other: tie + more.get(other, 0.0) for other, tie in ties.items()}}
        return ties

    def are_exclusive(self, left: NDArray[Any], right: NDArray[Any]) -> NDArray[np.bool_]:
        """Return for each pair of Boolean literals whether a row or a term, not a formula, forbids both to be true."""
        keys, result = self._exclusive_sets, np.zeros(len(left), bool)
        first, last = (np.searchsorted(keys, (left.astype(np.int64) + step) << 32) for step in (0, 1))
        pairs = np.repeat(np.arange(len(left)), last - first)
        wanted = right[pairs].astype(np.int64) << 32 | keys[spans(first, last - first)] & 0xFFFFFFFF
        result[pairs[keys[np.searchsorted(keys, wanted).clip(max=len(keys) - 1)] == wanted]] = True
        result &= left != right
        return result

    @cached_property
    def _exclusive_sets(self) -> NDArray[np.int64]:
        """Literals in the high half, ascending, each with the number of a set that has at most one true in the low."""
        own = list(self._terms.exclusive_sets())
        members, lengths = np.fromiter(chain.from_iterable(own), np.int32), np.fromiter(map(len, own), np.int64)
        if (rows := self._model.rows) is not None:
            is_plain = (rows.weights == 1) & self._model.domains.each(BOOLEAN.__eq__, bool, abs(rows.literals) - 1)
            counts = np.diff(rows.starts)
            rows = rows.chosen((row_sums(is_plain, rows.starts) == counts) & (rows.lowest >= counts - 1))
            members, lengths = np.append(members, -rows.literals), np.append(lengths, np.diff(rows.starts))
        return np.sort(members.astype(np.int64) << 32 | np.repeat(np.arange(len(lengths)), lengths))

    @cached_property
    def _forces(self) -> NDArray[np.float64]:
        model, own = self._model, {key: force for key, force in self._terms.forces.items() if key[1] is not None}
        top = max([0, *(x + 1 for x, _ in own), *(int(abs(each.literals).max(initial=0)) for each in model.blocks)])
        forces = sum((each.forces(top) for each in self._bulk), np.zeros(2 * top + 1))
        for (variable, is_reflected), force in own.items():
            forces[top + (variable + 1) * (-1 if is_reflected else 1)] += force
        is_boolean = model.domains.each(BOOLEAN.__eq__, bool, slice(top))
        # Sums in another order must not set variables apart that are alike.
        forces = forces if model.rows is None else forces.round(9)
        masked: NDArray[np.float64] = np.multiply(
            forces, np.concatenate([is_boolean[::-1], [0], is_boolean]), dtype=np.float64
        )
        return masked
