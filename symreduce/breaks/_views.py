"""Views, which let code for plain pairs handle mapped ones."""

from itertools import repeat

from symreduce.breaks._constraint import LexConstraint, Pairs, trusted_constraint
from symreduce.breaks._order_constraints import AnyConstraint
from symreduce.symmetry import ValueMap


class Views:
    """A view is a variable seen through a value map.

    Views are numbered after the variables, as they are met. A constraint with maps is then a plain constraint over
    variables and views, which are called terms.
    """

    def __init__(self, count: int) -> None:
        self.count = count
        self.listed: list[tuple[int, ValueMap]] = []
        self._numbers: dict[tuple[int, ValueMap], int] = {}

    def term(self, variable: int, images: ValueMap) -> int:
        if not images:
            return variable
        if (variable, images) not in self._numbers:
            self._numbers[variable, images] = self.count + len(self.listed)
            self.listed.append((variable, images))
        return self._numbers[variable, images]

    def meaning(self, term: int) -> tuple[int, ValueMap]:
        """A term's variable and its map, which is empty for a variable itself."""
        return (term, ()) if term < self.count else self.listed[term - self.count]

    def right(self, constraint: AnyConstraint) -> tuple[int, ...]:
        """The right side as terms."""
        return tuple(map(self.term, constraint.right, constraint.maps or repeat(())))

    def pairs(self, constraint: LexConstraint) -> Pairs:
        return tuple(zip(constraint.left, self.right(constraint), strict=True)) if constraint.maps else constraint.pairs

    def constraint(self, pairs: Pairs) -> LexConstraint:
        """The inverse of `pairs`."""
        if all(term < self.count for _, term in pairs):
            return trusted_constraint(pairs)
        meanings = [(left, *self.meaning(term)) for left, term in pairs]
        return trusted_constraint(tuple([each[:2] for each in meanings]), tuple([each[2] for each in meanings]))
