"""The candidates for a break: the constraints of a group that is never listed, or of a given set."""

import math
from abc import ABC, abstractmethod
from collections.abc import Iterable, Sequence
from functools import cached_property

from symreduce._core import thread_count
from symreduce._native._images import Assignments, Constraints, CosetTree, Cover, Elements
from symreduce.breaks import LexSet, Pairs, renumbered
from symreduce.reduction._terms import Row, terms_of
from symreduce.symmetry import Group, Permutation, cycles, fixed_assignments, ranked, stabiliser_chain

_CANDIDATES = 32
_MAX_COVERED_ORDER = 10**9
_WHOLE_SEARCH = 2**63
_BURNSIDE_SAMPLES = 128
_QUICK_BURNSIDE = 3_000_000


class Candidates(ABC):
    """The constraints of a source, from which a break is chosen."""

    # Whether the constraints that reject a non-leader can be few enough to list, as a set cover needs.
    can_cover = True

    def __init__(self, source: Group | LexSet, threads: int | None) -> None:
        self.degree = source.degree
        self.terms = terms_of(source)
        self.threads = thread_count(threads)

    def packed(self, constraints: Iterable[Pairs]) -> Constraints:
        return self.terms.packed(constraints)

    def strongest(self, rows: Assignments, trials: Constraints) -> tuple[Pairs, int]:
        """The trial that rejects the most of some shuffled rows, and how many."""
        index, rejected = rows.strongest(trials)
        return self._taken(trials, index), rejected

    def _taken(self, trials: Constraints, index: int) -> Pairs:
        return tuple(trials.pairs(index))

    @abstractmethod
    def rejecting(self, row: Row, few: int = _CANDIDATES) -> Constraints:
        """A few of the constraints that reject an assignment, and none only if the source allows it."""

    @abstractmethod
    def add_to_cover(self, cover: Cover, row: Row, limit: int) -> bool:
        """Add the numbers of all constraints that reject a non-leader, unless they are more than `limit`."""

    @abstractmethod
    def every(self) -> list[Pairs]:
        """All the constraints, each once."""

    @abstractmethod
    def numbers(self, constraints: Iterable[Pairs]) -> list[int]: ...

    @abstractmethod
    def numbered(self, number: int) -> Pairs: ...

    @abstractmethod
    def lexset(self, constraints: Iterable[Pairs], domain: int | None, complete: bool) -> LexSet:
        """The constraints over the source's own variables, shortest first."""


class GroupCandidates(Candidates):
    def __init__(self, group: Group, threads: int | None = None) -> None:
        chain = stabiliser_chain(group)
        self.group, self.ranked = group, ranked(group)
        super().__init__(self.ranked, threads)
        self.points = chain.degree
        self.can_cover = group.order <= _MAX_COVERED_ORDER
        self.tree = CosetTree(chain, self.terms.sizes)
        # A constraint that ends at a pair which cannot be equal no longer shows its whole element.
        self._elements: dict[Pairs, Permutation] = {}

    def rejecting(self, row: Row, few: int = _CANDIDATES) -> Constraints:
        return self.terms.elements(self.tree.improving(row, few, _WHOLE_SEARCH) or [])

    def add_to_cover(self, cover: Cover, row: Row, limit: int) -> bool:
        return cover.add_improving(self.tree, row, limit)

    def every(self) -> list[Pairs]:
        return _shortest_first(set(map(self.numbered, range(1, self.group.order))))

    def numbers(self, constraints: Iterable[Pairs]) -> list[int]:
        return [self.tree.number(self.element(pairs)) for pairs in constraints]

    def numbered(self, number: int) -> Pairs:
        return self.leader(self.tree.element(number))

    def lexset(self, constraints: Iterable[Pairs], domain: int | None, complete: bool) -> LexSet:
        kept = LexSet(
            self.ranked.description, map(self.terms.constraint, _shortest_first(constraints)), domain, complete
        )
        return kept if self.ranked is self.group else renumbered(kept, self.group.description, self.group.significance)

    def leader(self, element: Sequence[int]) -> Pairs:
        return self._taken(self.terms.elements([element]), 0)

    def _taken(self, trials: Constraints, index: int) -> Pairs:
        pairs = tuple(trials.pairs(index))
        if self.terms.sizes is not None and isinstance(trials, Elements):
            self._elements.setdefault(pairs, tuple(trials.element(index)))
        return pairs

    def element(self, leader: Pairs) -> Permutation:
        """The inverse of `leader`, which leaves out the pair that closes each cycle."""
        if self.terms.sizes is not None:
            return self._elements[leader]
        images, preimages = dict(leader), {right: left for left, right in leader}
        for end in preimages.keys() - images.keys():
            start = end
            while start in preimages:
                start = preimages[start]
            images[end] = start
        return tuple([images.get(point, point) for point in range(self.degree)])

    def rough_classes(self, values: int) -> int:
        """The number of classes, or for a large group a low guess at it from Burnside's sum over a sample."""
        if self.group.order * self.points <= _QUICK_BURNSIDE:
            return self.group.count_classes(values)
        fixed = sum(self.fixed_by(self.tree.random_element(seed), values) for seed in range(_BURNSIDE_SAMPLES))
        return math.prod(self.terms.domains(values)) // self.group.order + fixed // _BURNSIDE_SAMPLES

    def fixed_by(self, element: Sequence[int], values: int) -> int:
        """The number of assignments that an element leaves as they are."""
        if self.terms.sizes is not None:
            return fixed_assignments(element, self.ranked.description)
        fixed: int = values ** (self.degree - sum(len(cycle) - 1 for cycle in cycles(element)))
        return fixed


class SetCandidates(Candidates):
    def __init__(self, source: LexSet, threads: int | None = None) -> None:
        super().__init__(source, threads)
        self.ranked = source
        shortened = {self.terms.shortened(self.terms.pairs(constraint)) for constraint in source} - {()}
        self.constraints = _shortest_first(shortened)
        self.all = self.packed(self.constraints)

    def rejecting(self, row: Row, few: int = _CANDIDATES) -> Constraints:
        return self.packed(self.constraints[index] for index in self.all.violated_by(row)[: 4 * few])

    def add_to_cover(self, cover: Cover, row: Row, limit: int) -> bool:
        cover.add_row(self.all.violated_by(row))
        return True

    def every(self) -> list[Pairs]:
        return self.constraints

    def numbers(self, constraints: Iterable[Pairs]) -> list[int]:
        return [self._positions[pairs] for pairs in constraints]

    def numbered(self, number: int) -> Pairs:
        return self.constraints[number]

    def lexset(self, constraints: Iterable[Pairs], domain: int | None, complete: bool) -> LexSet:
        # What the source does not promise about its own origin, the result cannot either.
        domain = min((size for size in (domain, self.ranked.domain) if size is not None), default=None)
        kept = map(self.terms.constraint, _shortest_first(constraints))
        return LexSet(self.ranked.description, kept, domain, complete and self.ranked.complete)

    @cached_property
    def _positions(self) -> dict[Pairs, int]:
        return {pairs: index for index, pairs in enumerate(self.constraints)}


AnyCandidates = GroupCandidates | SetCandidates


def candidates_of(source: Group | LexSet, threads: int | None) -> AnyCandidates:
    return GroupCandidates(source, threads) if isinstance(source, Group) else SetCandidates(source, threads)


def _shortest_first(constraints: Iterable[Pairs]) -> list[Pairs]:
    return sorted(constraints, key=lambda pairs: (len(pairs), pairs))
