"""A set of lex constraints over named variables."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any

from symreduce._core import iterable
from symreduce.breaks._base import AnyBreak
from symreduce.breaks._constraint import LexConstraint, Pair, Pairs, trusted_constraint
from symreduce.breaks._notation import constraint_text, display_names
from symreduce.symmetry import Variables

NOT_LEX = "this is a break with other orderings or with precedence; the rules are proved for lex constraints alone"


@dataclass(frozen=True, eq=False, repr=False, init=False)
class LexSet(AnyBreak):
    """An immutable conjunction of lex constraints.

    Constraints keep the order in which they were given, and may repeat; equality of sets ignores the order.
    ``str`` gives the text notation, and `symreduce.load` reads that or the JSON back.

    Parameters
    ----------
    variables : int or iterable of str
        The names by point, or their number for the names x1, x2, ...
    constraints : iterable of LexConstraint or of lists of pairs
        Those without any pair say nothing and are left out.
    domain : int or list of int, optional
        The number of values up to which the set is known to be equivalent to its source; None for any. With value
        maps it is the exact number of values, and a list gives that of each variable.
    complete : bool
        False when the set may allow more assignments than its source does.

    Raises
    ------
    InputError
        If names repeat or a constraint uses a variable that does not exist.

    Examples
    --------
    >>> rotations = LexSet(3, [[(0, 1)], [(0, 2), (1, 0)]])
    >>> print(rotations)
    A <= B
    AB <= CA
    >>> rotations.pair_count, rotations.allows([0, 1, 0])
    (3, False)
    """

    _FORMAT = "symreduce.lexset"

    variables: tuple[str, ...]
    constraints: tuple[LexConstraint, ...]
    domain: int | None
    complete: bool

    def __init__(
        self,
        variables: int | Iterable[str] | Variables,
        constraints: Iterable[LexConstraint | Iterable[Pair]],
        domain: int | Sequence[int] | None = None,
        complete: bool = True,
    ) -> None:
        items = iterable("the constraints", constraints)
        given = (item if isinstance(item, LexConstraint) else LexConstraint(item) for item in items)
        self.__dict__["constraints"] = tuple(constraint for constraint in given if constraint.pairs)
        self._describe(variables, domain, complete)

    def _renumbered(self, description: Variables, numbers: Sequence[int]) -> "LexSet":
        moved = (trusted_constraint(tuple([(numbers[a], numbers[b]) for a, b in each]), each.maps) for each in self)
        return LexSet(description, moved, self.domain, self.complete)

    def _entries(self) -> dict[str, Any]:
        return {"constraints": list(map(self._sides, self))}

    def _lines(self, most: int) -> list[str]:
        display = display_names(self.variables)
        return [constraint_text(each.pairs, display, each.maps) for each in self.constraints[:most]]

    def _highest_variable(self) -> int:
        return self._highest

    @cached_property
    def _highest(self) -> int:
        return max(map(max, set().union(*(constraint.pairs for constraint in self.constraints))), default=-1)

    def __iter__(self) -> Iterator[LexConstraint]:
        return iter(self.constraints)

    def __getitem__(self, index: int) -> LexConstraint:
        return self.constraints[index]

    def __eq__(self, other: object) -> bool:
        return self._key() == other._key() if isinstance(other, LexSet) else NotImplemented

    def __hash__(self) -> int:
        return hash(self._key())

    def _key(self) -> tuple[object, ...]:
        constraints = tuple(sorted((each.pairs, each.maps) for each in self.constraints))
        return self.variables, self.domain, self.description.sizes, self.complete, constraints


def trusted_set(description: Variables, constraints: Iterable[Pairs], domain: int | None, complete: bool) -> LexSet:
    """A set from pairs that our own code made, which need not all be read to know that their variables exist."""
    made, highest = object.__new__(LexSet), -1
    listed = tuple(map(trusted_constraint, filter(None, constraints)))
    for constraint in listed:
        if (highest := max(highest, *map(max, constraint.pairs))) >= description.count - 1:
            break
    made.__dict__.update(constraints=listed, _highest=highest)
    made._describe(description, domain, complete)
    return made
