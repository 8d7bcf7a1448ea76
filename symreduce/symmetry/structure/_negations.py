"""Pure negations, which form a vector space over GF(2): each is the set of the variables that it negates."""

from collections.abc import Callable, Iterable
from math import lcm

from symreduce.symmetry.structure._signed import Signed, cycles


class Echelon:
    """A basis in which each vector has its own pivot, the least of its variables by `rank`."""

    def __init__(self, rank: Callable[[int], int] = abs) -> None:
        self.by_pivot: dict[int, set[int]] = {}
        self._rank = rank

    def add(self, variables: Iterable[int]) -> bool:
        """Extend the space by a vector, and say whether it was new."""
        vector = set(variables)
        while vector:
            pivot = min(vector, key=self._rank)
            if pivot not in self.by_pivot:
                self.by_pivot[pivot] = vector
                return True
            vector ^= self.by_pivot[pivot]
        return False

    def reduced(self) -> list[set[int]]:
        """The basis in which no vector holds another's pivot. No vector of it spans two independent parts."""
        done: dict[int, set[int]] = {}
        for pivot in sorted(self.by_pivot, key=self._rank, reverse=True):
            vector = set(self.by_pivot[pivot])
            for other in [variable for variable in vector if variable in done]:
                vector ^= done[other]
            done[pivot] = vector
        return list(reversed(done.values()))


def negated_by_power(element: Signed) -> list[int]:
    """The variables negated by the first power of `element` that leaves every variable in its place."""
    orbits = list(cycles({literal: abs(image) for literal, image in element.items() if literal > 0}))
    period = lcm(*map(len, orbits))
    return [
        variable
        for orbit in orbits
        if period // len(orbit) % 2 and sum(element[variable] < 0 for variable in orbit) % 2
        for variable in orbit
    ]
