"""From a break to clauses: the one lowering behind CP-SAT, CPMpy, PySAT and DIMACS.

Every ordering but ``renaming`` becomes a lex comparison, of variables, views or bits such as ``x > 3``. A lex
comparison becomes one clause a position, "if the earlier positions are tied, this one is in order". "Tied so far" is
one literal for each distinct prefix. It is defined as "no earlier left side is below its right side", which is all that
the clause needs.
"""

from collections.abc import Callable, Iterable, Iterator, Sequence
from itertools import chain, pairwise
from typing import Protocol, TypeVar

from symreduce._core import Deadline
from symreduce.breaks import AnyBreak, AnyConstraint, LexSet, Precedence, Views, trusted_order
from symreduce.encoding._circuit import FALSE, TRUE, Circuit, Clause
from symreduce.encoding._domains import Domain
from symreduce.encoding._integers import EncodedVariables
from symreduce.encoding._renaming import Renamings
from symreduce.encoding._values import EncodedTerms, Scales, matched_values
from symreduce.symmetry import refuse_value_maps

Side = TypeVar("Side")
BitPairs = Iterator[tuple[int, int]]


class Comparable(Protocol):
    """All that lex constraints need of their variables."""

    circuit: Circuit

    def at_most(self, left: int, right: int) -> Clause: ...


def lower(
    constraints: AnyBreak, variables: EncodedVariables, deadline: Deadline | None = None, scales: Scales | None = None
) -> None:
    """Add to the variables' circuit clauses that hold exactly for the assignments that `constraints` allows.

    A break with exact sizes speaks of the values 0, 1, ..., in its precedences too. `scales` says which values of the
    variables stand for those, and defaults to `matched_values`.
    """
    for clause in requirements(constraints, variables, deadline, scales):
        variables.circuit.require(clause)


def requirements(
    constraints: AnyBreak, variables: EncodedVariables, deadline: Deadline | None = None, scales: Scales | None = None
) -> Iterable[Clause]:
    """The clauses that `lower` requires. The circuit gets only the gates that they read, which forbid nothing.

    The clauses may hold the constants TRUE and FALSE.
    """
    deadline = deadline or Deadline()
    described, plain = constraints.description, constraints.constraints
    if described.sizes is not None:
        views = Views(described.count)
        plain = tuple([_over_terms(each, views) for each in deadline.checking(plain)])
        variables = EncodedTerms(variables, scales or matched_values(described, variables.domains), views)
    renamings = Renamings(variables, plain, constraints.precedences)
    orders = (renamings.clauses(each) if each.ordering == "renaming" else _order(each, variables) for each in plain)
    precedences = (_precedence(precedence, variables) for precedence in constraints.precedences)
    return _distinct(deadline.checking(chain(orders, precedences)))


def lower_lex(constraints: LexSet, variables: Comparable) -> None:
    """`lower` for variables that can only be compared, which is not enough for a set that maps values."""
    if isinstance(variables, EncodedVariables):
        lower(constraints, variables)
        return
    refuse_value_maps(constraints.description, "an encoding without a domain")
    circuit = variables.circuit
    for clause in _distinct(_chain(circuit, each.pairs, variables.at_most, strict=False) for each in constraints):
        circuit.require(clause)


def _over_terms(constraint: AnyConstraint, views: Views) -> AnyConstraint:
    if not constraint.maps:
        return constraint
    return trusted_order(constraint.ordering, constraint.left, views.right(constraint), constraint.strict)


def _distinct(groups: Iterable[Iterable[Clause]]) -> Iterable[Clause]:
    return dict.fromkeys(chain.from_iterable(groups))


def _chain(
    circuit: Circuit, pairs: Iterable[tuple[Side, Side]], at_most: Callable[[Side, Side], Clause], *, strict: bool
) -> Iterator[Clause]:
    tied, previous = TRUE, None
    for left, right in pairs:
        if previous is not None:
            tied = circuit.guarded(tied, at_most(*previous))
            if tied == FALSE:
                return
        yield (-tied, *at_most(left, right))
        previous = (right, left)
    if strict:
        for literal in (TRUE,) if previous is None else at_most(*previous):
            yield (-tied, -literal)


