"""A list whose first items are made only when they are asked for."""

from collections.abc import Callable, Iterator
from itertools import chain
from typing import Generic, TypeVar

Item = TypeVar("Item")


class LazyList(Generic[Item]):
    """Stands for ``[make(0), ..., make(count - 1)]`` and for what is appended, at no cost for the first."""

    def __init__(self, count: int = 0, make: Callable[[int], Item] = [].__getitem__) -> None:
        self._count, self._make = count, make
        self._added: list[Item] = []

    def __len__(self) -> int:
        return self._count + len(self._added)

    def __getitem__(self, index: int) -> Item:
        return self._make(index) if index < self._count else self._added[index - self._count]

    def __iter__(self) -> Iterator[Item]:
        return chain(map(self._make, range(self._count)), self._added)

    def append(self, item: Item) -> None:
        self._added.append(item)
