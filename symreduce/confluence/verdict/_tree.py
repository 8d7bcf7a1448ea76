"""The inputs as a tree of shared prefixes, with only the pairs that a fixpoint can keep."""

from collections import Counter, defaultdict
from collections.abc import Iterator
from dataclasses import dataclass, field

from symreduce._core import Deadline
from symreduce.breaks import Pairs
from symreduce.confluence.verdict._levels import Gap, Level, Levels, equal_pairs
from symreduce.reduction import Order


@dataclass(eq=False, slots=True)
class StemNode:
    """One strict pair, or the run of ties that some inputs have at one level.

    Attributes
    ----------
    gap : Gap or None
        What a strict pair bridges; None for a run.
    entry : Order
        For a run: what the background derives from the equality of the pairs before it, within the level's classes.
    depth : int
        The number of strict pairs from the root to here, inclusive.
    count : int
        The number of inputs that pass through.
    """

    parent: "StemNode | None"
    level: Level
    pairs: Pairs
    gap: Gap | None
    entry: Order
    depth: int
    count: int = 0
    children: "dict[Pairs, StemNode]" = field(default_factory=dict)

    def ancestors(self) -> "Iterator[StemNode]":
        node = self.parent
        while node is not None:
            yield node
            node = node.parent


class Tree:
    """The tree of a set's stems.

    Attributes
    ----------
    runs : dict of Level to list of StemNode
        The runs of each level that may need a tie.
    bridges : dict of Gap to list of StemNode
        The strict pairs that bridge each gap.
    """

    def __init__(self, levels: Levels, stems: Counter[Pairs], deadline: Deadline) -> None:
        self._levels = levels
        self._tied = set(levels.tied)
        self._entries: dict[tuple[Level, Gap | None], Order] = {}
        self._top: dict[Pairs, StemNode] = {}
        self.runs: dict[Level, list[StemNode]] = defaultdict(list)
        self.bridges: dict[Gap, list[StemNode]] = defaultdict(list)
        deadline.begin("placing constraints", len(stems))
        for stem, copies in stems.items():
            deadline.done += 1
            deadline.tick()
            for node, _ in self.path(stem):
                node.count += copies

    def path(self, stem: Pairs) -> Iterator[tuple[StemNode, tuple[int, ...]]]:
        """The nodes that a stem passes through, each with the positions of its pairs in the stem."""
        equal = self._levels.orders.equal
        parent, level, start = None, self._levels.bottom, 0
        while start < len(stem):
            end = start
            while end < len(stem) and level[stem[end][0]] == level[stem[end][1]]:
                end += 1
            if end > start and level in self._tied:
                entry = self._entry(level, parent)
                if positions := tuple([at for at in range(start, end) if not equal(entry, *stem[at])]):
                    parent = self._child(parent, level, tuple([stem[at] for at in positions]), entry)
                    yield parent, positions
            if end < len(stem):
                parent = self._child(parent, level, (stem[end],), None)
                yield parent, (end,)
                if parent.gap is not None and end + 1 < len(stem):
                    level = self._levels.above(parent.gap)
            start = end + 1

    def _entry(self, level: Level, strict: StemNode | None) -> Order:
        key = level, None if strict is None else strict.gap
        if key not in self._entries:
            assumed = [] if strict is None else [*equal_pairs(strict.level), *strict.pairs]
            self._entries[key] = self._levels.close(level, 0, assumed)
        return self._entries[key]

    def _child(self, parent: StemNode | None, level: Level, pairs: Pairs, entry: Order | None) -> StemNode:
        siblings, depth = (self._top, 0) if parent is None else (parent.children, parent.depth)
        if pairs not in siblings:
            if entry is None:
                gap = Gap(level, level[pairs[0][0]], level[pairs[0][1]])
                siblings[pairs] = StemNode(parent, level, pairs, gap, 0, depth + 1)
                self.bridges[gap].append(siblings[pairs])
            else:
                siblings[pairs] = StemNode(parent, level, pairs, None, entry, depth)
                self.runs[level].append(siblings[pairs])
        return siblings[pairs]
