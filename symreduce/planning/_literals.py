"""Integer variables as signed literals, so that what recovers the structure of a Boolean group serves them too."""

from bisect import bisect_left
from collections.abc import Mapping, Sequence
from functools import cache
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from symreduce.model import BOOLEAN, Generators, changed_by, renames
from symreduce.symmetry import Literals32, Signed, SignedMaps, Symmetry, support

# For both signs of some literals, the number that it has in an assignment.
State = dict[int, int]


class Column(NamedTuple):
    """What a literal stands for: a variable, or whether that has a given `value`. Reflecting it reverses its order."""

    variable: int
    value: int | None = None
    is_reflected: bool = False


class Literals:
    """Numbers what a lex constraint on a model may compare.

    The literal ``v + 1`` stands for the variable v, and its negative for the reflection. If symmetries do more to a
    variable's values than reflect them, it is *spelled out*: it has a Boolean literal for each value too, and the
    symmetries move only those.
    """

    def __init__(self, generators: Generators) -> None:
        self.domains = domains = generators.domains
        self._plain, self._has_exchanges = len(domains), bool(generators.exchanges)
        others = [*generators.others, *(each.rest for each in generators.exchanges)]
        renamed = {x for each in others for x in changed_by(each) if renames(domains, each, x)}
        renamed.update(x for each in generators.exchanges for x, _ in each.literals)
        # For each variable that is spelled out, the literal of its lowest value.
        self.spelled_out: dict[int, int] = {}
        self._values: list[Column] = []
        for variable in sorted(generators.whole_orbits(renamed)) if renamed else ():
            self.spelled_out[variable] = self._plain + 1 + len(self._values)
            self._values += [Column(variable, value) for value in domains[variable]]
        self.count = self._plain + len(self._values)

    def column(self, literal: int) -> Column:
        if abs(literal) <= self._plain:
            return Column(abs(literal) - 1, None, literal < 0)
        return self._values[abs(literal) - self._plain - 1]._replace(is_reflected=literal < 0)

    def variable(self, literal: int) -> int:
        number = abs(literal) - 1
        return number if number < self._plain else self._values[number - self._plain].variable

    def is_value(self, literal: int) -> bool:
        return abs(literal) > self._plain

    def is_boolean(self, literal: int) -> bool:
        return abs(literal) > self._plain or self.domains[abs(literal) - 1].intervals == ((0, 1),)

    def are_numbers(self, literals: Literals32) -> NDArray[np.bool_]:
        """Return for each literal whether it stands for an integer, and not for a Boolean."""
        variables = np.minimum(abs(literals), self._plain) - 1
        are_numbers: NDArray[np.bool_] = self.domains.each(BOOLEAN.__ne__, bool, variables) & (
            abs(literals) <= self._plain
        )
        return are_numbers

    def is_precedence(self, pairs: Sequence[tuple[int, int]]) -> bool:
        """Say whether a lex constraint makes one value come before another among some variables."""
        if not pairs or not self.is_value(pairs[0][0]):
            return False
        values = tuple(self.column(literal).value for literal in pairs[0])
        columns = ((self.column(left), self.column(right)) for left, right in pairs)
        return all(one.variable == other.variable and (one.value, other.value) == values for one, other in columns)

    def keeps_variables(self, element: Signed) -> bool:
        """Say whether an element sends all the values of each variable to one variable."""
        moves = element.items() if self._has_exchanges else ()
        links = {(self.variable(literal), self.variable(image)) for literal, image in moves}
        return len(links) == len(dict(links))

    def of_values(self, variable: int) -> range:
        """Return the literals of a variable that is spelled out, by ascending value."""
        return range(first := self.spelled_out[variable], first + self.domains[variable].size)

    def of_value(self, variable: int, value: int) -> int:
        """Return the literal for one value of a variable that is spelled out."""
        first = self.spelled_out[variable] - self._plain - 1
        last = first + self.domains[variable].size
        return self._plain + 1 + bisect_left(self._values, (variable, value), first, last)

    def maps(self, generators: Generators) -> SignedMaps:
        if not self.spelled_out and not generators.exchanges:
            return generators.plain
        numbers = {each[:2]: number for number, each in enumerate(self._values, self._plain + 1)}
        exchanges = (
            self._signed(each.rest) | {numbers[literal]: numbers[image] for literal, image in each.literals.items()}
            for each in generators.exchanges
        )
        return SignedMaps.of([*map(self._signed, generators), *exchanges])

    def state(self, values: Mapping[int, int]) -> State:
        """Return the numbers of some variables' literals. A literal's negative has the negative of its number."""
        state = {}
        for variable, value in values.items():
            domain = self.domains[variable]
            state[variable + 1] = 2 * value - domain.lowest - domain.highest
            if variable in self.spelled_out:
                state.update(zip(self.of_values(variable), [1 if x == value else -1 for x in domain], strict=True))
        return state | {-literal: -number for literal, number in state.items()}

    def numbers(self, is_known: NDArray[np.bool_], values: NDArray[np.int64]) -> NDArray[np.int64]:
        """Return `state` as an array by positive literal, with 0 for the variables that are not known."""
        lowest, highest = (each[: self._plain] for each in self.domains.bounds())
        plain = ((values - lowest) - (highest - values)) * is_known
        spelled = [is_known[x] * (1 if values[x] == value else -1) for x, value, _ in self._values]
        return np.concatenate([[0], plain, np.array(spelled, np.int64)])

    def values(self, numbers: NDArray[np.int64]) -> NDArray[np.int64]:
        """Return each known variable's value, as the inverse of `numbers`."""
        lowest, highest = (each[: self._plain] for each in self.domains.bounds())
        plain, widths = numbers[1 : self._plain + 1], highest - lowest
        values: NDArray[np.int64] = lowest + (plain >> 1) + (widths >> 1) + (widths & 1)
        for place in np.flatnonzero(numbers[self._plain + 1 :] > 0).tolist():
            values[self._values[place].variable] = self._values[place].value or 0
        return values

    def _signed(self, symmetry: Symmetry) -> dict[int, int]:
        images, changed_ranks = {}, cache(support)
        for variable in changed_by(symmetry):
            target = symmetry.moves.get(variable, variable)
            if variable in self.spelled_out:
                own, other = self.spelled_out[variable], self.spelled_out[target]
                ranks = symmetry.value_maps.get(variable) or range(self.domains[variable].size)
                changed = changed_ranks(ranks) if own == other else range(len(ranks))
                images.update({own + rank: other + ranks[rank] for rank in changed})
            else:
                images[variable + 1] = (target + 1) * (-1 if variable in symmetry.value_maps else 1)
        return images
