"""The activation process for one goal: which pairs come into force, and what justifies each."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping
from itertools import islice, product

from symreduce._core import Deadline
from symreduce._native._reduction import Store
from symreduce.breaks import LexSet, Pair
from symreduce.confluence._walk import depth_first
from symreduce.confluence.activation._justifications import Fact, minimal_sets, on_a_walk
from symreduce.reduction import Place, activations

# For each node of an activation chain that needs one, its justification set.
Chain = dict[Place, frozenset[Place]]


class Activation:
    """The pairs that are active when the pairs before the goal are equal and its constraint is set aside."""

    def __init__(self, constraints: LexSet, goal: Place, deadline: Deadline, store: Store | None = None) -> None:
        self.constraints, self.goal, self._deadline = constraints, goal, deadline
        self._store = store or Store(constraints.degree, [each.pairs for each in constraints])
        self._assumed = constraints[goal[0]].pairs[: goal[1]]
        self.needs_equality = goal[1] < len(constraints[goal[0]]) - 1
        self._order = self._derive(())
        self.active = self._active_under(self._order, ())

    def pair(self, place: Place) -> Pair:
        return self.constraints[place[0]].pairs[place[1]]

    def holds(self, left: int, right: int) -> bool:
        return bool(self._order[left] >> right & 1)

    def is_equal(self, place: Place) -> bool:
        return _equal(self._order, self.pair(place))

    def is_assumed(self, place: Place) -> bool:
        return place[0] == self.goal[0] and place[1] < self.goal[1]

    def needs_justification(self, place: Place) -> bool:
        return place == self.goal or (place[0] != self.goal[0] and place[1] > 0)

    def is_removable(self, without: Iterable[Place] = ()) -> bool:
        """Whether the goal has a chain that avoids the given pairs."""
        order, (left, right) = self._derive(without), self.pair(self.goal)
        return _equal(order, (left, right)) if self.needs_equality else bool(order[left] >> right & 1)

    def justifications(self, place: Place, without: Iterable[Place] = ()) -> Iterator[frozenset[Place]]:
        """The minimal justification sets, among the pairs that can be active before this one and `without` others."""
        suppliers = self._suppliers([place, *without])
        for facts in self._minimal_sets(suppliers, place):
            yield from map(frozenset, product(*(suppliers[fact] for fact in sorted(facts))))

    def justifiers(self, place: Place) -> Iterator[Place]:
        """The members of all minimal justification sets, each once."""
        suppliers = self._suppliers([place])
        (left, right), equality = self._claim(place)
        unseen = on_a_walk(suppliers, left, right, equality=equality)
        for facts in self._minimal_sets(suppliers, place):
            for fact in sorted(facts & unseen):
                yield from suppliers[fact]
            unseen -= facts
            if not unseen:
                return

    def chains(self) -> Iterator[Chain]:
        """Each chain once. The first takes the fewest rounds of activation, and needs no search."""
        if self.is_removable():
            yield (earliest := self._earliest_chain())
            yield from (chain for chain in self._completions({}) if chain != earliest)

    def chain_through(self, place: Place, effort: int | None = None) -> Chain | None:
        """Some chain that holds this pair. Only the way down to it is searched in full; the rest just has to exist.

        With `effort`, the search gives up after that many steps down.
        """

        def descents(state: tuple[Chain, Place]) -> Iterator[tuple[Chain, Place]]:
            chain, node = state
            if node == place or not self.needs_justification(node) or node in chain:
                return
            if place in self._active_without([node, *chain]):
                for justification in self.justifications(node, self._dependants(chain, node)):
                    longer = chain | {node: justification}
                    yield from ((longer, below) for below in sorted(self.supports(longer, node)))

        start: tuple[Chain, Place] = {}, self.goal
        ways = (chain for chain, node in islice(depth_first(start, descents), effort) if node == place)
        return next((chain for way in ways for chain in self._completions(way)), None)

    def supports(self, chain: Mapping[Place, frozenset[Place]], node: Place) -> set[Place]:
        """The nodes with an edge to this one in the chain: its justification, and the pair before it."""
        if node not in chain:
            return set()
        return set(chain[node]) | (set() if node == self.goal else {(node[0], node[1] - 1)})

    def nodes_of(self, chain: Chain) -> list[Place]:
        return sorted({self.goal}.union(*(self.supports(chain, node) for node in chain)))

    def _completions(self, partial: Chain) -> Iterator[Chain]:
        def extensions(chain: Chain) -> Iterator[Chain]:
            for node in self._unjustified(chain)[:1]:
                for justification in self.justifications(node, self._dependants(chain, node)):
                    self._deadline.tick()
                    yield chain | {node: justification}

        return (chain for chain in depth_first(partial, extensions) if not self._unjustified(chain))

    def _unjustified(self, chain: Chain) -> list[Place]:
        return [node for node in self.nodes_of(chain) if self.needs_justification(node) and node not in chain]

    def _earliest_chain(self) -> Chain:
        rounds, chain = self._rounds(), Chain()
        while pending := self._unjustified(chain):
            for node in pending:
                suppliers: dict[Fact, Place] = {}
                for place, number in rounds.items():
                    if number < rounds[node]:
                        suppliers.setdefault(self._fact(place), place)
                chain[node] = frozenset(map(suppliers.__getitem__, next(self._minimal_sets(suppliers, node))))
        return chain

    def _rounds(self) -> dict[Place, int]:
        """The round in which each pair becomes active, in that order, up to the one that settles a removable goal."""
        forms = [each.pairs for each in self.constraints]
        rounds = {(self.goal[0], position): 0 for position in range(self.goal[1])}
        for each in activations(self.constraints.degree, forms, self.goal, equality=self.needs_equality):
            rounds[each.place] = each.round
        return rounds | {self.goal: max(rounds.values(), default=0) + 1}

    def _fact(self, place: Place) -> Fact:
        return Fact(*self.pair(place), self.is_assumed(place))

    def _dependants(self, chain: Chain, node: Place) -> list[Place]:
        """The nodes that rest on this one, and so cannot help to justify it."""
        found, nodes = [node], self.nodes_of(chain)
        for below in found:
            # A node rests on the earlier ones of its row even before its own justification is chosen.
            later = {above for above in nodes if above[0] == below[0] and above[1] > below[1]}
            found += sorted((later | {above for above in chain if below in chain[above]}) - set(found))
        return found[1:]

    def _claim(self, place: Place) -> tuple[Pair, bool]:
        """The pair that a justification set is about, and whether it must be equal."""
        if place == self.goal:
            return self.pair(place), self.needs_equality
        return self.pair((place[0], place[1] - 1)), True

    def _minimal_sets(self, facts: Iterable[Fact], place: Place) -> Iterator[frozenset[Fact]]:
        (left, right), equality = self._claim(place)
        return minimal_sets(facts, left, right, equality=equality, deadline=self._deadline)

    def _suppliers(self, without: list[Place]) -> dict[Fact, list[Place]]:
        suppliers = defaultdict(list)
        for place in self._active_without(without):
            suppliers[self._fact(place)].append(place)
        return suppliers

    def _cuts(self, without: Iterable[Place]) -> dict[int, int]:
        """Where each constraint ends: without a pair, nothing after it is active."""
        return {row: position for row, position in sorted(without, reverse=True) if row != self.goal[0]}

    def _derive(self, without: Iterable[Place]) -> list[int]:
        cuts = self._cuts(without)
        for row, length in cuts.items():
            self._store.replace(row, self.constraints[row].pairs[:length])
        try:
            return self._store.preorder(self._assumed, without=self.goal[0])
        finally:
            for row in cuts:
                self._store.replace(row, self.constraints[row].pairs)

    def _active_without(self, without: list[Place]) -> list[Place]:
        self._deadline.tick()
        return self._active_under(self._derive(without), without)

    def _active_under(self, order: list[int], without: Iterable[Place]) -> list[Place]:
        lengths = self._cuts(without) | {self.goal[0]: 0}
        active = [(self.goal[0], position) for position in range(self.goal[1])]
        for row, constraint in enumerate(self.constraints):
            for position, pair in enumerate(constraint.pairs[: lengths.get(row)]):
                active.append((row, position))
                if not _equal(order, pair):
                    break
        return active


def _equal(order: list[int], pair: Pair) -> bool:
    return bool(order[pair[0]] >> pair[1] & 1 and order[pair[1]] >> pair[0] & 1)
