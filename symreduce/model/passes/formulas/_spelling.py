"""Spelling each count in one way, which is the one that a formula without counters would have.

Before: exactly one of a, b and c. After: ``a or b or c``, ``-a or -b``, ``-a or -c`` and ``-b or -c``.
"""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from itertools import chain, combinations, product

import numpy as np

from symreduce._core import Deadline, starts_of
from symreduce.model.bulk._rows import Rows
from symreduce.model.passes.formulas._clauses import Count, HardPart, Weighted

_MOST_EXCLUDED_IN_PAIRS = 12
_LONGEST_PARITY_IN_CLAUSES = 6
_ORIENTING_ROUNDS = 4


def with_counts_spelled(hard: HardPart, deadline: Deadline) -> HardPart:
    """Split ranges into upper bounds, and turn the counts that take few clauses into clauses."""
    if not hard.counts:
        return hard
    clauses, counts = list[Sequence[int]](), list[Count]()
    weighted = [count for count in hard.counts if isinstance(count, Weighted)]
    for count in deadline.checking(x for each in hard.counts if isinstance(each, Count) for x in _bounds(each)):
        if (own := _clauses_of(count)) is None:
            counts.append(count)
        else:
            clauses += own
    added = np.fromiter(chain.from_iterable(clauses), np.int32), np.fromiter(map(len, clauses), np.int64)
    hard = hard.rewritten(deadline, added=added)
    return replace(hard, counts=(*_oriented(counts, hard, deadline), *weighted))


def count_rows(counts: Sequence[Count | Weighted]) -> Rows:
    """Return rows that a map of literals keeps only if it keeps the counts."""
    kinds: dict[tuple[type, bytes], int] = {}
    numbers = [kinds.setdefault((type(count), count[1]), len(kinds)) for count in counts]
    literals = np.fromiter(chain.from_iterable(count.literals for count in counts), np.int32)
    ranks = (count.ranks if isinstance(count, Weighted) else [1] * len(count.literals) for count in counts)
    starts = starts_of([len(count.literals) for count in counts])
    return Rows.marking(starts, literals, np.fromiter(chain.from_iterable(ranks), np.int64), np.array(numbers))


def _mirrored(count: Count) -> Count:
    return Count([-literal for literal in count.literals], count.allowed[::-1])


def _bounds(count: Count) -> Iterator[Count]:
    """Yield a range as upper bounds on its literals and on their negations. Any other count stands both ways round."""
    if count.is_parity:
        yield count
    elif 0 in count.allowed.strip(b"\0"):
        yield from (count, _mirrored(count))
    else:
        for literals, allowed in (count, _mirrored(count)):
            if not allowed[-1]:
                yield Count(literals, (b"\1" * len(allowed.rstrip(b"\0"))).ljust(len(allowed), b"\0"))


def _clauses_of(count: Count) -> Iterable[Sequence[int]] | None:
    negated, size = [-literal for literal in count.literals], len(count.literals)
    if count.is_parity:
        if size > _LONGEST_PARITY_IN_CLAUSES:
            return None
        wrong = (values for values in product((0, 1), repeat=size) if not count.allowed[sum(values)])
        return ([x if value else -x for x, value in zip(negated, values, strict=True)] for values in wrong)
    too_many = count.allowed.find(0)
    is_few = too_many in (0, 1, size) or (too_many == 2 and size <= _MOST_EXCLUDED_IN_PAIRS)
    return combinations(negated, too_many) if is_few and 1 not in count.allowed[too_many:] else None


def _oriented(counts: list[Count], hard: HardPart, deadline: Deadline) -> Iterator[Count]:
    """Give the literals of each parity the signs that the clauses tell apart, since any two could be negated."""
    signs = np.ones(len(hard.is_kept), np.int32)
    if any(count.is_parity for count in counts):
        colours = np.zeros(2 * len(hard.clauses.variables), np.uint64)
        for _ in range(_ORIENTING_ROUNDS):
            colours = hard.clauses.refined(colours, deadline.report)
        signs[hard.clauses.variables[colours[::2] > colours[1::2]]] = -1
    for count in deadline.checking(counts):
        if count.is_parity:
            literals = np.abs(count.literals) * signs[np.abs(count.literals)]
            is_turned = (literals != count.literals).sum() % 2
            count = Count(literals.tolist(), bytes(flag ^ is_turned for flag in count.allowed))
        yield count
