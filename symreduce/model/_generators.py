"""The generators of a group on a neutral model's variables."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence, Set
from dataclasses import dataclass
from functools import cached_property
from itertools import chain

import numpy as np
from numpy.typing import NDArray

from symreduce._core import distinct_items
from symreduce.model._domains import Domains
from symreduce.model._intervals import reflected_domain
from symreduce.symmetry import SignedMaps, Symmetry


@dataclass(frozen=True, eq=False)
class Generators:
    """Symmetries of a model's variables, which know a value by its rank.

    The `plain` ones only permute, negate and reflect variables, and have the literal ``v + 1`` for the variable v.
    """

    domains: Domains
    plain: SignedMaps
    others: tuple[Symmetry, ...] = ()

    @classmethod
    def of(cls, domains: Domains, symmetries: Iterable[Symmetry]) -> Generators:
        sorted_out: tuple[list[Symmetry], list[Symmetry]] = [], []
        for each in filter(None, symmetries):
            sorted_out[any(renames(domains, each, variable) for variable in changed_by(each))].append(each)
        return cls(domains, SignedMaps.of(each.signed() for each in sorted_out[0]), tuple(sorted_out[1]))

    @classmethod
    def joined(cls, domains: Domains, lots: Sequence[Generators]) -> Generators:
        others = chain.from_iterable(each.others for each in lots)
        return cls(domains, SignedMaps.joined(each.plain for each in lots), tuple(others))

    def __len__(self) -> int:
        return len(self.plain) + len(self.others)

    def __iter__(self) -> Iterator[Symmetry]:
        for signed in self.plain:
            each = Symmetry.from_signed(signed)
            yield Symmetry(each.moves, {x: tuple(reversed(range(self.domains[x].size))) for x in each.value_maps})
        yield from self.others

    @cached_property
    def moved(self) -> NDArray[np.int32]:
        """The variables that some generator changes, ascending."""
        others = np.fromiter(set[int]().union(*map(changed_by, self.others)), np.int32)
        return distinct_items(np.append(self.plain.variables - 1, others))

    def orbits(self) -> NDArray[np.int32]:
        """Return for each variable the least one of its orbit."""
        others = SignedMaps.of(Symmetry(each.moves).signed() for each in self.others)
        return abs(SignedMaps.joined([self.plain, others]).orbits(len(self.domains))[1:]) - 1

    def whole_orbits(self, variables: Iterable[int]) -> set[int]:
        """Return the variables with all to which the group can take them."""
        orbits, reached = self.orbits(), np.zeros(len(self.domains), bool)
        reached[orbits[list(variables)]] = True
        return set(np.flatnonzero(reached[orbits]).tolist())

    def restricted(self, variables: Set[int]) -> Generators:
        """Return what the generators do to a set of variables that they keep among themselves."""
        plain = self.plain.with_moves(np.isin(self.plain.variables - 1, np.fromiter(variables, np.int32)))
        parts = (
            Symmetry(
                {variable: image for variable, image in each.moves.items() if variable in variables},
                {variable: ranks for variable, ranks in each.value_maps.items() if variable in variables},
            )
            for each in self.others
        )
        return Generators.joined(self.domains, [Generators(self.domains, plain), Generators.of(self.domains, parts)])


def changed_by(symmetry: Symmetry) -> Set[int]:
    return symmetry.moves.keys() | symmetry.value_maps.keys()


def renames(domains: Domains, symmetry: Symmetry, variable: int) -> bool:
    """Say whether a symmetry does more to a variable's values than keep or reflect them."""
    own, other = domains[variable], domains[symmetry.moves.get(variable, variable)]
    if not (ranks := symmetry.value_maps.get(variable)):
        return own is not other
    return ranks != tuple(reversed(range(len(ranks)))) or reflected_domain(own) != other
