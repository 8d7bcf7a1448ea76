"""Rewrite a group's generators as axes, pure negations, and as little else as possible."""

import random
from collections.abc import Iterator
from contextlib import suppress
from math import lcm
from typing import NamedTuple

from symreduce._core import Deadline, OutOfTime
from symreduce.symmetry.structure._axis import Axis
from symreduce.symmetry.structure._negations import Echelon, negated_by_power
from symreduce.symmetry.structure._signed import (
    Signed,
    all_products,
    conjugate,
    cycles,
    distinct,
    is_involution,
    movers,
    negation_of,
    power,
    prepend,
    product,
)
from symreduce.symmetry.structure._structure import Structure
from symreduce.symmetry.structure._swap_class import axes_of_swap

_FAILURES_PER_PASS = 12
# Random elements are drawn only when the generators show nothing more: at most so many, of so many literals in all.
_MOST_SAMPLES = 400
_MOST_SAMPLED_LITERALS = 1_000_000
_SAMPLES_PER_ROUND = 25
_LISTED_INSTEAD_OF_SAMPLED = 24
_SECOND_TRY_LITERALS = 600
_FOLDED_LITERALS = 25_000
_FOLDED_SPARSENESS = 40


class Recovered(NamedTuple):
    """New generators of the same group. Each is a product of the old ones."""

    axes: list[Axis]
    negations: list[Signed]
    others: list[Signed]


def recover(generators: list[Signed], deadline: Deadline) -> Recovered:
    """The structure of a group. Whatever is not recognised by the deadline stays among the others."""
    if not deadline.remaining() or not _is_worth_folding(generators):
        return _best_of_two(generators, deadline)
    from symreduce.symmetry.structure._folding import Folding

    folding = Folding(generators)
    axes, negations, others = _best_of_two(folding.generators, deadline)
    unfolded = folding.unfolded
    return Recovered(
        [axis.mapped(unfolded) for axis in axes], list(map(unfolded, negations)), list(map(unfolded, others))
    )


def _is_worth_folding(generators: list[Signed]) -> bool:
    """Folding lists each generator's image of every literal, which pays only if they move a good share of them."""
    total = sum(map(len, generators))
    return total >= _FOLDED_LITERALS and len(generators) * max(map(max, generators)) <= _FOLDED_SPARSENESS * total


def _best_of_two(generators: list[Signed], deadline: Deadline) -> Recovered:
    found = _Recovery(generators, deadline).run()
    if found.others and len(set().union(*generators)) <= _SECOND_TRY_LITERALS:
        # A product of transpositions among the generators may have passed for one, and so hidden a larger axis.
        again = _Recovery(generators, deadline).run(sample_first=True)
        if _swap_count(again) > _swap_count(found):
            return again
    return found


def _swap_count(found: Recovered) -> tuple[int, int]:
    return sum(axis.size - 2 for axis in found.axes), -len(found.others)


