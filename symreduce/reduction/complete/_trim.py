"""Removing the pairs that a complete set does not need.

Afterwards no pair can go without changing the solutions for the given number of values, or losing a leader for some
larger number.
"""

from functools import cached_property

from symreduce._core import Deadline
from symreduce._native._reduction import Store
from symreduce.breaks import Pairs
from symreduce.reduction._refuter import SatRefuter
from symreduce.reduction._terms import Row
from symreduce.reduction.complete._candidates import Candidates
from symreduce.reduction.complete._entailment import SourceEntailment
from symreduce.reduction.complete._fewest import BestSoFar
from symreduce.reduction.complete._non_leaders import NonLeaders

# With value maps most inner pairs cost a solver call, so a larger set keeps them unless the minimum is asked for.
_MAX_MAPPED_PAIRS = 4000
_MAX_LISTINGS = 16
_SAMPLED_LEADERS = 2**14


def trim(non_leaders: NonLeaders, best: BestSoFar, *, thorough: bool = False) -> None:
    """Shorten the constraints in place. The set is complete after every step."""
    trimmer = _Trimmer(non_leaders, best)
    trimmer.cut_by_known_rows()
    # The rules remove without a solver whatever goes for any number of values.
    best.constraints = non_leaders.candidates.terms.simplified(best.constraints)
    trimmer.cut_last_pairs()
    is_large = non_leaders.candidates.terms.sizes and sum(map(len, best.constraints)) > _MAX_MAPPED_PAIRS
    while (thorough or not is_large) and trimmer.remove_inner_pairs():
        trimmer.cut_last_pairs()


def trim_for_any_values(candidates: Candidates, best: BestSoFar, deadline: Deadline) -> None:
    """The same for a fixpoint of the rules, when there are as many values as variables and so the closure is exact.

    The rules argue from the other constraints alone. Here an inner pair may also rest on the later pairs of its own.
    """
    store, forms, changed = Store(candidates.degree, best.constraints), list(best.constraints), False
    for index in range(len(forms)):
        deadline.report("constraints shortened", index, len(forms))
        for position in reversed(range(len(forms[index]) - 1)):
            pairs = forms[index]
            form = pairs[:position] + pairs[position + 1 :]
            if all(store.proves(form[:later], form[later]) for later in reversed(range(position, len(form)))):
                store.replace(index, form)
                if store.proves(pairs[:position], pairs[position]):
                    forms[index], changed = form, True
                store.replace(index, forms[index])
    if changed:
        best.constraints = candidates.terms.simplified(forms)
        trim_for_any_values(candidates, best, deadline)


class _Trimmer:
    def __init__(self, non_leaders: NonLeaders, best: BestSoFar) -> None:
        self._non_leaders = non_leaders
        self._candidates = non_leaders.candidates
        self._best = best
        self._source = None if self._candidates.terms.sizes else SourceEntailment(self._candidates, best.constraints)
        self._witnesses: list[Row] = []
        # Non-leaders that would escape without some inner pair. They spare the solver a second look at it.
        self._escaped = self._candidates.terms.table(non_leaders.values)
        self._unsound: set[Pairs] = set()
        # Where the source decides soundness, leaders only spare it some questions, and a few of them do.
        leaders = non_leaders.leaders
        is_sampled = self._source is not None and len(leaders) > _SAMPLED_LEADERS
        self._leaders = leaders.sample(_SAMPLED_LEADERS, 0) if is_sampled else leaders

    def cut_by_known_rows(self) -> None:
        """Cut to the prefixes that the known non-leaders need, if a listing shows that no other gets through."""
        constraints = self._best.constraints = sorted(self._best.constraints, key=len, reverse=True)
        for _ in range(_MAX_LISTINGS):
            self._non_leaders.deadline.report("constraints shortened", 0, len(constraints))
            prefixes, self._witnesses = self._non_leaders.cut(constraints, all_or_nothing=False)
            if not self._non_leaders.can_list_missed:
                return
            missed, is_whole = self._non_leaders.missed_by(prefixes)
            if not missed:
                if is_whole:
                    self._best.constraints = prefixes
                return
            self._non_leaders.known.extend(missed)

    def cut_last_pairs(self) -> None:
        # Cutting only weakens the set, so a row that one constraint alone rejects stays so.
        needed = self._needed_lengths()
        for done, pairs in enumerate(list(self._best.constraints)):
            self._non_leaders.deadline.report("constraints shortened", done, len(self._best.constraints))
            length, others = needed.get(pairs, 0), self._without(pairs)
            unsure = range(len(pairs) - 1, length - 1, -1)
            if unsure and (row := self._refuter.violating(pairs, unsure, others)):
                self._witnesses.append(row)
                length = self._candidates.terms.deciding_position(pairs, row) + 1
            self._replace(pairs, pairs[:length])

    def remove_inner_pairs(self) -> bool:
        changed = False
        for done, pairs in enumerate(list(self._best.constraints)):
            self._non_leaders.deadline.report("constraints shortened", done, len(self._best.constraints))
            while (shorter := self._without_inner_pair(pairs)) is not None:
                self._replace(pairs, shorter)
                pairs, changed = shorter, True
        return changed

    def _without_inner_pair(self, pairs: Pairs) -> Pairs | None:
        forms = [pairs[:position] + pairs[position + 1 :] for position in range(len(pairs) - 1)]
        loses_leader = self._leaders.violated_somewhere(self._candidates.packed(forms))
        only_here = self._escaped.split(self._candidates.packed([pairs]))[1]
        if only_here:
            only_here = only_here.satisfying(self._candidates.packed(self._without(pairs)))
        for position, form in reversed(list(enumerate(forms))):
            if loses_leader[position] or form in self._unsound or only_here.satisfying(self._candidates.packed([form])):
                continue
            if not self._is_sound(form, position):
                self._unsound.add(form)
            elif row := self._refuter.violating(pairs, [position], [*self._without(pairs), form]):
                self._escaped.append(row)
            else:
                return form
        return None

    def _is_sound(self, form: Pairs, start: int) -> bool:
        if self._source is not None:
            return not self._source.refutes(self._candidates.packed([form]))[0] and self._source.entails(
                form, start=start
            )
        # Value maps allow no larger domain, and on their own the set is equivalent to its source.
        if self._non_leaders.leaders:
            return True  # they are all listed, and the form has passed them
        return self._refuter.violating(form, range(start, len(form)), self._best.constraints) is None

    def _needed_lengths(self) -> dict[Pairs, int]:
        constraints = self._best.constraints
        packed = self._candidates.packed(constraints)
        needed: dict[Pairs, int] = {}
        for row in self._witnesses:
            if len(violated := packed.violated_by(row)) == 1:
                pairs = constraints[violated[0]]
                needed[pairs] = max(needed.get(pairs, 0), self._candidates.terms.deciding_position(pairs, row) + 1)
        return needed

    def _without(self, pairs: Pairs) -> list[Pairs]:
        return [other for other in self._best.constraints if other is not pairs]

    def _replace(self, pairs: Pairs, shorter: Pairs) -> None:
        if shorter != pairs:
            others = self._without(pairs)
            self._best.constraints = others if not shorter or shorter in others else [*others, shorter]

    @cached_property
    def _refuter(self) -> SatRefuter:
        return SatRefuter(self._candidates.terms, self._non_leaders.values, self._non_leaders.deadline.check)
