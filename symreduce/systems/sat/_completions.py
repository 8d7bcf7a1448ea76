"""Proving that a map of some variables is a symmetry of a formula that has other variables too.

The claim is that the image of every solution has *some* completion. So a completion is guessed, as a circuit over the
solution, and a solver looks for a solution on which the guess fails. If there is none, the claim is proved, however the
guess was made. Otherwise that solution is a witness, or its image's real completion joins the guesses.
"""

from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import closing
from itertools import count
from typing import NamedTuple

from symreduce._core import Deadline
from symreduce.encoding import FALSE, TRUE
from symreduce.systems.sat._solutions import Columns, TimedSolver, one_value_each

Clause = Sequence[int]
# For both literals of some variables, the literal that has their value in the image.
Images = dict[int, int]
# A part's number of inputs, and its clauses with the inputs and then the other variables numbered from 1.
Shape = tuple[int, frozenset[frozenset[int]]]

_MOST_GATE_INPUTS = 10
_MOST_GUESSES = 200


class _Part(NamedTuple):
    """Clauses that are connected through auxiliary variables which the given ones do not determine."""

    clauses: list[frozenset[int]]
    inputs: list[int]
    hidden: list[int]
    shape: Shape


class CompletionProver:
    def __init__(
        self, clauses: Sequence[Clause], columns: Columns, deadline: Deadline, *, looks_for_counters: bool = True
    ) -> None:
        self._deadline, self._looks_for_counters = deadline, looks_for_counters
        self._given = {abs(literal) for column in columns for literal in column.values()} | {TRUE}
        self._solver = TimedSolver(deadline)
        self._solver.add(clauses)
        self._solver.add(one_value_each(columns))
        self._fresh = count(TRUE + 1)
        self._gates: dict[frozenset[int], int] = {}
        self._clauses = [clause for clause in map(frozenset, clauses) if not any(-x in clause for x in clause)]
        self._holding = set(self._clauses)
        self._homes = defaultdict[int, list[frozenset[int]]](list)
        for clause in deadline.checking(self._clauses):
            for literal in clause:
                self._homes[literal].append(clause)
        self._known = set(self._given)
        self._determined = dict(self._find_determined())
        # A gate of the image that the formula has too is then the formula's own variable.
        self._owners = {self._forced(x, own, {}): x for x, own in self._determined.items()}
        self._solver.add(each for gate, x in self._owners.items() for each in ([gate, -x], [-gate, x]))
        self._parts = list(self._find_parts())
        self._ignores_order: dict[Shape, bool] = {}
        self._twins = defaultdict[tuple[Shape, frozenset[int]], list[list[int]]](list)
        for part in self._parts:
            self._twins[part.shape, frozenset(part.inputs)].append(part.inputs)

    def close(self) -> None:
        self._solver.close()

    def counterexample(self, pairs: Iterable[tuple[int, int]], *, search: bool = True) -> set[int] | bool:
        """The given literals of a solution whose image has no completion; False if there is none; True if that is open.

        Each pair is a literal of the image and the literal of the solution whose value it has. Without `search`,
        the whole formula is never solved.
        """
        images, claims = {TRUE: TRUE, FALSE: FALSE}, list[Iterable[int]]()
        for own, source in pairs:
            if images.setdefault(own, source) != source:
                claims += [(images[own], -source), (-images[own], source)]
            images.setdefault(-own, -source)
        images = {own: source for own, source in images.items() if own != source}
        for variable, clauses in self._deadline.checking(self._determined.items()):
            gate = self._forced(variable, clauses, images)
            if (source := self._owners.get(gate, gate)) != variable:
                images[variable], images[-variable] = source, -source
        touched = {clause for literal in images for clause in self._homes.get(literal, ())}
        claims += [_image(clause, images) for clause in touched if self._known.issuperset(map(abs, clause))]
        for claim in map(frozenset, claims):
            if claim not in self._holding and (not search or self._solver.solve([-literal for literal in claim])):
                return not search or self._solver.true_among(self._given)
        for part in self._deadline.checking(self._parts):
            if touched.isdisjoint(part.clauses) or self._has_twin(part, images):
                continue
            if found := not search or self._without_completion(part, images):
                return found
        return False

    def _has_twin(self, part: _Part, images: Images) -> bool:
        """Whether the part's image says what some part says, as it does if a counter's inputs are only reordered."""
        inputs = _image(part.inputs, images)
        twins = self._twins.get((part.shape, frozenset(inputs)), ())
        if not twins or inputs in twins:
            return bool(twins)
        if self._looks_for_counters and part.shape not in self._ignores_order:
            self._ignores_order[part.shape] = _ignores_order(part, self._deadline)
        return self._ignores_order.get(part.shape, False)

    def _find_determined(self) -> Iterator[tuple[int, list[frozenset[int]]]]:
        """Each variable that the ones before it force one way or the other, with the clauses that force it true."""
        known, waiting = self._known, sorted({abs(literal) for literal in self._homes} - self._known, reverse=True)
        while waiting:
            self._deadline.check()
            if (variable := waiting.pop()) in known:
                continue
            homes = [self._homes.get(literal, []) for literal in (variable, -variable)]
            sides = [[each for each in home if sum(abs(x) not in known for x in each) == 1] for home in homes]
            if _always_forced(variable, sides[0] + sides[1]):
                known.add(variable)
                waiting += {abs(x) for home in homes for each in home for x in each} - known
                yield variable, sides[0]

    def _find_parts(self) -> Iterator[_Part]:
        seen, shapes = set(self._known), dict[Shape, Shape]()
        for start in sorted({abs(literal) for literal in self._homes}):
            if start in seen:
                continue
            seen.add(start)
            variables, part = [start], dict[frozenset[int], None]()
            for variable in self._deadline.checking(variables):
                for clause in self._homes.get(variable, []) + self._homes.get(-variable, []):
                    part[clause] = None
                    variables += (fresh := set(map(abs, clause)) - seen)
                    seen |= fresh
            inputs, hidden = sorted({abs(x) for clause in part for x in clause} & self._known), sorted(variables)
            numbers = {s * x: s * number for number, x in enumerate(inputs + hidden, 1) for s in (1, -1)}
            shape = len(inputs), frozenset(frozenset(_image(clause, numbers)) for clause in part)
            yield _Part(list(part), inputs, hidden, shapes.setdefault(shape, shape))

    def _without_completion(self, whole: _Part, images: Images) -> set[int] | bool:
        part, inputs, hidden, _ = whole
        guesses: list[Callable[[], Images]] = [
            lambda: self._least(self._horn_order(hidden, 1), images),
            lambda: self._least(self._horn_order(hidden, -1), images),
            lambda: self._least(hidden, images),
            lambda: {},
        ]
        failures, alone = [], TimedSolver(self._deadline)
        try:
            alone.add(part)
            for number in range(_MOST_GUESSES):
                if number < len(guesses):
                    guess = guesses[number]()
                else:
                    guess = {s * x: s * TRUE for x in alone.true_among(hidden) for s in (1, -1)}
                extended = _Overlay(guess, images)
                broken = (frozenset(map(extended, clause)) for clause in part)
                failures.append(self._any(-self._any(clause) for clause in broken if clause not in self._holding))
                if not self._solver.solve(failures):
                    return False
                true = self._solver.true_among([*self._given, *(images.get(x, x) for x in inputs)])
                if not alone.solve([x if images.get(x, x) in true else -x for x in inputs]):
                    return true
            return True
        finally:
            alone.close()

    def _horn_order(self, hidden: list[int], sign: int) -> list[int]:
        """The literals of one sign, each after those that force it, cycles apart. This suits counters."""
        order, seen = [], set[int]()
        stack = [(sign * variable, False) for variable in reversed(hidden)]
        while stack:
            literal, is_ready = stack.pop()
            if is_ready:
                order.append(literal)
            elif literal not in seen:
                seen.add(literal)
                stack.append((literal, True))
                causes = (x for clause in self._homes.get(literal, ()) for x in clause if abs(x) not in self._known)
                stack += [(-cause, False) for cause in causes if cause * sign < 0 and -cause not in seen]
        return order

    def _least(self, order: Iterable[int], images: Images) -> Images:
        """The completion that makes each literal in turn true only if a clause then forces it."""
        guess: Images = {}
        extended = _Overlay(guess, images)
        for literal in self._deadline.checking(order):
            homes = self._homes.get(literal, ())
            ready = [each for each in homes if all(x == literal or x in guess or abs(x) in self._known for x in each)]
            value = self._any(-self._any(extended(x) for x in clause if x != literal) for clause in ready)
            guess[literal], guess[-literal] = value, -value
        return guess

    def _forced(self, literal: int, clauses: Iterable[frozenset[int]], images: Images) -> int:
        return self._any(-self._any(_image(clause - {literal}, images)) for clause in clauses)

    def _any(self, literals: Iterable[int]) -> int:
        """A literal for the disjunction."""
        inputs = frozenset(literals) - {FALSE}
        if TRUE in inputs or any(-literal in inputs for literal in inputs):
            return TRUE
        if len(inputs) < 2:
            return next(iter(inputs), FALSE)
        if inputs not in self._gates:
            gate = next(self._fresh)
            self._solver.add([[-gate, *inputs], *([gate, -literal] for literal in inputs)])
            self._gates[inputs] = gate
        return self._gates[inputs]


