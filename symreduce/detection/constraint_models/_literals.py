"""Integer variables as signed literals, so that what recovers the structure of a Boolean group serves them too."""

from collections.abc import Mapping, Sequence
from functools import cache

from symreduce.detection.constraint_models._helpers import whole_orbits
from symreduce.encoding import Domain
from symreduce.models import Column, mirrored
from symreduce.symmetry import Signed, Symmetry, support

# For both signs of some literals, the number that it has in an assignment.
State = dict[int, int]


class Literals:
    """Numbers the variables that some symmetries move, in their order.

    Each variable has one literal that stands for its value, and whose negative stands for its reflection. If symmetries
    do more to its values than reflect them, it is *spelled out*: a Boolean literal for each value follows its own, and
    the symmetries move only those.
    """

    def __init__(self, domains: Sequence[Domain], generators: Sequence[Symmetry]) -> None:
        self.domains = domains
        self.numbers: dict[int, int] = {}
        self.spelled_out = _spelled_out(domains, generators)
        self._columns = [Column(-1)]
        for variable in sorted({x for each in generators for x in (*each.moves, *each.value_maps)}):
            self.numbers[variable] = len(self._columns)
            self._columns.append(Column(variable))
            if variable in self.spelled_out:
                self._columns += [Column(variable, value) for value in domains[variable]]
        self.count = len(self._columns) - 1

    def column(self, literal: int) -> Column:
        return self._columns[literal] if literal > 0 else self._columns[-literal]._replace(is_reflected=True)

    def variable(self, literal: int) -> int:
        return self._columns[abs(literal)].variable

    def is_boolean(self, literal: int) -> bool:
        column = self._columns[abs(literal)]
        return column.value is not None or self.domains[column.variable].intervals == ((0, 1),)

    def is_precedence(self, pairs: Sequence[tuple[int, int]]) -> bool:
        """Whether a lex constraint says that one value comes before another among some variables."""
        if not pairs or (first := self.column(pairs[0][0])).value is None:
            return False
        values = (first.value, self.column(pairs[0][1]).value)
        columns = ((self.column(left), self.column(right)) for left, right in pairs)
        return all(one.variable == other.variable and (one.value, other.value) == values for one, other in columns)

    def of_values(self, variable: int) -> range:
        """The literals of a variable that is spelled out, by ascending value."""
        return range(self.numbers[variable] + 1, self.numbers[variable] + 1 + self.domains[variable].size)

    def signed(self, symmetry: Symmetry) -> Signed:
        images, changed_ranks = {}, cache(support)
        for variable in symmetry.moves.keys() | symmetry.value_maps.keys():
            own, other = self.numbers[variable], self.numbers[symmetry.moves.get(variable, variable)]
            if variable in self.spelled_out:
                ranks = symmetry.value_maps.get(variable) or range(self.domains[variable].size)
                changed = changed_ranks(ranks) if own == other else range(len(ranks))
                images.update({own + 1 + rank: other + 1 + ranks[rank] for rank in changed})
            else:
                images[own] = -other if variable in symmetry.value_maps else other
        return {sign * own: sign * image for own, image in images.items() if own != image for sign in (1, -1)}

    def state(self, values: Mapping[int, int]) -> State:
        """The numbers of the literals that symmetries move, given each variable's value."""
        state = {}
        for variable, literal in self.numbers.items():
            value, domain = values[variable], self.domains[variable]
            if variable in self.spelled_out:
                for each in self.of_values(variable):
                    state[each] = int(self._columns[each].value == value)
                    state[-each] = 1 - state[each]
            else:
                state[literal], state[-literal] = value, domain.lowest + domain.highest - value
        return state

    def values(self, state: State) -> dict[int, int]:
        """The inverse of `state`."""
        return {
            variable: sum(state[each] * (self._columns[each].value or 0) for each in self.of_values(variable))
            if variable in self.spelled_out
            else state[literal]
            for variable, literal in self.numbers.items()
        }


def _spelled_out(domains: Sequence[Domain], generators: Sequence[Symmetry]) -> set[int]:
    """The orbits on which some symmetry does more than keep or reflect a number."""
    found: set[int] = set()
    for each in generators:
        for variable in each.moves.keys() | each.value_maps.keys():
            own, other = domains[variable], domains[each.moves.get(variable, variable)]
            if variable not in found and not _is_plain(own, other, each.value_maps.get(variable)):
                found.add(variable)
    return whole_orbits(found, generators)


def _is_plain(own: Domain, other: Domain, ranks: tuple[int, ...] | None) -> bool:
    return ranks == tuple(reversed(range(len(ranks)))) and mirrored(own) == other if ranks else own == other
