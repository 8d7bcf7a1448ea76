"""Many interchangeable values, broken without a constraint for each of their permutations.

An assignment is a leader exactly when, for each permutation g of the variables, it is below every renaming of its image
under g. That is one ``renaming`` constraint for each g, and for the identity it is value precedence. Under precedence,
such a constraint is a plain lex constraint on the Booleans "x_i differs from x_j", taken by j and then by i. So
the choice of elements is the usual one, for the group's action on those pairs. `docs/theory/values.md` has the proof.
"""

import random
from collections.abc import Iterable, Iterator, Sequence
from functools import cached_property
from itertools import islice
from typing import cast

from symreduce._core import MAX_DEGREE, STOPS, Deadline, LimitError, rough
from symreduce._native._images import Assignments
from symreduce.breaks import AnyBreak, Break, LexSet, Pairs, trusted_order
from symreduce.reduction._result import Reduction
from symreduce.reduction.budget._search import BudgetSearch
from symreduce.reduction.complete._candidates import GroupCandidates
from symreduce.reduction.complete._fewest import BestSoFar, shrink
from symreduce.reduction.complete._non_leaders import NonLeaders
from symreduce.symmetry import Group, as_renaming, compose, ranked, with_known_order

# Below this many values, constraints with value maps are as few, and far cheaper for a solver.
MANY_VALUES = 5

_RENAMINGS = "sets of the source's renaming constraints"
_MAX_LISTED_CLASSES = 300_000
_CHEAP_CLASSES = 20_000
_MAX_ELEMENTS = 20_000
_SEARCH_EFFORT = 20_000_000


def has_many_values(source: Group | AnyBreak) -> bool:
    """Whether the source is a group of variables together with all permutations of many values."""
    if not isinstance(source, Group) or (source.description.domain or 0) < MANY_VALUES:
        return False
    renaming = as_renaming(source)
    return renaming is not None and len(renaming.blocks[0]) == source.description.domain


def renaming_leaders(group: Group) -> Break:
    """The constraints of all permutations of the variables, which are equivalent to the full lex-leader set."""
    plain = _variable_group(group)
    if plain.order > _MAX_ELEMENTS:
        raise LimitError(
            f"a complete break for {group.description.domain} interchangeable values is out of reach: the classes "
            f"are too many to list, and so are the {rough(plain.order)} permutations of the variables. "
            "Ask for a partial break with --budget K"
        )
    return _as_break(group, islice(plain.elements(), 1, None), complete=True)


def reduce_renaming(
    group: Group, *, minimum: bool, budget: int | None, seed: int, deadline: Deadline, threads: int | None
) -> Reduction:
    """A complete break, or with a `budget` the strongest that is found. What stops it leaves a sound one."""
    plain, values = _variable_group(group), group.description.domain or 1
    result, bound, stopped = _as_break(group, [], complete=plain.order == 1), None, False
    if budget == 0:
        return Reduction(group, LexSet(group.description, [], values, complete=False))
    if plain.order > 1:
        pairs, best = _Pairs(plain, values, threads), BestSoFar([])
        try:
            if pairs.can_list(_MAX_LISTED_CLASSES if budget is None else _CHEAP_CLASSES):
                bound = pairs.choose(best, minimum, deadline)
                result = _as_break(group, pairs.prefixes(best), complete=True)
            elif budget is None or plain.order <= budget:
                result = renaming_leaders(group)
            if budget is not None and not (result.complete and len(result) <= budget):
                result = _as_break(group, [], complete=False)
                search = BudgetSearch(
                    candidates := GroupCandidates(plain, threads), budget - 1, random.Random(seed), deadline
                )
                try:
                    search.start(values)
                finally:
                    result = _as_break(group, map(candidates.element, search.chosen), complete=False)
        except STOPS:
            stopped = True
            if budget is None and best.constraints:
                result = _as_break(group, pairs.prefixes(best), complete=best.complete)
    proved = result.complete and len(result) <= (bound or 1)
    return Reduction(
        group,
        cast(LexSet, result),  # the one case in which the result is a Break
        lower_bound=bound,
        proved_minimum=proved if minimum or proved else None,
        minimum_over=_RENAMINGS,
        stopped_early=stopped,
    )


