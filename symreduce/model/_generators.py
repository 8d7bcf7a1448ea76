"""The generators of a group on a neutral model's variables."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Mapping, Sequence, Set
from dataclasses import dataclass
from functools import cached_property
from itertools import chain
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from symreduce._core import distinct_items
from symreduce.model._domains import Domains
from symreduce.model._intervals import reflected_domain
from symreduce.symmetry import SignedMaps, Symmetry, VariableValue, renumbered_symmetry

# A variable with one of its values, for the Boolean ``x = v``, or with None for the variable itself.
Point = tuple[int, int | None]


class ValueExchange(NamedTuple):
    """A symmetry that may send the values of one variable to different variables. It maps solutions to assignments.

    It permutes some `literals`, which have values and not ranks, and does the `rest` to other variables.
    """

    literals: Mapping[VariableValue, VariableValue]
    rest: Symmetry

    @classmethod
    def of(cls, symmetry: Symmetry, points: Sequence[Point]) -> ValueExchange:
        """Return what a symmetry of these points does. It must keep those with values among themselves."""
        literals, moves = {}, {}
        for (variable, value), (image, other) in ((points[x], points[y]) for x, y in symmetry.moves.items()):
            if value is None or other is None:
                moves[variable] = image
            else:
                literals[variable, value] = image, other
        return cls(literals, Symmetry(moves, {points[x][0]: ranks for x, ranks in symmetry.value_maps.items()}))

    def on(self, places: Mapping[Point, int]) -> Symmetry:
        """Return the symmetry of the points that have these numbers."""
        own = renumbered_symmetry(self.rest, {x: places[x, None] for x in changed_by(self.rest)})
        return Symmetry({**own.moves, **{places[x]: places[y] for x, y in self.literals.items()}}, own.value_maps)

    @property
    def links(self) -> set[tuple[int, int]]:
        """The variables that it changes, each with a variable to which it sends a value."""
        own = {(x, self.rest.moves.get(x, x)) for x in changed_by(self.rest)}
        return own | {(x, image) for (x, _), (image, _) in self.literals.items()}

    @property
    def is_proper(self) -> bool:
        """Whether it sends the values of some variable to several."""
        return len(links := self.links) > len(dict(links))


@dataclass(frozen=True, eq=False)
class Generators:
    """Symmetries of a model's variables, which know a value by its rank.

    The `plain` ones only permute, negate and reflect variables, and have the literal ``v + 1`` for the variable v.
    Iteration leaves out the `exchanges`, which are no `Symmetry` of these variables.
    """

    domains: Domains
    plain: SignedMaps
    others: tuple[Symmetry, ...] = ()
    exchanges: tuple[ValueExchange, ...] = ()

    @classmethod
    def of(cls, domains: Domains, symmetries: Iterable[Symmetry]) -> Generators:
        sorted_out: tuple[list[Symmetry], list[Symmetry]] = [], []
        for each in filter(None, symmetries):
            sorted_out[any(renames(domains, each, variable) for variable in changed_by(each))].append(each)
        return cls(domains, SignedMaps.of(each.signed() for each in sorted_out[0]), tuple(sorted_out[1]))

    @classmethod
    def exchanging(cls, domains: Domains, exchanges: Iterable[ValueExchange]) -> Generators:
        return cls(domains, SignedMaps.of([]), (), tuple(exchanges))

    @classmethod
    def joined(cls, domains: Domains, lots: Sequence[Generators]) -> Generators:
        others = chain.from_iterable(each.others for each in lots)
        exchanges = chain.from_iterable(each.exchanges for each in lots)
        return cls(domains, SignedMaps.joined(each.plain for each in lots), tuple(others), tuple(exchanges))

    def __len__(self) -> int:
        return len(self.plain) + len(self.others) + len(self.exchanges)

    def __iter__(self) -> Iterator[Symmetry]:
        for signed in self.plain:
            each = Symmetry.from_signed(signed)
            yield Symmetry(each.moves, {x: tuple(reversed(range(self.domains[x].size))) for x in each.value_maps})
        yield from self.others

    @cached_property
    def moved(self) -> NDArray[np.int32]:
        """The variables that some generator changes, ascending."""
        others = np.fromiter({x for x, _ in self._links}.union(*map(changed_by, self.others)), np.int32)
        return distinct_items(np.append(self.plain.variables - 1, others))

    @cached_property
    def _links(self) -> set[tuple[int, int]]:
        return set[tuple[int, int]]().union(*(each.links for each in self.exchanges))

    def orbits(self) -> NDArray[np.int32]:
        """Return for each variable the least one of its orbit."""
        others = SignedMaps.of(Symmetry(each.moves).signed() for each in self.others)
        swaps = SignedMaps.of({x + 1: y + 1, y + 1: x + 1} for x, y in self._links if x != y)
        return abs(SignedMaps.joined([self.plain, others, swaps]).orbits(len(self.domains))[1:]) - 1

    def whole_orbits(self, variables: Iterable[int]) -> set[int]:
        """Return the variables with all to which the group can take them."""
        orbits, reached = self.orbits(), np.zeros(len(self.domains), bool)
        reached[orbits[list(variables)]] = True
        return set(np.flatnonzero(reached[orbits]).tolist())

    def restricted(self, variables: Set[int]) -> Generators:
        """Return what the generators do to a set of variables that they keep among themselves."""
        plain = self.plain.with_moves(np.isin(self.plain.variables - 1, np.fromiter(variables, np.int32)))

        def part(each: Symmetry) -> Symmetry:
            return Symmetry(
                {variable: image for variable, image in each.moves.items() if variable in variables},
                {variable: ranks for variable, ranks in each.value_maps.items() if variable in variables},
            )

        exchanges = (
            ValueExchange({x: image for x, image in each.literals.items() if x[0] in variables}, part(each.rest))
            for each in self.exchanges
        )
        own = Generators(self.domains, plain, (), tuple(filter(any, exchanges)))
        return Generators.joined(self.domains, [own, Generators.of(self.domains, map(part, self.others))])


def changed_by(symmetry: Symmetry) -> Set[int]:
    return symmetry.moves.keys() | symmetry.value_maps.keys()


def renames(domains: Domains, symmetry: Symmetry, variable: int) -> bool:
    """Say whether a symmetry does more to a variable's values than keep or reflect them."""
    own, other = domains[variable], domains[symmetry.moves.get(variable, variable)]
    if not (ranks := symmetry.value_maps.get(variable)):
        return own is not other
    return ranks != tuple(reversed(range(len(ranks)))) or reflected_domain(own) != other
