"""From a formula to its checked group."""

import math
from collections.abc import Generator, Iterator
from contextlib import closing
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from numpy.typing import NDArray

from symreduce._core import Deadline, OutOfTime, SymreduceError
from symreduce._native._clauses import ClauseSet
from symreduce.detection.formulas._clause_set import clause_set
from symreduce.detection.formulas._graph import formula_graph
from symreduce.detection.formulas._parities import parity_symmetry
from symreduce.detection.graphs._automorphisms import Growth, automorphisms, order_after
from symreduce.detection.graphs._bliss import BlissError
from symreduce.detection.graphs._coloured_graph import Automorphism
from symreduce.formats import Formula
from symreduce.symmetry import Group, Symmetry, Variables, group_of

# The order of their group has half a million digits.
MAX_UNUSED_VARIABLES = 100_000

# The image of each variable that is not fixed, as a DIMACS literal.
SignedMap = dict[int, int]


@dataclass(frozen=True, eq=False)
class Detection:
    """A detection is the group that was found for a formula. Each generator has been checked against the clauses."""

    variable_count: int
    generators: tuple[SignedMap, ...]
    growths: tuple[Growth, ...]
    # Why the formula may have more symmetry, or None if this is its whole group.
    shortfall: str | None
    interrupted: bool
    # None if detection stopped before it had read them.
    clauses: ClauseSet | None

    @property
    def complete(self) -> bool:
        return self.shortfall is None

    @cached_property
    def order(self) -> int:
        """The exact order of the group that the generators generate, whether or not that is the whole group."""
        return order_after(self.growths)

    @cached_property
    def group(self) -> Group:
        description = Variables(self.variable_count, domain=2)
        return group_of(description, map(Symmetry.from_signed, self.generators), order=self.order)


def detect_symmetry(
    formula: Formula,
    deadline: Deadline | None = None,
    *,
    unused: bool = True,
    stops: tuple[type[BaseException], ...] = (OutOfTime,),
) -> Detection:
    """The signed permutations of variables that keep the formula's set of clauses, its weights and its projection.

    Variables that occur in no clause stay fixed unless `unused` is set. On one of the `stops`, the result is the
    subgroup that was found until then.
    """
    deadline = deadline or Deadline()
    steps: list[tuple[list[SignedMap], Growth]] = []
    clauses, shortfall, interrupted = None, None, False
    try:
        clauses = clause_set(formula, deadline)
        shown = None if formula.projection is None else frozenset(formula.projection.tolist())
        spare = formula.variable_count - len(clauses.variables) if unused else 0
        if spare > MAX_UNUSED_VARIABLES:
            shortfall = f"the {spare:,} variables in no clause stay fixed, as there are over {MAX_UNUSED_VARIABLES:,}"
        with closing(_candidates(formula, clauses, 0 < spare <= MAX_UNUSED_VARIABLES, deadline)) as candidates:
            for generators, growth in candidates:
                for generator in generators:
                    _check(generator, clauses, shown, deadline)
                steps.append((generators, growth))
                deadline.report("finding symmetries", len(steps))
    except stops as stop:
        interrupted = isinstance(stop, KeyboardInterrupt)
        shortfall = "Ctrl-C ended the search" if interrupted else "the time limit ended the search"
    except BlissError as error:
        shortfall = str(error)
    found = tuple(generator for generators, _ in steps for generator in generators)
    growths = tuple(growth for _, growth in steps)
    return Detection(formula.variable_count, found, growths, shortfall, interrupted, clauses)


def _candidates(
    formula: Formula, clauses: ClauseSet, unused: bool, deadline: Deadline
) -> Generator[tuple[list[SignedMap], Growth], None, None]:
    if unused:
        yield from _of_unused_variables(formula, clauses)
    if (linear := parity_symmetry(clauses, formula.projection, deadline)) is not None:
        yield from linear
        return
    graph, literals = formula_graph(clauses, formula.projection, deadline)
    with closing(automorphisms(graph, deadline)) as found:
        for generators, growth in found:
            yield [_on_literals(generator, literals) for generator in generators], growth


def _of_unused_variables(formula: Formula, clauses: ClauseSet) -> Iterator[tuple[list[SignedMap], Growth]]:
    """Every signed permutation of them is a symmetry, and a negation, a swap and a cycle generate those."""
    is_unused = np.ones(formula.variable_count + 1, bool)
    is_unused[0] = is_unused[clauses.variables] = False
    unused = np.flatnonzero(is_unused)
    shown = np.isin(unused, [] if formula.projection is None else formula.projection)
    for alike in filter(None, (unused[shown].tolist(), unused[~shown].tolist())):
        generators = [{alike[0]: -alike[0]}]
        if len(alike) > 1:
            generators.append({alike[0]: alike[1], alike[1]: alike[0]})
        if len(alike) > 2:
            generators.append(dict(zip(alike, alike[1:] + alike[:1], strict=True)))
        yield generators, Growth(1, math.factorial(len(alike)) << len(alike))


def _on_literals(automorphism: Automorphism, literals: NDArray[np.int32]) -> SignedMap:
    moved = literals[automorphism.vertices]
    positive = moved > 0
    variables, images = moved[positive], literals[automorphism.images[positive]]
    order = variables.argsort()
    return dict(zip(variables[order].tolist(), images[order].tolist(), strict=True))


def _check(generator: SignedMap, clauses: ClauseSet, shown: frozenset[int] | None, deadline: Deadline) -> None:
    keeps_projection = shown is None or all((one in shown) == (abs(other) in shown) for one, other in generator.items())
    if not keeps_projection or not clauses.preserved_by(generator, deadline.report):
        raise SymreduceError("detection found a map that is no symmetry. This is a bug in symreduce: please report it")
