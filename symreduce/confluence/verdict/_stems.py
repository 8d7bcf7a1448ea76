"""Stems: the start of each input constraint, up to where nothing after it can ever matter.

A pair matters only if its level lies at or below one that needs a pair. For a group, all elements of a coset then
share a stem, so the walk down the stabiliser chain stops there: the symmetric group on 15 points has 105 stems.
"""

from collections import Counter
from collections.abc import Iterator
from typing import NamedTuple

from symreduce._core import Deadline
from symreduce.breaks import LexSet, Pair, Pairs
from symreduce.confluence._walk import depth_first
from symreduce.confluence.verdict._cosets import Cosets, merged_classes
from symreduce.confluence.verdict._levels import Levels
from symreduce.symmetry import Group, Permutation, compose

_ONE_FOR_ZERO = b"1" + b"0" * 255


class _StemCoset(NamedTuple):
    """The elements that agree with `element` on the points before `point`, which is base point number `depth`."""

    depth: int
    point: int
    element: Permutation
    stem: Pairs
    classes: bytes
    needs: int


class Stems:
    """Cuts constraints down to their stems. Sets of the levels that need a pair are held as bits."""

    def __init__(self, levels: Levels, deadline: Deadline) -> None:
        self._deadline = deadline
        needy = dict.fromkeys([*levels.tied, *(gap.level for gap in levels.last_gaps)])
        self._count, self._everywhere = len(needy), (1 << len(needy)) - 1
        # For each variable, the name of its class at each of those levels, a byte each.
        self._names = [int.from_bytes(bytes(names)) for names in zip(*needy, strict=True)]
        self._equal_in: dict[Pair, int] = {}

    def of(self, pairs: Pairs) -> Pairs:
        needs = self._everywhere
        for length, pair in enumerate(pairs):
            if not needs:
                return pairs[:length]
            needs &= self._where_equal(pair)
        return pairs

    def count(self, source: Group | LexSet) -> Counter[Pairs]:
        """How many inputs have each stem. A group's inputs are its lex-leader constraints after Rule 1."""
        self._deadline.begin("sorting constraints")
        stems: Counter[Pairs] = Counter()
        found = (
            self._of_group(Cosets(source))
            if isinstance(source, Group)
            else ((self.of(each.pairs), 1) for each in source)
        )
        for stem, copies in found:
            self._deadline.done += 1
            self._deadline.tick()
            if stem:
                stems[stem] += copies
        return stems

    def _where_equal(self, pair: Pair) -> int:
        if pair not in self._equal_in:
            differences = (self._names[pair[0]] ^ self._names[pair[1]]).to_bytes(self._count)
            self._equal_in[pair] = int(differences.translate(_ONE_FOR_ZERO), 2)
        return self._equal_in[pair]

    def _of_group(self, cosets: Cosets) -> Iterator[tuple[Pairs, int]]:
        variable, bases, transversals = cosets.variable, cosets.bases, cosets.transversals

        def read_up_to_next_base(coset: _StemCoset) -> _StemCoset:
            depth, start, element, stem, classes, needs = coset
            for point in range(start, bases[depth]):
                if needs and classes[point] != classes[element[point]]:
                    pair = variable[point], variable[element[point]]
                    classes = merged_classes(classes, point, element[point])
                    stem, needs = (*stem, pair), needs & self._where_equal(pair)
            return _StemCoset(depth, bases[depth], element, stem, classes, needs)

        def subcosets(coset: _StemCoset) -> Iterator[_StemCoset]:
            if coset.needs and coset.depth < len(transversals):
                for element in sorted(compose(coset.element, step) for step in transversals[coset.depth]):
                    yield read_up_to_next_base(coset._replace(depth=coset.depth + 1, element=element))

        points = tuple(range(cosets.degree))
        for coset in depth_first(_StemCoset(0, bases[0], points, (), bytes(points), self._everywhere), subcosets):
            if not coset.needs or coset.depth == len(transversals):
                yield coset.stem, cosets.sizes[coset.depth]
