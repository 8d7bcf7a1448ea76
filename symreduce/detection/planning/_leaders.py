"""Lex-leader constraints on Boolean literals."""

from collections.abc import Mapping, Sequence
from typing import NamedTuple

from symreduce.breaks import LexSet, trusted_constraint
from symreduce.symmetry import Signed, Variables

# "The left literals are at most the right ones", in lex order with false before true.
LiteralPairs = tuple[tuple[int, int], ...]


class Ranking:
    """One variable order and polarity. All constraints that are posted together must come from the same one."""

    def __init__(self, literals: Sequence[int]) -> None:
        self.literals = literals
        self.rank: Mapping[int, int] = {literal: position for position, literal in enumerate(literals)}

    def position(self, variable: int) -> int:
        return self.rank[variable if variable in self.rank else -variable]


class Leader(NamedTuple):
    """A prefix of an element's lex-leader constraint. It is `whole` if the rest says nothing."""

    pairs: LiteralPairs
    whole: bool


def leader_of(element: Signed, ranking: Ranking, longest: int) -> Leader:
    """Rule 1 leaves out a pair whose sides are equal once the earlier pairs are, and ends at one whose sides differ."""
    is_dense = 16 * len(element) > len(ranking.literals)
    moved = ranking.literals if is_dense else sorted(element.keys() & ranking.rank.keys(), key=ranking.rank.__getitem__)
    pairs: list[tuple[int, int]] = []
    # The pairs so far link the literals of each cycle into paths. This takes one end of a path to the other.
    start_of: dict[int, int] = {}
    end_of: dict[int, int] = {}
    for literal in filter(element.__contains__, moved):
        image = element[literal]
        start, end = start_of.get(literal, literal), end_of.get(image, image)
        if start == image:
            continue
        if len(pairs) == longest:
            return Leader(tuple(pairs), False)
        pairs.append((literal, image))
        if start == -image:
            break
        start_of[end], end_of[start] = start, end
        start_of[-end], end_of[-start] = -start, -end
    return Leader(tuple(pairs), True)


def is_unit(pairs: LiteralPairs) -> bool:
    """Whether a constraint only makes its first literal false."""
    return pairs[0][0] == -pairs[0][1]


def without_settled(constraints: Sequence[LiteralPairs]) -> list[LiteralPairs]:
    """An equivalent set without repeats, and without the pairs whose sides the units make both false."""
    false = {pairs[0][0] for pairs in constraints if is_unit(pairs)}
    kept = (tuple([pair for pair in pairs if not false.issuperset(pair)]) if false else pairs for pairs in constraints)
    return list(dict.fromkeys(filter(None, kept)))


def as_lexset(constraints: Sequence[LiteralPairs]) -> tuple[LexSet, list[int]]:
    """The constraints over a variable for each literal that they mention, and those literals."""
    literals = list(dict.fromkeys(literal for pairs in constraints for pair in pairs for literal in pair))
    number = {literal: position for position, literal in enumerate(literals)}
    numbered = (tuple([(number[left], number[right]) for left, right in pairs]) for pairs in constraints)
    return LexSet(Variables(len(literals)), map(trusted_constraint, numbered)), literals