class _Pairs:
    """The action of a group on the Booleans that tell which variables differ, and the partitions that they describe."""

    def __init__(self, group: Group, values: int, threads: int | None) -> None:
        self._group, self._values, self._threads = group, values, threads
        self._lengths: dict[Pairs, int] = {}

    def can_list(self, most: int) -> bool:
        degree = self._group.degree
        if not 2 < degree * (degree - 1) // 2 <= MAX_DEGREE:
            return False
        # Stirling numbers count the partitions, and a class has at most as many as the group has elements.
        counts = [1] + [0] * min(self._values, degree)
        for _ in range(degree):
            counts = [0] + [parts * counts[parts] + counts[parts - 1] for parts in range(1, len(counts))]
        return sum(counts) // self._group.order <= most

    def choose(self, best: BestSoFar, minimum: bool, deadline: Deadline) -> int | None:
        """Make `best` complete and small. Returns a lower bound that counts the precedence, if one is proved."""
        non_leaders = self._list(best, deadline)
        best.complete = True
        shrink(non_leaders, best, exact=minimum)
        cuts = non_leaders.known.shortest_prefixes(self._candidates.packed(best.constraints), all_or_nothing=False)
        self._lengths = {pairs: length for pairs, (length, _) in zip(best.constraints, cuts, strict=True)}
        # With fewer values than variables, some listed partitions have too many parts and need not be rejected.
        return best.lower_bound + 1 if self._values >= self._group.degree else None

    def prefixes(self, best: BestSoFar) -> Iterator[Sequence[int]]:
        """For each chosen constraint, the images of as many variables as it needs."""
        ends, degree = self._ends, self._group.degree
        for pairs in best.constraints:
            if length := self._lengths.get(pairs, len(pairs)):
                moved = self._candidates.element(pairs)
                # A variable goes to the one that the images of two of its pairs share.
                two = (
                    [self._number(variable, (variable + step) % degree) for step in (1, 2)]
                    for variable in range(degree)
                )
                images = [min(set(ends[moved[first]]) & set(ends[moved[second]])) for first, second in two]
                yield images[: ends[pairs[length - 1][0]][1] + 1]

    @cached_property
    def _ends(self) -> list[tuple[int, int]]:
        return [(low, high) for high in range(self._group.degree) for low in range(high)]

    @staticmethod
    def _number(one: int, other: int) -> int:
        return max(one, other) * (max(one, other) - 1) // 2 + min(one, other)

    @cached_property
    def _candidates(self) -> GroupCandidates:
        generators = [
            [self._number(each[low], each[high]) for low, high in self._ends] for each in self._group.generators
        ]
        return GroupCandidates(with_known_order(Group(len(self._ends), generators), self._group.order), self._threads)

    def _list(self, best: BestSoFar, deadline: Deadline) -> NonLeaders:
        """Orderly generation of the partitions. A variable that has no value yet differs from all others."""
        candidates, count = self._candidates, len(self._ends)
        non_leaders = NonLeaders(candidates, 2, deadline)
        leaders = candidates.terms.top(2)
        for variable in range(1, self._group.degree):
            deadline.begin(f"partitions of {variable + 1} variables")
            start = self._number(0, variable)
            kept, joined = leaders.slice(0, 0), leaders.slice(0, 0)
            for index in range(len(leaders)):
                deadline.tick()
                row = leaders.row(index)
                firsts = [v for v in range(variable) if all(row[v * (v - 1) // 2 : v * (v + 1) // 2])]
                if len(firsts) < self._values:
                    kept.append(row)
                for first in firsts:
                    column = [0 if other == first else row[self._number(other, first)] for other in range(variable)]
                    joined.append([*row[:start], *column, *[1] * (count - start - variable)])
            leaders = self._sift(joined, non_leaders, best)
            leaders.extend(kept)
        return non_leaders

    def _sift(self, rows: Assignments, non_leaders: NonLeaders, best: BestSoFar) -> Assignments:
        """The leaders among the rows. The rest are recorded and rejected."""
        candidates = self._candidates
        survivors, rejected = rows.split(candidates.packed(best.constraints))
        halves = candidates.tree.split(survivors, _SEARCH_EFFORT, candidates.threads, non_leaders.deadline.report)
        if halves is None:
            raise LimitError("a complete break is out of reach: ask for a partial break with --budget K")
        non_leaders.known.extend(rejected)
        non_leaders.known.extend(halves[1])
        non_leaders.reject(halves[1], best.constraints)
        return halves[0]


def _variable_group(group: Group) -> Group:
    renaming = as_renaming(group)
    assert renaming is not None
    return ranked(renaming.of_variables)


def _as_break(group: Group, images: Iterable[Sequence[int]], *, complete: bool) -> Break:
    """Precedence, and a constraint for each element or prefix of one. Their variables are numbered by significance."""
    order = group.significance
    rights = [order, *sorted({compose(order, each) for each in images}, key=lambda right: (len(right), right))]
    constraints = [trusted_order("renaming", order[: len(right)], right) for right in rights]
    return Break(group.description, constraints, domain=group.description.domain, complete=complete)
