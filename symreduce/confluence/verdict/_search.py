"""The results of one part: all of them, or the smallest.

The search builds the surviving constraints from their last pair to their first, one need at a time.
"""

from collections import Counter
from collections.abc import Callable, Hashable, Iterator
from itertools import accumulate
from typing import NamedTuple

from symreduce._core import Deadline
from symreduce.breaks import Pairs
from symreduce.confluence._walk import depth_first
from symreduce.confluence.verdict._outcomes import Forms, Outcomes
from symreduce.confluence.verdict._parts import LinkedNeeds, Need
from symreduce.confluence.verdict._ties import Form
from symreduce.confluence.verdict._tree import StemNode


class Strand(NamedTuple):
    """A surviving constraint under construction.

    It has its last pair at `end` and keeps the given `ties` of its runs. `tail` holds its pairs after the site `at`,
    which is still to be decided; `at` is None when the constraint is complete.
    """

    at: StemNode | None
    tail: Pairs
    end: StemNode
    ties: tuple[tuple[StemNode, int], ...]


class Result(NamedTuple):
    """The constraints that a part keeps after `decided` needs. `pairs` includes all strict pairs still to be added."""

    decided: int
    strands: tuple[Strand, ...]
    outcomes: tuple[tuple[Outcomes, Forms], ...]
    pairs: int

    @property
    def constraints(self) -> frozenset[Pairs]:
        return frozenset(strand.tail for strand in self.strands)

    @property
    def size(self) -> tuple[int, int]:
        return self.pairs, len(self.strands)

    def is_reachable(self) -> bool:
        """Whether the rules reach the latest choice of ties. The earlier ones were checked before it was made."""
        return all(ties.moves(forms) is not None for ties, forms in self.outcomes[-1:])


_NOTHING = Result(0, (), (), 0)


def results(part: LinkedNeeds, deadline: Deadline) -> Iterator[Result]:
    """One result for each distinct set of constraints that the part can keep."""
    seen: set[Hashable] = set()

    def unseen(partial: Result) -> Iterator[Result]:
        for successor in _successors(part, partial, lambda *_: True):
            deadline.tick()
            key = successor.decided, frozenset(Counter(strand[:2] for strand in successor.strands).items())
            if key not in seen and successor.is_reachable():
                seen.add(key)
                yield successor

    return (result for result in depth_first(_NOTHING, unseen) if result.decided == len(part.needs))


def smaller_results(part: LinkedNeeds, deadline: Deadline, known: Result) -> Iterator[Result]:
    """Ever smaller results. The last, or `known` if there is none, has the fewest pairs, then constraints."""
    best = known.size
    cheapest: dict[Hashable, tuple[int, int]] = {}
    least = [0 if need.ties is None else max(1, sum(map(int.bit_count, need.ties.fixed))) for need in part.needs]
    still_to_pay = [*reversed(list(accumulate(reversed(least)))), 0]

    def promising(partial: Result) -> Iterator[Result]:
        def can_win(pairs: int, constraints: int) -> bool:
            return (pairs + still_to_pay[partial.decided + 1], constraints) < best

        for successor in _successors(part, partial, can_win):
            deadline.tick()
            # What the rest costs depends only on where the strands are.
            key = successor.decided, frozenset(Counter(strand.at for strand in successor.strands if strand.at).items())
            if can_win(*successor.size) and successor.size < cheapest.get(key, best) and successor.is_reachable():
                cheapest[key] = successor.size
                yield successor

    for result in depth_first(_NOTHING, promising):
        if result.decided == len(part.needs):
            best = result.size
            yield result


def _successors(part: LinkedNeeds, partial: Result, affordable: Callable[[int, int], bool]) -> Iterator[Result]:
    if partial.decided == len(part.needs):
        return
    need = part.needs[partial.decided]
    here = [strand for strand in partial.strands if strand.at and part.need_at[strand.at] is need]
    elsewhere = tuple(strand for strand in partial.strands if strand not in here)
    following = partial._replace(decided=partial.decided + 1, strands=elsewhere)
    if need.ties is None:
        yield from _bridge(part, need, here, following)
        return

    def worthwhile(forms: Forms) -> bool:
        unmet = Counter(need.sites[form.run] for form in forms)
        unmet.subtract(strand.at for strand in here if strand.at)
        fresh = list(unmet.elements())
        pairs = sum(form.kept.bit_count() for form in forms) + sum(site.depth for site in fresh)
        return affordable(partial.pairs + pairs, len(partial.strands) + len(fresh))

    for forms in need.ties.candidates(worthwhile):
        chosen = following._replace(outcomes=(*partial.outcomes, (need.ties, forms)))
        yield from _hand_out(part, need.ties, forms, here, chosen)


def _bridge(part: LinkedNeeds, need: Need, here: list[Strand], partial: Result) -> Iterator[Result]:
    """A gap that no longer constraint bridges ends exactly one constraint."""
    if here:
        passed = (_past(part, strand, strand.at.pairs) for strand in here if strand.at)
        yield partial._replace(strands=(*partial.strands, *passed))
        return
    for site in sorted(need.sites, key=lambda site: site.depth):
        fresh = _past(part, Strand(site, (), site, ()), site.pairs)
        yield partial._replace(strands=(*partial.strands, fresh), pairs=partial.pairs + site.depth)


def _hand_out(part: LinkedNeeds, ties: Outcomes, forms: Forms, here: list[Strand], partial: Result) -> Iterator[Result]:
    """Give each form to a strand that passes through its run, or to an input that has no strand."""
    State = tuple[Forms, list[Strand], Result]

    def give(form: Form, strand: Strand, result: Result, prefix: int) -> Result:
        marked = strand._replace(ties=(*strand.ties, (ties.level.runs[form.run], form.kept)))
        strands = (*result.strands, _past(part, marked, ties.level.pairs(form)))
        return result._replace(strands=strands, pairs=result.pairs + prefix + form.kept.bit_count())

    def takers(state: State) -> Iterator[State]:
        pending, free, result = state
        if pending:
            form, site = pending[0], ties.level.runs[pending[0].run]
            for strand in free:
                if strand.at is site:
                    yield pending[1:], [other for other in free if other is not strand], give(form, strand, result, 0)
            taken = sum(strand.at is site for strand in here) + sum(strand.end is site for strand in result.strands)
            if taken < site.count:
                yield pending[1:], free, give(form, Strand(site, (), site, ()), result, site.depth)

    for pending, free, result in depth_first((forms, here, partial), takers):
        if not pending:
            yield result._replace(strands=(*result.strands, *(_past(part, strand, ()) for strand in free)))


def _past(part: LinkedNeeds, strand: Strand, kept: Pairs) -> Strand:
    """The strand at its next site towards the root, with `kept` and the strict pairs on the way in its tail."""
    assert strand.at is not None
    node, tail = strand.at.parent, kept + strand.tail
    while node is not None and node not in part.need_at:
        tail = node.pairs + tail
        node = node.parent
    return strand._replace(at=node, tail=tail)
