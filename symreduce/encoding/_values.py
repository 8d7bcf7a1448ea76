"""A model's variables as a break with exact sizes sees them: with the values 0, 1, ..., and through value maps."""

from collections.abc import Collection, Sequence
from functools import cache

from symreduce._core import InputError, counted, excerpt
from symreduce.breaks import Views
from symreduce.encoding._circuit import FALSE, Clause
from symreduce.encoding._domains import Domain
from symreduce.encoding._integers import EncodedVariables
from symreduce.symmetry import ValueMap, Variables, inverse

# For each variable, the model's values that stand for 0, 1, ..., which ascend.
Scales = Sequence[tuple[int, ...]]


def matched_values(description: Variables, domains: Sequence[Domain]) -> Scales:
    """For each variable, the values of the model that stand for the break's values 0, 1, ...

    They are its own values if it has as many as the break says. One with fewer, such as a constant, takes those that
    the variables of its size have between them, or else 0, 1, ... themselves.
    """
    sizes = description.sizes or ()

    @cache
    def scale(size: int, domain: Domain) -> tuple[int, ...] | None:
        if domain.size >= size:
            return tuple(domain) if domain.size == size else None
        shared = Domain.union(each for each, its_size in zip(domains, sizes, strict=True) if its_size == size)
        if shared.size == size:
            return tuple(shared)
        return tuple(range(size)) if shared.lowest >= 0 and shared.highest < size else None

    scales = []
    for variable, (size, domain) in enumerate(zip(sizes, domains, strict=True)):
        if (values := scale(size, domain)) is None:
            raise InputError(
                f"the symmetries are for exactly {counted(size, 'value')} of {excerpt(description.names[variable])}, "
                f"but that variable has {counted(domain.size, 'value')}, from {domain.lowest} to {domain.highest}"
            )
        scales.append(values)
    return scales


class EncodedTerms(EncodedVariables):
    """The variables with their values numbered from 0, followed by the views of them."""

    def __init__(self, variables: EncodedVariables, scales: Scales, views: Views) -> None:
        self._variables, self._scales, self._views = variables, scales, views
        seen_as = cache(_seen_as)
        meanings = map(views.meaning, range(views.count + len(views.listed)))
        domains = [seen_as(variables.domains[variable], scales[variable], images) for variable, images in meanings]
        super().__init__(variables.circuit, domains)
        self._ladders: dict[int, list[int]] = {}

    def equals(self, variable: int, value: int) -> int:
        underlying, images = self._views.meaning(variable)
        scale = self._scales[underlying]
        if not 0 <= value < len(scale):
            return FALSE
        return self._variables.equals(underlying, scale[images.index(value) if images else value])

    def _exceeds(self, variable: int, value: int) -> int:
        underlying, images = self._views.meaning(variable)
        if not images:
            return self._variables.exceeds(variable, self._scales[variable][value])
        if variable not in self._ladders:
            self._ladders[variable] = self._ladder(underlying, images)
        return self._ladders[variable][value]

    def _ladder(self, variable: int, images: ValueMap) -> list[int]:
        """For each value but the highest, whether the view exceeds it."""
        origins, ladder = inverse(images), [FALSE]
        for start in range(len(images) - 1, 0, -1):
            if (above := self._between(variable, origins[start:])) is not None:
                ladder.append(above)
            elif (below := self._between(variable, origins[:start])) is not None:
                ladder.append(-below)
            else:
                ladder.append(self.circuit.either(ladder[-1], self.equals(variable, origins[start])))
        return ladder[:0:-1]

    def _between(self, variable: int, values: Collection[int]) -> int | None:
        """The literal for "the variable has one of these values", if they leave no gap."""
        low, high = min(values), max(values)
        if high - low >= len(values):
            return None
        return self.circuit.both(self.exceeds(variable, low - 1), -self.exceeds(variable, high))

    def _compare(self, left: int, right: int) -> Clause:
        if max(left, right) < self._views.count and self._scales[left] == self._scales[right]:
            return self._variables.at_most(left, right)
        return super()._compare(left, right)


def _seen_as(domain: Domain, scale: tuple[int, ...], images: ValueMap) -> Domain:
    numbers = dict(zip(scale, images or range(len(scale)), strict=True))
    if stray := [value for value in domain if value not in numbers]:
        raise InputError(f"a variable may take the value {stray[0]}, but the break is for the values {excerpt(scale)}")
    return Domain.of(numbers[value] for value in domain)
