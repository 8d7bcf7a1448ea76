"""The candidates for a break: the constraints of a group that is never listed, or of a given set."""

from abc import ABC, abstractmethod
from collections.abc import Iterable, Sequence
from functools import cached_property

from symreduce._core import thread_count
from symreduce._native._images import Assignments, Constraints, CosetTree, Cover, Elements
from symreduce.breaks import LexSet, Pair, Pairs, apply_rule1, trusted_constraint, unranked_set
from symreduce.symmetry import Group, Permutation, cycles, ranked, stabiliser_chain

Row = Sequence[int]

_CANDIDATES = 32
_MAX_COVERED_ORDER = 10**9
_WHOLE_SEARCH = 2**63
_BURNSIDE_SAMPLES = 128
_QUICK_BURNSIDE = 3_000_000


class Candidates(ABC):
    """The constraints of a source, from which a break is chosen."""

    # With its variables numbered by significance.
    ranked: Group | LexSet
    degree: int
    threads: int
    # Whether the constraints that reject a non-leader can be few enough to list, as a set cover needs.
    can_cover = True

    def packed(self, constraints: Iterable[Pairs]) -> Constraints:
        return Constraints(self.degree, list(constraints))

    @abstractmethod
    def rejecting(self, row: Row) -> Constraints:
        """A few of the constraints that reject an assignment, and none only if the source allows it."""

    @abstractmethod
    def add_to_cover(self, cover: Cover, row: Row, limit: int) -> bool:
        """Add the numbers of all constraints that reject a non-leader, unless they are more than `limit`."""

    @abstractmethod
    def numbers(self, constraints: Iterable[Pairs]) -> list[int]: ...

    @abstractmethod
    def numbered(self, number: int) -> Pairs: ...

    @abstractmethod
    def lexset(self, constraints: Iterable[Pairs], domain: int | None, complete: bool) -> LexSet:
        """The constraints over the source's own variables, shortest first."""


class GroupCandidates(Candidates):
    ranked: Group

    def __init__(self, group: Group, threads: int | None = None) -> None:
        self.threads = thread_count(threads)
        self.group = group
        self.degree = group.degree
        self.can_cover = group.order <= _MAX_COVERED_ORDER
        self.ranked = ranked(group)
        self.tree = CosetTree(stabiliser_chain(group))

    def rejecting(self, row: Row) -> Constraints:
        return Elements(self.degree, self.tree.improving(row, _CANDIDATES, _WHOLE_SEARCH) or [])

    def add_to_cover(self, cover: Cover, row: Row, limit: int) -> bool:
        return cover.add_improving(self.tree, row, limit)

    def numbers(self, constraints: Iterable[Pairs]) -> list[int]:
        return [self.tree.number(self.element(pairs)) for pairs in constraints]

    def numbered(self, number: int) -> Pairs:
        return self.leader(self.tree.element(number))

    def lexset(self, constraints: Iterable[Pairs], domain: int | None, complete: bool) -> LexSet:
        return unranked_set(self.group, _shortest_first(constraints), domain, complete)

    def leader(self, element: Sequence[int]) -> Pairs:
        return tuple(Elements(self.degree, [element]).pairs(0))

    def element(self, leader: Pairs) -> Permutation:
        """The inverse of `leader`, which leaves out the pair that closes each cycle."""
        images, preimages = dict(leader), {right: left for left, right in leader}
        for end in preimages.keys() - images.keys():
            start = end
            while start in preimages:
                start = preimages[start]
            images[end] = start
        return tuple([images.get(point, point) for point in range(self.degree)])

    def rough_classes(self, values: int) -> int:
        """The number of classes, or for a large group a low guess at it from Burnside's sum over a sample."""
        if self.group.order * self.degree <= _QUICK_BURNSIDE:
            return self.group.count_classes(values)
        fixed = 0
        for seed in range(_BURNSIDE_SAMPLES):
            fixed += values ** (self.degree - sum(len(cycle) - 1 for cycle in cycles(self.tree.random_element(seed))))
        identity_term: int = values**self.degree // self.group.order
        return identity_term + fixed // _BURNSIDE_SAMPLES


class SetCandidates(Candidates):
    ranked: LexSet

    def __init__(self, source: LexSet, threads: int | None = None) -> None:
        self.threads = thread_count(threads)
        self.ranked = source
        self.degree = source.degree
        shortened = {apply_rule1(constraint, self.degree) for constraint in source} - {()}
        self.constraints = _shortest_first(shortened)
        self.all = self.packed(self.constraints)

    def rejecting(self, row: Row) -> Constraints:
        return self.packed(self.constraints[index] for index in self.all.violated_by(row)[: 4 * _CANDIDATES])

    def add_to_cover(self, cover: Cover, row: Row, limit: int) -> bool:
        cover.add_row(self.all.violated_by(row))
        return True

    def numbers(self, constraints: Iterable[Pairs]) -> list[int]:
        return [self._positions[pairs] for pairs in constraints]

    def numbered(self, number: int) -> Pairs:
        return self.constraints[number]

    def lexset(self, constraints: Iterable[Pairs], domain: int | None, complete: bool) -> LexSet:
        # What the source does not promise about its own origin, the result cannot either.
        domain = min((size for size in (domain, self.ranked.domain) if size is not None), default=None)
        kept = map(trusted_constraint, _shortest_first(constraints))
        return LexSet(self.ranked.description, kept, domain, complete and self.ranked.complete)

    @cached_property
    def _positions(self) -> dict[Pairs, int]:
        return {pairs: index for index, pairs in enumerate(self.constraints)}


AnyCandidates = GroupCandidates | SetCandidates


def candidates_of(source: Group | LexSet, threads: int | None) -> AnyCandidates:
    return GroupCandidates(source, threads) if isinstance(source, Group) else SetCandidates(source, threads)


def strongest(rows: Assignments, trials: Constraints) -> tuple[Pairs, int]:
    """The candidate that rejects the most of some shuffled rows, and how many."""
    index, rejected = rows.strongest(trials)
    return tuple(trials.pairs(index)), rejected


def deciding_position(pairs: Sequence[Pair], row: Row) -> int:
    """The first pair whose values differ, in a constraint that the row violates."""
    return next(position for position, (left, right) in enumerate(pairs) if row[left] != row[right])


def _shortest_first(constraints: Iterable[Pairs]) -> list[Pairs]:
    return sorted(constraints, key=lambda pairs: (len(pairs), pairs))
