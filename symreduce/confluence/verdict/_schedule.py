"""Whether the rules can bring the runs of a level to given forms, and in which order.

Equivalence is not enough: two ties may each be removable only after the other has gone.
"""

import heapq
import random
from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from typing import Any, NamedTuple

from symreduce.confluence.verdict._ties import Form, TieLevel
from symreduce.reduction import Order, includes, positions

_CONFLICTS_BETWEEN_TICKS = 2000


class Move(NamedTuple):
    """The removal of a tie from one input's run. Copies are numbered as the forms are, and spare ones follow."""

    copy: int
    run: int
    position: int


# One removal comes before another.
_Precedence = tuple[Move, Move]


def fixed_ties(level: TieLevel) -> list[int]:
    """For each run, ties that no sequence of steps removes.

    A tie that might go is kept, but stops guarding the later ones. That is at least as strong as any real state.
    """
    loose = [0] * len(level.runs)
    rows = [level.row(run, level.whole(run)) for run in range(len(loose))]
    grew = True
    while grew:
        grew = False
        for run, node in enumerate(level.runs):
            others, whole = rows if node.count > 1 else rows[:run] + rows[run + 1 :], level.whole(run)
            for position in positions(whole & ~loose[run]):
                if level.is_redundant(run, whole, position, others):
                    loose[run] |= 1 << position
                    grew = True
            rows[run] = level.row(run, whole, loose[run])
    return [level.whole(run) & ~ties for run, ties in enumerate(loose)]


def schedule(level: TieLevel, forms: Sequence[Form]) -> tuple[Move, ...] | None:
    """Legal steps after which each form starts a run of its own, or None if there are none.

    The obstacles are the ties that must go and stand before one that stays. All others can go last.
    """
    used = Counter(form.run for form in forms)
    spare = {run: node.count - used[run] for run, node in enumerate(level.runs)}
    obstacles = [
        Move(copy, run, position)
        for copy, (run, kept) in enumerate(forms)
        for position in positions(~kept & (1 << kept.bit_length()) - 1)
    ]
    # Later ties first, while the earlier ones still strengthen their premise. This usually works.
    moves = _CopyTies(level, [*forms, *(Form(run, 0) for run in spare if spare[run])]).sweep(obstacles[::-1])
    if len(moves) == len(obstacles):
        return moves
    from pysat.solvers import Glucose4

    with Glucose4() as solver:
        targets = [*forms, *(Form(run, 0) for run in spare for _ in range(spare[run]))]
        return _OrderSearch(level, targets, obstacles, solver).run()


def random_outcome(level: TieLevel, generator: random.Random) -> tuple[Form, ...]:
    """Where one random order of steps ends. Copies of a run past the second go first."""
    runs = [run for run, node in enumerate(level.runs) for _ in range(min(node.count, 2))]
    copies = _CopyTies(level, [Form(run, 0) for run in runs])
    waiting = [Move(copy, run, position) for copy, run in enumerate(runs) for position in positions(level.whole(run))]
    generator.shuffle(waiting)
    copies.sweep(waiting)
    return tuple(sorted(Form(run, kept) for run, kept in zip(runs, copies.left, strict=True) if kept))


class _CopyTies:
    """The ties that each copy of a run still has."""

    def __init__(self, level: TieLevel, targets: Sequence[Form]) -> None:
        self._level = level
        self.left = [level.whole(run) for run, _ in targets]
        self._rows = [level.row(run, level.whole(run)) for run, _ in targets]

    def objection(self, move: Move) -> Order | None:
        """None if the move is legal, and otherwise all that the other copies derive, which does not entail the tie."""
        copy, run, position = move
        self._level.deadline.tick()
        return self._level.objection(run, self.left[copy], position, self._rows[:copy] + self._rows[copy + 1 :])

    def make(self, move: Move) -> None:
        self.left[move.copy] ^= 1 << move.position
        self._rows[move.copy] = self._level.row(move.run, self.left[move.copy])

    def sweep(self, waiting: list[Move]) -> tuple[Move, ...]:
        """Make each of these moves as soon as it is legal, until none that is left is."""
        made: list[Move] = []
        while True:
            stuck = []
            for move in waiting:
                if self.objection(move) is None:
                    self.make(move)
                    made.append(move)
                else:
                    stuck.append(move)
            if len(stuck) == len(waiting):
                return tuple(made)
            waiting = stuck


