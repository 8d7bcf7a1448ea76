"""The outcomes of a level: the ways in which its ties can end up."""

import random
from collections import Counter
from collections.abc import Callable, Iterator

from symreduce.confluence._walk import depth_first
from symreduce.confluence.verdict._levels import Row
from symreduce.confluence.verdict._schedule import Move, fixed_ties, random_outcome, schedule
from symreduce.confluence.verdict._ties import Form, TieLevel
from symreduce.reduction import Order, includes, positions

Forms = tuple[Form, ...]
_Partial = tuple[Forms, frozenset[Form]]

# With more runs than this that can change, the search can be slow to start, so a few random outcomes come first.
_FEW_RUNS = 12
_SAMPLES = 4


class Outcomes:
    """Lists the sets of forms that lead from every entry to the whole level, with no tie to spare.

    Such a candidate is an outcome if `moves` can reach it. That test is the dearer one, so callers ask last.

    A set grows from prefixes of its forms. While some entry closes to less than the level, one form must lead on
    from that closure, and the search branches on which. A prefix that one branch has tried is banned in the later
    ones, so no set comes up twice.

    Attributes
    ----------
    fixed : list of int
        For each run, ties that no sequence of steps removes.
    """

    def __init__(self, level: TieLevel) -> None:
        self.level = level
        self.fixed = fixed_ties(level)
        self._entries = list(dict.fromkeys(run.entry for run in level.runs))
        self._samples: list[Forms] = []
        self._schedules: dict[Forms, tuple[Move, ...] | None] = {}
        self._traps: dict[frozenset[Row], list[Order]] = {}
        self._irredundant: dict[tuple[Row, ...], bool] = {}

    def candidates(self, worthwhile: Callable[[Forms], bool] = lambda _: True) -> Iterator[Forms]:
        """All candidates, except those that extend a partial one that is not `worthwhile`. A few may repeat."""

        def successors(partial: _Partial) -> Iterator[_Partial]:
            forms, banned = partial
            options = [list(self._ways_out(forms, banned, trap)) for trap in self._traps_of(forms)]
            fewest = min(options, key=len) if options else []
            for shorter, longer in sorted(fewest, key=self._added_pairs):
                grown = tuple(sorted([*(form for form in forms if form != shorter), longer]))
                if worthwhile(grown) and self._is_irredundant(grown):
                    yield grown, banned
                banned |= {longer}

        if sum(ties != self.level.whole(run) for run, ties in enumerate(self.fixed)) > _FEW_RUNS:
            for seed in range(_SAMPLES):
                if seed == len(self._samples):
                    self._samples.append(random_outcome(self.level, random.Random(seed)))
                yield self._samples[seed]
        # `ties & ~(ties + 1)` is the block of low bits: the fixed ties that start a run.
        forced = tuple(Form(run, ties & ~(ties + 1)) for run, ties in enumerate(self.fixed) if ties & 1)
        start: _Partial = forced, frozenset()
        for forms, _ in depth_first(start, successors):
            if not self._traps_of(forms):
                yield forms

    def moves(self, forms: Forms) -> tuple[Move, ...] | None:
        """The steps that lead to a candidate, or None if the rules cannot reach it."""
        if forms not in self._schedules:
            kept = dict(forms)
            keeps_fixed = all(includes(kept.get(run, 0), ties) for run, ties in enumerate(self.fixed))
            self._schedules[forms] = schedule(self.level, forms) if keeps_fixed else None
        return self._schedules[forms]

    def _added_pairs(self, growth: tuple[Form, Form]) -> int:
        shorter, longer = growth
        return (longer.kept ^ shorter.kept).bit_count() + (0 if shorter.kept else self.level.runs[longer.run].depth)

    def _traps_of(self, forms: Forms) -> list[Order]:
        """The closures of entries that fall short of the level."""
        rows = [self.level.row(*form) for form in forms]
        if (key := frozenset(rows)) not in self._traps:
            closures = dict.fromkeys(self.level.close(entry, rows) for entry in self._entries)
            self._traps[key] = [order for order in closures if order != self.level.full]
        return self._traps[key]

    def _is_irredundant(self, forms: Forms) -> bool:
        self.level.deadline.tick()
        rows = [self.level.row(*form) for form in forms]
        if (key := tuple(sorted(rows))) not in self._irredundant:
            self._irredundant[key] = not any(
                self.level.is_redundant(run, kept, position, rows[:index] + rows[index + 1 :])
                for index, (run, kept) in enumerate(forms)
                for position in positions(kept)
            )
        return self._irredundant[key]

    def _ways_out(self, forms: Forms, banned: frozenset[Form], trap: Order) -> Iterator[tuple[Form, Form]]:
        """Each way to extend a form, or an empty one, so that it adds to the trap."""
        level, orders = self.level, self.level.orders
        used = Counter(form.run for form in forms)
        empty = (Form(run, 0) for run, node in enumerate(level.runs) if used[run] < node.count)
        for form in (*forms, *empty):
            run, pairs = form.run, level.runs[form.run].pairs
            stack = [form.kept] if includes(trap, level.premise(*form)) else []
            while stack:
                level.deadline.tick()
                kept = stack.pop()
                known = level.premise(run, kept)
                for position in range(kept.bit_length(), len(pairs)):
                    longer = Form(run, kept | 1 << position)
                    if longer not in banned and not orders.holds(known, *pairs[position]):
                        if not orders.holds(trap, *pairs[position]):
                            yield form, longer
                        elif orders.equal(trap, *pairs[position]):
                            stack.append(longer.kept)
                    if self.fixed[run] >> position & 1:
                        break
