"""What a search for classes needs to know, in a form that travels to other processes."""

import hashlib
from array import array
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import chain, pairwise
from typing import TYPE_CHECKING

from symreduce._core import Deadline
from symreduce.planning import FactorMaps, LeaderTest

if TYPE_CHECKING:
    from symreduce.model import Formula
    from symreduce.planning import Plan

# The values of a problem's `literals`, with the first in the lowest bit.
Row = int

_DIGIT_VALUES = bytes.maketrans(b"01", b"\0\1")


@dataclass(frozen=True)
class ClassProblem:
    """A formula, the variables that tell its solutions apart, and a group on those.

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
    factors: tuple[FactorMaps, ...]
    settled: tuple[FactorMaps, ...]
    order: int | None
    break_clauses: tuple[Sequence[int], ...]
    top: int

    def clauses(self) -> Iterator[Sequence[int]]:
        """Return the hard clauses, and those of a break that keeps every leader."""
        hard = self.hard_literals
        return chain((hard[start:end] for start, end in pairwise(self.hard_starts)), self.break_clauses)

    def leader_test(self, deadline: Deadline) -> LeaderTest:
        return LeaderTest(self.literals, self.factors, deadline, self.order)

    def decoder(self) -> Callable[[Row], tuple[int, ...]]:
        """Return the function from a row to the values of the shown variables. An idle variable is false."""
        length = len(self.literals)
        negated = int("0" + "".join("01"[literal < 0] for literal in reversed(self.literals)), 2)
        digit_of = {abs(literal): length - position for position, literal in enumerate(self.literals)}
        digits = [digit_of.get(variable, 0) for variable in self.shown]

        def values(row: Row) -> tuple[int, ...]:
            bits = f"{row ^ negated:0{length + 1}b}".encode().translate(_DIGIT_VALUES)
            return tuple(map(bits.__getitem__, digits))

        return values

    def reordered(self, literals: Sequence[int]) -> "ClassProblem":
        """Return the same classes, led by the assignments that are least in another order."""
        from symreduce.encoding import Chains
        from symreduce.planning import Ranking, leader_of

        ranking, factors = Ranking(literals), self.factors + self.settled
        leaders = (leader_of(dict(each), ranking, len(literals)).pairs for each in chain.from_iterable(factors))
        encoded = Chains.of(list(leaders)).encoded(self.variable_count)
        return replace(
            self,
            literals=tuple(literals),
            factors=factors,
            settled=(),
            break_clauses=tuple(encoded.clauses()),
            top=encoded.top,
        )


def class_problem(
    plan: "Plan", variables: Sequence[int], idle: Iterable[int], group_name: object, order: int | None
) -> ClassProblem:
    """Pose the classes of a formula's hard clauses on some variables, which count from 0, given an exact plan.

    The `idle` variables are in no clause, and the group also has their negations. `order` is a multiple of its order.
    """
    formula, shown = plan.model.formula, [variable + 1 for variable in variables]
    assert formula is not None
    searched, literals = set(shown).difference(int(variable) + 1 for variable in idle), plan.order.tolist()
    # The solver would have to assign every variable up to the header's count, used or not.
    count = max(int(abs(formula.literals).max(initial=0)), max(searched, default=0))
    encoded = plan.chains.encoded(count)
    settled = [part.factor.generators for part in plan.parts if part.complete]
    return ClassProblem(
        problem_name(formula, variables, group_name),
        *_hard_clauses(formula),
        count,
        tuple(shown),
        (*literals, *sorted(searched.difference(map(abs, literals)))),
        tuple(part.factor.generators for part in plan.parts if not part.complete),
        (*settled, *([list(plan.bulk.elements)] if plan.bulk.elements else [])),
        order,
        tuple(encoded.clauses()),
        encoded.top,
    )


def _hard_clauses(formula: "Formula") -> tuple["array[int]", "array[int]"]:
    """Return them in the standard library's arrays, which a worker reads without importing NumPy."""
    hard = formula.hard_part()
    return array("i", hard.literals.tobytes()), array("q", hard.starts.tobytes())


def problem_name(formula: "Formula", variables: Sequence[int], group: object) -> str:
    """Return the digest by which a checkpoint knows its problem."""
    shown = [variable + 1 for variable in variables]
    digest = hashlib.sha256(repr((formula.clause_count, len(formula.literals), sorted(shown), group)).encode())
    for numbers in (formula.starts, formula.literals, formula.weights):
        digest.update(b"" if numbers is None else numbers.astype("<i8").tobytes())
    return digest.hexdigest()[:32]