class _OrderSearch:
    """Tries an order of the removals, and learns from each illegal step a condition that every legal order meets.

    A condition is a choice of remedies, each a set of precedences. A SAT solver picks remedies without a cycle.
    """

    def __init__(self, level: TieLevel, targets: list[Form], obstacles: list[Move], solver: Any) -> None:
        self._level, self._targets, self._obstacles, self._solver = level, targets, obstacles, solver
        self._variables: dict[_Precedence | frozenset[_Precedence], int] = {}
        self._conditions: list[list[frozenset[_Precedence]]] = []

    def run(self) -> tuple[Move, ...] | None:
        while (precedences := self._solve()) is not None:
            if cycles := list(_cycles(precedences)):
                for cycle in cycles:
                    self._solver.add_clause([-self._variables[precedence] for precedence in cycle])
                continue
            moves = _sequence(precedences, self._obstacles)
            copies, known = _CopyTies(self._level, self._targets), len(self._conditions)
            for move in moves:
                if (trap := copies.objection(move)) is not None:
                    self._learn(list(dict.fromkeys(self._remedies(move, trap))))
                copies.make(move)
            if len(self._conditions) == known:
                return moves
        return None

    def _solve(self) -> set[_Precedence] | None:
        if not all(self._conditions):
            return None
        answer = None
        while answer is None:
            self._level.deadline.tick()
            self._solver.conf_budget(_CONFLICTS_BETWEEN_TICKS)
            answer = self._solver.solve_limited()
        if not answer:
            return None
        true = set(self._solver.get_model())
        chosen = (next(each for each in remedies if self._variables[each] in true) for remedies in self._conditions)
        return set[_Precedence]().union(*chosen)

    def _learn(self, remedies: list[frozenset[_Precedence]]) -> None:
        self._conditions.append(remedies)
        for remedy in remedies:
            for precedence in sorted(remedy):
                self._solver.add_clause([-self._variable(remedy), self._variable(precedence)])
        if remedies:
            self._solver.add_clause(list(map(self._variable, remedies)))

    def _variable(self, meaning: _Precedence | frozenset[_Precedence]) -> int:
        return self._variables.setdefault(meaning, len(self._variables) + 1)

    def _remedies(self, move: Move, trap: Order) -> Iterator[frozenset[_Precedence]]:
        """The ways for the trap not to stop this move: its own premise lies outside, or another copy leads out."""
        orders = self._level.orders
        for copy, (run, kept) in enumerate(self._targets):
            node = self._level.runs[run]
            if not includes(trap, node.entry):
                continue
            gone_before: list[_Precedence] = []
            for position, pair in enumerate(node.pairs[: move.position if copy == move.copy else None]):
                if orders.equal(trap, *pair):
                    continue
                tie, stays = Move(copy, run, position), kept >> position & 1
                still_there = [] if stays else [(move, tie)]
                if copy == move.copy:
                    yield frozenset(still_there)
                elif not orders.holds(trap, *pair):
                    yield frozenset(gone_before + still_there)
                elif stays:
                    break
                else:
                    gone_before.append((tie, move))


def _cycles(precedences: set[_Precedence]) -> Iterator[list[_Precedence]]:
    """A shortest cycle through each removal that is on one and not on an earlier answer."""
    later = defaultdict(list)
    for first, second in sorted(precedences):
        later[first].append(second)
    covered: set[Move] = set()
    for start in list(later):
        came_from: dict[Move, Move] = {}
        queue = [] if start in covered else [start]
        for move in queue:
            for successor in later[move]:
                if successor not in came_from:
                    came_from[successor] = move
                    queue.append(successor)
            if start in came_from:
                cycle = [(came_from[start], start)]
                while cycle[-1][0] != start:
                    cycle.append((came_from[cycle[-1][0]], cycle[-1][0]))
                covered.update(first for first, _ in cycle)
                yield cycle
                break


def _sequence(precedences: set[_Precedence], obstacles: list[Move]) -> tuple[Move, ...]:
    """The obstacles and whatever must precede them, in an order that respects the precedences."""
    earlier, later = defaultdict(list), defaultdict(list)
    for first, second in precedences:
        earlier[second].append(first)
        later[first].append(second)
    waiting, stack = {}, list(obstacles)
    while stack:
        if (move := stack.pop()) not in waiting:
            waiting[move] = len(earlier[move])
            stack += earlier[move]
    ready = sorted((-move.position, move) for move, count in waiting.items() if not count)
    moves = []
    while ready:
        moves.append(heapq.heappop(ready)[1])
        for move in filter(waiting.__contains__, later[moves[-1]]):
            waiting[move] -= 1
            if not waiting[move]:
                heapq.heappush(ready, (-move.position, move))
    return tuple(moves)
