"""Decide equivalence with a solver. Nothing here uses the closure, so it is a second opinion on the rules."""

from functools import cache

from symreduce._core import Deadline, SymreduceError, whole_number
from symreduce.breaks import AnyBreak, LexSet, aligned, leaders, load_set, shared_sizes
from symreduce.encoding import (
    TRUE,
    Circuit,
    Clause,
    Comparable,
    OrderEncoded,
    RankEncoded,
    lower_lex,
    requirements,
    simplify,
)
from symreduce.reduction import Side, Verification, has_many_values, refuted, renaming_leaders
from symreduce.symmetry import Group
from symreduce.systems import ClauseSystem, system_named

VERIFYING_SOLVERS = ("cpsat", "sat")


def verify_with_solver(
    first: Group | AnyBreak,
    second: Group | AnyBreak,
    *,
    solver: str,
    domain: int | None = None,
    time_limit: float | None = None,
) -> Verification:
    """Look for an assignment that one source allows and the other forbids. A group stands for its full set."""
    system = system_named(solver, VERIFYING_SOLVERS)
    assert isinstance(system, ClauseSystem)
    deadline = Deadline(time_limit)
    if domain is not None:
        domain = whole_number("the domain size", domain, least=1)
    first, second = aligned(first, second)
    sizes = shared_sizes(first, second, domain)
    one, other, domain = _full_set(first), _full_set(second), max(sizes) if sizes else domain

    finished = True
    directions: list[tuple[Side, AnyBreak, AnyBreak]] = [("first", one, other), ("second", other, one)]
    # The smaller set gives the smaller formula, and is the likelier one to allow too much.
    for side, allowing, forbidding in sorted(directions, key=lambda direction: direction[1].pair_count):
        values, finished = _allowed_but_forbidden(system, allowing, forbidding, sizes or domain, deadline)
        if values is not None:
            if not allowing.allows(values) or forbidding.allows(values):
                raise SymreduceError(f"{system.name} gave {values}, which does not separate the sets; this is a bug")
            return refuted(one.variables, values, side, domain, system.name)
        if not finished:
            break
    return Verification(finished or None, domain=domain, method=system.name)


def _full_set(source: Group | AnyBreak) -> AnyBreak:
    if not isinstance(source, Group):
        return source
    return renaming_leaders(source) if has_many_values(source) else leaders(source)


def _allowed_but_forbidden(
    system: ClauseSystem,
    allowing: AnyBreak,
    forbidding: AnyBreak,
    domain: int | tuple[int, ...] | None,
    deadline: Deadline,
) -> tuple[list[int] | None, bool]:
    """Such an assignment if one was found, and whether the search ended in time."""
    circuit = Circuit()
    variables: RankEncoded | OrderEncoded
    if domain is None or (isinstance(domain, int) and domain >= allowing.degree):
        # With as many values as variables, only the order of the variables matters.
        variables = RankEncoded(circuit, allowing.degree)
    else:
        variables = OrderEncoded.fresh(circuit, allowing.degree, domain)
    if isinstance(variables, OrderEncoded) and isinstance(domain, tuple):
        given = dict.fromkeys(map(simplify, requirements(allowing, variables)))
        claimed = dict.fromkeys(map(simplify, requirements(forbidding, variables)))
        claims = [claim for claim in claimed if claim not in given and claim != (TRUE,)]
        for clause in given:
            circuit.require(clause)
    elif claims := _claims(load_set(forbidding), load_set(allowing), variables):
        lower_lex(load_set(allowing), variables)
    if not claims:
        return None, True
    if isinstance(variables, RankEncoded):
        variables.require_transitivity()
    answer = system.refute(circuit, claims, deadline)
    if answer.true_variables is None:
        return None, answer.finished
    if isinstance(variables, RankEncoded):
        return variables.ranks(answer.true_variables), True
    return [len(answer.true_variables.intersection(ladder.values())) for ladder in variables.ladders], True


def _claims(claimed: LexSet, given: LexSet, variables: Comparable) -> list[Clause]:
    """For each prefix that `claimed` has and `given` has not: its last pair is in order, or an earlier one differs."""

    @cache
    def at_most(left: int, right: int) -> int:
        return variables.circuit.any_of(variables.at_most(left, right))

    # Prefixes are numbered as the nodes of a tree, with 0 for the empty one.
    nodes: dict[tuple[int, int, int], int] = {}
    claims = []
    for is_claimed, constraints in ((False, given), (True, claimed)):
        for constraint in constraints:
            node = 0
            differences: Clause = ()
            for left, right in constraint:
                if left == right:
                    continue
                if is_claimed:
                    if (node, left, right) not in nodes:
                        claims.append(simplify((*differences, at_most(left, right))))
                    differences += (-at_most(left, right), -at_most(right, left))
                node = nodes.setdefault((node, left, right), len(nodes) + 1)
    return [claim for claim in claims if claim != (TRUE,)]
