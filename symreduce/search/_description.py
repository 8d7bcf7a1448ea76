"""A model as plain data, over variables numbered from 0. The native search and CP-SAT both consume this."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

from symreduce.breaks import Break
from symreduce.symmetry import Permutation

Scope = tuple[int, ...]
Rows = tuple[tuple[int, ...], ...]


class Linear(NamedTuple):
    """``low <= sum(coefficients[i] * scope[i]) <= high``"""

    scope: Scope
    coefficients: tuple[int, ...]
    low: int
    high: int


class PairSum(NamedTuple):
    """``sum(cost[left[i]][right[i]]) == total``"""

    left: Scope
    right: Scope
    cost: Rows
    total: int


class AllDifferent(NamedTuple):
    """The values ``scope[i] + offsets[i]`` differ."""

    scope: Scope
    offsets: tuple[int, ...]


class TakesEach(NamedTuple):
    """Each of the values is taken by a variable."""

    scope: Scope
    values: tuple[int, ...]


class Table(NamedTuple):
    """The variables form one of the rows."""

    scope: Scope
    rows: Rows


class Distance(NamedTuple):
    """``abs(left - right) == result``, for values from 0 to 63."""

    left: int
    right: int
    result: int


class Determinant(NamedTuple):
    """The determinant of a square matrix, listed row by row, equals the result."""

    matrix: Scope
    order: int
    result: int


class Nogoods(NamedTuple):
    """Distinct (variable, value, refuted) steps. A refuted pair is false if the unrefuted pairs before it are true."""

    steps: tuple[tuple[int, int, bool], ...]


class Ordered(NamedTuple):
    """Orderings and precedences, whose variable k is ``scope[k]``.

    Where the rules have exact sizes, ``scales[k]`` lists the variable's values that stand for their 0, 1, ...
    """

    rules: Break
    scope: Scope
    scales: Sequence[tuple[int, ...]] | None = None


Constraint = Linear | PairSum | AllDifferent | TakesEach | Table | Distance | Determinant | Nogoods | Ordered


class DynamicBreak(NamedTuple):
    """Each symmetry permutes the pairs: for each variable of the scope, each value from its least to its greatest."""

    scope: Scope
    symmetries: tuple[Permutation, ...]
    method: str
    decomposed: bool


class Objective(NamedTuple):
    variable: int
    maximize: bool


@dataclass
class Description:
    domains: list[Sequence[int]] = field(default_factory=list)  # each ascends
    constraints: list[Constraint] = field(default_factory=list)
    decisions: Scope | None = None
    objective: Objective | None = None
    dynamic: DynamicBreak | None = None
    has_static_break: bool = False
