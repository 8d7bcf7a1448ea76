"""What a search for classes needs to know, in a form that travels to other processes."""

import hashlib
from array import array
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from itertools import chain, pairwise
from typing import TYPE_CHECKING

from symreduce._core import MAX_DEGREE, Deadline
from symreduce.detection import Generators, LeaderTest

if TYPE_CHECKING:
    from symreduce.detection import LiteralPairs
    from symreduce.formats import Formula

# The values of a problem's `literals`, with the first in the lowest bit.
Row = int

_DIGIT_VALUES = bytes.maketrans(b"01", b"\0\1")


@dataclass(frozen=True)
class Problem:
    """A problem is a formula, the variables that tell its solutions apart, and a group on those.

    Attributes
    ----------
    name : str
        A digest of the formula, the shown variables and the group.
    shown : tuple of int
        The variables of a solution, in the order in which it is reported.
    literals : tuple of int
        One literal of each shown variable that is not idle, most significant first.
    factors : tuple
        The generators of each factor whose leaders have to be tested.
    settled : tuple
        Those of the other factors, for which the break keeps nothing but leaders.
    order : int or None
        A multiple of the group's order.
    """

    name: str
    hard_literals: "array[int]"
    hard_starts: "array[int]"
    variable_count: int
    shown: tuple[int, ...]
    literals: tuple[int, ...]
    factors: tuple[Generators, ...]
    settled: tuple[Generators, ...]
    order: int | None
    break_clauses: tuple[Sequence[int], ...]
    top: int

    def clauses(self) -> Iterator[Sequence[int]]:
        """The hard clauses, and those of a break that keeps every leader."""
        hard = self.hard_literals
        return chain((hard[start:end] for start, end in pairwise(self.hard_starts)), self.break_clauses)

    def leader_test(self, deadline: Deadline) -> LeaderTest:
        return LeaderTest(self.literals, self.factors, deadline, self.order)

    def decoder(self) -> Callable[[Row], tuple[int, ...]]:
        """The function from a row to the values of the shown variables. An idle variable is false."""
        length = len(self.literals)
        negated = int("0" + "".join("01"[literal < 0] for literal in reversed(self.literals)), 2)
        digit_of = {abs(literal): length - position for position, literal in enumerate(self.literals)}
        digits = [digit_of.get(variable, 0) for variable in self.shown]

        def values(row: Row) -> tuple[int, ...]:
            bits = f"{row ^ negated:0{length + 1}b}".encode().translate(_DIGIT_VALUES)
            return tuple(map(bits.__getitem__, digits))

        return values

    def reordered(self, literals: Sequence[int]) -> "Problem":
        """The same classes, led by the assignments that are least in another order."""
        from symreduce.detection import Ranking, break_clauses, leader_of

        ranking, factors = Ranking(literals), self.factors + self.settled
        leaders = (leader_of(dict(each), ranking, len(literals)).pairs for each in chain.from_iterable(factors))
        clauses, top = break_clauses(list(leaders), self.variable_count)
        return replace(
            self, literals=tuple(literals), factors=factors, settled=(), break_clauses=tuple(clauses), top=top
        )


def class_problem(
    formula: "Formula",
    shown: Sequence[int],
    generators: Iterable[Mapping[int, int]],
    deadline: Deadline,
    order: int | None = None,
    *,
    idle: Iterable[int] = (),
    group_name: str | None = None,
) -> Problem:
    """The classes of the solutions of the hard clauses, projected onto `shown`, which the generators must keep.

    `order` is that of the group of the generators. The `idle` variables are in no clause, and the group also has their
    negations. A `group_name` stands for the generators in the problem's name, if the formula determines the group.
    """
    from symreduce.detection import break_clauses, clause_guide, plan_factors
    from symreduce.symmetry import factors_of

    deadline.begin("recovering the structure")
    searched = set(shown).difference(idle)
    induced = [{x: y for x, y in each.items() if abs(x) in searched} for each in generators]
    factors, guide = factors_of(induced, deadline), clause_guide(formula)
    # A factor that is too large for a stabiliser chain needs none if its break is complete.
    large = [factor for factor in factors if 2 * len(factor.variables) > MAX_DEGREE]
    lots = [*([factor] for factor in large), [factor for factor in factors if factor not in large]]
    plans = [plan_factors(lot, guide, None, deadline) for lot in lots]
    deadline.check()  # a plan that the deadline has hurried is poor
    literals = [literal for plan in plans for literal in plan.literals]
    constraints: list[LiteralPairs] = [pairs for plan in plans for pairs in plan.constraints]
    # The solver would have to assign every variable up to the header's count, used or not.
    count = max(int(abs(formula.literals).max(initial=0)), max(searched, default=0))
    clauses, top = break_clauses(constraints, count)
    return Problem(
        _digest(formula, shown, group_name or sorted(sorted(each.items()) for each in induced)),
        *_hard_clauses(formula),
        count,
        tuple(shown),
        (*literals, *sorted(searched.difference(map(abs, literals)))),
        tuple(factor.generators for plan in plans if not plan.complete for factor in plan.factors),
        tuple(factor.generators for plan in plans if plan.complete for factor in plan.factors),
        order,
        tuple(clauses),
        top,
    )


def _hard_clauses(formula: "Formula") -> tuple["array[int]", "array[int]"]:
    """In the standard library's arrays, which a worker reads without importing NumPy."""
    import numpy as np

    from symreduce.formats import HARD

    literals, lengths = formula.literals, np.diff(formula.starts)
    if formula.weights is not None:
        is_hard = formula.weights == HARD
        literals, lengths = literals[np.repeat(is_hard, lengths)], lengths[is_hard]
    return array("i", literals.tobytes()), array("q", np.append(0, lengths).cumsum(dtype=np.int64).tobytes())


def _digest(formula: "Formula", shown: Sequence[int], group: object) -> str:
    digest = hashlib.sha256(repr((formula.clause_count, len(formula.literals), sorted(shown), group)).encode())
    for numbers in (formula.starts, formula.literals, formula.weights):
        digest.update(b"" if numbers is None else numbers.astype("<i8").tobytes())
    return digest.hexdigest()[:32]
