"""The domains of a model's variables."""

from collections.abc import Callable, Iterator, Sequence
from typing import Any

import numpy as np
from numpy.typing import NDArray

from symreduce.encoding import Domain

BOOLEAN = Domain.between(0, 1)


class Domains:
    """A list of domains, kept as the distinct `kinds` and each variable's number among those."""

    def __init__(self, kinds: Sequence[Domain] = (), numbers: NDArray[Any] | None = None) -> None:
        self.kinds = list(kinds)
        self._known = {domain: number for number, domain in enumerate(kinds)}
        self._first = np.zeros(0, np.int32) if numbers is None else numbers
        self._added: list[int] = []

    @classmethod
    def booleans(cls, count: int) -> "Domains":
        return cls([BOOLEAN], np.broadcast_to(np.int32(0), count))

    def __len__(self) -> int:
        return len(self._first) + len(self._added)

    def __getitem__(self, variable: int) -> Domain:
        later = variable - len(self._first)
        domain: Domain = self.kinds[self._added[later] if later >= 0 else self._first[variable]]
        return domain

    def __iter__(self) -> Iterator[Domain]:
        return map(self.kinds.__getitem__, self.numbers().tolist())

    def append(self, domain: Domain) -> None:
        self._added.append(self.number_of(domain))

    def number_of(self, domain: Domain) -> int:
        if domain not in self._known:
            self._known[domain] = len(self.kinds)
            self.kinds.append(domain)
        return self._known[domain]

    def numbers(self) -> NDArray[np.int32]:
        """Return each variable's number among the kinds."""
        return np.append(self._first, np.array(self._added, np.int32)) if self._added else self._first

    def each(self, measure: Callable[[Domain], Any], dtype: Any, variables: Any = slice(None)) -> NDArray[Any]:
        """Return a measure of the domain of every variable, or of an array of them."""
        measures: NDArray[Any] = np.array(list(map(measure, self.kinds.copy())), dtype)[self.numbers()[variables]]
        return measures

    def bounds(self) -> tuple[NDArray[np.int64], NDArray[np.int64]]:
        """Return every variable's lowest value, and its highest."""
        return self.each(lambda domain: domain.lowest, np.int64), self.each(lambda domain: domain.highest, np.int64)
