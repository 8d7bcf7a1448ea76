"""The terms of a source, over which every constraint of a reduction is a plain list of pairs."""

from collections.abc import Iterable, Sequence

from symreduce._core import Progress, check_degree
from symreduce._native._images import Assignments, Constraints, Elements, Literals
from symreduce._native._reduction import reduce as native_reduce
from symreduce.breaks import LexSet, Pair, Pairs, Views, apply_rule1, deciding_positions
from symreduce.symmetry import Group, ValueMap

Row = Sequence[int]

# The closure's memory grows with the square of this.
_MAX_CLOSED_TERMS = 2048


class SourceTerms(Views):
    """A term is a variable or a view of one. Without `sizes` there are no views.

    The native tables number the views, since they meet new ones in a group's elements.
    """

    def __init__(self, count: int, sizes: tuple[int, ...] | None = None) -> None:
        super().__init__(count)
        self.sizes = sizes
        self._literals = None if sizes is None else Literals(sizes)

    def term(self, variable: int, images: ValueMap) -> int:
        return self._literals.term(variable, images) if images and self._literals else variable

    def meaning(self, term: int) -> tuple[int, ValueMap]:
        if term < self.count or self._literals is None:
            return term, ()
        variable, images = self._literals.meaning(term)
        return variable, tuple(images)

    def packed(self, constraints: Iterable[Pairs]) -> Constraints:
        check_degree(self.count)
        return Constraints(self.count, list(constraints), self._literals)

    def elements(self, permutations: Sequence[Sequence[int]]) -> Elements:
        return Elements(self.count, permutations, self._literals)

    def table(self, values: int, *rows: Row) -> Assignments:
        table = Assignments(self.count, values, self._literals)
        for row in rows:
            table.append(row)
        return table

    def top(self, values: int) -> Assignments:
        """The one assignment that gives every variable its largest value."""
        return self.table(values, [size - 1 for size in self.domains(values)])

    def domains(self, values: int) -> Sequence[int]:
        """The number of values of each variable."""
        return self.sizes or [values] * self.count

    def deciding_position(self, pairs: Sequence[Pair], row: Row) -> int:
        """The first pair whose values differ, in a constraint that the row violates."""

        def value(term: int) -> int:
            variable, images = self.meaning(term)
            return images[row[variable]] if images else row[variable]

        return next(position for position, (left, right) in enumerate(pairs) if row[left] != value(right))

    def shortened(self, pairs: Pairs) -> Pairs:
        """The constraint after Rule 1."""
        if self.sizes is None:
            return apply_rule1(pairs, self.count)
        return tuple([pairs[position] for position in deciding_positions(self.constraint(pairs), self.sizes)])

    def for_closure(self, *lists: Sequence[Pairs]) -> tuple[Sequence[int], list[Sequence[Pairs]]] | None:
        """The terms that occur, and the lists over their positions; None if they are too many.

        The closure then takes each view for a variable of its own. It misses what the maps imply, but all that it
        proves is true.
        """
        if self.sizes is None:
            return range(self.count), list(lists)
        terms = sorted({term for listed in lists for pairs in listed for pair in pairs for term in pair})
        places = {term: place for place, term in enumerate(terms)}
        renumbered = [[tuple([(places[a], places[b]) for a, b in pairs]) for pairs in listed] for listed in lists]
        return (terms, list(renumbered)) if len(terms) <= _MAX_CLOSED_TERMS else None

    def simplified(
        self, constraints: Sequence[Pairs], threads: int = 1, progress: Progress | None = None
    ) -> list[Pairs]:
        """The same solutions for any number of values, without the pairs that the closure can remove."""
        if (closed := self.for_closure(constraints)) is None:
            return list(dict.fromkeys(constraints))
        terms, (listed,) = closed
        kept = native_reduce(len(terms), listed, [], len(listed), threads, False, progress)[0]
        return kept if self.sizes is None else [tuple([(terms[a], terms[b]) for a, b in pairs]) for pairs in kept]


def terms_of(source: Group | LexSet) -> SourceTerms:
    return SourceTerms(source.degree, source.description.sizes)
