"""Whether two sources allow the same assignments of a known number of values."""

import random
from contextlib import suppress
from functools import partial

from symreduce._core import LimitError, Progress, whole_number
from symreduce._native._images import Assignments, Constraints
from symreduce.breaks import LexSet, Pairs, aligned
from symreduce.reduction._bounded._watch import Watch
from symreduce.reduction._verification import Side, Verification, refuted
from symreduce.reduction.budget._proposals import Proposals
from symreduce.reduction.budget._survivors import sample_survivors
from symreduce.reduction.complete._candidates import GroupSupply, Row, SetSupply
from symreduce.reduction.complete._fewest import Best, drop_redundant
from symreduce.reduction.complete._first_set import find_complete, goals_for, worth_listing
from symreduce.reduction.complete._non_leaders import escapes
from symreduce.reduction.complete._tables import generations
from symreduce.symmetry import Group, Permutation, compose, inverse

_METHOD = "enumeration and SAT"
_PROBED_ROWS = 2000
_SAMPLED_CONSTRAINTS = 2000
_PROBE_EFFORT = 20_000


def verify_for_domain(
    first: Group | LexSet, second: Group | LexSet, domain: int, *, progress: Progress | None = None
) -> Verification:
    """Decide whether two sources allow the same assignments of the values 0 to ``domain - 1``.

    Examples
    --------
    >>> from symreduce import load
    >>> crossed = load("AB <= CD\\nAB <= DC\\nA <= B\\nC <= D")
    >>> print(verify_for_domain(load("symmetric:4"), crossed, 2))
    not equivalent: only the second allows x1=0 x2=1 x3=0 x4=1
    """
    domain = whole_number("the domain size", domain, least=1)
    first, second = aligned(first, second)
    values, watch = min(domain, max(1, first.degree)), Watch(None, None, progress)
    difference = None if first == second else _difference(first, second, values, watch)
    if difference is None:
        return Verification(True, domain=domain, method=_METHOD)
    return refuted(first.variables, *difference, domain, _METHOD)


def _difference(first: Group | LexSet, second: Group | LexSet, values: int, watch: Watch) -> tuple[Row, Side] | None:
    # Probing first answers most questions about groups whose complete break is out of reach.
    for group, other in ((first, second), (second, first)):
        if isinstance(group, Group) and (found := _probe(GroupSupply(group), other, values, watch)):
            row, is_leader = found
            return compose(row, inverse(group.significance)), "first" if is_leader == (group is first) else "second"

    one, two = _constraints(first, values, watch), _constraints(second, values, watch)
    if rows := next(escapes(first.degree, values, one, two, watch), None):
        return rows.row(0), "first"
    if rows := next(escapes(first.degree, values, two, one, watch), None):
        return rows.row(0), "second"
    return None


def _constraints(source: Group | LexSet, values: int, watch: Watch) -> list[Pairs]:
    """Equivalent constraints, over the source's own points."""
    if isinstance(source, LexSet):
        return SetSupply(source).constraints
    supply, best = GroupSupply(source), Best([])
    if worth_listing(supply, values):
        needed, _ = drop_redundant(find_complete(supply, values, watch, best), best.constraints)
    else:
        needed = goals_for(supply, values, watch)
    return [constraint.pairs for constraint in supply.lexset(needed, values, True)]


def _probe(supply: GroupSupply, other: Group | LexSet, values: int, watch: Watch) -> tuple[Row, bool] | None:
    """An assignment, by significance, on which a group and another source disagree, and whether the group allows it."""
    rank = inverse(supply.group.significance)
    if isinstance(other, LexSet):
        constraints = [tuple([(rank[left], rank[right]) for left, right in pairs]) for pairs in other]
        judge = partial(_split_by_set, supply.packed(constraints))
    else:
        judge = partial(_split_by_group, GroupSupply(other), compose(rank, other.significance))

    tested = 0
    with suppress(LimitError):
        for leaders, non_leaders in generations(supply, values, watch, _PROBE_EFFORT):
            if lost := judge(leaders)[1]:
                return lost.row(0), True
            if left := judge(non_leaders)[0]:
                return left.row(0), False
            tested += len(leaders) + len(non_leaders)
            if tested > _PROBED_ROWS:
                break
    if isinstance(other, LexSet) and len(other) <= _SAMPLED_CONSTRAINTS and not worth_listing(supply, values):
        rows = sample_survivors(supply, values, constraints, random.Random(0), watch, _PROBED_ROWS).rows
        constraint, rejected = Proposals(supply, watch).best(rows)
        if rejected:
            return rows.split(supply.packed([constraint]))[1].row(0), False
    return None


def _split_by_set(constraints: Constraints, rows: Assignments) -> tuple[Assignments, Assignments]:
    return rows.split(constraints)


def _split_by_group(supply: GroupSupply, columns: Permutation, rows: Assignments) -> tuple[Assignments, Assignments]:
    """The leaders and the rest, for a group whose k-th most significant variable is in column ``columns[k]``."""
    halves = rows.slice(0, 0), rows.slice(0, 0)
    for row in map(rows.row, range(len(rows))):
        halves[bool(supply.rejecting(compose(row, columns)))].append(row)
    return halves
