"""One source's levels, stems and parts, computed once and shared by the verdict, the fixpoints and the minimum."""

import time
from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from contextlib import suppress
from functools import cached_property

from symreduce._core import Deadline, LimitError, OutOfTime
from symreduce.breaks import LexSet, Pairs, trusted_constraint
from symreduce.confluence.verdict._levels import Levels
from symreduce.confluence.verdict._parts import LinkedNeeds, independent_parts
from symreduce.confluence.verdict._plan import Planner, fork
from symreduce.confluence.verdict._search import Result, results
from symreduce.confluence.verdict._stems import Stems
from symreduce.confluence.verdict._tree import Tree
from symreduce.reduction import Reduction, Trace, reduce_to_fixpoint, starting_set
from symreduce.symmetry import Group, refuse_value_maps

# A level names each variable's class in one byte.
MAX_VARIABLES = 256


class Analysis:
    """Every step may raise `OutOfTime`; what was finished before stays available."""

    def __init__(self, source: Group | LexSet, deadline: Deadline, *, threads: int | None = None) -> None:
        refuse_value_maps(source.description, "the analysis of confluence")
        if source.degree > MAX_VARIABLES:
            raise LimitError(
                f"confluence is examined for at most {MAX_VARIABLES} variables, and the source has {source.degree:,}. "
                "Examine independent parts separately; `symreduce reduce` without --minimum has no such limit"
            )
        self.source, self.deadline, self._threads = source, deadline, threads
        self.known_reduction: Reduction | None = None

    @property
    def reduction(self) -> Reduction:
        """The default reduction."""
        if self.known_reduction is None:
            self.known_reduction = reduce_to_fixpoint(self.source, threads=self._threads, progress=self.deadline.report)
        return self.known_reduction

    def for_a_while(self, cpu_seconds: float) -> Deadline:
        """The deadline, cut short once this thread has worked so long. Other load then changes no result."""
        end = time.thread_time() + cpu_seconds

        def report(stage: str, done: int, total: int | None) -> None:
            self.deadline.report(stage, done, total)
            if time.thread_time() > end:
                raise OutOfTime

        return Deadline(None, report)

    def try_reduction(self, cpu_seconds: float) -> None:
        """Make the default reduction known, unless it is out of reach or takes longer."""
        if self.known_reduction is None:
            with suppress(OutOfTime, LimitError):
                report = self.for_a_while(cpu_seconds).report
                self.known_reduction = reduce_to_fixpoint(self.source, threads=self._threads, progress=report)

    @cached_property
    def parts(self) -> list[LinkedNeeds]:
        return independent_parts(self._levels, self._tree, self.deadline)

    @cached_property
    def first_results(self) -> list[Result]:
        """One result of each part."""
        return [next(self.results(part)) for part in self.each_part("finding a fixpoint")]

    def results(self, part: LinkedNeeds) -> Iterator[Result]:
        return results(part, self.deadline)

    def each_part(self, stage: str) -> Iterator[LinkedNeeds]:
        parts = self.parts
        self.deadline.begin(stage, len(parts))
        for done, part in enumerate(parts):
            self.deadline.done = done
            yield part

    def stems(self, copies: int) -> list[Pairs]:
        """The inputs cut down to their stems, with at most this many of each. A set keeps its order."""
        if isinstance(self.source, Group):
            return [stem for stem, count in self._stem_counts.items() for _ in range(min(count, copies))]
        taken: Counter[Pairs] = Counter()
        stems = []
        for stem in filter(None, (self._stems.of(constraint.pairs) for constraint in self.source)):
            taken[stem] += 1
            stems += [stem] * (taken[stem] <= copies)
        return stems

    def lexset(self, constraints: Iterable[Pairs]) -> LexSet:
        facts = (self.source.domain, self.source.complete) if isinstance(self.source, LexSet) else (None, True)
        return LexSet(self.source.description, map(trusted_constraint, constraints), *facts)

    def fixpoint(self, chosen: Iterable[Result]) -> LexSet:
        return self.lexset(sorted(pairs for result in chosen for pairs in result.constraints))

    def trace(self, chosen: Sequence[Result]) -> Trace:
        """The steps from the source's full set to the fixpoint with these results."""
        start = starting_set(self.source)
        inputs = [constraint.pairs for constraint in start]
        plan = Planner(self._tree, [self._stems.of(pairs) for pairs in inputs]).plan(chosen)
        return Trace(start, plan.removals(inputs))

    def fork(self, part: LinkedNeeds, both: Sequence[Sequence[Result]]) -> LexSet:
        """A small reachable set from which both fixpoints can be reached."""
        # Each strand and each move takes at most one copy of a stem. One more keeps its support; the rest can go.
        copies = 1 + max(
            len(result.strands) + sum(len(ties.moves(forms) or ()) for ties, forms in result.outcomes)
            for chosen in both
            for result in chosen
        )
        return self.lexset(fork(self.source.degree, self._tree, self.stems(copies), part, both, self.deadline))

    @cached_property
    def _levels(self) -> Levels:
        return Levels(self.source.degree, [each.pairs for each in self.reduction.constraints], self.deadline)

    @cached_property
    def _stems(self) -> Stems:
        return Stems(self._levels, self.deadline)

    @cached_property
    def _stem_counts(self) -> Counter[Pairs]:
        return self._stems.count(self.source)

    @cached_property
    def _tree(self) -> Tree:
        return Tree(self._levels, self._stem_counts, self.deadline)