def _bit_at_most(left: int, right: int) -> Clause:
    return (-left, right)


def _order(constraint: AnyConstraint, variables: EncodedVariables) -> Iterator[Clause]:
    left, right, circuit = constraint.left, constraint.right, variables.circuit
    strict = constraint.strict if len(left) == len(right) else len(left) > len(right)
    if constraint.ordering == "lex":
        return _chain(circuit, zip(left, right, strict=True), variables.at_most, strict=strict)
    if constraint.ordering == "gray":
        return _gray(left, right, variables, strict=strict)
    thresholds = list(Domain.union(variables.domains[variable] for variable in left + right))[:-1]
    bits = _AS_BITS[constraint.ordering](left, right, thresholds, variables)
    return _chain(circuit, bits, _bit_at_most, strict=strict)


def _reflex(
    left: Sequence[int], right: Sequence[int], thresholds: Sequence[int], variables: EncodedVariables
) -> BitPairs:
    # Once the sides agree on where the smaller values stand, "x > v" is the negation of "x == v".
    for value in thresholds:
        for first, second in zip(left, right, strict=True):
            if first != second:
                yield variables.exceeds(first, value), variables.exceeds(second, value)


def _sorted_bits(vector: Sequence[int], value: int, variables: EncodedVariables) -> list[int]:
    """For each k, whether the k-th smallest entry of `vector` exceeds `value`."""
    return variables.circuit.ascending([variables.exceeds(variable, value) for variable in sorted(vector)])


def _antimultiset(
    left: Sequence[int], right: Sequence[int], thresholds: Sequence[int], variables: EncodedVariables
) -> BitPairs:
    # Comparing sorted bits compares how many entries exceed the value.
    for value in thresholds:
        yield from zip(_sorted_bits(left, value, variables), _sorted_bits(right, value, variables), strict=True)


def _multiset(
    left: Sequence[int], right: Sequence[int], thresholds: Sequence[int], variables: EncodedVariables
) -> BitPairs:
    return _antimultiset(left, right, thresholds[::-1], variables)


def _allperm(
    left: Sequence[int], right: Sequence[int], thresholds: Sequence[int], variables: EncodedVariables
) -> BitPairs:
    in_order = {value: _sorted_bits(right, value, variables) for value in thresholds}
    for position, variable in enumerate(left[: len(right)]):
        for value in thresholds:
            yield variables.exceeds(variable, value), in_order[value][position]


_AS_BITS = {"reflex": _reflex, "multiset": _multiset, "antimultiset": _antimultiset, "allperm": _allperm}


def _gray(left: Sequence[int], right: Sequence[int], variables: EncodedVariables, *, strict: bool) -> Iterator[Clause]:
    circuit = variables.circuit

    def pairs() -> Iterator[tuple[tuple[int, int], tuple[int, int]]]:
        reflected = FALSE
        for position, (first, second) in enumerate(zip(left, right, strict=True)):
            if position:
                before = left[position - 1]
                odd = circuit.any_of(variables.equals(before, v) for v in variables.domains[before] if v % 2)
                reflected = circuit.choose(reflected, -odd, odd)
            if first != second:
                yield (first, reflected), (second, reflected)

    def at_most(first: tuple[int, int], second: tuple[int, int]) -> Clause:
        (one, reflected), (other, _) = first, second
        upwards, downwards = variables.at_most(one, other), variables.at_most(other, one)
        return (circuit.choose(reflected, circuit.any_of(downwards), circuit.any_of(upwards)),)

    return _chain(circuit, pairs(), at_most, strict=strict)


def _precedence(precedence: Precedence, variables: EncodedVariables) -> Iterator[Clause]:
    for earlier, later in pairwise(precedence.values):
        seen = FALSE
        for position, variable in enumerate(precedence.scope):
            if position:
                seen = variables.circuit.either(seen, variables.equals(precedence.scope[position - 1], earlier))
            yield (seen, -variables.equals(variable, later))
