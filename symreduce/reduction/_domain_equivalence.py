"""Whether two sources allow the same assignments of a known number of values."""

import operator
import random
from collections.abc import Sequence
from contextlib import suppress
from functools import partial

from symreduce._core import Deadline, LimitError, Progress, whole_number
from symreduce._native._images import Assignments, Constraints
from symreduce.breaks import LexSet, aligned, shared_sizes
from symreduce.reduction._terms import Row, SourceTerms
from symreduce.reduction._verification import Side, Verification, refuted
from symreduce.reduction.budget._population import Population
from symreduce.reduction.budget._proposals import Proposals
from symreduce.reduction.complete._candidates import GroupCandidates, SetCandidates
from symreduce.reduction.complete._fewest import BestSoFar, drop_redundant
from symreduce.reduction.complete._first_set import find_complete, goals_for, worth_listing
from symreduce.reduction.complete._non_leaders import escapes
from symreduce.reduction.complete._tables import generations
from symreduce.symmetry import Group, Permutation, compose, inverse

_METHOD = "enumeration and SAT"
_PROBED_ROWS = 2000
_SAMPLED_CONSTRAINTS = 2000
_QUICK_CLASSES = 1_000_000
_RANDOM_ROWS = 64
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
    terms = SourceTerms(first.degree, shared_sizes(first, second, domain))
    values, deadline = domain if terms.sizes else min(domain, max(1, first.degree)), Deadline(None, progress)
    difference = None if first == second else _difference(first, second, terms, values, deadline)
    if difference is None:
        return Verification(True, domain=domain, method=_METHOD)
    return refuted(first.variables, *difference, domain, _METHOD)


def _difference(
    first: Group | LexSet, second: Group | LexSet, terms: SourceTerms, values: int, deadline: Deadline
) -> tuple[Row, Side] | None:
    # Probing first answers most questions about groups whose complete break is out of reach.
    for group, other in ((first, second), (second, first)):
        probe = _probe if terms.sizes is None else partial(_probe_at_random, terms.sizes)
        if isinstance(group, Group) and (found := probe(GroupCandidates(group), other, values, deadline)):
            row, is_leader = found
            return compose(row, inverse(group.significance)), "first" if is_leader == (group is first) else "second"

    one, two = (list(map(terms.pairs, _constraints(source, values, deadline))) for source in (first, second))
    # Where a group's classes can be listed, so can the solutions of a set that is nearly equivalent to it.
    groups = (GroupCandidates(source) for source in (first, second) if isinstance(source, Group))
    classes = max((each.rough_classes(values) for each in groups if worth_listing(each, values)), default=0)
    if rows := next(escapes(terms, values, one, two, deadline, classes=classes), None):
        return rows.row(0), "first"
    if rows := next(escapes(terms, values, two, one, deadline, classes=classes), None):
        return rows.row(0), "second"
    return None


def _constraints(source: Group | LexSet, values: int, deadline: Deadline) -> LexSet:
    """Equivalent constraints, over the source's own points."""
    if isinstance(source, LexSet):
        own = SetCandidates(source)
        return own.lexset(own.constraints, values, True)
    candidates, best = GroupCandidates(source), BestSoFar([])
    if worth_listing(candidates, values):
        non_leaders = find_complete(candidates, values, deadline, best)
        needed = drop_redundant(non_leaders, best.constraints)[0] if non_leaders.is_listed else best.constraints
    else:
        needed = goals_for(candidates, values, deadline)
    return candidates.lexset(needed, values, True)


def _probe(
    candidates: GroupCandidates, other: Group | LexSet, values: int, deadline: Deadline
) -> tuple[Row, bool] | None:
    """An assignment, by significance, on which a group and another source disagree, and whether the group allows it."""
    rank = inverse(candidates.group.significance)
    if isinstance(other, LexSet):
        constraints = [tuple([(rank[left], rank[right]) for left, right in pairs]) for pairs in other]
        judge = partial(_split_by_set, candidates.packed(constraints))
    else:
        judge = partial(_split_by_group, GroupCandidates(other), compose(rank, other.significance))

    tested = 0
    with suppress(LimitError):
        for _, leaders, non_leaders, _ in generations(candidates, values, deadline, _PROBE_EFFORT):
            if lost := judge(leaders)[1]:
                return lost.row(0), True
            if left := judge(non_leaders)[0]:
                return left.row(0), False
            tested += len(leaders) + len(non_leaders)
            if tested > _PROBED_ROWS:
                break
    is_small_set = isinstance(other, LexSet) and len(other) <= _SAMPLED_CONSTRAINTS
    if is_small_set and (not worth_listing(candidates, values) or candidates.rough_classes(values) > _QUICK_CLASSES):
        rows = Population(candidates, values, constraints, random.Random(0), deadline, _PROBED_ROWS).rows
        constraint, rejected = Proposals(candidates, deadline).best(rows)
        if rejected:
            return rows.split(candidates.packed([constraint]))[1].row(0), False
    return None


def _probe_at_random(
    sizes: Sequence[int], candidates: GroupCandidates, other: Group | LexSet, values: int, deadline: Deadline
) -> tuple[Row, bool] | None:
    """The same where values are mapped: a random assignment, its least image, and that with one value changed."""
    rng, order, rank = random.Random(0), candidates.group.significance, candidates.group.description.rank
    theirs = GroupCandidates(other) if isinstance(other, Group) else other
    for _ in deadline.checking(
        range(_RANDOM_ROWS if isinstance(other, Group) or len(other) < _SAMPLED_CONSTRAINTS else 8)
    ):
        row = [rng.randrange(sizes[variable]) for variable in order]
        least, changed = candidates.tree.least(row)[0], rng.randrange(len(row))
        for trial in (row, least, [*least[:changed], row[changed], *least[changed + 1 :]]):
            if not all(map(operator.lt, own := compose(trial, rank), sizes)):
                continue
            if isinstance(theirs, LexSet):
                is_allowed = theirs.allows(own)
            else:
                is_allowed = not theirs.rejecting(compose(own, theirs.group.significance))
            if is_allowed == bool(candidates.rejecting(trial)):
                return trial, not is_allowed
    return None


def _split_by_set(constraints: Constraints, rows: Assignments) -> tuple[Assignments, Assignments]:
    return rows.split(constraints)


def _split_by_group(
    candidates: GroupCandidates, columns: Permutation, rows: Assignments
) -> tuple[Assignments, Assignments]:
    """The leaders and the rest, for a group whose k-th most significant variable is in column ``columns[k]``."""
    halves = rows.slice(0, 0), rows.slice(0, 0)
    for row in map(rows.row, range(len(rows))):
        halves[bool(candidates.rejecting(compose(row, columns)))].append(row)
    return halves
