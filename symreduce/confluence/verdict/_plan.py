"""From the results of the parts to rule applications on actual inputs."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from typing import NamedTuple

from symreduce._core import Deadline
from symreduce._native._reduction import Store
from symreduce.breaks import Pairs
from symreduce.confluence.verdict._parts import LinkedNeeds
from symreduce.confluence.verdict._search import Result
from symreduce.confluence.verdict._tree import StemNode, Tree
from symreduce.reduction import Place, positions

Path = dict[StemNode, tuple[int, ...]]


class RemovalPlan(NamedTuple):
    """The pairs that stay, and those that must go first and in this order. All places refer to the inputs."""

    kept: set[Place]
    first: list[Place]

    def removals(self, inputs: Sequence[Pairs]) -> Iterator[Place]:
        """Every step, as a constraint's index and the position that the pair has at that moment."""
        gone: dict[int, list[int]] = defaultdict(list)
        for index, position in self.first:
            yield index, position - sum(earlier < position for earlier in gone[index])
            gone[index].append(position)
        for index in reversed(range(len(inputs))):
            left = [position for position in range(len(inputs[index])) if position not in gone.get(index, ())]
            yield from ((index, now) for now in reversed(range(len(left))) if (index, left[now]) not in self.kept)


class Planner:
    """Makes plans for a list of inputs, given by their stems."""

    def __init__(self, tree: Tree, stems: Sequence[Pairs]) -> None:
        paths = {stem: dict(tree.path(stem)) for stem in set(stems)}
        self.paths: list[Path] = [paths[stem] for stem in stems]
        self._through: dict[StemNode, list[int]] = defaultdict(list)
        for index, path in enumerate(self.paths):
            for node in path:
                self._through[node].append(index)

    def plan(self, results: Iterable[Result]) -> RemovalPlan:
        plan = RemovalPlan(set(), [])
        for result in results:
            wanted = self._assign(result, plan.kept)
            for ties, forms in result.outcomes:
                holders: dict[int, int] = {}
                for move in ties.moves(forms) or ():
                    run = ties.level.runs[move.run]
                    if move.copy not in holders:
                        form = forms[move.copy].kept if move.copy < len(forms) else 0
                        fitting = (index for index in self._through[run] if wanted.get((index, run), 0) == form)
                        holders[move.copy] = next(index for index in fitting if index not in holders.values())
                    index = holders[move.copy]
                    plan.first.append((index, self.paths[index][run][move.position]))
        return plan

    def _assign(self, result: Result, kept: set[Place]) -> dict[tuple[int, StemNode], int]:
        """Give each strand an input of its own. Longer ones choose first, since they have fewer to choose from."""
        wanted, taken = {}, set()
        for strand in sorted(result.strands, key=lambda strand: (-strand.end.depth, strand.end.gap is not None)):
            index = next(index for index in self._through[strand.end] if index not in taken)
            taken.add(index)
            path = self.paths[index]
            kept.update((index, path[node][0]) for node in (strand.end, *strand.end.ancestors()) if node.gap)
            for run, form in strand.ties:
                wanted[index, run] = form
                kept.update((index, path[run][position]) for position in positions(form))
        return wanted


def fork(
    degree: int,
    tree: Tree,
    inputs: Sequence[Pairs],
    part: LinkedNeeds,
    both: Sequence[Sequence[Result]],
    deadline: Deadline,
) -> list[Pairs]:
    """A small reachable set from which two fixpoints, which differ in one part only, are both still reachable."""
    planner = Planner(tree, inputs)
    plans = [planner.plan(results) for results in both]
    open_runs = {
        (index, position)
        for index, path in enumerate(planner.paths)
        for node in path
        if node.gap is None and node in part.need_at
        for above in (node, *node.ancestors())
        for position in path[above]
    }
    pending = [[place for place in plan.first if place in open_runs] for plan in plans]
    needed = set[Place]().union(*(plan.kept for plan in plans), *pending)
    state = _Remains(degree, inputs, needed | open_runs)
    for place in sorted(open_runs - needed, reverse=True):
        deadline.tick()
        if all(state.allows([place, *moves]) for moves in pending):
            state.set(place, present=False)
    return [pairs for index in range(len(inputs)) if (pairs := state.pairs(index))]


class _Remains:
    """Some pairs of the inputs."""

    def __init__(self, degree: int, inputs: Sequence[Pairs], places: Iterable[Place]) -> None:
        self._inputs = inputs
        self._left = [0] * len(inputs)
        for index, position in places:
            self._left[index] |= 1 << position
        self._store = Store(degree, [self.pairs(index) for index in range(len(inputs))])

    def pairs(self, index: int) -> Pairs:
        return tuple([self._inputs[index][position] for position in positions(self._left[index])])

    def set(self, place: Place, *, present: bool) -> None:
        index, position = place
        self._left[index] = self._left[index] & ~(1 << position) | present << position
        self._store.replace(index, self.pairs(index))

    def allows(self, removals: Sequence[Place]) -> bool:
        done = []
        for index, position in removals:
            if (self._left[index] & (1 << position) - 1).bit_count() not in self._store.removable(index):
                break
            self.set((index, position), present=False)
            done.append((index, position))
        for place in done:
            self.set(place, present=True)
        return len(done) == len(removals)