class _Overlay:
    def __init__(self, guess: Images, images: Images) -> None:
        self._guess, self._images = guess, images

    def __call__(self, literal: int) -> int:
        return self._guess.get(literal) or self._images.get(literal, literal)


def _ignores_order(part: _Part, deadline: Deadline) -> bool:
    """Whether any two neighbouring inputs can be exchanged, which the part alone must show."""
    size, clauses = part.shape
    columns = [{0: -number, 1: number} for number in range(1, size + 1)]
    with closing(CompletionProver(list(map(sorted, clauses)), columns, deadline, looks_for_counters=False)) as prover:
        return not any(prover.counterexample([(x, x + 1), (x + 1, x)]) for x in range(1, size))


def _image(clause: Iterable[int], images: Images) -> list[int]:
    return [images.get(literal, literal) for literal in clause]


def _always_forced(variable: int, clauses: list[frozenset[int]]) -> bool:
    """Whether under any values of their other variables, one of the clauses leaves only this variable."""
    bodies = {clause - {variable, -variable} for clause in clauses}
    if any(all(frozenset([-literal]) in bodies for literal in body) for body in bodies):
        return True
    inputs = sorted({abs(literal) for body in bodies for literal in body})
    if len(inputs) > _MOST_GATE_INPUTS:
        return False
    # One bit for each assignment of the inputs.
    rows = 1 << len(inputs)
    everything = open_rows = (1 << rows) - 1
    true = {x: everything // ((1 << (1 << place)) + 1) for place, x in enumerate(inputs)}
    for body in bodies:
        holds = 0
        for literal in body:
            holds |= true[literal] if literal > 0 else everything ^ true[-literal]
        open_rows &= holds
    return not open_rows