class _Recovery:
    def __init__(self, generators: list[Signed], deadline: Deadline) -> None:
        self._rest = generators
        self._index: dict[int, list[int]] = {}
        self._deadline = deadline
        self._structure = Structure()
        self._negations = Echelon()
        self._rng = random.Random(0)

    def run(self, sample_first: bool = False) -> Recovered:
        with suppress(OutOfTime):
            self._divide()
            while self._rest:
                if not (self._from_samples() if sample_first else self._from(self._rest) or self._from_samples()):
                    break
                self._divide()
        return Recovered(self._structure.axes, list(map(negation_of, self._negations.reduced())), self._rest)

    def _divide(self) -> None:
        """Replace the generators by their remainders, and take the pure negations out."""
        while True:
            self._rest = distinct(map(self._structure.remainder, self._deadline.checking(self._rest)))
            self._index = {}
            signed = [each for each in self._rest if any(literal * image < 0 for literal, image in each.items())]
            grew = self._add_negations(list(map(negated_by_power, signed)))
            self._rest = [each for each in self._rest if any(literal != -image for literal, image in each.items())]
            self._index = {}
            if not grew:
                return

    def _moving(self, literal: int) -> Iterator[Signed]:
        if len(self._rest) <= 8:
            return (generator for generator in self._rest if literal in generator)
        self._index = self._index or movers(self._rest)
        return (self._rest[position] for position in self._index.get(literal, ()))

    def _add_negations(self, pending: list[list[int]]) -> bool:
        """Add these negations and all their conjugates, and say whether any was new."""
        grew = False
        for variables in self._deadline.checking(pending):
            if self._negations.add(variables):
                grew = True
                near = {id(generator): generator for variable in variables for generator in self._moving(variable)}
                pending += [
                    [abs(generator.get(variable, variable)) for variable in variables]
                    for generator in near.values()
                    if any(abs(generator.get(variable, variable)) != variable for variable in variables)
                ]
        if grew:
            self._structure.set_negations(list(map(negation_of, self._negations.reduced())))
        return grew

    def _from(self, elements: list[Signed], once: bool = False) -> bool:
        """Look for transpositions among the powers of these elements, shortest first. Say whether there were any."""
        found, failures = False, 0
        for candidate in sorted(filter(None, map(self._halfway, elements)), key=len):
            self._deadline.tick()
            if found and not any(self._structure.orbits.apart(*move) for move in candidate.items()):
                continue
            swap = self._structure.as_swap(candidate)
            if is_involution(swap) and (
                axes := axes_of_swap(
                    swap, self._moving, self._structure.orbits, self._structure.as_swap, self._deadline
                )
            ):
                self._structure.add_axes(axes)
                found = True
                if once:
                    break
            elif (failures := failures + 1) >= _FAILURES_PER_PASS:
                break
        return found

    def _halfway(self, element: Signed) -> Signed:
        """The power of an element that exchanges the known orbits in pairs; the identity if there is none."""
        self._deadline.check()
        if is_involution(element):
            return element
        period = lcm(*map(len, cycles(self._structure.orbits.induced(element))))
        return {} if period % 2 else power(element, period // 2)

    def _from_samples(self) -> bool:
        if len(self._rest) == 1:
            # A cyclic group has at most one involution, which is a power of its generator.
            return self._from(self._rest)
        size = len(set().union(*self._rest))
        allowance = min(_MOST_SAMPLES, _MOST_SAMPLED_LITERALS // size)
        listed = all_products(self._rest, min(_LISTED_INSTEAD_OF_SAMPLED, allowance // len(self._rest)))
        if listed is not None:
            return self._from(listed, once=True)
        walk, shortest, tried = self._random_elements(), list[Signed](), set[int]()
        for _ in range(allowance // _SAMPLES_PER_ROUND):
            samples = [next(walk) for _ in range(_SAMPLES_PER_ROUND // (2 if shortest else 1))]
            # Products of a short involution's conjugates stay within its axis, where a transposition is likelier.
            for short in self._rng.choices(shortest, k=len(samples)) if shortest else ():
                one, other = (conjugate(short, by) for by in self._rng.sample(samples[: _SAMPLES_PER_ROUND // 2], 2))
                samples.append(product(short, product(one, other)))
            if self._add_negations(list(map(negated_by_power, samples[:3]))):
                return True
            by_length = {len(each): each for each in map(self._halfway, samples + self._rest + shortest) if each}
            shortest = [by_length[length] for length in sorted(by_length)[:3]]
            if self._from([each for each in shortest if len(each) not in tried], once=True):
                return True
            tried.update(map(len, shortest))
        return False

    def _random_elements(self) -> Iterator[Signed]:
        """Product replacement."""
        slots = [self._rest[position % len(self._rest)] for position in range(max(len(self._rest), 5))]
        # Many short generators mix slowly, so a few random products of them all come first.
        mixed: list[Signed] = []
        for _ in range(6):
            element: Signed = {}
            for generator in self._rng.sample(slots, len(slots)):
                if self._rng.random() < 0.7:
                    prepend(element, generator)
            mixed.append(element)
        mixed += self._rng.sample(slots, 4)
        current: Signed = {}
        while True:
            self._deadline.check()
            one, other = self._rng.sample(range(len(mixed)), 2)
            mixed[one] = product(mixed[one], mixed[other])
            current = product(current, mixed[one])
            yield current
