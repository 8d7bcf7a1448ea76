"""Entailment among constraints with value maps. Their values are fixed and few, so a SAT solver decides it exactly."""

from collections.abc import Collection, Iterable, Sequence

from symreduce._core import Deadline, LimitError
from symreduce.breaks import Pair, Pairs
from symreduce.reduction._refuter import SatRefuter
from symreduce.reduction._terms import SourceTerms
from symreduce.reduction.rules._steps import goals_at

MAX_MAPPED_CONSTRAINTS = 1000


class ValueStore:
    """The questions of the native `Store`, for constraints over terms."""

    def __init__(self, terms: SourceTerms, constraints: Sequence[Pairs]) -> None:
        if len(constraints) > MAX_MAPPED_CONSTRAINTS:
            raise LimitError(
                f"with value maps, the rules are applied one by one to at most {MAX_MAPPED_CONSTRAINTS:,} constraints, "
                f"not {len(constraints):,}. `symreduce reduce` without a trace or a rule order has no such limit"
            )
        self._refuter = SatRefuter(terms, max(terms.sizes or (), default=1), Deadline().check)
        self._forms = list(constraints)

    def replace(self, index: int, pairs: Pairs) -> None:
        self._forms[index] = pairs

    def proves(self, equal: Pairs, goal: Pair, without: int) -> bool:
        """Whether ``goal[0] <= goal[1]`` follows from the other constraints once the given pairs are equal."""
        return self._follows(self._others(without).values(), equal, [goal])

    def removable(self, index: int) -> list[int]:
        """The positions of that constraint at which Rule 2 or Rule 3' applies."""
        form, others = self._forms[index], self._others(index).values()
        return [place for place in range(len(form)) if self._follows(others, form[:place], goals_at(form, place))]

    def support(self, index: int, position: int) -> tuple[tuple[int, Pair], ...]:
        """For an applicable step, the constraints that its proof needs, each with the last pair that it needs."""
        form, others, used = self._forms[index], self._others(index), set()
        for goal in goals_at(form, position):
            self._follows(others.values(), form[:position], [goal])
            used |= self._refuter.needed(others.values())
        needed = {row: pairs for row, pairs in others.items() if pairs in used}
        for row in reversed(needed):
            while needed[row] and self._follows(
                (needed | {row: needed[row][:-1]}).values(), form[:position], goals_at(form, position)
            ):
                needed[row] = needed[row][:-1]
        return tuple((row, pairs[-1]) for row, pairs in needed.items() if pairs)

    def _others(self, without: int) -> dict[int, Pairs]:
        return {row: form for row, form in enumerate(self._forms) if form and row != without}

    def _follows(self, premises: Collection[Pairs], equal: Pairs, goals: Iterable[Pair]) -> bool:
        return all(self._refuter.violating((*equal, goal), [len(equal)], premises) is None for goal in goals)
