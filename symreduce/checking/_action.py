"""How a group acts on the values of the variables that a user gave."""

from collections.abc import Iterator, Sequence

from symreduce.encoding import Domain, matched_values
from symreduce.symmetry import Group, Symmetry

Values = tuple[int, ...]


class Action:
    """A group that maps values matches them by rank. Any other moves the values as they are."""

    def __init__(self, group: Group, domains: Sequence[Domain]) -> None:
        self.generators = group.symmetries
        self.domains = domains
        self.values = matched_values(group.description, domains) if group.description.sizes else None

    def image(self, generator: Symmetry, solution: Values) -> Values:
        image = list(solution)
        for position in self.moved(generator):
            source = generator.moves.get(position, position)
            image[position] = solution[source]
            if self.values is not None:
                rank, ranks = self.values[source].index(solution[source]), generator.value_maps.get(position)
                image[position] = self.values[position][ranks.index(rank) if ranks else rank]
        return tuple(image)

    def moved(self, generator: Symmetry) -> list[int]:
        return sorted(generator.moves.keys() | generator.value_maps.keys())

    def equivalences(self, generator: Symmetry, position: int) -> Iterator[tuple[int, int]]:
        """Pairs of values: the image has the first here just when the solution has the second at its source."""
        source = generator.moves.get(position, position)
        if self.values is None:
            return ((value, value) for value in Domain.union((self.domains[position], self.domains[source])))
        own, other = self.values[position], self.values[source]
        return ((value, other[generator(position, rank)[1]]) for rank, value in enumerate(own))
