"""Stems: the start of each input constraint, up to where nothing after it can ever matter.

A pair matters only if its level lies at or below one that needs a pair. For a group, all elements of a coset then
share a stem, so the walk down the stabiliser chain stops there: the symmetric group on 15 points has 105 stems.
"""

import math
from collections import Counter
from collections.abc import Iterator
from typing import NamedTuple

from symreduce._core import Deadline
from symreduce.breaks import LexSet, Pair, Pairs
from symreduce.confluence._walk import depth_first
from symreduce.confluence.verdict._levels import Levels
from symreduce.symmetry import Group, Permutation, compose, stabiliser_chain


class _Coset(NamedTuple):
    """The elements that agree with `element` on the points before `point`, which is base point number `depth`."""

    depth: int
    point: int
    element: Permutation
    stem: Pairs
    classes: tuple[int, ...]
    needs: int


class Stems:
    """Cuts constraints down to their stems. Sets of the levels that need a pair are held as bits."""

    def __init__(self, levels: Levels, deadline: Deadline) -> None:
        self._deadline = deadline
        needy = dict.fromkeys([*levels.tied, *(gap.level for gap in levels.gaps)])
        self._needy = list(map(levels.class_names, needy))
        self._everywhere = (1 << len(self._needy)) - 1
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
        found = self._of_group(source) if isinstance(source, Group) else ((self.of(each.pairs), 1) for each in source)
        for stem, copies in found:
            self._deadline.done += 1
            self._deadline.tick()
            if stem:
                stems[stem] += copies
        return stems

    def _where_equal(self, pair: Pair) -> int:
        if pair not in self._equal_in:
            left, right = pair
            bits = "".join(["1" if names[left] == names[right] else "0" for names in self._needy])
            self._equal_in[pair] = int(bits, 2)
        return self._equal_in[pair]

    def _of_group(self, group: Group) -> Iterator[tuple[Pairs, int]]:
        chain, variable = stabiliser_chain(group), group.significance
        orbits = chain.orbits()
        transversals = [chain.transversal(depth) for depth in range(len(orbits))]
        sizes = [math.prod(map(len, orbits[depth:])) for depth in range(len(orbits) + 1)]
        bases = [orbit[0] for orbit in orbits] + [group.degree]

        def read_up_to_next_base(coset: _Coset) -> _Coset:
            depth, start, element, stem, classes, needs = coset
            for point in range(start, bases[depth]):
                kept, merged = classes[point], classes[element[point]]
                if needs and kept != merged:
                    pair = variable[point], variable[element[point]]
                    classes = tuple([kept if each == merged else each for each in classes])
                    stem, needs = (*stem, pair), needs & self._where_equal(pair)
            return _Coset(depth, bases[depth], element, stem, classes, needs)

        def subcosets(coset: _Coset) -> Iterator[_Coset]:
            if coset.needs and coset.depth < len(orbits):
                for element in sorted(compose(coset.element, step) for step in transversals[coset.depth]):
                    yield read_up_to_next_base(coset._replace(depth=coset.depth + 1, element=element))

        points = tuple(range(group.degree))
        for coset in depth_first(_Coset(0, bases[0], points, (), points, self._everywhere), subcosets):
            if not coset.needs or coset.depth == len(orbits):
                yield coset.stem, sizes[coset.depth]
