"""A plan, and the reasons for its constraints."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from itertools import chain
from typing import Literal, NamedTuple

import numpy as np
from numpy.typing import NDArray

from symreduce._core import row_sums, starts_of
from symreduce.encoding import Chains, LiteralPairs
from symreduce.model import NeutralModel
from symreduce.planning import _tuning as tuning
from symreduce.planning._leaders import Ranking
from symreduce.planning._literals import Column, Literals
from symreduce.symmetry import Factor, Literals32, Signed, SignedMaps


class Derivation:
    """Says that a constraint follows from others by a rule.

    Attributes
    ----------
    rule : {"units", "rules", "two values"}
        Pairs were dropped whose sides the units among the premises make false; or Rules 1, 2 and 3' shortened the
        premises; or every assignment of Booleans that the premises allow satisfies the constraint.
    """

    def __init__(self, rule: Literal["units", "rules", "two values"], find: Callable[[], Iterable[Constraint]]) -> None:
        self.rule, self._find = rule, find

    @cached_property
    def premises(self) -> tuple[Constraint, ...]:
        """The constraints that it follows from. They are worked out on first use, which may take a solver."""
        return tuple(self._find())


class Constraint(NamedTuple):
    """A lex constraint. It is a prefix of the lex-leader constraint of a group element, or it is derived."""

    pairs: LiteralPairs
    reason: Signed | Derivation

    def cut(self, length: int) -> Constraint:
        return self if length >= len(self.pairs) else Constraint(self.pairs[:length], self.reason)


class FixingStep(NamedTuple):
    """A clause that keeps a formula satisfiable, given the formula and the steps before it.

    Without a `witness` it follows by unit propagation. Otherwise, a solution that falsifies the clause becomes one that
    satisfies it when each of the witness's variables takes the old value of its literal, or the given truth value.
    Unit propagation shows that too, as the rule of substitution redundancy asks.
    """

    clause: tuple[int, ...]
    witness: Mapping[int, int | bool] | None = None


class Cut(NamedTuple):
    """A weighted sum that is at most a bound in every optimal solution. Else the element's image would cost less."""

    weights: Mapping[Column, int]
    bound: int
    element: Signed

    def holds(self, values: Sequence[int]) -> bool:
        parts = (w * (values[x] if value is None else values[x] == value) for (x, value, _), w in self.weights.items())
        return sum(parts) <= self.bound


@dataclass(frozen=True, eq=False)
class FactorPlan:
    """One factor's share of a plan, with the most useful constraints first."""

    factor: Factor
    ranking: Ranking
    constraints: tuple[Constraint, ...]
    # Whether the constraints are proved to keep only one assignment of each of the factor's classes.
    complete: bool


@dataclass(frozen=True, eq=False)
class BulkPlan:
    """The share of the factors that are planned in arrays. Chain k is a prefix of the constraint of element k."""

    order: Literals32
    elements: SignedMaps
    chains: Chains
    complete: bool
    # Those of the whole part, whichever constraints are kept.
    generators: SignedMaps

    @classmethod
    def empty(cls) -> BulkPlan:
        return cls(np.zeros(0, np.int32), SignedMaps.of([]), Chains.of([]), True, SignedMaps.of([]))

    def chosen(self, wanted: NDArray[np.bool_]) -> BulkPlan:
        """Return the share with only the constraints for which the array is true."""
        if wanted.all():
            return self
        chains = self.chains.cut(self.chains.lengths[wanted], wanted)
        return replace(self, elements=self.elements.chosen(wanted), chains=chains, complete=False)


@dataclass(frozen=True, eq=False)
class Plan:
    """One order of variables and values, with lex constraints that keep the least assignment of each class."""

    model: NeutralModel
    literals: Literals
    parts: tuple[FactorPlan, ...]
    bulk: BulkPlan
    # The variables that come before all others.
    leading: frozenset[int] = frozenset()
    # False if the constraints cannot single out a shown solution even where each part is complete.
    is_decisive: bool = True
    # Clauses that keep only the answer. The constraints' elements are symmetries of the formula with these.
    steps: Sequence[FixingStep] = ()
    cuts: Sequence[Cut] = ()
    # Literals that the constraints and the model together make false.
    excluded: Literals32 = field(default_factory=lambda: np.zeros(0, np.int32))

    @property
    def complete(self) -> bool:
        """Whether the constraints are proved to keep only one solution of each class."""
        return self.is_decisive and self.bulk.complete and all(part.complete for part in self.parts)

    @property
    def is_tiny(self) -> bool:
        """Whether a brief completion is worth its time even where no complete break was asked for."""
        formula = self.model.formula
        return (
            formula is not None
            and formula.clause_count <= tuning.TINY_CLAUSES
            and len(self.order) <= tuning.TINY_VARIABLES
        )

    @property
    def constraint_count(self) -> int:
        return len(self.chains) + len(self.cuts)

    @cached_property
    def order(self) -> Literals32:
        """One literal of each thing that moves, most significant first. Assignments are compared by their values."""
        listed = np.fromiter(chain.from_iterable(part.ranking.literals for part in self.parts), np.int32)
        order = np.append(listed, self.bulk.order)
        if not self.leading:
            return order
        # Each factor has its leading variables first, so moving them to the front keeps the order within every factor.
        variables = np.append(
            np.fromiter(map(self.literals.variable, listed.tolist()), np.int32), abs(self.bulk.order) - 1
        )
        return order[np.argsort(~np.isin(variables, list(self.leading)), kind="stable")]

    @cached_property
    def chains(self) -> Chains:
        """The constraints without their reasons."""
        return Chains.of([each.pairs for part in self.parts for each in part.constraints]).joined(self.bulk.chains)

    @cached_property
    def posted(self) -> Chains:
        """The constraints without the pairs that the `excluded` literals settle, and then a unit for each of those."""
        chains, excluded = self.chains, self.excluded
        if not len(excluded):
            return chains
        is_open = ~(np.isin(chains.left, excluded) & np.isin(chains.right, excluded))
        lengths = row_sums(is_open, chains.starts)
        units = Chains(starts_of(np.ones(len(excluded), np.int64)), excluded, -excluded)
        return Chains(starts_of(lengths[lengths > 0]), chains.left[is_open], chains.right[is_open]).joined(units)

    def constraints(self) -> Iterator[Constraint]:
        yield from (each for part in self.parts for each in part.constraints)
        yield from map(Constraint, self.bulk.chains, self.bulk.elements)

    def elements(self) -> SignedMaps:
        """Return group elements whose lex-leader constraints entail all of the plan's."""
        found: dict[int, Signed | Derivation] = {}
        waiting = [each for part in self.parts for each in part.constraints]
        for _, reason in waiting:
            if id(reason) not in found:
                found[id(reason)] = reason
                waiting += reason.premises if isinstance(reason, Derivation) else ()
        listed = SignedMaps.of(each for each in found.values() if not isinstance(each, Derivation))
        return SignedMaps.joined([listed, self.bulk.elements])
