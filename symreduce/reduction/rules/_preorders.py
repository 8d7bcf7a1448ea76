"""Preorders as integers, so that they hash, and inclusion is one operation.

Bit ``a * degree + b`` is set when ``a <= b`` is known.
"""

from collections.abc import Iterable, Iterator

from symreduce.breaks import Pair

Order = int


def includes(whole: Order, part: Order) -> bool:
    return whole & part == part


def positions(bits: int) -> Iterator[int]:
    """The positions of the set bits, ascending."""
    while bits:
        yield (bits & -bits).bit_length() - 1
        bits &= bits - 1


class Orders:
    """The operations on the preorders of `degree` variables."""

    def __init__(self, degree: int) -> None:
        self.degree = degree
        self.identity: Order = sum(1 << point * (degree + 1) for point in range(degree))
        self._first_row = (1 << degree) - 1
        self._first_column = sum(1 << point * degree for point in range(degree))

    def holds(self, order: Order, left: int, right: int) -> bool:
        return bool(order >> left * self.degree + right & 1)

    def equal(self, order: Order, left: int, right: int) -> bool:
        return bool(order >> left * self.degree + right & 1 and order >> right * self.degree + left & 1)

    def row(self, order: Order, point: int) -> int:
        """The points that are at least this one, as bits."""
        return order >> point * self.degree & self._first_row

    def add(self, order: Order, left: int, right: int) -> Order:
        # The product copies the row of `right` into every row that has `left`.
        return order | (order >> left & self._first_column) * self.row(order, right)

    def equate(self, order: Order, pairs: Iterable[Pair]) -> Order:
        for left, right in pairs:
            order = self.add(self.add(order, left, right), right, left)
        return order
